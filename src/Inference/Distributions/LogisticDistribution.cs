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

    public override Vec FailureTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        var logSurvival = SuspensionTerm(z, shape, out slope, out curvature);
        slope = 1 + (2 * slope);
        curvature *= 2;
        return Select(z < double.PositiveInfinity, z + (2 * logSurvival), double.NegativeInfinity);
    }

    public override Vec SuspensionTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        var odds = Exp(-Abs(z));
        var greater = 1 / (1 + odds);
        slope = -Select(z < 0, odds * greater, greater);
        curvature = -odds * greater * greater;
        return Min(-z, 0) - Log1P(odds);
    }

    public override Vec IntervalTerm(in Vec from, in Vec to, in Shape shape, out IntervalSlopes slopes)
    {
        var first = Cdf(from, shape, out var firstLeft);
        var last = Cdf(to, shape, out var lastLeft);
        var within = Select(from > 0, firstLeft - lastLeft, last - first);
        if (!(within > LeastPlain).All)
        {
            return base.IntervalTerm(from, to, shape, out slopes);
        }

        slopes =
            IntervalSlopes.Of(first * firstLeft / within, firstLeft - first, last * lastLeft / within, lastLeft - last);
        return Log(within);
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
