using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>
/// Reversed, with H = ln((μ − 1 + G₀^−α)/μ)/α and θ = αβ. It tends to the same power of G₀ at both ends of α.
/// </summary>
internal sealed class UnitGammaGompertz(double mu = 1, LifeDistribution? baseline = null)
    : Family(
        "unit-gamma-gompertz",
        "F(x) = (mu / (mu - 1 + G0(x)^-alpha))^beta, for a baseline G0",
        baseline?.Family.Support ?? Support.Unit,
        baseline is { } life ? new BaselineAxis(life) : Axis.Logarithmic,
        StandardDistribution.LargestExtreme,
        ShapeNamed("alpha"),
        RateNamed("beta"),
        new("mu", ParameterRole.Constant))
{
    private readonly double logMu = Math.Log(mu);

    public override bool TakesBaseline => true;

    public override bool IsRegular => false;

    public override string Limit => "a power of its baseline";

    public override Family Bind(IReadOnlyDictionary<string, double> values, LifeDistribution? baseline) =>
        new UnitGammaGompertz(values.GetValueOrDefault("mu", 1), baseline);

    public override Vec Transform(in Vec y, in Shape shape) =>
        shape.Log - LogSoftplus(LogExpM1(-shape.Value * y) - logMu);

    public override Vec LogSlope(in Vec y, in Shape shape, in Vec transform) =>
        transform - Log1P((mu - 1) * Exp(shape.Value * y));

    public override Dual Transform(in Dual y, in DualShape shape) =>
        shape.Log - LogSoftplus(LogExpM1(-shape.Value * y) - logMu);

    public override Dual LogSlope(in Dual y, in DualShape shape, in Dual transform) =>
        transform - Log1P((mu - 1) * Exp(shape.Value * y));

    public override Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform) =>
        1 + y * Exp(LogSlope(y, shape, transform));

    public override Vec Inverse(in Vec transform, in Shape shape) =>
        -Softplus(logMu + LogExpM1OfExp(shape.Log - transform)) / shape.Value;

    public override ShapeRange RangeFor(in DataSpan data) => ShapeRange.Around(-1 / data.Mean, below: 40, above: 30);

    public override (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (-1, -shape.Log);
}
