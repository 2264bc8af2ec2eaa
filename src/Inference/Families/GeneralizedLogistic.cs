using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>
/// Reversed, with H = σ·ln(1 + e^(−x/σ)) and θ = α/σ, so that σ → 0 is an ordinary point for negative data.
/// </summary>
internal sealed class GeneralizedLogistic()
    : Family(
        "generalized-logistic",
        "F(x) = (1 + e^(-x / sigma))^-alpha",
        Support.Real,
        Axis.Identity,
        StandardDistribution.LargestExtreme,
        ShapeNamed("sigma"),
        RateNamed("alpha"))
{
    public override string Limit => "an exponential law on the negative numbers";

    public override bool ShapeIsScale => true;

    public override Vec Transform(in Vec y, in Shape shape) => -LogSoftplus(-y / shape.Value) - shape.Log;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => transform - Softplus(y / shape.Value);

    public override Dual Transform(in Dual y, in DualShape shape) => -LogSoftplus(-y / shape.Value) - shape.Log;

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) =>
        transform - Softplus(y / shape.Value);

    /// <summary>With v = −x/σ, the numerator ln(1 + e^v) − v/(1 + e^−v) is even in v.</summary>
    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform)
    {
        Vec v = -y / shape.Value;
        Vec odds = Exp(-Abs(v));
        Vec shared = Log1P(odds);
        return Select(v < -37, v - 1, -(shared + Abs(v) * odds / (1 + odds)) / (Max(v, 0) + shared));
    }

    public override Vec Inverse(in Vec transform, in Shape shape) =>
        -shape.Value * LogExpM1OfExp(-transform - shape.Log);

    public override ShapeRange RangeFor(in DataSpan data) =>
        ShapeRange.Around(0.6 * data.Spread, below: data.Greatest < 0 ? 40 : 22, above: 40);

    /// <summary>Values far below zero tell nothing of σ until it nears their own size.</summary>
    public override double[] FarPeaks(in DataSpan data) => data.Greatest < 0 ? [3] : [];

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1, shape.Log);

    /// <summary>For a small α the distribution is near its limit, which ends at zero.</summary>
    public override Vec HasCorner(in LifeDistribution life) => life.Shape.Log - life.Offset < -1;

    /// <summary>σ(ψ(α) − ψ(1)).</summary>
    public override Vec Mean(in LifeDistribution life) =>
        life.Shape.Value * Harmonic.OfExp(life.Shape.Log - life.Offset) - Exp(life.Offset);
}
