namespace Lifebound.Inference.Distributions;

internal sealed class LogisticDistribution : StandardDistribution
{
    public override Vec LogDensity(in Vec z, in Shape shape) => -Abs(z) - 2 * Log1P(Exp(-Abs(z)));

    public override Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature)
    {
        var cdf = Cdf(z, shape, out var survival);
        curvature = -2 * cdf * survival;
        return survival - cdf;
    }

    public override Tails TailsAt(in Vec z, in Shape shape)
    {
        Vec shared = Log1P(Exp(-Abs(z)));
        Vec logCdf = Min(z, 0) - shared;
        Vec logSurvival = Min(-z, 0) - shared;
        return new(logCdf, logSurvival, logCdf, logSurvival);
    }

    public override Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape) => logCdf - logSurvival;

    public override Vec Cdf(in Vec z, in Shape shape, out Vec survival)
    {
        Vec odds = Exp(-Abs(z));
        Vec greater = 1 / (1 + odds);
        Vec lesser = odds * greater;
        survival = Select(z < 0, greater, lesser);
        return Select(z < 0, lesser, greater);
    }
}
