namespace Lifebound.Inference.Distributions;

/// <summary>
/// The distribution of z = ln(X/k) for X gamma with shape k. MathNet's incomplete gamma is scalar, underflows in the
/// tails and has no dependable inverse, so the series, the continued fraction and Temme's expansion (DLMF 8.7, 8.9,
/// 8.12) are here.
/// </summary>
internal sealed class GammaDistribution : StandardDistribution
{
    private const double TemmeShape = 500;
    private const double TemmeReach = 0.25;
    private const int MostTerms = 600;

    /// <summary>Calls come in long runs at the same shapes, or at three that make a difference in the shape.</summary>
    [ThreadStatic]
    private static (Vec Shapes, Vec Normalizer)[]? latest;

    public override bool UsesShape => true;

    private static ReadOnlySpan<double> Temme0 =>
        [-1.0 / 3, 1.0 / 12, -2.0 / 135, 1.0 / 864, 1.0 / 2835, -139.0 / 777600, 1.0 / 25515, -571.0 / 261273600];

    private static ReadOnlySpan<double> Temme1 =>
        [-1.0 / 540, -1.0 / 288, 1.0 / 378, -77.0 / 77760, 1.0 / 4860, -1.0 / 2488320];

    private static ReadOnlySpan<double> Temme2 => [25.0 / 6048, -139.0 / 51840, 1.0 / 1296, 1.0 / 497664];

    private static ReadOnlySpan<double> DevianceSeries =>
        [1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040];

    public override Vec LogDensity(in Vec z, in Shape shape) => Normalizer(shape.Value) - shape.Value * Deviance(z);

