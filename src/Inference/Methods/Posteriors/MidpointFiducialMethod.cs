using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Tables;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The fiducial distribution with a continuity correction. A suspension between failures is like one at the failure
/// before it or at the one after; taken at its own time it pulls a shape one way, and moved back it pulls the other.
/// </summary>
internal sealed class MidpointFiducialMethod : IIntervalMethod, IDisposable
{
    public static readonly MethodRule Rule = new([Method.FiducialMidpoint], each => new MidpointFiducialMethod(each))
    {
        Obstacle = (_, situation) => DrawingMethod.ObstacleIn(situation, (model, traits) =>
            situation.Traits.WhyNoEstimate
            ?? (traits.HasIntervals ? "it needs exact failure times, and the sample has intervals"
                : model.ShapeIsFree && !traits.HasSpacing ? "it needs two distinct failure times in one test"
                : null)),
        SetsTimeAside = situation => situation.Traits is IShapeTraits traits
            && traits.Samples.Index().Any(each => each.Item.HasTimedEnd && situation.Estimand.DependsOn(each.Index)),
        Work = FiducialMethod.Work,
    };

    /// <summary>
    /// The most expected failures that may be taken off the end of a test. A longer quiet end is evidence, not chance.
    /// </summary>
    private const double MostSetAside = 1.5;

    private readonly IShapeProfile observed;
    private readonly FittedModel moved;
    private readonly PosteriorMethod fiducial;
    private bool? isFitted;

    public MidpointFiducialMethod(MethodContext context)
    {
        observed = (IShapeProfile)context.Model;
        var options = context.Options with { Estimator = Estimator.MaximumLikelihood };
        moved = context.Model.Blank(context.Model.Specification with { Options = options });
        moved.Cancellation = context.Run.Cancellation;
        fiducial = new(context with { Model = moved }, isFiducial: true);
    }

    public void Reset(RandomStream random)
    {
        fiducial.Reset(random);
        isFitted = null;
    }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method) =>
        (isFitted ??= Fit()) ? fiducial.LimitsOf(estimand, method) : null;

    public void Dispose() => fiducial.Dispose();

    /// <summary>
    /// Moves each suspension halfway back to the failure before it, in whichever group that came. Within each group the
    /// corrections would add up over the groups.
    /// </summary>
    private static void Move(LifeData data, in LifeDistribution fitted, LifeData into)
    {
        into.Clear();
        into.Failures.AddRange(data.Failures);
        var failures = into.Failures.AsSpan();
        failures.Sort();
        var lastShare = failures.IsEmpty
            ? 0
            : Math.Min(0.5, MostSetAside / ExpectedAfter(failures[^1], data.Suspensions.AsSpan(), fitted));
        foreach (var (at, count) in data.Suspensions)
        {
            var before = LifeData.CountUpTo(failures, at);
            into.Suspend(
                before == 0 ? at : at - ((before == failures.Length ? lastShare : 0.5) * (at - failures[before - 1])),
                count);
        }

        into.EndGroup(data.IsFailureCensored);
    }

    /// <summary>The failures that the fit expects of the units that ran on after a time.</summary>
    private static double ExpectedAfter(double time, ReadOnlySpan<Censored> suspensions, in LifeDistribution fitted)
    {
        var logSurvival = fitted.LogSurvival(time).First;
        var expected = 0.0;
        foreach (var (at, count) in suspensions)
        {
            expected += at > time ? count * Math.Max(logSurvival - fitted.LogSurvival(at).First, 0) : 0;
        }

        return expected;
    }

    private bool Fit()
    {
        foreach (var (i, into) in ((IShapeProfile)moved).Data.Index())
        {
            Move(observed.Data[i], observed.Likelihood.Fits[i].DistributionOf(observed.Models[i]), into);
        }

        return moved.Fit();
    }
}
