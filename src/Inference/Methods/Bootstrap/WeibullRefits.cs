using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Methods.Bootstrap;

/// <summary>
/// Eight refits at once, one to a lane, for the Weibull and its kin in a test that ends at a failure. There the
/// resample is u = ln(cumulative hazard) whatever the fit, and the refit's slope is the fit's times the root ρ of
/// 1/ρ + mean(u) = Σwu·e^(ρu)/Σw·e^(ρu). It is several times as fast as the general refit. Not for use by two threads.
/// </summary>
internal sealed class WeibullRefits
{
    private const int MostFailures = 10_000;

    private readonly Member fitted;
    private readonly double[] weights, atRisk;
    private readonly Vec[] logHazards;

    private WeibullRefits(in Member fitted, Schedule schedule, int failures)
    {
        (this.fitted, weights, atRisk, logHazards) = (fitted, new double[failures], new double[failures], new Vec[failures]);
        var running = schedule.Units;
        for (var j = 0; j < failures; running -= weights[j++])
        {
            (atRisk[j], weights[j]) = (running, j == failures - 1 ? running : 1.0 + (j < schedule.Removals.Count ? schedule.Removals[j] : 0));
        }
    }

    /// <summary>Null where the general refit is needed.</summary>
    public static WeibullRefits? For(Problem problem, Schedule? schedule)
    {
        var (model, traits) = (problem.Models[0], problem.Traits[0]);
        var applies = problem.Models.Length == 1 && problem.Question.Options.Estimator == Estimator.MaximumLikelihood
            && model is { ShapeIsFree: true, RateIsFree: true, Family: { IsLocationScale: true, IsCommonForm: true } }
            && traits.Failures is > 1 and <= MostFailures && !(model.Family.IsReversed && traits.HasWithdrawals);
        return applies && schedule is { IsFailureCensored: true } ? new(problem.Estimates.Fits[0].MemberOf(model), schedule, (int)traits.Failures) : null;
    }

    /// <summary>Fills up to eight fits, of the resamples numbered from <paramref name="first"/>.</summary>
    public void Run(RandomStream random, int first, Span<Fit> fits)
    {
        var (last, mean) = Simulate(random, first);
        Vec logRatio = 0, exposure, weightedMean, information;
        for (var iteration = 0; ; iteration++)
        {
            Vec ratio = Exp(logRatio), moment = 0, square = 0;
            exposure = 0;
            for (var j = 0; j < weights.Length; j++)
            {
                Vec u = ratio * logHazards[j], term = weights[j] * Exp(u);
                (exposure, moment, square) = (exposure + term, Fma(term, u, moment), Fma(term * u, u, square));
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
        double sign = family.Law.ExposureSign, turn = family.ShapeIsScale ? -1 : 1, failures = weights.Length;
        Vec t = fitted.Shape.Log + turn * logRatio, level = sign * Log(failures / exposure), shapeSd = 1 / Sqrt(failures * information);
        var anchor = family.Inverse(sign * last - fitted.Offset, fitted.Shape);
        for (var lane = 0; lane < fits.Length; lane++)
        {
            fits[lane] = new(double.IsFinite(t[lane]) ? FitStatus.Interior : FitStatus.None, t[lane], level[lane], anchor[lane])
            {
                ShapeSd = shapeSd[lane],
                LevelPerShape = -turn * sign * weightedMean[lane],
                LevelSd = 1 / Math.Sqrt(failures),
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
        Vec hazard = 0, sum = 0;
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
