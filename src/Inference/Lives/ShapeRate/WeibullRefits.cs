using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>
/// Eight refits at once, one to a lane, for the Weibull and its kin in a test that ends at a failure. There the
/// resample is u = ln(cumulative hazard) whatever the fit, and the refit's slope is the fit's times the root ρ of
/// 1/ρ + mean(u) = Σwu·e^(ρu)/Σw·e^(ρu). It is several times as fast as the general refit. Not for use by two threads.
/// </summary>
internal sealed class WeibullRefits
{
    private const int MostFailures = 10_000;

    private readonly LifeDistribution fitted;
    private readonly double[] weights;
    private readonly double[] atRisk;
    private readonly Vec[] logHazards;

    private WeibullRefits(in LifeDistribution fitted, Cohort cohort, int failures)
    {
        this.fitted = fitted;
        weights = new double[failures];
        atRisk = new double[failures];
        logHazards = new Vec[failures];
        var running = cohort.Units;
        for (var j = 0; j < failures; j++)
        {
            atRisk[j] = running;
            weights[j] = j == failures - 1 ? running : 1.0 + (j < cohort.Removals.Count ? cohort.Removals[j] : 0);
            running -= weights[j];
        }
    }

    /// <summary>Null where the general refit is needed.</summary>
    public static WeibullRefits? For(ShapeRateModel fitted)
    {
        var traits = fitted.Samples[0];
        var applies = fitted.Estimator == Estimator.MaximumLikelihood
            && fitted.Models is [{ ShapeIsFree: true, RateIsFree: true, Family: var family }]
            && family is { IsLocationScale: true, IsCommonForm: true }
            && traits.Failures is > 1 and <= MostFailures
            && !(family.IsReversed && traits.HasSuspensions);
        return applies && fitted.Designs[0].Cohorts is [{ IsFailureCensored: true } cohort]
            ? new(fitted.Structure.LifeIn(fitted.Estimate, 0), cohort, (int)traits.Failures)
            : null;
    }

    /// <summary>Fills up to eight fits, of the resamples numbered from <paramref name="first"/>.</summary>
    public void Run(RandomStream random, int first, Span<Fit> fits)
    {
        var (last, mean) = Simulate(random, first);
        Vec logRatio = 0;
        Vec exposure;
        Vec weightedMean;
        Vec information;
        for (var iteration = 0; ; iteration++)
        {
            Vec ratio = Exp(logRatio);
            Vec moment = 0;
            Vec square = 0;
            exposure = 0;
            for (var j = 0; j < weights.Length; j++)
            {
                Vec u = ratio * logHazards[j];
                Vec term = weights[j] * Exp(u);
                exposure = exposure + term;
                moment = Fma(term, u, moment);
                square = Fma(term * u, u, square);
            }
            weightedMean = moment / exposure;
            information = 1 + square / exposure - weightedMean * weightedMean;
            var slope = 1 + ratio * mean - weightedMean;
            if (!(Abs(slope) > 1e-7).Any || iteration == 60)
            {
                break;
            }
            logRatio += Clamp(slope / Max(information - slope, 0.5), -1, 1);
        }

        var family = fitted.Family;
        double sign = family.Standard.ExposureSign;
        double turn = family.ShapeIsScale ? -1 : 1;
        double failures = weights.Length;
        Vec t = fitted.Shape.Log + turn * logRatio;
        Vec intercept = sign * Log(failures / exposure);
        Vec shapeSd = 1 / Sqrt(failures * information);
        var anchor = family.Inverse(sign * last - fitted.Offset, fitted.Shape);
        for (var lane = 0; lane < fits.Length; lane++)
        {
            fits[lane] = new(
                double.IsFinite(t[lane]) ? FitStatus.Interior : FitStatus.None,
                t[lane],
                intercept[lane],
                anchor[lane])
            {
                ShapeSd = shapeSd[lane],
                InterceptPerShape = -turn * sign * weightedMean[lane],
                InterceptSd = 1 / Math.Sqrt(failures),
                LeastLogShape = double.NegativeInfinity,
            };
        }
    }

    /// <summary>Leaves each u less the last; returns the last, and the mean of what is left.</summary>
    private (Vec Last, Vec Mean) Simulate(RandomStream random, int first)
    {
        var uniforms = System.Runtime.InteropServices.MemoryMarshal.Cast<Vec, double>(logHazards.AsSpan());
        for (var lane = 0; lane < Lanes; lane++)
        {
            var stream = random.Fork(first + lane);
            for (var at = lane; at < uniforms.Length; at += Lanes)
            {
                uniforms[at] = stream.NextUniform();
            }
        }
        Vec hazard = 0;
        Vec sum = 0;
        for (var j = 0; j < logHazards.Length; j++)
        {
            logHazards[j] = hazard -= Log(logHazards[j]) * (1 / atRisk[j]);
        }
        foreach (ref var value in logHazards.AsSpan())
        {
            sum += value = Log(value / hazard);
        }
        return (Log(hazard), sum / logHazards.Length);
    }
}
