using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// <c>calibrated-likelihood</c>: the signed root of the likelihood ratio, with its distribution found by replaying the
/// test from the fit with the quantity held (DiCiccio, Martin and Stern 2001; Lee and Young 2005).
/// </summary>
internal sealed class CalibratedMethod(MethodContext context) : IIntervalMethod
{
    public static readonly MethodRule Rule = new([Method.CalibratedLikelihood], each => new CalibratedMethod(each))
    {
        Obstacle = (_, situation) =>
            NeedsMoreResamples(situation.Options)
            ?? (situation.Traits.IsTooLargeToReplay
                ? "the sample is too large to replay, and large enough for likelihood-ratio"
                : null),
        Work = ReplayBudget.WorkOf,
        PreferComplement = [Method.CalibratedLikelihood],
        SizeOption = "resamples",
        Progress = options => (0, (long)ReplayBudget.Usual(options)),
    };

    private RandomStream stream;
    private ReplayPool? pool;

    public void Reset(RandomStream random)
    {
        stream = random;
        pool = null;
    }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        var model = context.Model;
        if (!double.IsFinite(model.Peak.Value))
        {
            return null;
        }

        if (!estimand.IsCertain && model.OverPeak(estimand) is Prediction prediction)
        {
            var likelihood = new PredictiveLikelihood(model.WorkingPeak.Likelihood, prediction);
            var replays = new ReplayPool(likelihood, stream, context.Run);
            Profile Hold() => PredictiveLikelihood.Hold(model.WorkingPeak, prediction);

            return new CalibratedLimits(Hold, replays, context)
            {
                IsCount = prediction.IsCount,
            };
        }

        if (IsCertain(estimand))
        {
            return new KnownValueLimits(estimand, model.Estimate);
        }

        // From so far out there may be no way to any value that can be held, and another method must stand in.
        if (estimand.LeastHeld > 0
            && estimand.EstimateAt(model.Estimate) < estimand.LeastHeld
            && model.Hold(estimand).Find(0, 1, out _) is null)
        {
            return null;
        }

        pool ??= new(model.WorkingPeak.Likelihood, stream, context.Run);
        return new CalibratedLimits(() => model.HoldWorking(estimand), pool, context)
        {
            IsAtEdge = estimand.Parameter is not null && model.Identifies(estimand) && !model.IsRegular(estimand),
        };
    }

    private static string? NeedsMoreResamples(IntervalOptions options)
    {
        var least = options.Levels.Min(level =>
            options.Side == Side.TwoSided ? (1 - level) / 2 : Math.Min(level, 1 - level));
        return least * CalibratedLimits.ResamplesFor(options.Resamples, least) < 1
            ? InvariantText.Of($"so extreme a level needs at least {Math.Ceiling(1 / least):G15} resamples")
            : null;
    }

    /// <summary>Whether it is the same whatever the free parameters, as a mean that is fixed is.</summary>
    private bool IsCertain(Estimand estimand)
    {
        var model = context.Model;
        if (estimand.IsCertain || estimand.Parameter is not null || model.Parameters.All(each => each.Known is null))
        {
            return estimand.IsCertain;
        }

        var peak = model.Peak;
        var own = model.OverPeak(estimand);
        return double.IsFinite(estimand.Range.Lower)
            ? FittedModel.Length(peak.Gradient(own.HeldAt(own.At(peak.ToDraw()).First))) < 1e-9
            : FittedModel.Length(peak.Gradient(own.At)) < 1e-7 * peak.Likelihood.Landscape.Unit;
    }
}
