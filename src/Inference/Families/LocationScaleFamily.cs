using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Families;

/// <summary>A family with h = y/σ and b = −μ/σ.</summary>
internal abstract class LocationScaleFamily(string name, string formula, Axis axis, StandardLaw law) : Family(
    name, formula, axis == Axis.Identity ? Support.Real : Support.Positive, axis, law,
    new("mu", ParameterRole.Rate, IsLocation: true), ShapeNamed("sigma"))
{
    public override bool IsLocationScale => true;

    public override bool ShapeIsScale => true;

    public override Vec Score(in Vec y, in Shape shape) => y / shape.Value;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec score) => -shape.Log;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec score) => -score;

    public override Vec Inverse(in Vec score, in Shape shape) => score * shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(data.Spread, below: 25, above: 40);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-shape.Value, 0);
}

internal sealed class Normal() : LocationScaleFamily("normal", "F(x) = Phi((x - mu) / sigma)", Axis.Identity, StandardLaw.Normal)
{
    public override Vec Mean(in Member member) => member.At(0);
}

internal sealed class Lognormal() : LocationScaleFamily("lognormal", "F(x) = Phi((ln x - mu) / sigma)", Axis.Logarithmic, StandardLaw.Normal)
{
    /// <summary>exp(μ + σ²/2).</summary>
    public override Vec Mean(in Member member) => member.At(0.5 * member.Shape.Value);
}

internal sealed class LogLogistic()
    : LocationScaleFamily("log-logistic", "F(x) = 1 / (1 + e^(-(ln x - mu) / sigma))", Axis.Logarithmic, StandardLaw.Logistic)
{
    /// <summary>e^μ·πσ/sin(πσ), for σ below 1.</summary>
    public override Vec Mean(in Member member) => Select(
        member.Shape.Value < 1, member.At(0) * Math.PI * member.Shape.Value / Map(member.Shape.Value, double.SinPi), double.PositiveInfinity);
}

internal sealed class SmallestExtremeValue()
    : LocationScaleFamily("smallest-extreme-value", "S(x) = exp(-e^((x - mu) / sigma))", Axis.Identity, StandardLaw.SmallestExtreme)
{
    /// <summary>μ − γσ, with Euler's constant γ.</summary>
    public override Vec Mean(in Member member) => member.At(-MathNet.Numerics.Constants.EulerMascheroni);
}
