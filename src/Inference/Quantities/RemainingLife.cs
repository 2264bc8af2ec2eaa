using Lifebound.Domain.Quantities;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>A unit of a given age lives until its cumulative hazard has grown by a unit exponential value.</summary>
internal sealed class RemainingLife(Quantity quantity, LifePopulation population)
    : Prediction(quantity, new(0, population.Support.Upper - quantity.Age!.Value)), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.RemainingLife)
    {
        Needs = [("age", "the age survived")],
        Takes = QuantityRule.OfAPopulation,
        Measure = Measure.Time,
        Name = (quantity, say) => $"remaining life at age {say.Time(quantity.Age!.Value)}",
        ForLife = (quantity, scope) => scope.Over(quantity, population => new RemainingLife(quantity, population)),
    };

    private readonly double age = quantity.Age!.Value;
    private readonly QuantileTable logExponentials = QuantileTable.LogOfGamma(1);

    public LifePopulation Population => population;

    public override double HoldingCost => 3 + (2 * population.Cost);

    public override Vec At(Draw draw) => After(draw, Exp(logExponentials.At(draw.Future)));

    public override Vec ScoreOf(Draw draw, in Vec value)
    {
        var growth = GrowthBy(draw, value);
        return Gaussian.ScoreOfLogs(Log1MExp(growth), -growth);
    }

    public override Vec Transfer(in Vec value, Draw from, Draw to) => After(to, GrowthBy(from, value));

    private Vec GrowthBy(Draw draw, in Vec value) =>
        Max(population.LogSurvival(draw, age) - population.LogSurvival(draw, age + value), 0);

    private Vec After(Draw draw, in Vec growth)
    {
        var spent = -population.LogSurvival(draw, age);
        var remaining = Max(population.AtCumulativeHazard(draw, spent + growth) - age, 0);

        // So far into the tail the sum would lose the growth, and the hazard no longer changes over what is left.
        var far = spent > 1e7;
        return far.Any ? Select(far, growth * Exp(-population.TailsAt(draw, age).LogHazard), remaining) : remaining;
    }
}
