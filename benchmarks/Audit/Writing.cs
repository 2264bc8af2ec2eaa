using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Other ways in which callers write the same units.</summary>
internal static class Writing
{
    private const int MostUnitRows = 500;

    /// <summary>
    /// One table of records, with no groups, no plan and no word of how long failed units would have run.
    /// </summary>
    public static Sample Unplanned(Sample sample) =>
        new(new SampleGroup
        {
            Records =
                [.. sample.Groups.SelectMany(RecordsOf, (group, row) => row with { At = group.At, Until = null })],
        });

    /// <summary>
    /// The same test in a form picked at random: with counts or a row for each unit, as lists or as records, and in
    /// any order.
    /// </summary>
    public static Sample Anyhow(Sample sample, Random random)
    {
        var groups = sample.Groups;
        var units = groups.SelectMany(group => group.Censoring is null ? RecordsOf(group) : []).Sum(row => row.Count);
        var isByUnit = random.Next(2) == 0 && units <= MostUnitRows;
        var prefersLists = random.Next(2) == 0;

        // The first stays first, since it names the level that the others are measured from.
        T[] Shuffled<T>(IEnumerable<T> rows)
        {
            T[] all = [.. rows];
            random.Shuffle(all.AsSpan(Math.Min(1, all.Length)));
            return all;
        }

        SampleGroup Rewrite(SampleGroup group)
        {
            if (group.Censoring is not null)
            {
                return group with { Failures = Shuffled(group.Failures), Intervals = Shuffled(group.Intervals) };
            }

            var records = Shuffled(RecordsOf(group).SelectMany(row =>
                isByUnit ? Enumerable.Repeat(row with { Count = 1 }, row.Count) : [row]));
            var bare = group with { Failures = [], Suspensions = [], Intervals = [], Records = [] };
            return prefersLists && records.All(row => row is { At: null, Mode: null, Entry: null, Until: null })
                ? WithLists(bare, records)
                : bare with { Records = records };
        }

        return sample.IsGrouped ? new(Shuffled(groups.Select(Rewrite))) : new(Rewrite(groups[0]));
    }

    /// <summary>
    /// A fifth of the failures, picked at random, are known only to steps that count back from the end.
    /// </summary>
    public static Sample Blurred(Sample records, double end, double width, double least, Random random)
    {
        UnitRecord Blur(UnitRecord record)
        {
            if (record is not { Failed: true, Time: { } time } || random.NextDouble() >= 0.2)
            {
                return record;
            }

            var to = end - (width * Math.Floor((end - time) / width));
            return new() { From = to - width > least ? to - width : null, To = to };
        }

        return new(new SampleGroup { Records = [.. records.Groups[0].Records.Select(Blur)] });
    }

    private static SampleGroup WithLists(SampleGroup bare, UnitRecord[] records) => bare with
    {
        Failures =
        [
            .. records.Where(row => row.Failed == true)
                .SelectMany(row => Enumerable.Repeat(row.Time!.Value, row.Count)),
        ],
        Suspensions =
            [.. records.Where(row => !row.IsFailure).Select(row => new Suspension(row.Time!.Value, row.Count))],
        Intervals =
        [
            .. records.Where(row => row.To is not null).Select(row => new FailureInterval(row.From, row.To, row.Count)),
        ],
    };

    private static IEnumerable<UnitRecord> RecordsOf(SampleGroup group)
    {
        var failed = group.Failures.Count + group.Intervals.Sum(each => each.Count);
        Suspension[] survivors = group.Censoring switch
        {
            TypeIPlan plan => [new(plan.EndTime, plan.Units - failed)],
            TypeIIPlan plan => [new(group.Failures.Max(), plan.Units - failed)],
            InspectionPlan plan => [new(plan.Inspections[^1], plan.Units - failed)],
            null or CompletePlan => [.. group.Suspensions],
            _ => throw new ArgumentException("This plan is always stated.", nameof(group)),
        };
        return
        [
            .. group.Failures.Select(time => new UnitRecord { Time = time, Failed = true }),
            .. group.Intervals.Select(each => new UnitRecord
            {
                From = each.From,
                To = each.To,
                Count = each.Count,
            }),
            .. survivors
                .Where(each => each.Count > 0)
                .Select(each => new UnitRecord
                {
                    Time = each.Time,
                    Failed = false,
                    Count = each.Count,
                }),
            .. group.Records,
        ];
    }
}
