using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>Reversed, with H = −ln(1 − e^(−λx)).</summary>
internal sealed class GeneralizedExponential()
    : Family(
        "generalized-exponential",
        "F(x) = (1 - e^(-lambda x))^alpha",
        Support.Positive,
        Axis.Identity,
        StandardDistribution.LargestExtreme,
        ShapeNamed("lambda"),
        RateNamed("alpha"))
{
    public override Vec Transform(in Vec y, in Shape shape) => -LogNegLog1MExp(shape.Value * y);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) =>
        shape.Log + (transform - LogExpM1(shape.Value * y));

    public override Dual Transform(in Dual y, in DualShape shape) => -LogNegLog1MExp(shape.Value * y);

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) =>
        shape.Log + (transform - LogExpM1(shape.Value * y));

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) =>
        shape.Value * y * Exp(transform - LogExpM1(shape.Value * y));

    public override Vec Inverse(in Vec transform, in Shape shape) => Abs(Log1MExpOfExp(-transform)) / shape.Value;

    /// <summary>H changes only as ln λ when λ is small, so the range reaches far down.</summary>
    public override ShapeRange RangeFor(in DataSpan data) =>
        ShapeRange.Around(
            1 / data.Spread,
            below: Math.Clamp(650 + Math.Min(Math.Log(data.Least), 0) - Math.Log(data.Spread), 20, 500));

    /// <summary>(ψ(α + 1) − ψ(1))/λ.</summary>
    public override Vec Mean(in LifeDistribution life) => Harmonic.OfExp(-life.Offset) / life.Shape.Value;
}
