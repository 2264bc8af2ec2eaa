using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// The standard normal distribution on the log scale, over vectors. MathNet's is scalar, and underflows past 38.
/// </summary>
internal static class Gaussian
{
    public const double LogRootTwoPi = 0.9189385332046728;
    public const double OverRootTwoPi = 0.3989422804014327;

    /// <summary>Chebyshev fit of S(z)·e^(z²/2)/t in 2t − 1, with t = 5/(5 + z); error below 1e-17.</summary>
    private static ReadOnlySpan<double> TailFit =>
        [
            0.15383860995001258,
            0.13307650057801138,
            0.09906112319399613,
            0.06270663133425718,
            0.03300407323403794,
            0.013823727741391342,
            0.004159013360663894,
            0.000598675352069527,
            -0.00015957388568575725,
            -0.00010897979548908732,
            -1.1875117032688183e-05,
            9.95247293501536e-06,
            3.3361687039280987e-06,
            -7.958914361584099e-07,
            -5.537723266745881e-07,
            6.674120701671954e-08,
            8.669122038951507e-08,
            -7.75066184487168e-09,
            -1.3480322359544063e-08,
            1.4136091307961813e-09,
            1.8537318074054237e-09,
            -2.644205925563388e-10,
            -1.568559272727184e-10,
            2.8383843787161206e-11,
        ];

    /// <summary>
    /// Chebyshev fit of z − r in (r^−½ − 0.54)/0.385, with r = √(−2 ln S(z)) up to 41; error below 1e-11.
    /// </summary>
    private static ReadOnlySpan<double> QuantileFit =>
        [
            -0.6583432266330401,
            -0.5703797441114801,
            0.028874236114516606,
            0.030452789515244234,
            -0.015671790747748486,
            0.004158611614183795,
            -0.0009973522533603754,
            0.0006930236898596728,
            -0.000508597717280435,
            0.00018310428782233572,
            8.081683973348827e-06,
            -3.2659349973896455e-05,
            6.875820442392035e-06,
            2.0217250646397514e-05,
            -3.4903280271778985e-05,
            1.1084737811085339e-05,
            1.6484999971849743e-05,
            -7.86179834279458e-06,
            -5.82384153248434e-06,
            3.3433201574576832e-06,
        ];

    [MethodImpl(Inline)]
    public static Vec LogDensity(Vec z) => -0.5 * z * z - LogRootTwoPi;

    /// <summary>S(z)·e^(z²/2), for z ≥ 0.</summary>
    [MethodImpl(Inline)]
    public static Vec ScaledTail(Vec z)
    {
        var t = 5 / (5 + z);
        return t * Polynomial(t + t - 1, TailFit);
    }

    /// <summary>The lesser of Φ(z) and 1 − Φ(z).</summary>
    public static Vec LesserTail(in Vec z) => ScaledTail(Abs(z)) * Exp(-0.5 * z * z);

    public static double Cdf(double z) => z < 0 ? LesserTail(z).First : 1 - LesserTail(z).First;

    /// <summary>The z ≥ 0 whose upper tail has this logarithm.</summary>
    public static Vec UpperQuantile(in Vec logTail)
    {
        var r = Sqrt(-2 * logTail);
        var z = r + Polynomial(Fma(1 / Sqrt(r), 1 / 0.385, -0.54 / 0.385), QuantileFit);
        var far = (r > 41) & (r < 1e8);
        for (var step = 0; step < 3 && far.Any; step++)
        {
            var scaled = ScaledTail(z);
            z = Select(far, z + (Log(scaled) - 0.5 * z * z - logTail) * scaled * Math.Exp(LogRootTwoPi), z);
        }
        return z;
    }

    /// <summary>
    /// The normal score of a probability, given with its complement so that neither tail loses digits.
    /// </summary>
    public static Vec Score(in Vec below, in Vec above)
    {
        var z = UpperQuantile(Log(Min(below, above)));
        return Select(below < above, -z, z);
    }

    /// <summary>The same from the logarithms of both, for tails too thin for a double.</summary>
    public static Vec ScoreOfLogs(in Vec logBelow, in Vec logAbove)
    {
        var z = UpperQuantile(Min(logBelow, logAbove));
        return Select(logBelow < logAbove, -z, z);
    }

    public static double Quantile(double probability) => Score(probability, 1 - probability).First;
}
