using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Models;

/// <summary>The terms of a component of any other family: exact in the intercept, and by differences in ln λ.</summary>
internal sealed class CurvedTerms(ComponentFrame frame) : ComponentTerms(frame)
{
    private const double Step = 1e-3;

    public override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        var t = Frame.ShapeIndex;
        var m = Frame.InterceptIndex;
        var size = gradient.Length;
        var logShape = t < 0 ? Frame.Component.Model.FixedLogShape!.Value : point[t];
        var intercept = m < 0 ? 0 : point[m];
        var value = At(logShape, intercept, out var slope, out var curvature);
        if (size > 0 && m >= 0)
        {
            gradient[m] += slope;
            information[(m * size) + m] -= curvature;
        }

        if (size > 0 && t >= 0)
        {
            var above = At(logShape + Step, intercept, out var slopeAbove, out _);
            var below = At(logShape - Step, intercept, out var slopeBelow, out _);
            gradient[t] += (above - below) / (2 * Step);
            information[(t * size) + t] -= (above - value + (below - value)) / (Step * Step);
            if (m >= 0)
            {
                information[(m * size) + t] -= (slopeAbove - slopeBelow) / (2 * Step);
            }
        }

        return value;
    }

    private Vec At(in Vec logShape, in Vec intercept, out Vec slope, out Vec curvature)
    {
        var standard = Family.Standard;
        var shape = Shape.FromLog(logShape);
        var offset = Frame.Component.Model.OffsetAt(shape, intercept, Frame.Anchor);
        var value = AxisLogSlope;
        Vec first = 0;
        Vec second = 0;
        for (var rows = Failures; !rows.IsEmpty; rows = rows[Stride..])
        {
            var transform = Family.Transform(rows[Y], shape);
            var term = standard.FailureTerm(offset + transform, shape, out var rise, out var bend);
            value += rows[Count] * (term + Family.LogSlope(rows[Y], shape, transform));
            first += rows[Count] * rise;
            second += rows[Count] * bend;
        }

        for (var rows = Suspensions; !rows.IsEmpty; rows = rows[Stride..])
        {
            value +=
                rows[Count]
                * standard.SuspensionTerm(offset + Family.Transform(rows[Y], shape), shape, out var rise, out var bend);
            first += rows[Count] * rise;
            second += rows[Count] * bend;
        }

        for (var rows = Intervals; !rows.IsEmpty; rows = rows[Stride..])
        {
            var isClosed = IsFinite(rows[Start]);
            var from = Select(
                isClosed,
                offset + Family.Transform(Select(isClosed, rows[Start], rows[Y]), shape),
                double.NegativeInfinity);
            value +=
                rows[Count]
                * IntervalTerm(standard, from, offset + Family.Transform(rows[Y], shape), shape, out var change);
            first += rows[Count] * change.Slope;
            second += rows[Count] * change.Curvature;
        }

        slope = first;
        curvature = second;
        return value;
    }
}
