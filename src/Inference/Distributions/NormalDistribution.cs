namespace Lifebound.Inference.Distributions;

internal sealed class NormalDistribution : StandardDistribution
{
    public override Vec LogDensity(in Vec z, in Shape shape) => Gaussian.LogDensity(z);

    public override Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature)
    {
        curvature = -1;
        return -z;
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

    public override Vec Cdf(in Vec z, in Shape shape, out Vec survival)
    {
        var lesser = Gaussian.LesserTail(z);
        survival = Select(z < 0, 1 - lesser, lesser);
        return Select(z < 0, lesser, 1 - lesser);
    }
}
