using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>The mean life.</summary>
internal sealed class MeanEstimand(Quantity quantity, LifePopulation population)
    : Estimand(quantity, population.Support), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.Mean)
    {
        Takes = ["versus", .. QuantityRule.OfAPopulation],
        Measure = Measure.Time,
        Name = (_, _) => "mean life",
        ForLife = (quantity, scope) => scope.Over(quantity, population => new MeanEstimand(quantity, population)),
    };

    public override bool IsTime => true;

    public override bool IsEquivariant =>
        population is FamilyPopulation { Family: var family } && family.Axis == Axis.Identity;

    public LifePopulation Population => population;

    public override double Cost => population is SeriesPopulation ? 5000 : 200;

    public override double HoldingCost =>
        population is SeriesPopulation series ? series.RoughCost : population.MeanCost;

    public override Vec At(Draw draw) => population.Mean(draw);

    /// <summary>In a location-scale family a gap in the mean, over σ, is a gap in the offset.</summary>
    public override DrawFunction HeldAt(double value)
    {
        var gap = base.HeldAt(value);
        return population is FamilyPopulation { Family.IsLocationScale: true } own
            ? draw => gap(draw) * own.Family.Transform(1, own.DistributionAt(draw).Shape)
            : gap;
    }

    protected override DrawFunction? RoughlyNear(Draw draw) =>
        population is SeriesPopulation series
            ? near => Range.Link(series.RoughAverages(0, near, double.PositiveInfinity).Mean)
            : null;
}
