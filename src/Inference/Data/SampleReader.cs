using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;
using Conditions = System.Collections.Generic.IReadOnlyDictionary<string, Lifebound.Domain.Samples.Condition>;

namespace Lifebound.Inference.Data;

/// <summary>
/// Reduces a well-formed sample to rows. Conditions and modes that do not suit the model are listed as faults.
/// </summary>
/// <param name="modes">The model's failure modes; with none, those of the records are not read.</param>
internal sealed class SampleReader(CellTable cells, string[] modes, FaultList faults)
{
    /// <summary>
    /// Narrower than this, relative to the data, an interval's probability is a difference with too few digits.
    /// </summary>
    private const double LeastWidth = 1e-4;

    /// <summary>The records from which the failures of a long list are guessed, to size its storage.</summary>
    private const int Surveyed = 500;

    private readonly LifeData data = new();

    public LifeData Read(Sample sample, string path)
    {
        foreach (var (index, group) in sample.Groups.Index())
        {
            data.MayHaveUnusedDetails |= group.At is { Count: > 0 };
            if (group.Records.Count > 0)
            {
                ReadRecords(group, sample.PathOf(path, index));
            }
            else
            {
                ReadLists(group, sample.PathOf(path, index));
            }
        }

        WidenNarrowIntervals();
        return data;
    }

    private void ReadLists(SampleGroup group, string path)
    {
        var label = Label.None;
        if (cells.Variables.Length > 0)
        {
            label = label with { Cell = cells.Add(group.At, null, out var fault) ?? Refuse(path, group.At, fault) };
        }

        if (modes.Length > 0 && group.Failures.Count + group.Intervals.Count(each => each.To is not null) > 0)
        {
            faults.Add(
                $"{path}/{(group.Failures.Count > 0 ? "failures" : "intervals")}",
                "The model has modes, but these failures do not say by which they came. "
                    + "Give the units as records, each failure with its mode.");
        }

        var end = group.Censoring is TypeIPlan timed ? timed.EndTime : double.PositiveInfinity;
        if (label.Cell == 0 && group.Resolution is null)
        {
            AddPlainLists(group);
        }
        else
        {
            foreach (var (time, count) in CountTies(group))
            {
                AddFailure(time, count, label, group, end);
            }

            foreach (var suspension in group.Suspensions)
            {
                data.Add(new(suspension.Time, double.PositiveInfinity, suspension.Count, label));
            }
        }

        foreach (var (time, count) in ImpliedSuspensions(group))
        {
            data.Add(new(time, double.PositiveInfinity, count, label));
        }

        foreach (var interval in group.Intervals)
        {
            var isFirstRound = group.Censoring is InspectionPlan plan && interval.To == plan.Inspections[0];
            var from = isFirstRound ? null : interval.From;
            data.Add(
                new(from ?? double.NegativeInfinity, interval.To ?? double.PositiveInfinity, interval.Count, label));
        }

        data.EndGroup(
            group
                is
            {
                Censoring: null or CompletePlan or TypeIIPlan or ProgressivePlan,
                Suspensions.Count: 0,
                Intervals.Count: 0,
                Resolution: null
            });
    }

    /// <summary>The bulk of a large sample, without a step for each row that it does not need.</summary>
    private void AddPlainLists(SampleGroup group)
    {
        var start = data.Failures.Count;
        data.Failures.AddRange(group.Failures);
        if (group.Censoring is ProgressivePlan or ProgressiveHybridPlan)
        {
            data.Failures.AsSpan()[start..].Sort();
        }

        data.Suspensions.EnsureCapacity(data.Suspensions.Count + group.Suspensions.Count);
        foreach (var suspension in group.Suspensions as Suspension[] ?? [.. group.Suspensions])
        {
            data.Suspend(suspension.Time, suspension.Count);
        }
    }

    private static IEnumerable<(double Time, int Count)> CountTies(SampleGroup group) =>
        group.Failures.CountBy(time => time).Select(tie => (tie.Key, tie.Value));

    /// <summary>Units withdrawn at a rounded failure time are taken to have left in the middle of its step.</summary>
    private static IEnumerable<Censored> ImpliedSuspensions(SampleGroup group)
    {
        var failed = group.Failures.Count;
        var shift = (group.Resolution ?? 0) * (RecordingGrid.ShareAbove(group.Rounded) - 0.5);
        IEnumerable<Censored> AtFailures(IReadOnlyList<int> removals) =>
            group.Failures.Order().Zip(removals, (time, removed) => new Censored(time + shift, removed));

        return group.Censoring switch
        {
            TypeIPlan plan => [new(plan.EndTime, plan.Units - failed)],
            TypeIIPlan plan => [new(group.Failures.Max() + shift, plan.Units - failed)],
            ProgressivePlan plan => AtFailures(plan.Removals),
            ProgressiveHybridPlan plan => AtFailures(plan.Removals)
                .Append(
                    new(
                        group.Failures.Select(time => time + shift).Append(plan.EndTime).Max(),
                        plan.Removals.Skip(failed).Sum(removed => removed + 1.0))),
            InspectionPlan plan =>
            [
                new(plan.Inspections[^1], plan.Units - group.Intervals.Sum(each => (double)each.Count)),
            ],
            _ => [],
        };
    }

