using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>Reversed, with H = (x^−β − 1)/β and θ = αβ, so that β → 0 is an ordinary point.</summary>
internal sealed class UnitGompertz() : Family(
    "unit-gompertz", "F(x) = exp(-alpha (x^-beta - 1))",
    Support.Unit, Axis.Logarithmic, StandardDistribution.LargestExtreme, ShapeNamed("beta"), RateNamed("alpha"))
{
    public override string Limit => "a power law";

    public override Vec Transform(in Vec y, in Shape shape) => shape.Log - LogExpM1(-shape.Value * y);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) => transform - shape.Value * y;

    public override Dual Transform(in Dual y, in DualShape shape) => shape.Log - LogExpM1(-shape.Value * y);

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) => transform - shape.Value * y;

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) => -ExprelElasticity(-shape.Value * y);

    public override Vec Inverse(in Vec transform, in Shape shape) => -Softplus(shape.Log - transform) / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(1 / data.Spread, below: 60);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1, -shape.Log);
}
