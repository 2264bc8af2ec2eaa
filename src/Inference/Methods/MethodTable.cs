using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods;

/// <summary>The methods that apply under one kind of censoring, and the pick of <c>auto</c> for a quantile.</summary>
internal sealed record MethodChoice(string Censoring, IReadOnlyList<Method> Methods, Method Auto);

/// <summary>The table of methods by family and censoring, with no parameter fixed that need not be. It is read off the rules.</summary>
internal static class MethodTable
{
    private static readonly DataTraits Complete = new(10, 10, HasIntervals: false, HasWithdrawals: false, HasSpacing: true, IsFailureCensored: true, HasTimedEnd: false);
    private static readonly DataTraits AtFailures = Complete with { Units = 20, HasWithdrawals = true };
    private static readonly DataTraits Timed = AtFailures with { IsFailureCensored = false, HasTimedEnd = true };

    private static readonly (string Name, DataTraits Traits)[] Kinds =
    [
        ("complete", Complete), ("type-ii", AtFailures), ("progressive", AtFailures), ("type-i", Timed), ("progressive-hybrid", Timed),
        ("suspensions", Timed), ("intervals", Timed with { HasIntervals = true, HasSpacing = false }),
    ];

    public static IReadOnlyList<MethodChoice> For(Family family)
    {
        var model = new BoundModel(new Model(family.Name));
        var question = new Question([model], CommonShape: false, Measures.ForLifetime([Quantity.Quantile(0.1)], model), new IntervalOptions());
        return [.. Kinds.Select(kind =>
        {
            Method[] methods = [.. MethodRules.Concrete.Where(method => MethodRules.Obstacle(method, question, [kind.Traits], question.Measures[0]) is null)];
            return new MethodChoice(kind.Name, [Method.Auto, .. methods], AutoRule.Candidates(question, [kind.Traits], question.Measures[0]).ToArray().First(methods.Contains));
        })];
    }
}
