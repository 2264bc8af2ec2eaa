using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;

namespace Lifebound.Inference.Simulation;

/// <summary>Every censoring plan in one form: who is withdrawn at which failure or time, and when the test ends.</summary>
internal sealed record Schedule(double Units)
{
    public IReadOnlyList<int> Removals { get; init; } = [];

    /// <summary>The test ends at this failure.</summary>
    public double MostFailures { get; init; } = double.PositiveInfinity;

    /// <summary>The test runs past its last timed withdrawal until this many have failed.</summary>
    public int LeastFailures { get; init; }

    /// <summary>Withdrawals at set times, in time order. An infinite count ends the test.</summary>
    public IReadOnlyList<Censored> Timed { get; init; } = [];

    /// <summary>The chance that a unit is lost at a random time.</summary>
    public double CensoredShare { get; init; }

    /// <summary>Whether exact theory holds for the samples that it gives.</summary>
    public bool IsFailureCensored => Timed.Count == 0 && CensoredShare == 0;

    /// <param name="failures">The failures observed, which complete a plan that came with a sample.</param>
    public static Schedule Of(CensoringPlan plan, int failures = 0) => plan switch
    {
        CompletePlan complete => new(complete.Units ?? failures),
        TypeIPlan typeI => new(typeI.Units) { Timed = EndAt(typeI.EndTime) },
        TypeIIPlan typeII => new(typeII.Units) { MostFailures = typeII.StopAfter ?? failures },
        ProgressivePlan progressive => Progressive(progressive.Removals),
        ProgressiveHybridPlan hybrid => Progressive(hybrid.Removals) with { Timed = EndAt(hybrid.EndTime), LeastFailures = hybrid.MinFailures },
        RandomPlan random => new(random.Units) { CensoredShare = random.CensoredShare },
        _ => throw new ArgumentException("Unknown censoring plan.", nameof(plan)),
    };

    /// <summary>
    /// The plan of an observed test. Suspensions that all fall on failure times are read as progressive removals. Others
    /// are replayed at their own times and in their own numbers, and the last ends the test if nothing failed after it.
    /// </summary>
    public static Schedule Of(SampleGroup group)
    {
        if (group.Censoring is { } plan && group.Suspensions.Count + group.Intervals.Count == 0)
        {
            return Of(plan, group.Failures.Count);
        }

        var data = LifeData.From(new Sample(group));
        var failures = data.Failures.Order().ToArray();
        var timed = data.Withdrawals.GroupBy(row => row.At, (time, rows) => new Censored(time, rows.Sum(row => row.Count))).OrderBy(row => row.At).ToArray();
        if (data.Intervals.Count == 0 && timed.All(row => row.Count < int.MaxValue && Array.BinarySearch(failures, row.At) >= 0))
        {
            var counts = timed.ToDictionary(row => row.At, row => (int)row.Count);
            return Progressive([.. failures.Select((time, j) => j + 1 < failures.Length && failures[j + 1] == time ? 0 : counts.GetValueOrDefault(time))]);
        }
        if (timed.Length > 0 && timed[^1].At >= data.Duration)
        {
            timed[^1] = timed[^1] with { Count = double.PositiveInfinity };
        }
        return new(data.UnitCount) { Timed = timed };
    }

    private static Censored[] EndAt(double time) => [new(time, double.PositiveInfinity)];

    private static Schedule Progressive(IReadOnlyList<int> removals) =>
        new(removals.Sum(removal => removal + 1.0)) { Removals = removals, MostFailures = removals.Count };
}
