using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>f/S at a time.</summary>
internal sealed class HazardEstimand(Quantity quantity, LifePopulation population)
    : Estimand(quantity, Support.Positive), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.Hazard)
    {
        Needs = [("time", "the time of the hazard")],
        Takes = ["versus", .. QuantityRule.OfAPopulation],
        Measure = Measure.Rate,
        Name = (quantity, say) => $"hazard at {say.Time(quantity.Time!.Value)}",
        ForLife = (quantity, scope) => scope.Over(quantity, population => new HazardEstimand(quantity, population)),
    };

    private readonly double time = quantity.Time!.Value;

    public LifePopulation Population => population;

    public override double HoldingCost => 3 + (2 * population.Cost);

    public override bool IsCertain => !population.Support.Contains(time);

    public override Vec At(Draw draw) => Exp(population.TailsAt(draw, time).LogHazard);

    public override DrawFunction HeldAt(double value) =>
        draw =>
    {
        population.LogSurvival(draw, time, out var hazard);
        var logHazard = Log(hazard);
        return (IsFinite(logHazard).All ? logHazard : population.TailsAt(draw, time).LogHazard) - Math.Log(value);
    };
}
