using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>A <see cref="Shape"/> with its derivatives.</summary>
internal readonly record struct DualShape(in Dual Value, in Dual Log);

/// <summary>How units were last seen.</summary>
internal enum Outcome
{
    Failed,
    Survived,
    FailedWithin,
}

/// <summary>
/// A <see cref="LifeDistribution"/> whose parameters are dual numbers. It gives the terms of a log-likelihood, at any
/// value inside the support or not.
/// </summary>
internal readonly struct DualLife(Family family, in DualShape shape, in Dual offset)
{
    /// <summary>
    /// The gamma distribution's tails have no closed derivative in its shape, so that one comes from differences.
    /// </summary>
    private const double ShapeStep = 1e-3;

    private static readonly double Stretch = Math.Exp(ShapeStep);

    private readonly DualShape shape = shape;
    private readonly Dual offset = offset;
    private readonly LifeDistribution life = new(family, new Shape(shape.Value.Value, shape.Log.Value), offset.Value);

    /// <summary>Chains want only values, which plain vectors give at half the cost.</summary>
    private readonly bool isConstant = shape.Value.IsConstant && offset.IsConstant;

    private bool VariesInShape => !shape.Log.IsConstant && family.Standard.UsesShape;

    /// <summary>The term of a time, or of the interval between two.</summary>
    public Dual Term(Outcome outcome, in Dual from, in Dual to)
    {
        var y = family.Axis.Forward(from);
        return outcome switch
        {
            Outcome.Survived => LogSurvival(y),
            Outcome.FailedWithin => Between(y, family.Axis.Forward(to)),

            // Only a threshold makes a time vary, and it allows no other axes than these two.
            _ when family.Axis == Axis.Logarithmic => LogDensity(y) - y.Where(IsInside(y), 0),
            _ => LogDensity(y) + (IsInside(y) & family.Axis.LogSlope(from.Value, y.Value)),
        };
    }

    /// <summary>Of a value on the family's axis, as are the next two.</summary>
    public Dual LogDensity(in Dual y)
    {
        var isInside = IsInside(y);
        if (isConstant && y.IsConstant)
        {
            var h = family.Transform(y.Value, life.Shape);
            var value = family.Standard.LogDensity(life.Offset + h, life.Shape)
                + family.LogSlope(y.Value, life.Shape, h);
            return Select(isInside & ~IsNaN(value), value, double.NegativeInfinity);
        }

        var transform = family.Transform(y, shape);
        var term = Standard((offset + transform).Where(isInside, 0), isDensity: true)
            + family.LogSlope(y, shape, transform);
        return term.Where(isInside & ~IsNaN(term.Value), double.NegativeInfinity);
    }

    public Dual LogSurvival(in Dual y) =>
        isConstant && y.IsConstant
            ? family.Standard.LogSurvival(life.Standardize(y.Value), life.Shape)
            : Standard(Standardize(y), isDensity: false)
            .Where(IsInside(y), (y.Value > family.AxisSupport.Lower) & double.NegativeInfinity);

    /// <summary>The log probability of an interval.</summary>
    public Dual Between(in Dual from, in Dual to)
    {
        var (start, end) = (Standardize(from), Standardize(to));
        var (first, last) = (Unbounded(from, start), Unbounded(to, end));
        var standard = family.Standard;
        var value = standard.IntervalTerm(first, last, life.Shape, out var by);
        var width = end - start;
        var term = Dual.Through(value, end, by.Slope, by.Curvature, width, by.WidthSlope, by.WidthCurvature, by.Cross);
        if (VariesInShape)
        {
            var above = standard.IntervalTerm(first, last, Nudged(1), out var byAbove);
            var below = standard.IntervalTerm(first, last, Nudged(-1), out var byBelow);
            var withEnd = (byAbove.Slope - byBelow.Slope) / (2 * ShapeStep);
            var withWidth = (byAbove.WidthSlope - byBelow.WidthSlope) / (2 * ShapeStep);
            term += InShape(value, above, below, end, withEnd)
                + Dual.Through(0, width, 0, 0, shape.Log, 0, 0, withWidth);
        }

        return term.Where(value > double.NegativeInfinity, double.NegativeInfinity);
    }

    /// <summary>The time with this log survival. Each step of Newton's method gains one order of derivatives.</summary>
    public Dual AtLogSurvival(in Dual target)
    {
        Dual time = life.AtCumulativeHazard(-target.Value);
        if (target.IsConstant)
        {
            return time;
        }

        var perUnit = Exp(-life.TailsAt(time.Value).LogHazard);
        for (var order = 0; order < 2; order++)
        {
            var step = (Term(Outcome.Survived, time, time) - target) * perUnit;
            time += step.Where(IsFinite(perUnit), 0).WithValue(0);
        }

        return time;
    }

    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    private Vec IsInside(in Dual y) => (y.Value > family.AxisSupport.Lower) & (y.Value < family.AxisSupport.Upper);

    private Dual Standardize(in Dual y) => (offset + family.Transform(y, shape)).Where(IsInside(y), 0);

    /// <summary>A standardized value, which outside the support is infinite.</summary>
    private Vec Unbounded(in Dual y, in Dual z) => Select(
        IsInside(y),
        z.Value,
        Select(y.Value > family.AxisSupport.Lower, double.PositiveInfinity, double.NegativeInfinity));

    /// <summary>The standard distribution's log density, or else its log survival.</summary>
    private Dual Standard(in Dual z, bool isDensity)
    {
        var value = Standard(z.Value, life.Shape, isDensity, out var slope, out var curvature);
        var term = z.Through(value, slope, curvature);
        if (!VariesInShape)
        {
            return term;
        }

        var above = Standard(z.Value, Nudged(1), isDensity, out var slopeAbove, out _);
        var below = Standard(z.Value, Nudged(-1), isDensity, out var slopeBelow, out _);
        return term + InShape(value, above, below, z, (slopeAbove - slopeBelow) / (2 * ShapeStep));
    }

    private Vec Standard(in Vec z, in Shape at, bool isDensity, out Vec slope, out Vec curvature) => isDensity
        ? family.Standard.FailureTerm(z, at, out slope, out curvature)
        : family.Standard.SuspensionTerm(z, at, out slope, out curvature);

    private Shape Nudged(int way) =>
        new(way > 0 ? life.Shape.Value * Stretch : life.Shape.Value / Stretch, life.Shape.Log + (way * ShapeStep));

    /// <summary>What the shape adds to a term's derivatives, from the term at nudged shapes.</summary>
    private Dual InShape(in Vec value, in Vec above, in Vec below, in Dual z, in Vec cross) => Dual.Through(
        0,
        z,
        0,
        0,
        shape.Log,
        (above - below) / (2 * ShapeStep),
        (above - value + (below - value)) / (ShapeStep * ShapeStep),
        cross);
}
