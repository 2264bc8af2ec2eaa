using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>The distribution of one sample's intercept given λ, held in some of a curve's columns.</summary>
internal interface IInterceptSampler
{
    /// <summary>The y at which the intercept is taken.</summary>
    double Anchor { get; }

    void Prepare(Curve curve);

    /// <summary>
    /// Turns normal scores into intercepts in place, at shapes given by their cells and positions in the curve.
    /// </summary>
    void Draw(Span<double> scores, ReadOnlySpan<int> cells, ReadOnlySpan<double> positions);
}

/// <summary>θ given λ is a gamma variable over the exposure, whose logarithm is one column.</summary>
internal sealed class GammaIntercept(int column, int sign) : IInterceptSampler
{
    private readonly List<Cubic> logExposures = [];

    public double Anchor { get; set; }

    /// <summary>The gamma shape: the failures, plus the prior's shape.</summary>
    public double Count { get; set; }

    public void Prepare(Curve curve)
    {
        var cubics = logExposures.Resize(Math.Max(curve.Count - 1, 1));
        for (var cell = 0; cell < cubics.Length; cell++)
        {
            cubics[cell] = Interpolation.Across(curve.Nodes, curve.Column(column), cell);
        }
    }

    public void Draw(Span<double> scores, ReadOnlySpan<int> cells, ReadOnlySpan<double> positions)
    {
        if (Count == 0)
        {
            scores.Fill(sign * double.NegativeInfinity);
            return;
        }
        var gamma = QuantileTable.LogOfGamma(Count);
        ReadOnlySpan<Cubic> cubics = logExposures.AsSpan();
        double direction = sign;
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = direction * (gamma.At(scores[i]) - cubics[cells[i]].At(positions[i]));
        }
    }
}

/// <summary>
/// A method's joint distribution for the parameters of a shape group: a table for λ, and a distribution for each
/// intercept given λ.
/// </summary>
internal abstract class TabulatedSampler(ShapeGroup group) : ICurveSource
{
    private Curve? curve;

    public ShapeGroup Group => group;

    public abstract int Columns { get; }

    public ShapeTable Shapes { get; } = new();

    protected Curve Curve => curve ??= new(this);

    /// <summary>Null for a sample whose rate is fixed.</summary>
    public abstract IInterceptSampler? InterceptSampler(int side);

    public abstract void Evaluate(in Vec t, Span<Vec> values);

    /// <summary>
    /// Turns a block of normal scores into ln λ and offsets, in place, and gives λ too. The other offsets are those of
    /// a second sample.
    /// </summary>
    public void Draw(
        Span<double> logShapes,
        Span<double> offsets,
        Span<double> otherOffsets,
        Span<int> cells,
        Span<double> positions,
        Span<double> shapeValues)
    {
        Shapes.Draw(logShapes, cells, positions);
        Span<Vec> t = Over(logShapes);
        Span<Vec> shapes = Over(shapeValues);
        for (var i = 0; i < t.Length; i++)
        {
            shapes[i] = Exp(t[i]);
        }
        for (var side = 0; side < group.Samples.Length; side++)
        {
            var intercepts = side == 0 ? offsets : otherOffsets;
            var sampler = InterceptSampler(side);
            sampler?.Draw(intercepts, cells, positions);
            Vec anchor = sampler?.Anchor ?? 0;
            var model = group.Samples[side].Model;
            var m = Over(intercepts);
            for (var i = 0; i < t.Length; i++)
            {
                m[i] = model.OffsetAt(new Shape(shapes[i], t[i]), m[i], anchor);
            }
        }
    }

    /// <summary>Where the nodes start, and how far apart. A fit at or near a limit says little about either.</summary>
    protected static (double Centre, double Scale) Placement(in Fit fit, in ShapeRange range) =>
        fit.Status == FitStatus.Interior && fit.ShapeSd is > 0 and < 0.7
            ? (fit.LogShape, Math.Max(fit.ShapeSd, 1e-7))
            : (Math.Clamp(
                    fit.LogShape,
                    Math.Max(range.Start - 2, range.Lower + 1),
                    Math.Min(range.Start + 3, range.Upper - 1)),
                0.7);

    protected void SetKnownShape(double logShape)
    {
        Curve.SetSingle(logShape);
        Shapes.Begin(Curve, double.PositiveInfinity);
        Finish();
    }

    protected void Finish()
    {
        Shapes.End(Curve);
        for (var side = 0; side < group.Samples.Length; side++)
        {
            InterceptSampler(side)?.Prepare(Curve);
        }
    }
}
