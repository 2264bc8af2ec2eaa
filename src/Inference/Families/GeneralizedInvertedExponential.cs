using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>Direct, with H = −ln(1 − e^(−λ/x)).</summary>
internal sealed class GeneralizedInvertedExponential()
    : Family(
        "generalized-inverted-exponential",
        "S(x) = (1 - e^(-lambda / x))^beta",
        Support.Positive,
        Axis.Identity,
        StandardDistribution.SmallestExtreme,
        ShapeNamed("lambda"),
        RateNamed("beta"))
{
    public override bool HasHeavyTimes(bool shapeIsFree) => true;

    public override Vec Transform(in Vec y, in Shape shape) => LogNegLog1MExp(shape.Value / y);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) =>
        shape.Log - 2 * Log(y) - (LogExpM1(shape.Value / y) + transform);

    public override Dual Transform(in Dual y, in DualShape shape) => LogNegLog1MExp(shape.Value / y);

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) =>
        shape.Log - 2 * Log(y) - (LogExpM1(shape.Value / y) + transform);

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) =>
        -shape.Value / y * Exp(-LogExpM1(shape.Value / y) - transform);

    public override Vec Inverse(in Vec transform, in Shape shape) => shape.Value / Abs(Log1MExpOfExp(transform));

    /// <summary>H changes only as ln λ when λ is small, so the range reaches far down.</summary>
    public override ShapeRange RangeFor(in DataSpan data) =>
        ShapeRange.Around(
            data.Least * Math.Max(1, data.Mean / data.Spread),
            below: Math.Clamp(650 + Math.Log(data.Least), 20, 500));

    /// <summary>x/λ is e^H plus a bounded rest, and E(e^H) = β/(β − 1). There is no mean for β ≤ 1.</summary>
    public override Vec Mean(in LifeDistribution life)
    {
        var rest = MeanLife.Integrate(life, static (in LifeDistribution m, in Vec z) =>
        {
            var exposure = Exp(z - m.Offset);
            return Select(exposure > 12, -0.5 - Exp(-exposure) / 12, -1 / Log1MExpOfExp(z - m.Offset) - Exp(exposure));
        });
        return Select(life.Offset > 0, life.Shape.Value * (rest - 1 / ExpM1(-life.Offset)), double.PositiveInfinity);
    }
}
