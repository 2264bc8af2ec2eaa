using Lifebound.Api.Platform;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Some units, and the ages between which they failed: equal for a known time, with no end if they run.
/// </summary>
internal readonly record struct Observation(double? From, double? To, int Count)
{
    /// <summary>What only a record can hold: conditions, a mode, an entry, an end of watch.</summary>
    public UnitRecord? Details { get; init; }

    /// <summary>The units withdrawn at this failure, in a progressive test.</summary>
    public int? Removed { get; init; }

    public bool IsExact => From == To;

    public bool IsSuspension => To is null;
}

/// <summary>Gathers observations into a sample: the three lists, or records if any observation needs one.</summary>
internal sealed class SampleBuilder(Limits limits)
{
    private const int MostGroups = 100_000;

    private readonly OrderedDictionary<string, List<Observation>> groups = new(StringComparer.OrdinalIgnoreCase);
    private long entries;
    private bool needsRecords;

    public IReadOnlyList<string> GroupNames => [.. groups.Keys];

    public long Failures { get; private set; }

    public long Intervals { get; private set; }

    public long Suspensions { get; private set; }

    public void Add(Row row, string group, Observation observation)
    {
        needsRecords |= observation.Details is not null;
        entries += observation.IsExact && observation.Details is null ? observation.Count : 1;
        if (entries > limits.Observations)
        {
            throw ImportLog.Refuse(
                row.Number,
                $"By row {row.Number} the file has more than {limits.Observations} observations, counting each failure "
                    + "at a known time. Check the count column (count=), "
                    + $"or have {Limits.Setting(nameof(Limits.Observations))} raised.");
        }

        if (!groups.TryGetValue(group, out var observations))
        {
            observations =
                groups.Count < MostGroups
                    ? groups[group] = []
                    : throw ImportLog.Refuse(
                        Role.Group,
                        $"The file has more than {MostGroups} groups. Give group=none to pool the rows.");
        }

        observations.Add(observation);
        Failures += observation.IsExact ? observation.Count : 0;
        Intervals += observation.IsExact || observation.IsSuspension ? 0 : observation.Count;
        Suspensions += observation.IsSuspension ? observation.Count : observation.Removed ?? 0;
    }

    public Sample ToSample(bool isGrouped)
    {
        var tests = groups.Values.Select(each => needsRecords ? AsRecords(each) : AsLists(each)).ToList();
        return isGrouped ? new Sample(tests) : new Sample(tests[0]);
    }

    private static SampleGroup AsLists(List<Observation> observations)
    {
        var exact = observations.FindAll(each => each.IsExact);
        var between = observations.Where(each => !each.IsExact && !each.IsSuspension);
        var running = observations.Where(each => each.IsSuspension);
        var removals = exact.Where(each => each.Removed is not null).OrderBy(each => each.To);
        return new SampleGroup
        {
            Failures = [.. exact.SelectMany(each => Enumerable.Repeat(each.To!.Value, each.Count))],
            Suspensions = [.. running.Select(each => new Suspension(each.From!.Value, each.Count))],
            Intervals = [.. between.Select(each => new FailureInterval(each.From, each.To, each.Count))],
            Censoring = removals.Any() ? new ProgressivePlan([.. removals.Select(each => each.Removed!.Value)]) : null,
        };
    }

    private static SampleGroup AsRecords(List<Observation> observations)
    {
        var records = new List<UnitRecord>(observations.Count);
        foreach (var each in observations)
        {
            var details = each.Details ?? new UnitRecord();
            records.Add(
                each.IsExact || each.IsSuspension
                    ? details with
                    {
                        Time = each.From,
                        Failed = each.IsExact,
                        Count = each.Count,
                    }
                    : details with
                    {
                        From = each.From,
                        To = each.To,
                        Count = each.Count,
                    });
            if (each.Removed is > 0 and var removed)
            {
                records.Add(details with { Time = each.To, Failed = false, Count = removed, Mode = null });
            }
        }

        return new SampleGroup { Records = records };
    }
}
