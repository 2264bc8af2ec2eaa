using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>Direct, with H = (e^(ηx) − 1)/η.</summary>
internal sealed class Gompertz() : Family(
    "gompertz", "S(x) = exp(-alpha (e^(eta x) - 1) / eta)",
    Support.Positive, Axis.Identity, StandardDistribution.SmallestExtreme, ShapeNamed("eta"), RateNamed("alpha"))
{
    public override string Limit => "an exponential law";

    public override Vec Transform(in Vec y, in Shape shape) => LogExpM1(shape.Value * y) - shape.Log;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => shape.Value * y - transform;

    public override Dual Transform(in Dual y, in DualShape shape) => LogExpM1(shape.Value * y) - shape.Log;

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) => shape.Value * y - transform;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) => ExprelElasticity(shape.Value * y);

    public override Vec Inverse(in Vec transform, in Shape shape) => Softplus(transform + shape.Log) / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(1 / data.Spread, below: 60);
}
