using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Other ways in which callers write the same units.</summary>
internal static class Writing
{
    /// <summary>
    /// One table of records, with no groups, no plan and no word of how long failed units would have run.
    /// </summary>
    public static Sample Unplanned(Sample sample) =>
        new(new SampleGroup { Records = [.. sample.Groups.SelectMany(RecordsOf)] });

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
        UnitRecord[] records =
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
        return records.Select(record => record with { At = group.At, Until = null });
    }
}
