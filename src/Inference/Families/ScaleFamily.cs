using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>A family with h = ln x, whose offset is minus the logarithm of its mean.</summary>
internal abstract class ScaleFamily(
    string name,
    string formula,
    StandardDistribution standard,
    params Parameter[] parameters) : Family(name, formula, Support.Positive, Axis.Logarithmic, standard, parameters)
{
    public override bool HasLinearTransform => true;

    public override bool HasHeavyTimes(bool shapeIsFree) => false;

    public override Vec Transform(in Vec y, in Shape shape) => y;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => 0;

    public override Dual Transform(in Dual y, in DualShape shape) => y;

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) => 0;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) => 0;

    public override Vec Inverse(in Vec transform, in Shape shape) => transform;

    /// <summary>Past a gamma shape of 1e9, rounding in the likelihood reaches its sixth decimal.</summary>
    public override ShapeRange RangeFor(in DataSpan data) =>
        new(Math.Clamp(Math.Log((1 + data.Spread) / (data.Spread * data.Spread)), -8, 19), -25, 21);

    public override Vec Mean(in LifeDistribution life) => Exp(-life.Offset);
}

internal sealed class Exponential()
    : ScaleFamily("exponential", "S(x) = exp(-rate x)", StandardDistribution.SmallestExtreme, RateNamed("rate"));

internal sealed class Gamma()
    : ScaleFamily(
        "gamma",
        "f(x) = x^(shape - 1) e^(-x / scale) / (Gamma(shape) scale^shape)",
        StandardDistribution.Gamma,
        ShapeNamed("shape"),
        RateNamed("scale"))
{
    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1, -shape.Log);
}
