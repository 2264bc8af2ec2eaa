using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>What decides which methods apply to a sample, and which <c>auto</c> picks.</summary>
/// <param name="HasSpacing">Whether some group has two distinct failure times.</param>
/// <param name="IsFailureCensored">
/// Whether every test ended at a set failure and withdrew units only at failures.
/// </param>
/// <param name="HasTimedEnd">Whether some test ran on after its last failure.</param>
internal readonly record struct DataTraits(
    double Failures,
    double Units,
    bool HasIntervals,
    bool HasSuspensions,
    bool HasSpacing,
    bool IsFailureCensored,
    bool HasTimedEnd)
{
    public int Groups { get; init; } = 1;

    public bool HasLateEntry { get; init; }

    /// <summary>The failures of the mode or level that has fewest, over the parameters that they must carry.</summary>
    public double FailuresPerParameter { get; init; } = Failures / 2;

    public static DataTraits Of(LifeData data, bool hasSuspensions)
    {
        var hasSpacing = false;
        for (var group = 0; group < data.GroupCount && !hasSpacing; group++)
        {
            var failures = data.FailuresOf(group);
            hasSpacing = failures.Length > 1 && failures.ContainsAnyExcept(failures[0]);
        }

        return new(
            data.FailureCount,
            data.UnitCount,
            data.Intervals.Count > 0,
            hasSuspensions,
            hasSpacing,
            data.IsFailureCensored,
            data.HasTimedEnd)
        {
            Groups = data.GroupCount,

            // Failures that nearly all fall in one interval say no more than the few units outside it.
            FailuresPerParameter =
                data.Intervals.Count == 0
                    ? data.Failures.Count / 2.0
                    : Math.Min(
                        data.FailureCount,
                        data.UnitCount - data.Intervals.GroupBy(row => row.To).Max(rows => rows.Sum(row => row.Count))
                    ) / 2,
            HasLateEntry = data.HasLateEntry,
        };
    }
}
