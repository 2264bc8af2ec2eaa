using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Families;

/// <summary>Direct, with H = (e^(ηx) − 1)/η.</summary>
internal sealed class Gompertz() : Family(
    "gompertz", "S(x) = exp(-alpha (e^(eta x) - 1) / eta)",
    Support.Positive, Axis.Identity, StandardLaw.SmallestExtreme, ShapeNamed("eta"), RateNamed("alpha"))
{
    public override string Limit => "an exponential law";

    public override Vec Score(in Vec y, in Shape shape) => LogExpM1(shape.Value * y) - shape.Log;

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec score) => shape.Value * y - score;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec score) => ExprelElasticity(shape.Value * y);

    public override Vec Inverse(in Vec score, in Shape shape) => Softplus(score + shape.Log) / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(1 / data.Spread, below: 60);
}
