using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Populations;

/// <summary>The lives of one component, at set conditions where it has terms.</summary>
/// <param name="covariates">The centred and scaled value of each term whose coefficient is free.</param>
/// <param name="shift">What the terms with known coefficients add to the location.</param>
internal sealed class FamilyPopulation(LifeSlot slot, double[]? covariates = null, double shift = 0)
    : LifePopulation(slot.Family.Support)
{
    private readonly Family family = slot.Family;

    public Family Family => family;

    public override double Cost => family.Cost;

    public override double MeanCost => family.HasLinearTransform ? 10 : 80 * Cost;

    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    public LifeDistribution DistributionAt(Draw draw) =>
        new(family, slot.ShapeIn(draw.Values), covariates is null ? draw[slot.Offset] : Moved(draw));

    public override Tails TailsAt(Draw draw, in Vec time) => DistributionAt(draw).TailsAt(time);

    public override Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival) =>
        DistributionAt(draw).Quantile(logCdf, logSurvival);

    public override Vec Mean(Draw draw) => DistributionAt(draw).Mean();

    public override Vec LogSurvival(Draw draw, in Vec time) => DistributionAt(draw).LogSurvival(time);

    public override Vec LogSurvival(Draw draw, in Vec time, out Vec hazard)
    {
        if (!family.HasLinearTransform || family.Axis != Axis.Logarithmic)
        {
            return base.LogSurvival(draw, time, out hazard);
        }

        var life = DistributionAt(draw);
        var z = life.Standardize(family.Axis.Forward(time));
        var logSurvival = family.Standard.SuspensionTerm(z, life.Shape, out var slope, out _);
        hazard = (time > 0) & (-slope * family.Transform(1, life.Shape) / time);
        return logSurvival;
    }

    public override Vec LogDensity(Draw draw, in Vec time) => DistributionAt(draw).LogDensity(time);

    public override Vec AtCumulativeHazard(Draw draw, in Vec hazard) => DistributionAt(draw).AtCumulativeHazard(hazard);

    public override DrawFunction TailAt(double time, bool isCdf)
    {
        var y = family.Axis.Forward(time).First;
        return draw =>
        {
            var life = DistributionAt(draw);
            var cdf = family.Standard.Cdf(life.Standardize(y), life.Shape, out var survival);
            return isCdf ? cdf : survival;
        };
    }

    public override DrawFunction QuantileAt(double probability)
    {
        if (family.Standard.UsesShape)
        {
            return base.QuantileAt(probability);
        }

        var z = family.Standard.Quantile(Log(probability), Log1P(-probability), default).First;
        return draw => DistributionAt(draw).At(z);
    }

    public override DrawFunction ExcessAt(double time, double logCdf, double logSurvival)
    {
        if (family.Standard.UsesShape)
        {
            return base.ExcessAt(time, logCdf, logSurvival);
        }

        var y = family.Axis.Forward(time).First;
        var z = family.Standard.Quantile(logCdf, logSurvival, default).First;
        return draw => DistributionAt(draw).Standardize(y) - z;
    }

    private Vec Moved(Draw draw)
    {
        var offset = draw[slot.Offset] - family.Transform(shift, slot.ShapeIn(draw.Values));
        for (var j = 0; j < covariates!.Length; j++)
        {
            offset = Fma(covariates[j], draw[slot.Slope(j)], offset);
        }

        return offset;
    }
}
