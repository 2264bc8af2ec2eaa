namespace Lifebound.Inference.Numerics;

/// <summary>ln Γ over vectors, for positive arguments.</summary>
internal static class LogGamma
{
    private static ReadOnlySpan<double> Stirling =>
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360];

    public static Vec Of(in Vec k) => k * (Log(k) - 1) - Normalizer(k);

    /// <summary>k·ln k − k − ln Γ(k), without the cancellation of its terms at large k.</summary>
    public static Vec Normalizer(in Vec k)
    {
        var small = k < 10;
        if (!small.Any)
        {
            return NormalizerOfLarge(k);
        }

        // Γ(k) = Γ(k + 10)/(k(k + 1)…(k + 9)).
        Vec low = Min(k, 10);
        Vec product = low;
        Vec shifted = low + 10;
        for (var i = 1; i < 10; i++)
        {
            product *= low + i;
        }
        var large = NormalizerOfLarge(Select(small, shifted, k));
        return Select(small, large + low * Log(low) - shifted * Log(shifted) + 10 + Log(product), large);
    }

    private static Vec NormalizerOfLarge(in Vec k) =>
        0.5 * Log(k) - Gaussian.LogRootTwoPi - Polynomial(1 / (k * k), Stirling) / k;
}
