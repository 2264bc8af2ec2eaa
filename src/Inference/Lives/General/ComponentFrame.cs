using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The coordinates of one component, placed by the observed data so that all are of order one. A linear component has z
/// = a·u + m + Σ γ·x, where u is the scaled residual of y from a rough line. Any other has t = ln λ and the intercept
/// m, which is z at an anchor.
/// </summary>
internal sealed class ComponentFrame
{
    private readonly Family family;

    /// <param name="narrowest">How many times as narrow as the sample it may be; null for no bound.</param>
    /// <param name="owner">The frame whose shape this one shares, in the same likelihood or in another.</param>
    /// <param name="coordinates">The list to which its own are added.</param>
    public ComponentFrame(
        Component component, LifeData data, double? narrowest, ComponentFrame? owner, List<Coordinate> coordinates)
    {
        Component = component;
        family = component.Family;
        OwnsShape = owner is null;
        var rough = new RoughFit(component, data);
        Anchor = rough.Location;
        Slopes = rough.Slopes;
        Span = rough.Span;
        Unit = component.Model.FixedLogShape is { } known && component.IsLinear
            ? 1 / family.Transform(1, Shape.FromLog(known)).First
            : owner?.Unit ?? rough.Spread;
        Range = owner?.Range ?? (component.IsLinear ? default : family.RangeFor(rough.Span));
        int Add(Coordinate coordinate)
        {
            coordinates.Add(coordinate);
            return coordinates.Count - 1;
        }

        ShapeIndex = !component.Model.ShapeIsFree ? -1
            : component.SharesShape ? owner!.ShapeIndex
            : Add(ShapeCoordinate(narrowest));

        // Where the spread is known, a long move is one of many spreads.
        Func<Vec, Vec>[] shifts = ShapeIndex < 0 ? [m => m + 10, m => m - 10, m => m + 100, m => m - 100] : [];
        InterceptIndex = component.LocationIsFree ? Add(new() { IsLevel = true, Jumps = shifts }) : -1;
        SlopeIndex = coordinates.Count;
        coordinates.AddRange(Enumerable.Repeat(new Coordinate(), component.SlopeCount));
    }

    public Component Component { get; }

    public bool OwnsShape { get; }

    /// <summary>The y at which the intercept is taken.</summary>
    public double Anchor { get; }

    /// <summary>The σ at which a is 1.</summary>
    public double Unit { get; }

    /// <summary>The slopes of the rough line, at which each γ is 0.</summary>
    public double[] Slopes { get; }

    public DataSpan Span { get; }

    public ShapeRange Range { get; }

    /// <summary>The index of a or t; −1 where the shape is known.</summary>
    public int ShapeIndex { get; }

    /// <summary>The index of m; −1 where the location is known.</summary>
    public int InterceptIndex { get; }

    public int SlopeIndex { get; }

    /// <summary>The indices of all its coordinates.</summary>
    public IEnumerable<int> Places =>
        Enumerable.Range(SlopeIndex, Slopes.Length).Append(ShapeIndex).Append(InterceptIndex).Where(i => i >= 0);

    /// <summary>Sets this component's part of a start, at which no row lies far out on the steep side.</summary>
    /// <param name="shift">How far the shape lies from its natural size, as a logarithm.</param>
    public void Start(Span<Vec> point, double shift)
    {
        var logShape = Component.Model.FixedLogShape ?? Math.Clamp(Range.Start + shift, Range.Lower, Range.Upper);
        if (ShapeIndex >= 0)
        {
            point[ShapeIndex] = Component.IsLinear ? Math.Exp(shift) : logShape;
        }

        if (InterceptIndex >= 0)
        {
            var shape = Shape.FromLog(logShape);
            var a = ShapeIndex < 0 ? 1 : point[ShapeIndex].First;
            double Rise(double y) =>
                !Component.IsLinear
                    ? (family.Transform(y, shape) - family.Transform(Anchor, shape)).First
                    : (y - Anchor) / Unit * a;
            point[InterceptIndex] = family.IsReversed
                ? Math.Max(0, -2 - Rise(Span.Least))
                : Math.Min(0, 2 - Rise(Span.Greatest));
        }
    }

    /// <param name="threshold">The anchor and the unit move with it, so that the other coordinates need not.</param>
    public void Realize(ReadOnlySpan<Vec> point, in Vec? threshold, Span<Vec> draw)
    {
        var (anchor, stretch) = Placed(threshold);
        var intercept = InterceptIndex < 0 ? 0 : point[InterceptIndex];
        if (!Component.IsLinear)
        {
            var shape = Shape.FromLog(ShapeIndex < 0 ? Component.Model.FixedLogShape!.Value : point[ShapeIndex]);
            Component.Slot.Set(draw, Component.Model.DistributionAt(shape, intercept, anchor));
            return;
        }

        var precision = (ShapeIndex < 0 ? 1 : point[ShapeIndex] * stretch) / Unit;
        var value = family.ShapeIsScale ? 1 / precision : precision;
        Component.Slot.Set(draw, new(family, new Shape(value, Log(value)), intercept - (precision * anchor)));
        for (var j = 0; j < Slopes.Length; j++)
        {
            draw[Component.Slot.Slope(j)] = point[SlopeIndex + j] - (precision * Slopes[j]);
        }
    }

