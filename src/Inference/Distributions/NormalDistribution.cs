namespace Lifebound.Inference.Distributions;

internal sealed class NormalDistribution : StandardDistribution
{
    public override Vec LogDensity(in Vec z, in Shape shape) => Gaussian.LogDensity(z);

    public override Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature)
    {
        curvature = -1;
        return -z;
    }

    public override Vec FailureTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        curvature = -1;
        slope = -z;
        return Gaussian.LogDensity(z);
    }

    /// <summary>One exponential and one logarithm, where both tails would take two of each.</summary>
    public override Vec SuspensionTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        var scaled = Gaussian.ScaledTail(Abs(z));
        var exponent = -0.5 * z * z;
        var bell = Exp(exponent);
        var low = z < 0;
        var lesser = scaled * bell;
        var factor = Select(low, 1 - lesser, scaled);
        var hazard = Select(low, bell, 1) * Gaussian.OverRootTwoPi / factor;
        slope = -hazard;
        curvature = (hazard > 0) & (hazard * (z - hazard));
        return Log(factor) + Select(low, 1 - factor - lesser, exponent);
    }

    public override Vec IntervalTerm(in Vec from, in Vec to, in Shape shape, out IntervalSlopes slopes)
    {
        var (first, last) = (Exp(-0.5 * from * from), Exp(-0.5 * to * to));
        var (before, after) = (first * Gaussian.ScaledTail(Abs(from)), last * Gaussian.ScaledTail(Abs(to)));
        var within = Select(from > 0, before - after, Select(to < 0, after, 1 - after) - before);
        if (!(within > LeastPlain).All)
        {
            return base.IntervalTerm(from, to, shape, out slopes);
        }

        var scale = Gaussian.OverRootTwoPi / within;
        slopes = IntervalSlopes.Of(first * scale, -from, last * scale, -to);
        return Log(within);
    }

    public override Tails TailsAt(in Vec z, in Shape shape)
    {
        Vec scaled = Gaussian.ScaledTail(Abs(z));
        Vec logScaled = Log(scaled);
        Vec exponent = -0.5 * z * z;
        Vec lesser = logScaled + exponent;
        Vec greater = Log1P(-scaled * Exp(exponent));
        Vec overLesser = -logScaled - Gaussian.LogRootTwoPi;
        Vec overGreater = exponent - Gaussian.LogRootTwoPi - greater;
        var low = z < 0;
        return new(
            Select(low, lesser, greater),
            Select(low, greater, lesser),
            Select(low, overGreater, overLesser),
            Select(low, overLesser, overGreater));
    }

    public override Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape) =>
        Gaussian.ScoreOfLogs(logCdf, logSurvival);

    public override Vec LogSurvival(in Vec z, in Shape shape) => SuspensionTerm(z, shape, out _, out _);

    public override Vec Cdf(in Vec z, in Shape shape, out Vec survival)
    {
        var lesser = Gaussian.LesserTail(z);
        survival = Select(z < 0, 1 - lesser, lesser);
        return Select(z < 0, lesser, 1 - lesser);
    }
}
