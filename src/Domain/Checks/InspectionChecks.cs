using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Checks;

/// <summary>Checks a plan of inspections, and the intervals that it is said to have produced.</summary>
internal static class InspectionChecks
{
    private const int MostInspections = 10_000;

    public static void CheckFields(InspectionPlan plan, string path, FaultList faults)
    {
        var times = plan.Inspections;
        if (times.Count is 0 or > MostInspections)
        {
            faults.Add(
                $"{path}/inspections",
                $"There are {times.Count} inspections. Give 1 to {MostInspections} times at which all units "
                    + $"were checked.");
        }
        else if (!times.All(double.IsFinite) || times.Zip(times.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            faults.Add(
                $"{path}/inspections",
                "The inspections must be finite times in rising order. Sort them, and give each once.");
        }
    }

    /// <param name="path">The pointer to the group.</param>
    public static void CheckAgainstData(InspectionPlan plan, SampleGroup group, string path, FaultList faults)
    {
        var before = faults.Count;
        PlanChecks.CheckFields(plan, $"{path}/censoring", faults);
        if (group.Failures.Count + group.Suspensions.Count > 0)
        {
            var field = group.Failures.Count > 0 ? "failures" : "suspensions";
            faults.Add(
                $"{path}/{field}",
                $"An inspection plan goes with intervals alone, and implies the survivors. "
                    + $"Leave out {field}, or leave out the plan.");
        }

        if (faults.Count > before)
        {
            return;
        }

        double[] times = [.. plan.Inspections];
        faults.AddEach(
            group.Intervals,
            $"{path}/intervals",
            each => !IsOneRound(each, times),
            each =>
                $"The interval from {each.From ?? 0} to {each.To} is not the gap between two inspections of the "
                + $"plan. Correct it, or leave out the plan and list the survivors under suspensions.");
        var failed = group.Intervals.Sum(each => (double)each.Count);
        if (failed > plan.Units)
        {
            faults.Add(
                $"{path}/censoring/units",
                $"{plan.Units} units cannot give {failed} failures. Count every unit put on test, failed or not.");
        }
    }

    private static bool IsOneRound(FailureInterval interval, double[] times) =>
        Array.BinarySearch(times, interval.To ?? double.NaN) switch
        {
            < 0 => false,
            0 => interval.From is null or 0,
            var round => interval.From == times[round - 1],
        };
}
