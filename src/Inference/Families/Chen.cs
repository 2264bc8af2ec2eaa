using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>Direct, with H = e^(x^β) − 1.</summary>
internal sealed class Chen()
    : Family(
        "chen",
        "S(x) = exp(-theta (e^(x^beta) - 1))",
        Support.Positive,
        Axis.Logarithmic,
        StandardDistribution.SmallestExtreme,
        ShapeNamed("beta"),
        RateNamed("theta"))
{
    public override Vec Transform(in Vec y, in Shape shape) => LogExpM1OfExp(shape.Value * y);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) =>
        shape.Log + shape.Value * y + (Exp(shape.Value * y) - transform);

    public override Dual Transform(in Dual y, in DualShape shape) => LogExpM1OfExp(shape.Value * y);

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) =>
        shape.Log + shape.Value * y + (Exp(shape.Value * y) - transform);

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) =>
        shape.Value * y * (1 + ExprelElasticity(Exp(shape.Value * y)));

    public override Vec Inverse(in Vec transform, in Shape shape) => LogSoftplus(transform) / shape.Value;

    /// <summary>
    /// Above 1, x^β is of the order of the inverse of its own relative spread, and must keep digits to spare.
    /// </summary>
    public override ShapeRange RangeFor(in DataSpan data)
    {
        if (data.Greatest <= 0)
        {
            return ShapeRange.Around(1 / data.Spread);
        }
        var range = ShapeRange.Around(
            Math.Min(1 / data.Spread, Math.Log(2 + data.Greatest / data.Spread) / data.Greatest));
        return range with { Upper = Math.Min(range.Upper, Math.Log(30 / data.Greatest)) };
    }
}
