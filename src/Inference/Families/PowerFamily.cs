using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Families;

/// <summary>A family with h = k·ln x and b = −k·ln scale.</summary>
internal abstract class PowerFamily(string name, string formula, StandardLaw law)
    : Family(name, formula, Support.Positive, Axis.Logarithmic, law, ShapeNamed("shape"), RateNamed("scale"))
{
    public override bool IsLocationScale => true;

    public override Vec Score(in Vec y, in Shape shape) => shape.Value * y;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec score) => shape.Log;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec score) => score;

    public override Vec Inverse(in Vec score, in Shape shape) => score / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(1.28 / data.Spread);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1 / shape.Value, 0);

    /// <summary>scale·Γ(1 ± 1/k), where that is finite.</summary>
    public override Vec Mean(in Member member)
    {
        var argument = 1 + Law.ExposureSign / member.Shape.Value;
        return Select(argument > 0, Exp(LogGamma.Of(Max(argument, 1e-300)) - member.Offset / member.Shape.Value), double.PositiveInfinity);
    }
}

internal sealed class Weibull() : PowerFamily("weibull", "S(x) = exp(-(x / scale)^shape)", StandardLaw.SmallestExtreme);

internal sealed class InverseWeibull() : PowerFamily("inverse-weibull", "F(x) = exp(-(scale / x)^shape)", StandardLaw.LargestExtreme);
