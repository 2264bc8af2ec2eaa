using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>A family with h = y/σ and b = −μ/σ.</summary>
internal abstract class LocationScaleFamily(string name, string formula, Axis axis, StandardDistribution standard)
    : Family(
        name,
        formula,
        axis == Axis.Identity ? Support.Real : Support.Positive,
        axis,
        standard,
        new("mu", ParameterRole.Rate, IsLocation: true),
        ShapeNamed("sigma"))
{
    public override bool IsLocationScale => true;

    public override bool ShapeIsScale => true;

    public override Vec Transform(in Vec y, in Shape shape) => y / shape.Value;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => -shape.Log;

    public override Dual Transform(in Dual y, in DualShape shape) => y / shape.Value;

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) => -shape.Log;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) => -transform;

    public override Vec Inverse(in Vec transform, in Shape shape) => transform * shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(data.Spread, below: 25, above: 40);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-shape.Value, 0);
}

internal sealed class Normal()
    : LocationScaleFamily("normal", "F(x) = Phi((x - mu) / sigma)", Axis.Identity, StandardDistribution.Normal)
{
    public override Vec Mean(in LifeDistribution life) => life.At(0);
}

internal sealed class Lognormal()
    : LocationScaleFamily("lognormal", "F(x) = Phi((ln x - mu) / sigma)", Axis.Logarithmic, StandardDistribution.Normal)
{
    /// <summary>exp(μ + σ²/2).</summary>
    public override Vec Mean(in LifeDistribution life) => life.At(0.5 * life.Shape.Value);
}

internal sealed class LogLogistic()
    : LocationScaleFamily(
        "log-logistic",
        "F(x) = 1 / (1 + e^(-(ln x - mu) / sigma))",
        Axis.Logarithmic,
        StandardDistribution.Logistic)
{
    /// <summary>e^μ·πσ/sin(πσ), for σ below 1.</summary>
    public override Vec Mean(in LifeDistribution life) =>
        Select(
            life.Shape.Value < 1,
            life.At(0) * Math.PI * life.Shape.Value / Map(life.Shape.Value, double.SinPi),
            double.PositiveInfinity);
}

internal sealed class SmallestExtremeValue()
    : LocationScaleFamily(
        "smallest-extreme-value",
        "S(x) = exp(-e^((x - mu) / sigma))",
        Axis.Identity,
        StandardDistribution.SmallestExtreme)
{
    /// <summary>μ − γσ, with Euler's constant γ.</summary>
    public override Vec Mean(in LifeDistribution life) => life.At(-MathNet.Numerics.Constants.EulerMascheroni);
}
