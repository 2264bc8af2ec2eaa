using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>One direction of the search for a fit.</summary>
/// <param name="Lower">
/// With <paramref name="Upper"/>: beyond these the model no longer changes, or is no longer allowed.
/// </param>
internal readonly record struct Coordinate(
    double Lower = double.NegativeInfinity,
    double Upper = double.PositiveInfinity)
{
    /// <summary>Whether it is positive, and its steps are measured as shares of itself.</summary>
    public bool IsRatio { get; init; }

    /// <summary>Below this lies a plateau, on which a search cannot find its way back.</summary>
    public double InnerLower { get; init; } = Lower;

    /// <summary>Above this lies a plateau.</summary>
    public double InnerUpper { get; init; } = Upper;
}

/// <summary>
/// The coordinates of one component, placed by the observed data so that all are of order one. A linear component has z
/// = a·u + m + Σ γ·x, where u is the scaled residual of y from a rough line. Any other has t = ln λ and the intercept
/// m, which is z at an anchor.
/// </summary>
internal sealed class ComponentFrame
{
    /// <summary>
    /// A mixture's component may be this many times as narrow as the whole sample; a narrower one is a spike.
    /// </summary>
    private const double NarrowestPart = 200;

    private readonly Family family;

    /// <param name="owner">The frame whose shape this one shares.</param>
    /// <param name="coordinates">The list to which its own are added.</param>
    public ComponentFrame(
        Component component,
        LifeData data,
        bool isMixed,
        ComponentFrame? owner,
        List<Coordinate> coordinates)
    {
        Component = component;
        family = component.Family;
        var rough = new RoughFit(component, data);
        Anchor = rough.Location;
        Slopes = rough.Slopes;
        Span = rough.Span;
        Unit =
            component.Model.FixedLogShape is { } known && component.IsLinear
                ? 1 / family.Transform(1, Shape.FromLog(known)).First
                : owner?.Unit ?? rough.Spread;
        Range = owner?.Range ?? (component.IsLinear ? default : family.RangeFor(rough.Span));
        int Add(Coordinate coordinate)
        {
            coordinates.Add(coordinate);
            return coordinates.Count - 1;
        }

        ShapeIndex = !component.Model.ShapeIsFree ? -1 : owner?.ShapeIndex ?? Add(ShapeCoordinate(isMixed));
        InterceptIndex = component.LocationIsFree ? Add(new(double.NegativeInfinity, double.PositiveInfinity)) : -1;
        SlopeIndex = coordinates.Count;
        coordinates.AddRange(
            Enumerable.Repeat(new Coordinate(double.NegativeInfinity, double.PositiveInfinity), component.SlopeCount));
    }

    public Component Component { get; }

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

    /// <summary>Sets this component's part of a start, at which no row lies far out on the steep side.</summary>
    /// <param name="shift">How far the shape lies from its natural size, as a logarithm.</param>
    public void Start(Span<double> point, double shift)
    {
        var logShape = Component.Model.FixedLogShape ?? Math.Clamp(Range.Start + shift, Range.Lower, Range.Upper);
        if (ShapeIndex >= 0)
        {
            point[ShapeIndex] = Component.IsLinear ? Math.Exp(shift) : logShape;
        }

        if (InterceptIndex >= 0)
        {
            var shape = Shape.FromLog(logShape);
            var a = ShapeIndex < 0 ? 1 : point[ShapeIndex];
            double Rise(double y) =>
                !Component.IsLinear
                    ? (family.Transform(y, shape) - family.Transform(Anchor, shape)).First
                    : (y - Anchor) / Unit * a;
            point[InterceptIndex] = family.IsReversed
                ? Math.Max(0, -2 - Rise(Span.Least))
                : Math.Min(0, 2 - Rise(Span.Greatest));
        }
    }

    /// <summary>Makes the spread about so many times as wide; where it is known, moves by so many spreads.</summary>
    public void Widen(Span<Vec> point, double factor)
    {
        if (ShapeIndex >= 0 && Component.IsLinear)
        {
            point[ShapeIndex] /= factor;
        }
        else if (ShapeIndex >= 0)
        {
            point[ShapeIndex] += Math.Log(factor) * (family.ShapeIsScale ? 1 : -1);
        }
        else if (InterceptIndex >= 0)
        {
            point[InterceptIndex] += factor;
        }
    }

    /// <param name="threshold">The anchor and the unit move with it, so that the other coordinates need not.</param>
    public void Realize(ReadOnlySpan<Vec> point, in Vec? threshold, Draw into, int index)
    {
        var (anchor, stretch) = Placed(threshold);
        var intercept = InterceptIndex < 0 ? 0 : point[InterceptIndex];
        if (!Component.IsLinear)
        {
            var shape = Shape.FromLog(ShapeIndex < 0 ? Component.Model.FixedLogShape!.Value : point[ShapeIndex]);
            into.Lives[index] = Component.Model.DistributionAt(shape, intercept, anchor);
            return;
        }

        var precision = (ShapeIndex < 0 ? 1 : point[ShapeIndex] * stretch) / Unit;
        var value = family.ShapeIsScale ? 1 / precision : precision;
        into.Lives[index] = new(family, new Shape(value, Log(value)), intercept - (precision * anchor));
        for (var j = 0; j < Slopes.Length; j++)
        {
            into.Extras[Component.FirstSlope + j] = point[SlopeIndex + j] - (precision * Slopes[j]);
        }
    }

    /// <summary>The inverse of <see cref="Realize"/>.</summary>
    public void Locate(Draw draw, in Vec? threshold, int index, Span<Vec> point)
    {
        var (anchor, stretch) = Placed(threshold);
        ref readonly var life = ref draw.Lives[index];
        if (ShapeIndex >= 0)
        {
            point[ShapeIndex] = Component.IsLinear ? Component.Precision(life) * Unit / stretch : life.Shape.Log;
        }

        if (InterceptIndex >= 0)
        {
            point[InterceptIndex] = life.Offset + family.Transform(anchor, life.Shape);
        }

        for (var j = 0; j < Slopes.Length; j++)
        {
            point[SlopeIndex + j] = draw.Extras[Component.FirstSlope + j] + (Component.Precision(life) * Slopes[j]);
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

    private Coordinate ShapeCoordinate(bool isMixed)
    {
        if (Component.IsLinear)
        {
            return new(isMixed ? 1e-2 : 1e-6, isMixed ? NarrowestPart : 1e6) { IsRatio = true };
        }

        var reach = isMixed ? Math.Log(NarrowestPart) * (family.Standard.UsesShape ? 2 : 1) : double.PositiveInfinity;
        var lower = Math.Max(Range.Lower, Range.Start - (family.ShapeIsScale ? reach : double.PositiveInfinity));
        var upper = Math.Min(Range.Upper, Range.Start + reach);
        return new(lower, upper)
        {
            InnerLower = family.Limit is null ? lower : Math.Max(lower, Range.Start - 2),
            InnerUpper = family.IsRegular ? upper : Math.Min(upper, Range.Start + 3),
        };
    }
}
