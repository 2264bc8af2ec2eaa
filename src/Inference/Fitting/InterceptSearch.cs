namespace Lifebound.Inference.Fitting;

/// <summary>Searches along the intercept, at the eight shapes that a likelihood was last set to.</summary>
internal static class InterceptSearch
{
    /// <summary>
    /// Newton's method inside a shrinking bracket. Far from the peak, where it would crawl, it doubles or bisects.
    /// </summary>
    public static Vec Climb(this Likelihood likelihood, ref Vec intercept, out Vec curvature)
    {
        Vec lower = double.NegativeInfinity;
        Vec upper = double.PositiveInfinity;
        Vec last = double.PositiveInfinity;
        Vec reach = 4;
        for (var iteration = 0; ; iteration++)
        {
            var value = likelihood.At(intercept, out var slope, out curvature);
            var newton = slope / Max(-curvature, 1e-300);
            var settled = slope * newton < 1e-13;
            var done = settled | IsNaN(slope) | (upper - lower < 1e-13 * Abs(intercept));
            if (done.All || iteration == 90)
            {
                intercept += Select(settled & (Abs(newton) < 1e-4), newton, 0);
                return value;
            }

            var rising = slope > 0;
            lower = Select(rising, intercept, lower);
            upper = Select(rising, upper, intercept);
            var trusted =
                (Abs(newton) < Min(0.7 * last, reach)) & (intercept + newton > lower) & (intercept + newton < upper);
            var next = Select(
                trusted,
                intercept + newton,
                Select(IsFinite(upper - lower), 0.5 * (lower + upper), intercept + Select(rising, reach, -reach)));
            last = Abs(next - intercept);
            reach = Select(trusted, reach, 3 * reach);
            intercept = Select(done, intercept, next);
        }
    }

    /// <summary>
    /// The intercept on one side of the best at which the log-likelihood has fallen by <paramref name="drop"/>.
    /// </summary>
    public static Vec InterceptBelowPeak(
        this Likelihood likelihood,
        in Vec peak,
        in Vec bestIntercept,
        in Vec curvature,
        in Vec drop,
        in Vec direction)
    {
        // Newton's method on the signed root of the deviance, which is nearly straight.
        Vec target = Sqrt(2 * drop);
        Vec distance = Min(target / Sqrt(Abs(curvature)), 1e6);
        Vec near = 0;
        Vec far = double.PositiveInfinity;
        var active = target > 1e-5;
        for (var iteration = 0; iteration < 80 && active.Any; iteration++)
        {
            var root = Sqrt(
                Max(2 * (peak - likelihood.At(bestIntercept + direction * distance, out var slope, out _)), 0));
            near = Select(root < target, distance, near);
            far = Select(root < target, far, distance);
            var newton = distance + (root - target) * root / (direction * slope);
            var trusted = (newton >= near) & (newton <= Min(far, 8 * distance)) & (root < 3 * target + 3);
            distance = Select(active, Select(trusted, newton, Min(0.5 * (near + far), 4 * distance)), distance);
            active &= ~(trusted & (Abs(root - target) < 1e-5));
        }
        return bestIntercept + direction * distance;
    }
}
