using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector512;
using Raw = System.Runtime.Intrinsics.Vector512<double>;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// Exponentials and logarithms that keep their digits at the edges. The framework's ExpM1 and LogP1 are the naive
/// formulas (both give 0 at 1e-17), and accurate ones need the kernels of Exp and Log, so all are written here.
/// </summary>
internal static class VecMath
{
    /// <summary>Below this exponent, e^x is lost beside 1.</summary>
    public const double Negligible = -37;

    public const double Ln2High = 0.6931471803691238;
    public const double Ln2Low = 1.9082149292705877e-10;
    public const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>Adding this rounds to an integer, and leaves that integer in the low bits.</summary>
    public const double Shifter = 6755399441055744;

    /// <summary>Zero below e^−708, so that no subnormal number slows the loops.</summary>
    [MethodImpl(Inline)]
    public static Vec Exp(in Vec x) => Avx512F.IsSupported ? WideExp(x) : NarrowMath.Exp(x);

    [MethodImpl(Inline)]
    private static Vec WideExp(in Vec x)
    {
        var rest = Reduce(x.Raw, out var power);
        return Saturate(x, new(MultiplyAddEstimate(power, rest, power)), 0);
    }

    /// <summary>e^x − 1.</summary>
    public static Vec ExpM1(in Vec x)
    {
        if (!Avx512F.IsSupported)
        {
            return NarrowMath.ExpM1(x);
        }

        var rest = Reduce(x.Raw, out var power);
        return Saturate(x, new(MultiplyAddEstimate(power, rest, power - Raw.One)), -1);
    }

    [MethodImpl(Inline)]
    public static Vec Log(in Vec x) => Avx512F.IsSupported ? WideLog(x) : NarrowMath.Log(x);

    [MethodImpl(Inline)]
    private static Vec WideLog(in Vec x)
    {
        var ordinary = (x >= LeastNormal) & (x <= double.MaxValue);
        var log = new Vec(LogOfOrdinary(x.Raw));
        return ordinary.All ? log : Select(ordinary, log, LogOfUnusual(x));
    }

    /// <summary>Keeps a logarithm where its argument is ordinary, and mends it elsewhere.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vec MendLog(in Vec x, in Vec log) =>
        Select((x >= LeastNormal) & (x <= double.MaxValue), log, LogOfUnusual(x));

    /// <summary>e^−a for a ≥ 0, with 1 − e^−a to full relative precision.</summary>
    [MethodImpl(Inline)]
    public static Vec Decay(Vec a, out Vec complement) =>
        Avx512F.IsSupported ? WideDecay(a, out complement) : NarrowMath.Decay(a, out complement);

    [MethodImpl(Inline)]
    private static Vec WideDecay(Vec a, out Vec complement)
    {
        var rest = Reduce((-a).Raw, out var power);
        var gone = a > 708;
        complement = Select(gone, 1, new(MultiplyAddEstimate(-power, rest, Raw.One - power)));
        return Select(gone, 0, new(MultiplyAddEstimate(power, rest, power)));
    }

    /// <summary>ln(1 + x): the second term restores what rounding 1 + x lost.</summary>
    public static Vec Log1P(in Vec x)
    {
        var sum = 1 + x;
        return Log(sum) + Select(Vec.Abs(x) < 1, x - (sum - 1), 0);
    }

    /// <summary>ln(1 + e^x).</summary>
    public static Vec Softplus(in Vec x) => Vec.Max(x, 0) + Log1P(Exp(-Vec.Abs(x)));

    /// <summary>ln(e^a + e^b).</summary>
    public static Vec LogSum(in Vec a, in Vec b) =>
        Vec.Max(a, b) + Select(Vec.IsFinite(a + b), Log1P(Exp(-Vec.Abs(a - b))), 0);

    /// <summary>1/(1 + e^−x).</summary>
    public static Vec Logistic(in Vec x) => 1 / (1 + Exp(-x));

    /// <summary>ln ln(1 + e^x).</summary>
    public static Vec LogSoftplus(in Vec x)
    {
        Vec small = Exp(-Vec.Abs(x));
        Vec sum = 1 + small;
        var softplus = Vec.Max(x, 0) + (LogOfOrdinary(sum) + (small - (sum - 1)));
        return Select(x < Negligible, x, Log(Vec.Max(softplus, 1e-300)));
    }

    /// <summary>ln(1 − e^−a), for a ≥ 0.</summary>
    public static Vec Log1MExp(in Vec a)
    {
        var small = Decay(a, out var complement);
        return Log(complement) + Select(a > 0.7, 1 - complement - small, 0);
    }

    /// <param name="elasticity">a times its slope, which is a/(e^a − 1).</param>
    [MethodImpl(Inline)]
    public static Vec Log1MExp(in Vec a, out Vec elasticity)
    {
        var small = Decay(a, out var complement);
        elasticity = Select(a > 0, (small > 0) & (a * small / complement), 1);
        return Log(complement) + Select(a > 0.7, 1 - complement - small, 0);
    }

    /// <summary>ln(e^a − 1), for a ≥ 0.</summary>
    public static Vec LogExpM1(in Vec a) => a + Log1MExp(a);

    /// <summary>ln(e^a − 1) for a = e^x; the inverse of <see cref="LogSoftplus"/>.</summary>
    public static Vec LogExpM1OfExp(in Vec x) => Select(x < Negligible, x, LogExpM1(Exp(Vec.Max(x, Negligible))));