    private void ReadRecords(SampleGroup group, string path)
    {
        var records = group.Records;
        var zeroIsOpen = new Lazy<bool>(() => records.All(each => (each.Time ?? each.From ?? each.To) >= 0));
        var isComplete = group.Resolution is null;
        cells.Expect(records.Count);
        if (records.Count > 100 * Surveyed)
        {
            var failed = Enumerable.Range(0, Surveyed).Count(i => records[i * (records.Count / Surveyed)].IsFailure);
            data.Expect(
                records.Count,
                (double)failed / Surveyed,
                haveLabels: cells.Variables.Length + modes.Length > 0);
        }

        for (var i = 0; i < records.Count; i++)
        {
            var record = records[i];
            var label = new Label(
                cells.Add(record.At, group.At, out var fault) ?? Refuse($"{path}/records/{i}", record.At, fault),
                modes.Length > 0 && record.IsFailure ? ModeOf(record, path, i) : 0,
                record.Entry is { } entry && entry != 0 ? entry : double.NegativeInfinity,
                record.Until ?? double.NaN);
            data.MayHaveUnusedDetails |=
                record.At?.Count > cells.Variables.Length || (modes.Length == 0 && record.Mode is not null);
            isComplete &= record is { Time: not null, Failed: true, Until: null } && !label.EnteredLate;
            if (record is { Time: { } time, Failed: true })
            {
                AddFailure(time, record.Count, label, group, record.Until ?? double.PositiveInfinity);
            }
            else if (record.To is { } to)
            {
                var from =
                    record.From is null || (record.From == 0 && zeroIsOpen.Value) ? label.Entry : record.From.Value;
                data.Add(new(from, to, record.Count, label));
            }
            else
            {
                data.Add(new((record.Time ?? record.From)!.Value, double.PositiveInfinity, record.Count, label));
            }
        }

        data.EndGroup(isComplete);
    }

    /// <param name="end">The age past which it could not have been seen.</param>
    private void AddFailure(double time, double count, in Label label, SampleGroup group, double end)
    {
        if (group.Resolution is not { } step)
        {
            data.Add(new(time, time, count, label));
            return;
        }

        var to = time + (step * RecordingGrid.ShareAbove(group.Rounded));
        var from = to - step;

        // What is left of the step may be a sliver, as when a time is rounded down to the end of the test.
        var isWatched = Math.Min(to, end) - Math.Max(from, label.Entry) > 1e-6 * step;
        data.Add(
            isWatched
                ? new(Math.Max(from, label.Entry), Math.Min(to, end), count, label)
                : new(time, time, count, label));
    }

    private int ModeOf(UnitRecord record, string path, int index)
    {
        var mode = Array.IndexOf(modes, record.Mode);
        if (mode < 0)
        {
            var detail = record.Mode is null
                ? $"The failure has no mode. Give one of: {string.Join(", ", modes)}. "
                    + $"Failures of unknown cause can be a mode of their own."
                : Spelling.Unknown(record.Mode, "a mode of the model", modes) + " Or add it to modes.";
            faults.Add($"{path}/records/{index}/mode", detail);
        }

        return Math.Max(mode, 0);
    }

    private int Refuse(string path, Conditions? given, (string Variable, string Detail) fault)
    {
        faults.Add(given is null ? $"{path}/at" : FaultList.Member($"{path}/at", fault.Variable), fault.Detail);
        return 0;
    }

    /// <summary>
    /// A narrow interval's probability is its width times the density, so a wider one differs by a constant.
    /// </summary>
    private void WidenNarrowIntervals()
    {
        if (data.Intervals.Count == 0)
        {
            return;
        }

        var range = data.Duration - data.Rows.Min(row => row.Middle);
        foreach (ref var row in data.Intervals.AsSpan())
        {
            var middle = 0.5 * (row.From + row.To);
            var toEdge = middle is > 0.5 and < 1 ? 1 - middle : Math.Abs(middle);
            var width = LeastWidth * Math.Min(range, toEdge);
            if (row.To - row.From < width)
            {
                var wider = row with { From = middle - (width / 2), To = middle + (width / 2) };
                data.LogLikelihoodOffset += row.Count * Math.Log((row.To - row.From) / (wider.To - wider.From));
                row = wider;
            }
        }
    }
}
