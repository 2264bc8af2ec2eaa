using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// Order statistics without a sort. MathNet's selection takes whole arrays only. No value may be NaN.
/// </summary>
internal static class Selection
{
    /// <summary>
    /// Moves the value of this rank, from 0, into its place, with none greater before it and none less after it.
    /// </summary>
    public static double Nth(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double a = values[0];
            double b = values[values.Length / 2];
            double c = values[^1];
            var pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            var split = Partition(values, pivot);
            if (split == 0)
            {
                // The pivot is the least value: set its ties aside, or nothing would shrink.
                split = double.IsPositiveInfinity(pivot) ? values.Length : Partition(values, Math.BitIncrement(pivot));
                if (rank < split)
                {
                    return pivot;
                }
            }
            values = rank < split ? values[..split] : values[split..];
            rank -= rank < split ? 0 : split;
        }
        return values[0];
    }

    /// <summary>
    /// Copies the values within [lower, upper], and counts those below. The target needs eight spare places.
    /// </summary>
    public static int Window(
        ReadOnlySpan<double> values,
        double lower,
        double upper,
        Span<double> target,
        out int below)
    {
        int found = 0;
        int under = 0;
        int i = 0;
        for (; i + Lanes <= values.Length; i += Lanes)
        {
            Vec x = Load(values[i..]);
            Vec inside = (x >= lower) & (x <= upper);
            under += BitOperations.PopCount((x < lower).Bits);
            if (Avx512F.IsSupported)
            {
                Avx512F.Compress(x.Raw, inside.Raw, x.Raw).CopyTo(target[found..]);
                found += BitOperations.PopCount(inside.Bits);
                continue;
            }
            for (var bits = inside.Bits; bits != 0; bits &= bits - 1)
            {
                target[found++] = values[i + BitOperations.TrailingZeroCount(bits)];
            }
        }
        foreach (var x in values[i..])
        {
            target[found] = x;
            found += x >= lower && x <= upper ? 1 : 0;
            under += x < lower ? 1 : 0;
        }
        below = under;
        return found;
    }

    public static int CountAtMost(ReadOnlySpan<double> values, double bound)
    {
        int count = 0;
        int i = 0;
        for (; i + Lanes <= values.Length; i += Lanes)
        {
            count += BitOperations.PopCount((Load(values[i..]) <= bound).Bits);
        }
        foreach (var x in values[i..])
        {
            count += x <= bound ? 1 : 0;
        }
        return count;
    }

    /// <summary>Lomuto's partition, which needs no branch on the data.</summary>
    private static int Partition(Span<double> values, double pivot)
    {
        var split = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var x = values[i];
            values[i] = values[split];
            values[split] = x;
            split += x < pivot ? 1 : 0;
        }
        return split;
    }
}
