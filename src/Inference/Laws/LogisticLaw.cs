namespace Lifebound.Inference.Laws;

internal sealed class LogisticLaw : StandardLaw
{
    public override Vec LogDensity(Vec z, in Shape shape) => -Abs(z) - 2 * Log1P(Exp(-Abs(z)));

    public override Vec DensitySlope(Vec z, in Shape shape, out Vec curvature)
    {
        var cdf = Cdf(z, shape, out var survival);
        curvature = -2 * cdf * survival;
        return survival - cdf;
    }

    public override Tails TailsAt(Vec z, in Shape shape)
    {
        Vec shared = Log1P(Exp(-Abs(z))), logCdf = Min(z, 0) - shared, logSurvival = Min(-z, 0) - shared;
        return new(logCdf, logSurvival, logCdf, logSurvival);
    }

    public override Vec Quantile(Vec logCdf, Vec logSurvival, in Shape shape) => logCdf - logSurvival;

    public override Vec Cdf(Vec z, in Shape shape, out Vec survival)
    {
        Vec odds = Exp(-Abs(z)), greater = 1 / (1 + odds), lesser = odds * greater;
        survival = Select(z < 0, greater, lesser);
        return Select(z < 0, lesser, greater);
    }
}
