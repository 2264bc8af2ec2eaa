using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference;

/// <summary>The families, with the methods that apply to each.</summary>
public static class FamilyListing
{
    private static readonly DataTraits Complete = new(
        10,
        10,
        HasIntervals: false,
        HasSuspensions: false,
        HasSpacing: true,
        IsFailureCensored: true,
        HasTimedEnd: false);
    private static readonly DataTraits AtFailures = Complete with { Units = 20, HasSuspensions = true };
    private static readonly DataTraits Timed = AtFailures with { IsFailureCensored = false, HasTimedEnd = true };
    private static readonly DataTraits Inspected = Timed with { HasIntervals = true, HasSpacing = false };

    private static readonly (string Name, DataTraits Traits)[] Kinds =
    [
        ("complete", Complete),
        ("type-ii", AtFailures),
        ("progressive", AtFailures),
        ("type-i", Timed),
        ("progressive-hybrid", Timed),
        ("suspensions", Timed),
        ("intervals", Inspected),
    ];

    /// <summary>Every family, the everyday ones first. Its methods are read off their own rules.</summary>
    public static IReadOnlyList<FamilyEntry> All => field ??= [.. FamilyCatalog.All.Select(Describe)];

    private static FamilyEntry Describe(Family family) =>
        new(
            family.Name,
            family.Formula,
            [.. family.Parameters.Select(each => new FamilyParameter(each.Name, each.Role, each.IsLocation))],
            new(family.Support.Lower.OrNull(), family.Support.Upper.OrNull()),
            family.TakesBaseline,
            family.DefaultPrior,
            [.. Kinds.Select(kind => MethodsOf(family, kind.Name, kind.Traits))])
        {
            TakesTerms = Component.TakesTerms(family),
        };

    private static FamilyMethods MethodsOf(Family family, string censoring, DataTraits traits)
    {
        var structure = LifeStructure.Of(new Model(family.Name));
        var estimands = QuantityCatalog.Bind([Quantity.Quantile(0.1)], structure, null, new FaultList());
        var situation = new Situation(new(), new LifeTraits(structure, [traits]), estimands[0]);
        return new(
            censoring,
            [Method.Auto, .. MethodCatalog.Concrete.Where(method => MethodCatalog.Obstacle(method, situation) is null)],
            AutoRule.Candidates(situation).First());
    }
}
