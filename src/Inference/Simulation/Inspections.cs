using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// Replays a test whose units shared one round of inspections. A simulated failure is known only by its round as
/// often as the observed failures of that round were.
/// </summary>
internal sealed class SharedInspections : IGroupSimulator
{
    private readonly LifeTest test;
    private readonly double[] times, bracketedShare, counts;

    public SharedInspections(Member truth, SampleGroup group, LifeData observed)
    {
        test = new(truth, Schedule.Of(group));
        var isAllBracketed = observed.Failures.Count == 0;
        var ends = observed.Intervals.SelectMany(row => (double[])[row.From, row.To]).Concat(isAllBracketed ? observed.Withdrawals.Select(row => row.At) : []);
        times = [.. ends.Where(double.IsFinite).Distinct().Order()];
        counts = new double[times.Length + 1];
        var exact = new double[counts.Length];
        observed.Failures.ForEach(time => exact[RoundOf(time)]++);
        observed.Intervals.ForEach(row => counts[RoundOf(row.To)] += row.Count);
        bracketedShare = [.. counts.Zip(exact, (bracketed, seen) => isAllBracketed ? 1 : bracketed / Math.Max(bracketed + seen, 1))];
    }

    /// <summary>Whether any two intervals are the same or do not overlap.</summary>
    public static bool Describes(LifeData observed)
    {
        var rows = observed.Intervals.Select(row => (row.From, row.To)).Distinct().Order().ToArray();
        return rows.Zip(rows.Skip(1)).All(pair => pair.First.To <= pair.Second.From);
    }

    public void Run(ref RandomStream random, LifeData into)
    {
        var kept = into.Failures.Count;
        test.RunUnclosed(ref random, into);
        Array.Clear(counts);
        foreach (var time in into.Failures.AsSpan()[kept..])
        {
            var round = RoundOf(time);
            if (random.NextUniform() < bracketedShare[round])
            {
                counts[round]++;
            }
            else
            {
                into.Failures[kept++] = time;
            }
        }
        into.Failures.Resize(kept);
        for (var round = 0; round < times.Length; round++)
        {
            if (counts[round] > 0)
            {
                into.Intervals.Add(new(round == 0 ? double.NegativeInfinity : times[round - 1], times[round], counts[round]));
            }
        }
        into.Withdraw(times[^1], counts[^1]);
        into.EndGroup(isFailureCensored: false);
    }

    private int RoundOf(double time) => Array.BinarySearch(times, time) is var index && index < 0 ? ~index : index;
}

/// <summary>
/// Replays a test whose intervals overlap, so that units had their own inspections: each is looked at again at its own
/// recorded times and no others. Units with an exact failure time are watched to the end.
/// </summary>
internal sealed class OwnInspections(Member truth, LifeData observed) : IGroupSimulator
{
    private readonly LifeTest watched = new(truth, new Schedule(observed.Failures.Count));

    private readonly (Bracketed Row, double ByFrom, double ByTo)[] units =
    [
        .. observed.Intervals.Concat(observed.Withdrawals.Select(row => new Bracketed(double.NegativeInfinity, row.At, row.Count)))
            .Select(row => (row, truth.Cdf(row.From, out _).First, truth.Cdf(row.To, out _).First)),
    ];

    public void Run(ref RandomStream random, LifeData into)
    {
        watched.RunUnclosed(ref random, into);
        foreach (var (row, byFrom, byTo) in units)
        {
            double before = 0, by = 0;
            for (var unit = 0L; unit < row.Count; unit++)
            {
                var u = random.NextUniform();
                (before, by) = (before + (u < byFrom ? 1 : 0), by + (u < byTo ? 1 : 0));
            }
            if (before > 0)
            {
                into.Intervals.Add(new(double.NegativeInfinity, row.From, before));
            }
            if (by > before)
            {
                into.Intervals.Add(row with { Count = by - before });
            }
            into.Withdraw(row.To, row.Count - by);
        }
        into.EndGroup(isFailureCensored: false);
    }
}
