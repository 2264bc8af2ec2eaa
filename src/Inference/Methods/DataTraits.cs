using Lifebound.Inference.Data;

namespace Lifebound.Inference.Methods;

/// <summary>What decides which methods apply to a sample, and which <c>auto</c> picks.</summary>
/// <param name="HasSpacing">Whether some group has two distinct failure times.</param>
/// <param name="IsFailureCensored">Whether every test ended at a set failure and withdrew units only at failures.</param>
/// <param name="HasTimedEnd">Whether some test ran on after its last failure.</param>
internal readonly record struct DataTraits(
    double Failures, double Units, bool HasIntervals, bool HasWithdrawals, bool HasSpacing, bool IsFailureCensored, bool HasTimedEnd)
{
    public static DataTraits Of(LifeData data, Observations observations)
    {
        var hasSpacing = false;
        for (var group = 0; group < data.GroupCount && !hasSpacing; group++)
        {
            var failures = data.FailuresOf(group);
            hasSpacing = failures.Length > 1 && failures.ContainsAnyExcept(failures[0]);
        }
        return new(data.FailureCount, data.UnitCount, data.Intervals.Count > 0, observations.Right.Count > 0, hasSpacing, data.IsFailureCensored, data.HasTimedEnd);
    }
}
