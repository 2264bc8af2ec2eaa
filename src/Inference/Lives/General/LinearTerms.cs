using System.Runtime.CompilerServices;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The terms of a location-scale component, with exact derivatives. With no late entry they are concave.
/// </summary>
internal sealed class LinearTerms(ComponentFrame frame) : ComponentTerms(frame)
{
    /// <summary>
    /// The sums for each slope γ: its gradient, then its information with a, with m and with each γ before it.
    /// </summary>
    private readonly Vec[] slopeSums = new Vec[frame.Component.SlopeCount * (frame.Component.SlopeCount + 7) / 2];

    public override double Cost =>
        (Failures.Length + Suspensions.Length + (2 * Intervals.Length)) / Stride
            * (Family.Cost + (0.15 * slopeSums.Length));

    public override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        var standard = Family.Standard;
        var a = Frame.ShapeIndex < 0 ? 1 : point[Frame.ShapeIndex];
        var m = Frame.InterceptIndex < 0 ? 0 : point[Frame.InterceptIndex];
        var slopes = point.Slice(Frame.SlopeIndex, Stride - FirstCovariate);
        var bySlope = gradient.IsEmpty ? [] : slopeSums.AsSpan();
        bySlope.Clear();
        Shape shape = default;
        var sums = new Sums
        {
            Value = AxisLogSlope + (ExactCount * Log(a / Frame.Unit)),
            ByShape = ExactCount / a,
            ShapeShape = -ExactCount / (a * a),
        };
        // The commonest case is written out, since a call would cost as much as its one exponential.
        var isSmallestExtreme = standard.ExposureSign > 0;
        for (var rows = Failures; !rows.IsEmpty && isSmallestExtreme; rows = rows[Stride..])
        {
            var z = Standardize(rows, a, m, slopes);
            var exposure = Exp(z);
            sums.Add(rows, z - exposure, 1 - exposure, -exposure, 0, bySlope);
        }

        for (var rows = Failures; !rows.IsEmpty && !isSmallestExtreme; rows = rows[Stride..])
        {
            var term = standard.FailureTerm(Standardize(rows, a, m, slopes), shape, out var slope, out var curvature);
            sums.Add(rows, term, slope, curvature, 0, bySlope);
        }

        for (var rows = Suspensions; !rows.IsEmpty; rows = rows[Stride..])
        {
            var term = standard.SuspensionTerm(
                Standardize(rows, a, m, slopes),
                shape,
                out var slope,
                out var curvature);
            sums.Add(rows, term, slope, curvature, 0, bySlope);
        }

        for (var rows = Intervals; !rows.IsEmpty; rows = rows[Stride..])
        {
            var to = Standardize(rows, a, m, slopes);
            var width = rows[Y] - rows[Start];
            var term = standard.IntervalTerm(to - (a * width), to, shape, out var change);
            width &= IsFinite(width);
            sums.Add(rows, term, change.Slope, change.Curvature, change.Cross * width, bySlope);
            sums.ByShape += rows[Count] * change.WidthSlope * width;
            sums.ShapeShape += rows[Count] * width * ((change.Cross * rows[Y]) + (change.WidthCurvature * width));
        }

        if (!gradient.IsEmpty)
        {
            Spread(sums, gradient, information);
        }

        return sums.Value;
    }

    [MethodImpl(Inline)]
    private static Vec Standardize(ReadOnlySpan<Vec> row, in Vec a, in Vec m, ReadOnlySpan<Vec> slopes)
    {
        var z = Fma(a, row[Y], m);
        for (var j = 0; j < slopes.Length; j++)
        {
            z = Fma(slopes[j], row[FirstCovariate + j], z);
        }

        return z;
    }

    /// <summary>Puts the sums in their places. A frame's coordinates come in the order a, m, γ.</summary>
    private void Spread(in Sums sums, Span<Vec> gradient, Span<Vec> information)
    {
        var size = gradient.Length;
        var (a, m) = (Frame.ShapeIndex, Frame.InterceptIndex);
        void Put(Span<Vec> matrix, int row, int column, in Vec curvature)
        {
            if (row >= 0 && column >= 0)
            {
                matrix[(row * size) + column] -= curvature;
            }
        }

        if (a >= 0)
        {
            gradient[a] += sums.ByShape;
        }

        if (m >= 0)
        {
            gradient[m] += sums.ByIntercept;
        }

        Put(information, a, a, sums.ShapeShape);
        Put(information, m, a, sums.ShapeIntercept);
        Put(information, m, m, sums.InterceptIntercept);
        var next = 0;
        for (var row = Frame.SlopeIndex; next < slopeSums.Length; row++)
        {
            gradient[row] += slopeSums[next++];
            Put(information, row, a, slopeSums[next++]);
            Put(information, row, m, slopeSums[next++]);
            for (var column = Frame.SlopeIndex; column <= row; column++)
            {
                Put(information, row, column, slopeSums[next++]);
            }
        }
    }

    private struct Sums
    {
        public Vec Value;
        public Vec ByShape;
        public Vec ByIntercept;
        public Vec ShapeShape;
        public Vec ShapeIntercept;
        public Vec InterceptIntercept;

        /// <param name="cross">What an interval's width adds to the second derivative in a and z.</param>
        [MethodImpl(Inline)]
        public void Add(ReadOnlySpan<Vec> row, in Vec term, Vec slope, Vec curvature, in Vec cross, Span<Vec> bySlope)
        {
            var count = row[Count];
            var y = row[Y];
            slope *= count;
            curvature *= count;
            var withShape = Fma(curvature, y, count * cross);
            Value = Fma(count, term, Value);
            ByShape = Fma(slope, y, ByShape);
            ByIntercept += slope;
            ShapeShape = Fma(withShape, y, ShapeShape);
            ShapeIntercept += withShape;
            InterceptIntercept += curvature;
            var next = 0;
            for (var j = FirstCovariate; next < bySlope.Length; j++)
            {
                var weighted = curvature * row[j];
                bySlope[next++] += slope * row[j];
                bySlope[next++] += withShape * row[j];
                bySlope[next++] += weighted;
                for (var k = FirstCovariate; k <= j; k++)
                {
                    bySlope[next++] += weighted * row[k];
                }
            }
        }
    }
}
