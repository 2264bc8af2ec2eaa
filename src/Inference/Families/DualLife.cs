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
        var term = Standard((offset + transform).Where(isInside, 0), true, 0) + family.LogSlope(y, shape, transform);
        return term.Where(isInside & ~IsNaN(term.Value), double.NegativeInfinity);
    }

    public Dual LogSurvival(in Dual y) =>
        isConstant && y.IsConstant
            ? family.Standard.LogSurvival(life.Standardize(y.Value), life.Shape)
            : LogTail(y, Standardize(y), Everywhere);

    /// <summary>The log probability of an interval, as a difference on the side where it keeps its digits.</summary>
    public Dual Between(in Dual from, in Dual to)
    {
        var start = Standardize(from);
        var isUpper = start.Value > 0;
        var before = LogTail(from, start, isUpper);
        var after = LogTail(to, Standardize(to), isUpper);
        var gap = (before - after) * Select(isUpper, 1, -1);
        gap = gap.WithValue(Select(IsNaN(gap.Value), double.PositiveInfinity, Max(gap.Value, 0)));
        return before.Where(isUpper, 0) + after.Where(~isUpper, 0) + Log1MExp(gap);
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

    private Dual LogTail(in Dual y, in Dual z, in Vec isUpper)
    {
        var isWhole = Select(y.Value > family.AxisSupport.Lower, ~isUpper, isUpper);
        return Standard(z, false, isUpper).Where(IsInside(y), Select(isWhole, 0, double.NegativeInfinity));
    }

    /// <summary>The standard distribution's log density, or else the log of one of its tails.</summary>
    private Dual Standard(in Dual z, bool isDensity, in Vec isUpper)
    {
        var value = Standard(z.Value, life.Shape, isDensity, isUpper, out var slope, out var curvature);
        if (shape.Log.IsConstant || !family.Standard.UsesShape)
        {
            return z.Through(value, slope, curvature);
        }

        var greater = new Shape(life.Shape.Value * Stretch, life.Shape.Log + ShapeStep);
        var lesser = new Shape(life.Shape.Value / Stretch, life.Shape.Log - ShapeStep);
        var above = Standard(z.Value, greater, isDensity, isUpper, out var slopeAbove, out _);
        var below = Standard(z.Value, lesser, isDensity, isUpper, out var slopeBelow, out _);
        var byShape = (above - below) / (2 * ShapeStep);
        var bend = (above - value + (below - value)) / (ShapeStep * ShapeStep);
        var cross = (slopeAbove - slopeBelow) / (2 * ShapeStep);
        return Dual.Through(value, z, slope, curvature, shape.Log, byShape, bend, cross);
    }

    private Vec Standard(in Vec z, in Shape at, bool isDensity, in Vec isUpper, out Vec slope, out Vec curvature)
    {
        var standard = family.Standard;
        if (isDensity || isUpper.All)
        {
            return isDensity
                ? standard.FailureTerm(z, at, out slope, out curvature)
                : standard.SuspensionTerm(z, at, out slope, out curvature);
        }

        var tails = standard.TailsAt(z, at);
        slope = Exp(Select(isUpper, tails.LogHazard, tails.LogReversedHazard)) * Select(isUpper, -1, 1);
        curvature = (Abs(slope) > 0) & (slope * (standard.DensitySlope(z, at, out _) - slope));
        return Select(isUpper, tails.LogSurvival, tails.LogCdf);
    }
}