    public override Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature)
    {
        var excess = ExpM1(z);
        curvature = -shape.Value * (1 + excess);
        return -shape.Value * excess;
    }

    public override Tails TailsAt(in Vec z, in Shape shape) => TailsAt(z, shape.Value, Normalizer(shape.Value));

    public override Vec Cdf(in Vec z, in Shape shape, out Vec survival)
    {
        var ratio = TailOverDensity(z, shape.Value, out var isLower);
        var tail = Select(IsFinite(z), Min(ratio * Exp(LogDensity(z, shape)), 1), 0);
        survival = Select(isLower, 1 - tail, tail);
        return Select(isLower, tail, 1 - tail);
    }

    /// <summary>
    /// Halley's method on the log of the lesser tail, from the Wilson-Hilferty value or the tail's leading term.
    /// </summary>
    public override Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape)
    {
        Vec k = shape.Value;
        Vec normalizer = Normalizer(k);
        Vec lower = logCdf < logSurvival;
        Vec target = Min(logCdf, logSurvival);
        var score = Normal.Quantile(logCdf, logSurvival, shape);
        var cubeRoot = 1 - 1 / (9 * k) + score / (3 * Sqrt(k));
        var z = Max((logCdf + shape.Log - normalizer) / k - 1, 3 * Log(Max(cubeRoot, 0)));
        z = Select(logSurvival < -30 - k, Log(1 - logSurvival / k), z);
        var active = IsFinite(target) & IsFinite(z);
        for (var iteration = 0; iteration < 80 && active.Any; iteration++)
        {
            var at = Select(active, z, 0);
            var tails = TailsAt(at, k, normalizer);
            var slope = Select(lower, Exp(tails.LogReversedHazard), -Exp(tails.LogHazard));
            var newton = (target - Select(lower, tails.LogCdf, tails.LogSurvival)) / slope;
            var step = newton / Clamp(1 + 0.5 * newton * (-k * ExpM1(at) - slope), 0.5, 2);
            z = Select(active, z + Min(step, Max(2, -0.5 * z)), z);
            active &= Abs(step) * Sqrt(Max(k, 1)) > 2e-5;
        }
        return Select(IsFinite(target), z, score);
    }

    /// <summary>(∂G/∂ ln k)/g at z, by a difference on the tail that is known best.</summary>
    public static Vec ShapeShift(in Vec z, in Shape shape, in Shape nudged, in Vec normalizerChange)
    {
        var ratio = TailOverDensity(z, shape.Value, out var isLower);
        var other = TailOverDensity(z, nudged.Value, out _, isLower);
        var change = other * Exp(normalizerChange - (nudged.Value - shape.Value) * Deviance(z)) - ratio;
        return Select(isLower, change, -change) / (nudged.Log - shape.Log);
    }

    private static Vec Normalizer(in Vec k)
    {
        var memos = latest ??= new (Vec, Vec)[3];
        foreach (ref readonly var memo in memos.AsSpan())
        {
            if (memo.Shapes.Raw == k.Raw)
            {
                return memo.Normalizer;
            }
        }

        (memos[2], memos[1], memos[0]) = (memos[1], memos[0], (k, LogGamma.Normalizer(k)));
        return memos[0].Normalizer;
    }

    /// <summary>e^z − 1 − z.</summary>
    private static Vec Deviance(in Vec z) =>
        Select(Abs(z) < 0.02, z * z * Polynomial(z, DevianceSeries), ExpM1(z) - Min(z, 1e300));

    private static Tails TailsAt(in Vec z, in Vec k, in Vec normalizer)
    {
        var logRatio = Log(TailOverDensity(z, k, out var isLower));
        var logDensity = normalizer - k * Deviance(z);
        Vec near = Select(IsFinite(logDensity), Min(logDensity + logRatio, 0), logDensity);
        Vec far = Log1MExp(-near);
        return new(
            Select(isLower, near, far),
            Select(isLower, far, near),
            Select(isLower, logDensity - far, -logRatio),
            Select(isLower, -logRatio, logDensity - far));
    }

    /// <summary>
    /// One tail over the density. <paramref name="isLower"/> says which, unless <paramref name="side"/> dictates it.
    /// </summary>
    private static Vec TailOverDensity(in Vec z, in Vec k, out Vec isLower, in Vec? side = null)
    {
        var x = k * Exp(z);
        var temme = (k > TemmeShape) & (Abs(z) < TemmeReach);
        isLower = side ?? Select(k > TemmeShape, z < 0, x < k + 4 + 2 * Sqrt(k));
        Vec series = isLower & ~temme;
        Vec fraction = ~isLower & ~temme & IsFinite(x);
        Vec ratio = 0;
        if (series.Any)
        {
            ratio = Select(series, Series(Select(series, x, 0), k), ratio);
        }
        if (fraction.Any)
        {
            ratio = Select(fraction, ContinuedFraction(Select(fraction, x, 1e9), Select(fraction, k, 1)), ratio);
        }
        return temme.Any ? Select(temme, Temme(z, k, isLower), ratio) : ratio;
    }

    private static Vec Series(in Vec x, in Vec k)
    {
        Vec term = 1 / k;
        Vec sum = term;
        for (var n = 1; n < MostTerms && (term > 2e-16 * sum).Any; n += 2)
        {
            var pair = term * (x / ((k + n) * (k + (n + 1))));
            term = pair * x;
            sum += Fma(pair, k + (n + 1), term);
        }
        return sum;
    }

    /// <summary>Legendre's fraction, summed by Steed's method.</summary>
    private static Vec ContinuedFraction(in Vec x, in Vec k)
    {
        Vec b = x + 1 - k;
        Vec d = 1 / b;
        Vec change = d;
        Vec sum = d;
        for (var n = 1; n < MostTerms && (Abs(change) > 1e-15 * sum).Any; n++)
        {
            b += 2;
            var lead = n * (k - n) * d;
            d = 1 / (b + lead);
            change *= -lead * d;
            sum += change;
        }
        return sum;
    }

    private static Vec Temme(in Vec z, in Vec k, in Vec isLower)
    {
        Vec size = Sqrt(2 * Deviance(z));
        Vec eta = Select(z < 0, -size, size);
        Vec root = Sqrt(k);
        var correction = (Polynomial(eta, Temme0) + (Polynomial(eta, Temme1) + Polynomial(eta, Temme2) / k) / k) / root;
        var scaled =
            Gaussian.ScaledTail(size * root)
            + Select(isLower, -correction, correction) * Math.Exp(-Gaussian.LogRootTwoPi);
        return scaled * Exp(-Normalizer(k));
    }
}
