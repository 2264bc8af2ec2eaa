using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Families;

/// <summary>Reversed, with H = −ln(1 − e^(−λx)).</summary>
internal sealed class GeneralizedExponential() : Family(
    "generalized-exponential", "F(x) = (1 - e^(-lambda x))^alpha",
    Support.Positive, Axis.Identity, StandardLaw.LargestExtreme, ShapeNamed("lambda"), RateNamed("alpha"))
{
    public override Vec Score(in Vec y, in Shape shape) => -LogNegLog1MExp(shape.Value * y);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec score) => shape.Log + (score - LogExpM1(shape.Value * y));

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec score) => shape.Value * y * Exp(score - LogExpM1(shape.Value * y));

    public override Vec Inverse(in Vec score, in Shape shape) => Abs(Log1MExpOfExp(-score)) / shape.Value;

    /// <summary>H changes only as ln λ when λ is small, so the range reaches far down.</summary>
    public override ShapeRange RangeFor(in DataSpan data) =>
        ShapeRange.Around(1 / data.Spread, below: Math.Clamp(650 + Math.Min(Math.Log(data.Least), 0) - Math.Log(data.Spread), 20, 500));

    /// <summary>(ψ(α + 1) − ψ(1))/λ.</summary>
    public override Vec Mean(in Member member) => Harmonic.OfExp(-member.Offset) / member.Shape.Value;
}
