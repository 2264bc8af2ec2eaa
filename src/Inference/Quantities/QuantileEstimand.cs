using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>The time by which a share has failed.</summary>
internal sealed class QuantileEstimand(Quantity quantity, LifePopulation population)
    : Estimand(quantity, population.Support), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.Quantile)
    {
        Needs = [("probability", "the share failed, such as 0.1")],
        Takes = ["versus", .. QuantityRule.OfAPopulation],
        Check = (quantity, path, faults) =>
            OptionChecks.CheckProbability(quantity.Probability!.Value, "probability", $"{path}/probability", faults),
        Measure = Measure.Time,
        Name = (quantity, say) => quantity.Probability!.Value switch
        {
            0.5 => "median life",
            >= 1e-6 and var share => $"B{say.Percent(share).TrimEnd('%')} life",
            var share => $"{say.Number(share)} quantile",
        },
        ForLife = (quantity, scope) => scope.Over(quantity, population => new QuantileEstimand(quantity, population)),
    };

    private readonly DrawFunction quantile = population.QuantileAt(quantity.Probability!.Value);

    public override bool IsTime => true;

    public override bool IsEquivariant => true;

    public LifePopulation Population => population;

    public override double HoldingCost => 3 + (2 * population.Cost);

    public override Vec At(Draw draw) => quantile(draw);

    /// <summary>The quantile exceeds a time just where less than its share has failed by then.</summary>
    public override DrawFunction HeldAt(double value)
    {
        var probability = Quantity.Probability!.Value;
        var excess = population.ExcessAt(value, Math.Log(probability), Log1P(-probability).First);
        return draw => -excess(draw);
    }
}
