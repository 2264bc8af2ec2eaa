using System.Buffers;

namespace Lifebound.Inference.Methods.Draws;

/// <summary>A simulated limit with its standard deviation over seeds; NaN where that is not known.</summary>
internal readonly record struct Limit(double Value, double Error = double.NaN);

/// <summary>The distribution of a quantity as drawn values, which come in independent blocks.</summary>
internal sealed class DrawnValues
{
    private readonly Memory<double> values;
    private readonly int blockSize;
    private readonly bool wantsErrors;
    private readonly double[] pilot;

    /// <summary>Values that are NaN are dropped, and counted in <see cref="Lost"/>.</summary>
    public DrawnValues(Memory<double> drawn, int blockSize, bool wantsErrors)
    {
        this.blockSize = blockSize;
        this.wantsErrors = wantsErrors;
        var all = drawn.Span;
        var kept = Selection.CountAtMost(all, double.PositiveInfinity);
        for (int from = 0, to = 0; kept < all.Length && to < kept; from++)
        {
            all[to] = all[from];
            to += double.IsNaN(all[to]) ? 0 : 1;
        }
        values = drawn[..kept];
        Lost = all.Length - kept;
        pilot = all[
            ..Math.Min(
                kept,
                Math.Clamp((int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)kept / 64), 64, 1024))
        ]
            .ToArray();
        Array.Sort(pilot);
    }

    public int Count => values.Length;

    public int Lost { get; }

    public double ShareAtMost(double bound) => (double)Selection.CountAtMost(values.Span, bound) / Count;

    /// <summary>
    /// NaN where the tail is so heavy that a few draws would decide the mean, unless the values are bounded.
    /// </summary>
    public double Mean(bool isBounded)
    {
        double centre = pilot[pilot.Length / 2];
        double spread = pilot[3 * pilot.Length / 4] - pilot[pilot.Length / 4];
        var unit = spread > 0 && !isBounded ? spread : 1;
        Vec sum = 0;
        Vec squares = 0;
        var all = values.Span;
        for (var i = 0; i < all.Length; i += Lanes)
        {
            var x = Select(Indices < all.Length - i, (LoadPadded(all, i) - centre) / unit, 0);
            sum = sum + x;
            squares = Fma(x, x, squares);
        }
        return isBounded || spread == 0 || squares.Sum() / Count < 100 ? centre + unit * sum.Sum() / Count : double.NaN;
    }

    /// <summary>
    /// The type 7 quantile. Its error is that of the blocks' shares below it, over the density there.
    /// </summary>
    public Limit Quantile(double probability)
    {
        var position = probability * (Count - 1);
        var rank = Math.Min((int)position, Math.Max(Count - 2, 0));
        var reach = wantsErrors ? (int)Math.Ceiling(Math.Sqrt(Count * probability * (1 - probability))) : 0;
        int least = Math.Max(rank - reach, 0);
        int greatest = Math.Min(rank + 1 + reach, Count - 1);

        var rented = ArrayPool<double>.Shared.Rent(Count + Lanes);
        var window = Window(least, greatest, rented, out var below);
        var high = Selection.Nth(window, greatest - below);
        var low = Selection.Nth(window[..(greatest - below + 1)], least - below);
        var between = window[(least - below)..(greatest - below + 1)];
        var to = Selection.Nth(between, Math.Min(rank + 1, greatest) - least);
        var from = Selection.Nth(between, rank - least);
        ArrayPool<double>.Shared.Return(rented);

        var share = position - rank;
        var value =
            double.IsFinite(to - from) ? from + share * (to - from)
            : share < 0.5 ? from
            : to;
        return wantsErrors
            ? new(value, high == low ? 0 : (high - low) / (greatest - least) * CountError(value))
            : new(value);
    }

    /// <summary>
    /// The shortest interval that holds this share of the values. Its errors come from seven balanced splits of the
    /// blocks in two.
    /// </summary>
    public (Limit Lower, Limit Upper) Shortest(double level)
    {
        const int Splits = 7;
        var copy = ArrayPool<double>.Shared.Rent(Count);
        double lowerSquares = 0;
        double upperSquares = 0;
        for (var split = 1; split <= Splits && wantsErrors; split++)
        {
            var first = Shortest(Half(split, 0, copy), level);
            var second = Shortest(Half(split, 1, copy), level);
            lowerSquares = lowerSquares + Math.Pow(first.Lower - second.Lower, 2);
            upperSquares = upperSquares + Math.Pow(first.Upper - second.Upper, 2);
        }
        values.CopyTo(copy);
        var (lower, upper) = Shortest(copy.AsSpan(0, Count), level);
        ArrayPool<double>.Shared.Return(copy);
        return (new(lower, Math.Sqrt(lowerSquares / (4 * Splits))), new(upper, Math.Sqrt(upperSquares / (4 * Splits))));
    }

    /// <summary>The blocks on one side of a row of the Hadamard matrix of order eight.</summary>
    private Span<double> Half(int split, int side, Span<double> target)
    {
        var filled = 0;
        for (var start = 0; start < Count; start += blockSize)
        {
            if (int.PopCount((start / blockSize) & split) % 2 == side)
            {
                var block = values.Span.Slice(start, Math.Min(blockSize, Count - start));
                block.CopyTo(target[filled..]);
                filled += block.Length;
            }
        }
        return target[..filled];
    }

    private static (double Lower, double Upper) Shortest(Span<double> values, double level)
    {
        var inside = Math.Clamp((int)Math.Round(level * values.Length), 0, values.Length - 1);
        var choices = values.Length - inside;
        if (2 * choices < values.Length)
        {
            Selection.Nth(values, inside);
            Selection.Nth(values[..inside], choices);
            values[..choices].Sort();
            values[inside..].Sort();
        }
        else
        {
            values.Sort();
        }
        var best = 0;
        for (var i = 1; i < choices; i++)
        {
            best = values[i + inside] - values[i] < values[best + inside] - values[best] ? i : best;
        }

        for (var round = 0; round < 4; round++)
        {
            best = Smooth(values, inside, best);
        }
        return (values[best], values[best + inside]);
    }

    /// <summary>
    /// The length is flat near its least, so noise moves the raw choice a lot; the vertex of a parabola fitted around
    /// it moves little.
    /// </summary>
    private static int Smooth(ReadOnlySpan<double> sorted, int inside, int best)
    {
        var reach = Math.Min(best, sorted.Length - inside - 1 - best) / 2;
        double slope = 0;
        double bend = 0;
        double squares = 0;
        double fourths = 0;
        double meanSquare = reach * (reach + 1.0) / 3;
        for (var x = -reach; x <= reach; x++)
        {
            double excess = sorted[best + x + inside] - sorted[best + x] - (sorted[best + inside] - sorted[best]);
            double square = (double)x * x;
            slope = slope + x * excess;
            bend = bend + (square - meanSquare) * excess;
            squares = squares + square;
            fourths = fourths + (square - meanSquare) * (square - meanSquare);
        }
        var move = bend > 0 ? -0.5 * slope / squares / (bend / fourths) : -Math.CopySign(reach, slope);
        return reach > 1 && double.IsFinite(bend) ? best + (int)Math.Round(Math.Clamp(move, -reach, reach)) : best;
    }

    /// <summary>
    /// A short run of values that includes the given ranks, bracketed with the help of the sorted pilot.
    /// </summary>
    private Span<double> Window(int least, int greatest, Span<double> target, out int below)
    {
        var share = (least + greatest) / 2.0 / Count;
        for (var margin = 2 * Math.Sqrt(pilot.Length * share * (1 - share)) + 1.5; ; margin *= 3)
        {
            double from = (double)least / Count * pilot.Length - margin;
            double to = (double)greatest / Count * pilot.Length + margin;
            var found = Selection.Window(
                values.Span,
                from < 0 ? double.NegativeInfinity : pilot[(int)from],
                to >= pilot.Length ? double.PositiveInfinity : pilot[(int)to],
                target,
                out below);
            if (below <= least && below + found > greatest)
            {
                return target[..found];
            }
        }
    }

    /// <summary>The standard deviation of the number of values at or below a bound.</summary>
    private double CountError(double bound)
    {
        var share = ShareAtMost(bound);
        var squares = 0.0;
        var blocks = 0;
        for (var start = 0; start < Count; start += blockSize, blocks++)
        {
            var block = values.Span.Slice(start, Math.Min(blockSize, Count - start));
            squares += Math.Pow(Selection.CountAtMost(block, bound) - share * block.Length, 2);
        }

        // Even when every block agrees, the limit still lies anywhere between two neighbouring values.
        return Math.Sqrt(squares * blocks / Math.Max(blocks - 1, 1) + 1.0 / 6);
    }
}
