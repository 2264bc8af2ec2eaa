using System.Runtime.InteropServices;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Data;

/// <summary>Eight rows of one kind, one to a lane. A lane whose count is zero holds nothing.</summary>
/// <param name="From">The time of a failure, suspension or entry, or the start of an interval.</param>
/// <param name="To">The end of an interval.</param>
internal record struct LaneRow(Vec From, Vec To, Vec Count, Vec Cell, Vec Mode);

/// <summary>
/// Data for the general likelihood. Each lane is a sample of its own, such as one replay of a test; or, where the
/// sample is pooled, the lanes share out the rows of one sample and their terms are added up.
/// </summary>
internal sealed class LaneSample
{
    private const int Fields = 5;

    public List<LaneRow> Failures { get; } = [];

    public List<LaneRow> Suspensions { get; } = [];

    public List<LaneRow> Intervals { get; } = [];

    /// <summary>Ages that units had survived when they came under observation.</summary>
    public List<LaneRow> Entries { get; } = [];

    public bool IsPooled { get; private init; }

    public int RowCount => Failures.Count + Suspensions.Count + Intervals.Count + Entries.Count;

    /// <summary>Each list with what its rows say. Having survived to an entry counts against the likelihood.</summary>
    public (List<LaneRow> Rows, Outcome Outcome, double Sign)[] Kinds => field ??=
    [
        (Failures, Outcome.Failed, 1),
        (Suspensions, Outcome.Survived, 1),
        (Entries, Outcome.Survived, -1),
        (Intervals, Outcome.FailedWithin, 1),
    ];

    /// <summary>The age by which something is known to have failed.</summary>
    public Vec FirstFailure
    {
        get
        {
            Vec first = double.PositiveInfinity;
            foreach (var row in Failures.Concat(Intervals))
            {
                first = Select(row.Count > 0, Min(first, row.To), first);
            }

            return Least(first);
        }
    }

    /// <summary>One sample, with eight of its rows in each vector.</summary>
    public static LaneSample Pooled(LifeData data)
    {
        var sample = new LaneSample { IsPooled = true };
        sample.Failures.Capacity = (data.Failures.Count / Lanes) + 1;
        sample.Suspensions.Capacity = (data.Suspensions.Count / Lanes) + 1;
        Span<int> filled = stackalloc int[4];
        for (var i = 0; i < data.RowCount; i++)
        {
            var row = data.Row(i);
            Pack(
                sample.ListOf(row),
                ref filled[
                    row.IsSuspended ? 0
                    : row.IsExact ? 1
                    : 2
                ],
                row);
            if (row.Label.EnteredLate)
            {
                Pack(sample.Entries, ref filled[3], row with { From = row.Label.Entry });
            }
        }

        return sample;
    }

    /// <summary>One sample in every lane, so that eight sets of parameters can be tried at once.</summary>
    public static LaneSample Repeated(LifeData data)
    {
        var sample = new LaneSample();
        foreach (var alike in data.Rows.GroupBy(row => row with { Count = 0, Label = row.Label with { Until = 0 } }))
        {
            sample.Add(alike.Key, alike.Sum(row => row.Count));
        }

        return sample;
    }

    /// <summary>
    /// Like <see cref="Repeated"/>, but in a long list, times within a hundredth of each other and a thousandth of
    /// their range are pooled at their mean. That moves a log-likelihood only in the second order.
    /// </summary>
    /// <param name="keepsFailures">Whether each failure must keep its own time, as for a threshold.</param>
    public static LaneSample Condensed(LifeData data, bool keepsFailures)
    {
        var sample = Repeated(data);
        PoolNeighbours(sample.Suspensions);
        PoolNeighbours(sample.Entries);
        if (!keepsFailures)
        {
            PoolNeighbours(sample.Failures);
        }

        return sample;
    }

    public void Clear()
    {
        Failures.Clear();
        Suspensions.Clear();
        Intervals.Clear();
        Entries.Clear();
    }

    /// <summary>Adds a row to every lane, with a count for each.</summary>
    public void Add(in UnitRow row, in Vec count)
    {
        ListOf(row).Add(new(row.From, row.To, count, row.Label.Cell, row.Label.Mode));
        if (row.Label.EnteredLate)
        {
            Entries.Add(new(row.Label.Entry, 0, count, row.Label.Cell, 0));
        }
    }

    /// <summary>A total over the rows: of each lane's own sample, or of all lanes where they are pooled.</summary>
    public Vec Total(in Vec sums) => IsPooled ? sums.Sum() : sums;

    public Vec Greatest(in Vec values) => IsPooled ? values.Greatest() : values;

    public Vec Least(in Vec values) => -Greatest(-values);

    private static void PoolNeighbours(List<LaneRow> rows)
    {
        const int MostSteps = 1000;
        if (rows.Count <= MostSteps)
        {
            return;
        }

        var ordered = rows.Select(row =>
                (Cell: row.Cell.First, Mode: row.Mode.First, Time: row.From.First, Count: row.Count.First))
            .ToArray();
        Array.Sort(ordered);
        var step = (ordered.Max(row => row.Time) - ordered.Min(row => row.Time)) / MostSteps;
        rows.Clear();
        for (var next = 0; next < ordered.Length;)
        {
            var first = ordered[next];
            var last = first.Time + Math.Min(step, 0.01 * Math.Abs(first.Time));
            var count = 0.0;
            var excess = 0.0;
            for (
                ;
                next < ordered.Length
                    && (ordered[next].Cell, ordered[next].Mode) == (first.Cell, first.Mode)
                    && ordered[next].Time <= last;
                next++)
            {
                count += ordered[next].Count;
                excess += ordered[next].Count * (ordered[next].Time - first.Time);
            }

            var mean = first.Time + (excess / count);
            rows.Add(new(mean, mean, count, first.Cell, first.Mode));
        }
    }

    private static void Pack(List<LaneRow> rows, ref int filled, in UnitRow row)
    {
        var lane = filled++ % Lanes;
        if (lane == 0)
        {
            rows.Add(new(row.From, row.To, 0, row.Label.Cell, row.Label.Mode));
        }

        var fields = MemoryMarshal.Cast<LaneRow, double>(rows.AsSpan()[^1..])[..(Fields * Lanes)];
        fields[lane] = row.From;
        fields[Lanes + lane] = row.To;
        fields[(2 * Lanes) + lane] = row.Count;
        fields[(3 * Lanes) + lane] = row.Label.Cell;
        fields[(4 * Lanes) + lane] = row.Label.Mode;
    }

    private List<LaneRow> ListOf(in UnitRow row) =>
        row.IsSuspended ? Suspensions
        : row.IsExact ? Failures
        : Intervals;
}