    /// <summary>ln(1 − e^−a) for a = e^x.</summary>
    public static Vec Log1MExpOfExp(in Vec x) => Select(x < Negligible, x, Log1MExp(Exp(Vec.Max(x, Negligible))));

    /// <summary>ln(−ln(1 − e^−a)), for a ≥ 0.</summary>
    public static Vec LogNegLog1MExp(in Vec a) => Select(a > -Negligible, -a, Log(-Log1MExp(Vec.Min(a, -Negligible))));

    /// <summary>u/(1 − e^−u) − 1, the elasticity of (e^u − 1)/u, for u ≥ 0.</summary>
    public static Vec ExprelElasticity(in Vec u) => Select(u < 1e-3, u * (0.5 + u * (1.0 / 12)), -u / ExpM1(-u) - 1);

    /// <summary>Coefficients in rising order, an even number of them. Even and odd powers run side by side.</summary>
    [MethodImpl(Inline)]
    public static Vec Polynomial(in Vec x, ReadOnlySpan<double> coefficients) =>
        Avx512F.IsSupported ? WidePolynomial(x, coefficients) : NarrowMath.Polynomial(x, coefficients);

    [MethodImpl(Inline)]
    private static Vec WidePolynomial(in Vec x, ReadOnlySpan<double> coefficients)
    {
        Raw square = x.Raw * x.Raw;
        Raw even = Create(coefficients[^2]);
        Raw odd = Create(coefficients[^1]);
        for (var i = coefficients.Length - 4; i >= 0; i -= 2)
        {
            even = MultiplyAddEstimate(even, square, Create(coefficients[i]));
            odd = MultiplyAddEstimate(odd, square, Create(coefficients[i + 1]));
        }
        return new(MultiplyAddEstimate(odd, x.Raw, even));
    }

    /// <summary>Splits e^x into 2^n·(1 + rest), with the Taylor series of e^r − 1 for |r| ≤ ln 2/2.</summary>
    [MethodImpl(Inline)]
    private static Raw Reduce(Raw x, out Raw power)
    {
        var shifted = MultiplyAddEstimate(x, Create(1.4426950408889634), Create(Shifter));
        var n = shifted - Create(Shifter);
        var r = MultiplyAddEstimate(n, Create(-Ln2Low), MultiplyAddEstimate(n, Create(-Ln2High), x));
        power = ((shifted.AsInt64() << 52) + Raw.One.AsInt64()).AsDouble();
        Raw r2 = r * r;
        Raw r4 = r2 * r2;
        var low = MultiplyAddEstimate(Line(r, 1.0 / 24, 1.0 / 120), r2, Line(r, 1.0 / 2, 1.0 / 6));
        var middle = MultiplyAddEstimate(Line(r, 1.0 / 40320, 1.0 / 362880), r2, Line(r, 1.0 / 720, 1.0 / 5040));
        var high = MultiplyAddEstimate(
            Line(r, 1.0 / 479001600, 1.0 / 6227020800),
            r2,
            Line(r, 1.0 / 3628800, 1.0 / 39916800));
        return MultiplyAddEstimate(MultiplyAddEstimate(MultiplyAddEstimate(high, r4, middle), r4, low), r2, r);
    }

    [MethodImpl(Inline)]
    private static Vec LogOfOrdinary(in Vec x) =>
        Avx512F.IsSupported ? new(LogOfOrdinary(x.Raw)) : NarrowMath.LogOfOrdinary(x);

    /// <summary>ln(2^n·m) with m in [√½, √2), from the series of 2·atanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(Inline)]
    private static Raw LogOfOrdinary(Raw x)
    {
        var exponent = (x.AsInt64() - Create(0.7071067811865476).AsInt64()) >> 52;
        var m = (x.AsInt64() - (exponent << 52)).AsDouble();
        var n = (exponent + Create(Shifter).AsInt64()).AsDouble() - Create(Shifter);
        Raw s = (m - Raw.One) / (m + Raw.One);
        Raw q = s * s;
        Raw q2 = q * q;
        Raw q4 = q2 * q2;
        var low = MultiplyAddEstimate(Line(q, 2.0 / 7, 2.0 / 9), q2, Line(q, 2.0 / 3, 2.0 / 5));
        var middle = MultiplyAddEstimate(Line(q, 2.0 / 15, 2.0 / 17), q2, Line(q, 2.0 / 11, 2.0 / 13));
        var series = MultiplyAddEstimate(MultiplyAddEstimate(Line(q, 2.0 / 19, 2.0 / 21), q4, middle), q4, low);
        var rest = MultiplyAddEstimate(series, q * s, MultiplyAddEstimate(n, Create(Ln2Low), s + s));
        return MultiplyAddEstimate(n, Create(Ln2High), rest);
    }

    /// <summary>Zero, subnormal, negative, infinite and NaN arguments.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vec LogOfUnusual(in Vec x)
    {
        var subnormal = LogOfOrdinary(x * 18014398509481984) - 54 * 0.6931471805599453;
        return Select(x > 1, x, Select(x > 0, subnormal, Select(x >= 0, double.NegativeInfinity, double.NaN)));
    }

    [MethodImpl(Inline)]
    private static Raw Line(Raw x, double constant, double slope) =>
        MultiplyAddEstimate(x, Create(slope), Create(constant));

    [MethodImpl(Inline)]
    private static Vec Saturate(Vec x, Vec value, double floor) =>
        Select(x < -708, floor, Select(x > 709.4, double.PositiveInfinity, value));
}
