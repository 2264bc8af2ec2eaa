namespace Lifebound.Inference.Distributions;

/// <summary>The distribution of the common form: e^(sign·z) = θ·H is unit exponential.</summary>
internal sealed class ExtremeValueDistribution(int sign) : StandardDistribution
{
    public override int ExposureSign => sign;

    public override Vec LogDensity(in Vec z, in Shape shape) => sign * z - Exp(sign * z);

    public override Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature)
    {
        curvature = -Exp(sign * z);
        return sign * (1 + curvature);
    }

    public override Vec FailureTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        curvature = -Exp(sign * z);
        slope = sign * (1 + curvature);
        return (sign * z) + curvature;
    }

    public override Vec SuspensionTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        if (sign < 0)
        {
            var exposure = Exp(Max(-z, Negligible));
            var logSurvival = Select(-z < Negligible, -z, Log1MExp(exposure, out var hazard));
            slope = -hazard;
            curvature = (hazard > 0) & (hazard * (1 - exposure - hazard));
            return logSurvival;
        }

        curvature = slope = -Exp(z);
        return slope;
    }

    public override Vec IntervalTerm(in Vec from, in Vec to, in Shape shape, out IntervalSlopes slopes)
    {
        var (first, last) = (Exp(sign * from), Exp(sign * to));
        var least = sign > 0 ? first : last;
        var outlasts = Decay(Abs(last - first), out var within);
        if (!((within > LeastPlain) & IsFinite(least)).All)
        {
            return base.IntervalTerm(from, to, shape, out slopes);
        }

        var atLeast = least / within;
        var atMost = (outlasts > 0) & ((sign > 0 ? last : first) * outlasts / within);
        slopes = sign > 0
            ? IntervalSlopes.Of(atLeast, 1 - first, atMost, 1 - last)
            : IntervalSlopes.Of(atMost, first - 1, atLeast, last - 1);
        return Log(within) - least + ((outlasts < 0.5) & (1 - within - outlasts));
    }

    public override Tails TailsAt(in Vec z, in Shape shape)
    {
        Vec w = sign * z;
        Vec exposure = Exp(w);
        Vec logCdf = Log1MExpOfExp(w);
        var tails = new Tails(logCdf, -exposure, w, Min(w, 1e300) - logCdf - exposure);
        return sign > 0 ? tails : tails.Mirrored;
    }

    public override Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape)
    {
        var (thin, thick) = sign > 0 ? (logSurvival, logCdf) : (logCdf, logSurvival);
        return sign * Select(thick < -37, thick, Log(-thin));
    }

    public override Vec LogSurvival(in Vec z, in Shape shape) => sign > 0 ? -Exp(z) : Log1MExpOfExp(-z);

    public override Vec Cdf(in Vec z, in Shape shape, out Vec survival)
    {
        var thin = Decay(Exp(sign * z), out var thick);
        survival = sign > 0 ? thin : thick;
        return sign > 0 ? thick : thin;
    }
}
