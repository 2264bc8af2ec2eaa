using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Checks;

/// <summary>What makes a sample well formed, whatever the family.</summary>
internal static class SampleChecks
{
    /// <summary>Keeps every count of units within an <see cref="int"/>.</summary>
    public const int MostUnits = 2_000_000_000;

    /// <summary>Each exact failure takes a row of its own, however briefly the request counts it.</summary>
    private const int MostTiedFailures = 1_000_000;

    public static bool IsEmpty(Sample sample) => sample.Groups.All(IsEmpty);

    public static void Check(Sample sample, string path, FaultList faults)
    {
        if (sample.Groups.Count == 0)
        {
            faults.Add($"{path}/groups", "The list of groups is empty. Give at least one group.");
        }

        var units = 0.0;
        var timedFailures = 0.0;
        foreach (var (i, group) in sample.Groups.Index())
        {
            var ofRecords = RecordChecks.Check(group.Records, $"{sample.PathOf(path, i)}/records", faults);
            Check(group, sample.PathOf(path, i), faults);
            units += group.Records.Count > 0 ? ofRecords.Units : UnitsOf(group);
            timedFailures += group.Resolution is null ? ofRecords.TimedFailures - group.Records.Count : 0;
        }

        if (units > MostUnits)
        {
            faults.Add(path, $"The sample has {units:0} units; at most {MostUnits} can be analysed. Check the counts.");
        }
        else if (timedFailures > MostTiedFailures)
        {
            faults.Add(
                path,
                $"The records count more than {MostTiedFailures} failures at tied times, so those times cannot "
                    + $"be exact. Give the resolution to which they were recorded, or give them as intervals.");
        }
    }

    /// <summary>The units that a test started with.</summary>
    public static double UnitsOf(SampleGroup group) =>
        (group.Censoring is { } plan ? PlanChecks.UnitsOf(plan) : null)
        ?? group.Failures.Count
            + group.Suspensions.Sum(each => (double)each.Count)
            + group.Intervals.Sum(each => (double)each.Count)
            + group.Records.Sum(each => (double)each.Count);

    public static void CheckResolution(double? resolution, Rounded rounded, string path, FaultList faults)
    {
        if (resolution is { } step && !(step > 0 && double.IsFinite(step)))
        {
            faults.Add(
                $"{path}/resolution",
                $"The resolution is {step}. Give the step to which times were recorded, above 0.");
        }

        if (resolution is null && rounded != Rounded.Nearest)
        {
            faults.Add(
                $"{path}/rounded",
                "rounded says how times were brought to a resolution, but none is given. "
                    + "Add resolution, or leave out rounded.");
        }
    }

    private static bool IsEmpty(SampleGroup group) =>
        group is { Failures.Count: 0, Suspensions.Count: 0, Intervals.Count: 0, Records.Count: 0, Censoring: null };

    private static void Check(SampleGroup group, string path, FaultList faults)
    {
        if (IsEmpty(group))
        {
            faults.Add(path, "There are no observations. Give failures, suspensions or intervals.");
            return;
        }

        CheckResolution(group.Resolution, group.Rounded, path, faults);
        if (group.Records.Count > 0)
        {
            if (!IsEmpty(group with { Records = [] }))
            {
                faults.Add(
                    $"{path}/records",
                    "Records account for every unit, so they cannot come with failures, suspensions, intervals "
                        + "or a plan. Give one form, or make each a group.");
            }

            return;
        }

        faults.AddEach(group.Failures, $"{path}/failures", time => !double.IsFinite(time), NotFinite);
        if (group.Suspensions.Count > 0)
        {
            CheckSuspensions(group.Suspensions, $"{path}/suspensions", faults);
        }

        if (group.Intervals.Count > 0)
        {
            CheckIntervals(group.Intervals, $"{path}/intervals", faults);
        }

        if (group.Censoring is not { } plan)
        {
            return;
        }

        if (plan is InspectionPlan inspections)
        {
            InspectionChecks.CheckAgainstData(inspections, group, path, faults);
        }
        else if (group.Suspensions.Count + group.Intervals.Count > 0)
        {
            var field = group.Suspensions.Count > 0 ? "suspensions" : "intervals";
            faults.Add(
                $"{path}/censoring",
                $"A censoring plan accounts for every unit, so it cannot come with {field}. "
                    + "Leave out the plan and list each withdrawn unit under suspensions, or keep the plan and "
                    + "the failures alone.");
        }
        else
        {
            PlanChecks.CheckAgainstData(plan, group.Failures, path, faults);
        }
    }

    private static void CheckSuspensions(IReadOnlyList<Suspension> suspensions, string path, FaultList faults)
    {
        faults.AddEach(suspensions, path, each => !double.IsFinite(each.Time), each => NotFinite(each.Time), "/time");
        faults.AddEach(suspensions, path, each => each.Count < 1, each => BadCount(each.Count), "/count");
    }

    private static void CheckIntervals(IReadOnlyList<FailureInterval> intervals, string path, FaultList faults)
    {
        faults.AddEach(
            intervals,
            path,
            each => each is { From: null, To: null },
            _ => "The interval has no ends. Give from, to or both.");
        faults.AddEach(intervals, path, each => !double.IsFinite(each.From ?? 0), each => OpenEnd(each.From), "/from");
        faults.AddEach(intervals, path, each => !double.IsFinite(each.To ?? 0), each => OpenEnd(each.To), "/to");
        faults.AddEach(
            intervals,
            path,
            each => each.From >= each.To,
            each =>
                each.From == each.To
                    ? $"The interval from {each.From} to {each.To} has no width. "
                        + $"List a failure at a known time under failures."
                    : $"The interval ends at {each.To}, before its start at {each.From}. Swap from and to.",
            "/to");
        faults.AddEach(intervals, path, each => each.Count < 1, each => BadCount(each.Count), "/count");

        static string OpenEnd(double? end) => $"{end} is not a finite number. Leave out an end that is open.";
    }

    private static string NotFinite(double time) =>
        $"{time} is not a finite number. Give the time, or leave the unit out.";

    private static string BadCount(int count) =>
        $"The count is {count}, but must be at least 1. Leave out an entry with no units.";
}
