using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Plans;

/// <summary>
/// With the shape known, the estimate of z = b + h(t) from m failures is z − V, and V's distribution has no parameters.
/// In a direct family V = ln(χ²(2m)/2m), and in a reversed one minus that; for the gamma family it is ln(χ²(2mk)/2mk);
/// for the normal ones it is N(0, 1/m). Only the first holds under censoring.
/// </summary>
internal readonly struct EstimateError(Family family, Shape familyShape, double failures)
{
    private readonly StandardDistribution distribution =
        family.Standard == StandardDistribution.Normal ? StandardDistribution.Normal : StandardDistribution.Gamma;
    private readonly Shape shape = Shape.FromLog(
        Math.Log(failures) + (family.Standard.UsesShape ? familyShape.Log : 0));
    private readonly double scale =
        family.Standard == StandardDistribution.Normal ? 1 / Math.Sqrt(failures)
        : family.IsReversed ? -1
        : 1;

    public static bool IsKnownFor(Family family) =>
        family.IsCommonForm
        || family.Standard == StandardDistribution.Normal
        || family.Standard == StandardDistribution.Gamma;

    /// <summary>P(V > v).</summary>
    public double Above(double v)
    {
        var below = distribution.Cdf(v / scale, shape, out var above);
        return (scale > 0 ? above : below).First;
    }

    /// <summary>The v with P(V > v) equal to this.</summary>
    public double UpperPoint(double probability) =>
        scale
        * (scale > 0
                ? distribution.Quantile(Log1P(-probability), Log(probability), shape)
                : distribution.Quantile(Log(probability), Log1P(-probability), shape)).First;
}
