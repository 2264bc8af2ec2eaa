using Lifebound.Domain.Models;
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

    private readonly DualShape shape = shape;
    private readonly Dual offset = offset;

    private Shape Shape => new(shape.Value.Value, shape.Log.Value);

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
        var transform = family.Transform(y, shape);
        var term = Standard((offset + transform).Where(IsInside(y), 0), null) + family.LogSlope(y, shape, transform);
        return term.Where(IsInside(y) & ~IsNaN(term.Value), double.NegativeInfinity);
    }

    public Dual LogSurvival(in Dual y) => LogTail(y, Standardize(y), Everywhere);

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
        var life = new LifeDistribution(family, Shape, offset.Value);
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

    private Vec IsInside(in Dual y) => (y.Value > family.AxisSupport.Lower) & (y.Value < family.AxisSupport.Upper);

    private Dual Standardize(in Dual y) => (offset + family.Transform(y, shape)).Where(IsInside(y), 0);

    private Dual LogTail(in Dual y, in Dual z, in Vec isUpper)
    {
        var isWhole = Select(y.Value > family.AxisSupport.Lower, ~isUpper, isUpper);
        return Standard(z, isUpper).Where(IsInside(y), Select(isWhole, 0, double.NegativeInfinity));
    }

    /// <summary>The standard distribution's log tail, or with no side its log density.</summary>
    private Dual Standard(in Dual z, in Vec? isUpper)
    {
        var value = Standard(z.Value, Shape, isUpper, out var slope, out var curvature);
        if (!family.Standard.UsesShape || shape.Log.IsConstant)
        {
            return z.Through(value, slope, curvature);
        }

        var above = Standard(z.Value, Shape.FromLog(shape.Log.Value + ShapeStep), isUpper, out var slopeAbove, out _);
        var below = Standard(z.Value, Shape.FromLog(shape.Log.Value - ShapeStep), isUpper, out var slopeBelow, out _);
        var byShape = (above - below) / (2 * ShapeStep);
        var bend = (above - value + (below - value)) / (ShapeStep * ShapeStep);
        var cross = (slopeAbove - slopeBelow) / (2 * ShapeStep);
        return Dual.Through(value, z, slope, curvature, shape.Log, byShape, bend, cross);
    }

    private Vec Standard(in Vec z, in Shape at, in Vec? side, out Vec slope, out Vec curvature)
    {
        var standard = family.Standard;
        if (side is not { All: false } isUpper)
        {
            return side is null
                ? standard.FailureTerm(z, at, out slope, out curvature)
                : standard.SuspensionTerm(z, at, out slope, out curvature);
        }

        var tails = standard.TailsAt(z, at);
        slope = Exp(Select(isUpper, tails.LogHazard, tails.LogReversedHazard)) * Select(isUpper, -1, 1);
        curvature = (Abs(slope) > 0) & (slope * (standard.DensitySlope(z, at, out _) - slope));
        return Select(isUpper, tails.LogSurvival, tails.LogCdf);
    }
}
