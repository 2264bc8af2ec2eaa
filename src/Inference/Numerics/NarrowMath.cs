using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;
using Half = System.Runtime.Intrinsics.Vector256<double>;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// The kernels of <see cref="VecMath"/>, step for step, on four doubles at a time. Without AVX-512 the framework splits
/// each 512-bit operation in two, and the JIT gives up inlining so many parts: a function built of a few of them then
/// costs up to five times as much.
/// </summary>
internal static class NarrowMath
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec Exp(in Vec x) => Join(Exp(Low(x), Half.Zero), Exp(High(x), Half.Zero));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec ExpM1(in Vec x) => Join(Exp(Low(x), Half.One), Exp(High(x), Half.One));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec Decay(in Vec a, out Vec complement)
    {
        var low = Decay(Low(a), out var lowComplement);
        var high = Decay(High(a), out var highComplement);
        complement = Join(lowComplement, highComplement);
        return Join(low, high);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec Log(in Vec x)
    {
        var log = Join(Log(Low(x)), Log(High(x)));
        return AllWhereAllBitsSet(IsOrdinary(Low(x)) & IsOrdinary(High(x))) ? log : VecMath.MendLog(x, log);
    }

    /// <summary>For normal, positive, finite values alone.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec LogOfOrdinary(in Vec x) => Join(Log(Low(x)), Log(High(x)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec Polynomial(in Vec x, ReadOnlySpan<double> coefficients)
    {
        var lowSquare = Low(x) * Low(x);
        var highSquare = High(x) * High(x);
        Half lowEven = Create(coefficients[^2]);
        Half highEven = lowEven;
        Half lowOdd = Create(coefficients[^1]);
        Half highOdd = lowOdd;
        for (var i = coefficients.Length - 4; i >= 0; i -= 2)
        {
            lowEven = MultiplyAddEstimate(lowEven, lowSquare, Create(coefficients[i]));
            highEven = MultiplyAddEstimate(highEven, highSquare, Create(coefficients[i]));
            lowOdd = MultiplyAddEstimate(lowOdd, lowSquare, Create(coefficients[i + 1]));
            highOdd = MultiplyAddEstimate(highOdd, highSquare, Create(coefficients[i + 1]));
        }

        return Join(MultiplyAddEstimate(lowOdd, Low(x), lowEven), MultiplyAddEstimate(highOdd, High(x), highEven));
    }

    [MethodImpl(Inline)]
    public static Vec Join(Half low, Half high) => Unsafe.BitCast<(Half, Half), Vec>((low, high));

    [MethodImpl(Inline)]
    private static Half Low(in Vec x) => Unsafe.As<Vec, Half>(ref Unsafe.AsRef(in x));

    [MethodImpl(Inline)]
    private static Half High(in Vec x) => Unsafe.Add(ref Unsafe.As<Vec, Half>(ref Unsafe.AsRef(in x)), 1);

    /// <summary>e^x, less a constant.</summary>
    [MethodImpl(Inline)]
    private static Half Exp(Half x, Half less)
    {
        var rest = Reduce(x, out var power);
        var value = MultiplyAddEstimate(power, rest, power - less);
        var capped = ConditionalSelect(GreaterThan(x, Create(709.4)), Create(double.PositiveInfinity), value);
        return ConditionalSelect(LessThan(x, Create(-708.0)), Half.Zero - less, capped);
    }

    [MethodImpl(Inline)]
    private static Half Decay(Half a, out Half complement)
    {
        var rest = Reduce(-a, out var power);
        var gone = GreaterThan(a, Create(708.0));
        complement = ConditionalSelect(gone, Half.One, MultiplyAddEstimate(-power, rest, Half.One - power));
        return AndNot(MultiplyAddEstimate(power, rest, power), gone);
    }

    [MethodImpl(Inline)]
    private static Half Reduce(Half x, out Half power)
    {
        var shifted = MultiplyAddEstimate(x, Create(1.4426950408889634), Create(Shifter));
        var n = shifted - Create(Shifter);
        var r = MultiplyAddEstimate(n, Create(-Ln2Low), MultiplyAddEstimate(n, Create(-Ln2High), x));
        power = ((shifted.AsInt64() << 52) + Half.One.AsInt64()).AsDouble();
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = MultiplyAddEstimate(Line(r, 1.0 / 24, 1.0 / 120), r2, Line(r, 1.0 / 2, 1.0 / 6));
        var middle = MultiplyAddEstimate(Line(r, 1.0 / 40320, 1.0 / 362880), r2, Line(r, 1.0 / 720, 1.0 / 5040));
        var high = MultiplyAddEstimate(
            Line(r, 1.0 / 479001600, 1.0 / 6227020800),
            r2,
            Line(r, 1.0 / 3628800, 1.0 / 39916800));
        return MultiplyAddEstimate(MultiplyAddEstimate(MultiplyAddEstimate(high, r4, middle), r4, low), r2, r);
    }

    [MethodImpl(Inline)]
    private static Half IsOrdinary(Half x) =>
        GreaterThanOrEqual(x, Create(LeastNormal)) & LessThanOrEqual(x, Create(double.MaxValue));

    [MethodImpl(Inline)]
    private static Half Log(Half x)
    {
        // AVX2 has no signed shift of 64 bits, so the exponent is taken with a bias.
        var biased = (x.AsInt64() + Create((1024L << 52) - BitConverter.DoubleToInt64Bits(0.7071067811865476))) >>> 52;
        var exponent = biased - Create(1024L);
        var m = (x.AsInt64() - (exponent << 52)).AsDouble();
        var n = (exponent + Create(Shifter).AsInt64()).AsDouble() - Create(Shifter);
        var s = (m - Half.One) / (m + Half.One);
        var q = s * s;
        var q2 = q * q;
        var q4 = q2 * q2;
        var low = MultiplyAddEstimate(Line(q, 2.0 / 7, 2.0 / 9), q2, Line(q, 2.0 / 3, 2.0 / 5));
        var middle = MultiplyAddEstimate(Line(q, 2.0 / 15, 2.0 / 17), q2, Line(q, 2.0 / 11, 2.0 / 13));
        var series = MultiplyAddEstimate(MultiplyAddEstimate(Line(q, 2.0 / 19, 2.0 / 21), q4, middle), q4, low);
        var rest = MultiplyAddEstimate(series, q * s, MultiplyAddEstimate(n, Create(Ln2Low), s + s));
        return MultiplyAddEstimate(n, Create(Ln2High), rest);
    }

    [MethodImpl(Inline)]
    private static Half Line(Half x, double constant, double slope) =>
        MultiplyAddEstimate(x, Create(slope), Create(constant));
}