    /// <summary>What <see cref="Realize"/> gives for the units of a cell, with its derivatives.</summary>
    public DualLife LifeAt(DualSum sum, ReadOnlySpan<Vec> point, in Dual? threshold = null, int cell = 0)
    {
        var time = family.Axis.Backward(Anchor);
        var (anchor, stretch) = threshold is { } start && InterceptIndex >= 0
            ? (family.Axis.Forward(time - start), 1 - (start / time))
            : ((Dual)Anchor, (Dual)1);
        var offset = InterceptIndex < 0 ? 0 : sum.Of(point, InterceptIndex);
        if (!Component.IsLinear)
        {
            var t = ShapeIndex < 0 ? Component.Model.FixedLogShape!.Value : sum.Of(point, ShapeIndex);
            var shape = new DualShape(Exp(t), t);

            // In each of these families, the offset that a known rate sets is linear in ln λ.
            Vec OffsetAt(in Vec logShape) => Component.Model.OffsetAt(Shape.FromLog(logShape), 0, 0);
            return InterceptIndex < 0
                ? new(family, shape, t.Through(OffsetAt(t.Value), OffsetAt(1) - OffsetAt(0), 0))
                : new(family, shape, offset - family.Transform(anchor, shape));
        }

        var x = Component.Covariates is { } covariates ? covariates[cell] : [0];
        for (var j = 0; j < Slopes.Length; j++)
        {
            offset += sum.Of(point, SlopeIndex + j) * x[j];
            anchor += Slopes[j] * x[j];
        }

        var precision = (ShapeIndex < 0 ? 1 : sum.Of(point, ShapeIndex) * stretch) / Unit;
        var value = family.ShapeIsScale ? 1 / precision : precision;
        return new(family, new(value, Log(value)), offset - (precision * (anchor + x[^1])));
    }

    /// <summary>The inverse of <see cref="Realize"/>.</summary>
    public void Locate(ReadOnlySpan<Vec> draw, in Vec? threshold, Span<Vec> point)
    {
        var (anchor, stretch) = Placed(threshold);
        var life = Component.Slot.In(draw);
        if (ShapeIndex >= 0)
        {
            point[ShapeIndex] = Component.IsLinear ? Component.Precision(draw) * Unit / stretch : life.Shape.Log;
        }

        if (InterceptIndex >= 0)
        {
            point[InterceptIndex] = life.Offset + family.Transform(anchor, life.Shape);
        }

        for (var j = 0; j < Slopes.Length; j++)
        {
            point[SlopeIndex + j] = draw[Component.Slot.Slope(j)] + (Component.Precision(draw) * Slopes[j]);
        }
    }

    private (Vec Anchor, Vec Stretch) Placed(in Vec? threshold)
    {
        if (threshold is not { } start || InterceptIndex < 0)
        {
            return (Anchor, 1);
        }

        var time = family.Axis.Backward(Anchor);
        return (family.Axis.Forward(time - start), 1 - (start / time));
    }

    private Coordinate ShapeCoordinate(double? narrowest)
    {
        Func<Vec, Vec> Widening(double factor) =>
            Component.IsLinear ? a => a / factor : t => t + (Math.Log(factor) * (family.ShapeIsScale ? 1 : -1));
        var spread = new Coordinate { IsSpread = true, Jumps = [Widening(4), Widening(30), Widening(500)] };
        if (Component.IsLinear)
        {
            var (least, most) = narrowest is { } bound ? (1e-2, bound) : (1e-6, 1e6);
            return spread with { IsRatio = true, Lower = least, InnerLower = least, Upper = most, InnerUpper = most };
        }

        var reach = Math.Log(narrowest ?? double.PositiveInfinity) * (family.Standard.UsesShape ? 2 : 1);
        var lower = Math.Max(Range.Lower, Range.Start - (family.ShapeIsScale ? reach : double.PositiveInfinity));
        var upper = Math.Min(Range.Upper, Range.Start + reach);
        double[] probes = family.Limit is null ? []
            : family.IsRegular ? [-9, -6, -4, 0, 1.5]
            : [-9, -6, -4, 0, 1.5, 3, 5, 8];
        return spread with
        {
            Lower = lower,
            Upper = upper,
            InnerLower = family.Limit is null ? lower : Math.Max(lower, Range.Start - 2),
            InnerUpper = family.IsRegular ? upper : Math.Min(upper, Range.Start + 3),
            Probes = Array.ConvertAll(probes, shift => Range.Start + shift),
        };
    }
}
