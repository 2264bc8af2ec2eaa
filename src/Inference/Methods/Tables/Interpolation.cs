using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>Cubics through four neighbouring nodes that are unevenly spaced.</summary>
internal static class Interpolation
{
    /// <summary>
    /// The cubic for a cell. It is a line where there are too few nodes, or a neighbour is not finite or not distinct.
    /// </summary>
    public static Cubic Across(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int cell)
    {
        if (x.Length == 1)
        {
            return new(y[0], 0, 0, 0);
        }
        double origin = x[cell];
        double width = x[cell + 1] - origin;
        double from = y[cell];
        double rise = y[cell + 1] - from;
        if (x.Length >= 4)
        {
            // y = from + rise·s + s(s − 1)(p + q·s), with p and q set by the two other nodes.
            var (i, j) =
                cell == 0 ? (2, 3)
                : cell == x.Length - 2 ? (cell - 2, cell - 1)
                : (cell - 1, cell + 2);
            double a = (x[i] - origin) / width;
            double b = (x[j] - origin) / width;
            double atA = (y[i] - from - rise * a) / (a * (a - 1));
            double atB = (y[j] - from - rise * b) / (b * (b - 1));
            double q = (atB - atA) / (b - a);
            double p = atA - q * a;
            if (double.IsFinite(p))
            {
                return new(from, rise - p, p - q, q);
            }
        }
        return double.IsFinite(rise) ? new(from, rise, 0, 0) : new(double.IsFinite(from) ? from : y[cell + 1], 0, 0, 0);
    }

    /// <summary>
    /// How far the middle of five nodes lies from the cubic through the other four. On an even grid this is seven
    /// times the error of interpolating with it.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vec LeaveOneOutError(ReadOnlySpan<Vec> x, ReadOnlySpan<Vec> y)
    {
        Vec a = x[0] - x[2];
        Vec b = x[1] - x[2];
        Vec c = x[3] - x[2];
        Vec d = x[4] - x[2];
        return Abs(
            (y[0] - y[2]) * (b * c * d / ((b - a) * (c - a) * (d - a)))
                + (y[1] - y[2]) * (a * c * d / ((a - b) * (c - b) * (d - b)))
                + (y[3] - y[2]) * (a * b * d / ((a - c) * (b - c) * (d - c)))
                + (y[4] - y[2]) * (a * b * c / ((a - d) * (b - d) * (c - d))));
    }

    /// <summary>Loads the five shifted vectors around eight nodes, of t (column −1) or of a column.</summary>
    public static void Neighbours(Curve curve, int column, int first, Span<Vec> into)
    {
        for (var shift = 0; shift < 5; shift++)
        {
            into[shift] = column < 0 ? curve.NodesFrom(first + shift - 2) : curve.ColumnFrom(column, first + shift - 2);
        }
    }

    /// <summary>Marks both cells beside each failing node that has two neighbours on either side.</summary>
    public static void MarkBeside(in Vec failing, int first, int count, Span<bool> cells)
    {
        for (
            var bits = (failing & (first + Indices >= 2) & (first + Indices < count - 2)).Bits;
            bits != 0;
            bits &= bits - 1)
        {
            var node = first + System.Numerics.BitOperations.TrailingZeroCount(bits);
            cells[node - 1] = cells[node] = true;
        }
    }
}
