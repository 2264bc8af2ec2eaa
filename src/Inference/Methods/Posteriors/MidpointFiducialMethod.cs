using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The fiducial law with a continuity correction. A withdrawal between failures is like one at the failure before it or
/// at the one after; taken at its own time it pulls the law of a shape one way, and moved back it pulls the other.
/// </summary>
internal sealed class MidpointFiducialMethod : IIntervalMethod, IDisposable
{
    /// <summary>The most expected failures that may be taken off the end of a test. A longer quiet end is evidence, not chance.</summary>
    private const double MostSetAside = 1.5;

    private readonly Problem observed, moved;
    private readonly PosteriorMethod fiducial;
    private bool? isFitted;

    public MidpointFiducialMethod(MethodContext context)
    {
        observed = context.Problem;
        var question = observed.Question with { Options = context.Options with { Estimator = Estimator.MaximumLikelihood } };
        moved = new(question, [.. observed.Data.Select(_ => new LifeData())], observed.Plans);
        fiducial = new(context with { Problem = moved }, isFiducial: true);
    }

    public void Reset(RandomStream random)
    {
        fiducial.Reset(random);
        isFitted = null;
    }

    public ConfidenceLaw? LawOf(Measure measure, Method method) => (isFitted ??= Fit()) ? fiducial.LawOf(measure, method) : null;

    public void Dispose() => fiducial.Dispose();

    /// <summary>Moves each withdrawal halfway back to the failure before it, if there is one.</summary>
    private static void Move(LifeData data, in Member fitted, LifeData into)
    {
        into.Clear();
        for (var group = 0; group < data.GroupCount; group++)
        {
            var start = into.Failures.Count;
            into.Failures.AddRange(data.FailuresOf(group));
            var failures = into.Failures.AsSpan()[start..];
            failures.Sort();
            var lastShare = failures.IsEmpty ? 0 : Math.Min(0.5, MostSetAside / ExpectedAfter(failures[^1], data.WithdrawalsOf(group), fitted));
            foreach (var (at, count) in data.WithdrawalsOf(group))
            {
                var before = LifeData.CountUpTo(failures, at);
                into.Withdraw(before == 0 ? at : at - (before == failures.Length ? lastShare : 0.5) * (at - failures[before - 1]), count);
            }
            into.EndGroup(data.IsFailureCensored);
        }
    }

    /// <summary>The failures that the fit expects of the units that ran on after a time.</summary>
    private static double ExpectedAfter(double time, ReadOnlySpan<Censored> withdrawals, in Member fitted)
    {
        double logSurvival = fitted.LogSurvival(time).First, expected = 0;
        foreach (var (at, count) in withdrawals)
        {
            expected += at > time ? count * Math.Max(logSurvival - fitted.LogSurvival(at).First, 0) : 0;
        }
        return expected;
    }

    private bool Fit()
    {
        for (var i = 0; i < moved.Data.Length; i++)
        {
            Move(observed.Data[i], observed.Likelihood.Fits[i].MemberOf(observed.Models[i]), moved.Data[i]);
        }
        return moved.Fit();
    }
}
