using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>A family with h = k·ln x and b = −k·ln scale.</summary>
internal abstract class PowerFamily(string name, string formula, StandardDistribution standard)
    : Family(name, formula, Support.Positive, Axis.Logarithmic, standard, ShapeNamed("shape"), RateNamed("scale"))
{
    public override bool IsLocationScale => true;

    public override Vec Transform(in Vec y, in Shape shape) => shape.Value * y;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => shape.Log;

    public override Dual Transform(in Dual y, in DualShape shape) => shape.Value * y;

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) => shape.Log;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) => transform;

    public override Vec Inverse(in Vec transform, in Shape shape) => transform / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(1.28 / data.Spread);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1 / shape.Value, 0);

    /// <summary>scale·Γ(1 ± 1/k), where that is finite.</summary>
    public override Vec Mean(in LifeDistribution life)
    {
        var argument = 1 + Standard.ExposureSign / life.Shape.Value;
        return Select(
            argument > 0,
            Exp(LogGamma.Of(Max(argument, 1e-300)) - life.Offset / life.Shape.Value),
            double.PositiveInfinity);
    }
}

internal sealed class Weibull()
    : PowerFamily("weibull", "S(x) = exp(-(x / scale)^shape)", StandardDistribution.SmallestExtreme);

internal sealed class InverseWeibull()
    : PowerFamily("inverse-weibull", "F(x) = exp(-(scale / x)^shape)", StandardDistribution.LargestExtreme);
