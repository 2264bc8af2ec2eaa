using Lifebound.Domain.Censoring;

namespace Lifebound.Domain.Checks;

/// <summary>Checks a censoring plan: as a design, or against the failures that it is said to have produced.</summary>
internal static class PlanChecks
{
    /// <summary>The units that the plan puts on test, where it says.</summary>
    public static double? UnitsOf(CensoringPlan plan) =>
        plan switch
        {
            CompletePlan complete => complete.Units,
            TypeIPlan timed => timed.Units,
            TypeIIPlan counted => counted.Units,
            ProgressivePlan progressive => progressive.Removals.Sum(removed => 1.0 + removed),
            ProgressiveHybridPlan hybrid => hybrid.Removals.Sum(removed => 1.0 + removed),
            RandomPlan random => random.Units,
            InspectionPlan inspected => inspected.Units,
            _ => null,
        };

    /// <summary>The most times that one test under the plan can record.</summary>
    public static int MostRecords(CensoringPlan plan) =>
        plan switch
        {
            TypeIIPlan counted => counted.StopAfter ?? counted.Units,
            ProgressivePlan progressive => progressive.Removals.Count,
            ProgressiveHybridPlan hybrid => hybrid.Removals.Count,
            _ => (int)(UnitsOf(plan) ?? 0),
        };

    public static void Check(Design design, string path, FaultList faults)
    {
        if (design.Cells is { Count: 0 })
        {
            faults.Add(
                $"{path}/cells",
                "The list of cells is empty. Give at least one, with its conditions and its plan.");
        }

        foreach (var (cell, at) in design.CellsAt(path))
        {
            CheckCell(cell, at, faults);
        }

        if (design.Cells?.Sum(cell => cell.Groups * UnitsOf(cell.Plan)) > SampleChecks.MostUnits)
        {
            faults.Add(path, $"The cells have more than {SampleChecks.MostUnits} units between them. Use fewer.");
        }
    }

    /// <summary>The time at which the plan ends the test, unless a failure does so first.</summary>
    public static double? EndTimeOf(CensoringPlan plan) =>
        plan switch
        {
            TypeIPlan timed => timed.EndTime,
            ProgressiveHybridPlan hybrid => hybrid.EndTime,
            InspectionPlan { Inspections: [.., var last] } => last,
            _ => null,
        };

    private static void CheckCell(Design design, string path, FaultList faults)
    {
        CheckFields(design.Plan, path, faults);
        SampleChecks.CheckResolution(design.Resolution, design.Rounded, path, faults);
        if (design.Cells is not null)
        {
            faults.Add($"{path}/cells", "A cell has no cells of its own. List them all in the design.");
        }

        if (design is { Resolution: not null, Plan: InspectionPlan or RandomPlan })
        {
            faults.Add(
                $"{path}/resolution",
                "A resolution does not go with inspections or random censoring. Leave it out, or choose another scheme."
            );
        }

        var firstLook = design.Plan is InspectionPlan { Inspections: [var first, ..] } ? first : EndTimeOf(design.Plan);
        if (!double.IsFinite(design.Entry ?? 0) || design.Entry >= firstLook)
        {
            faults.Add(
                $"{path}/entry",
                $"The entry is {design.Entry}. Give an age before the end of the test and its first inspection.");
        }
        if (design.Plan is CompletePlan { Units: null })
        {
            faults.Add($"{path}/units", "A complete design needs units: the number put on test.");
        }

        if (design.Plan is TypeIIPlan { StopAfter: null })
        {
            faults.Add($"{path}/stopAfter", "A type-ii design needs stopAfter: the failure at which the test ends.");
        }

        if (design.Groups < 1)
        {
            faults.Add(
                $"{path}/groups",
                $"The design has {design.Groups} groups, but needs at least 1. Leave groups out for a single test.");
        }
        else if (design.Groups * UnitsOf(design.Plan) is > SampleChecks.MostUnits and var units)
        {
            faults.Add(
                path,
                $"The design has {units:0} units; at most {SampleChecks.MostUnits} can be simulated. Use fewer.");
        }
    }

    /// <param name="groupPath">The pointer to the object that holds <c>failures</c> and <c>censoring</c>.</param>
    public static void CheckAgainstData(
        CensoringPlan plan,
        IReadOnlyList<double> failures,
        string groupPath,
        FaultList faults)
    {
        var path = $"{groupPath}/censoring";
        var failuresPath = $"{groupPath}/failures";
        var seen = failures.Count;
        if (plan is RandomPlan)
        {
            faults.Add(
                $"{path}/scheme",
                "The random scheme is for designs only. List each unit that did not fail under suspensions.");
            return;
        }

        var before = faults.Count;
        CheckFields(plan, path, faults);
        if (faults.Count > before)
        {
            return;
        }

        switch (plan)
        {
            case CompletePlan or TypeIIPlan or ProgressivePlan when seen == 0:
                faults.Add(
                    failuresPath,
                    "This plan ends at a failure, but none is listed. For a test with no failures, use type-i "
                        + "or suspensions.");
                break;
            case CompletePlan { Units: { } units } when units != seen:
                faults.Add(
                    $"{path}/units",
                    $"A complete test of {units} units has {units} failures, but the sample has {seen}. "
                        + "If some survived, use type-i or type-ii.");
                break;
            case TypeIPlan or TypeIIPlan when UnitsOf(plan) < seen:
                faults.Add(
                    $"{path}/units",
                    $"{UnitsOf(plan)} units cannot give {seen} failures. Count every unit put on test, failed or not.");
                break;
            case TypeIIPlan { StopAfter: { } last } when last != seen:
                faults.Add(
                    $"{path}/stopAfter",
                    $"The test stops at failure {last}, but the sample has {seen}. Correct stopAfter, or leave it out."
                );
                break;
            case ProgressivePlan { Removals.Count: var planned } when planned != seen:
                faults.Add(
                    $"{path}/removals",
                    $"There are {planned} removals for {seen} failures. "
                        + "Give one for each failure, in time order, with 0 where no unit was withdrawn.");
                break;
            case ProgressiveHybridPlan hybrid:
                CheckEnding(hybrid, failures, groupPath, faults);
                break;
        }

        if (plan is TypeIPlan { EndTime: var end })
        {
            faults.AddEach(
                failures,
                failuresPath,
                time => time > end,
                time =>
                    $"The failure at {time} comes after the test ended at {end}. "
                    + $"Correct endTime, or leave out a unit that was still running.");
        }
    }

    /// <summary>
    /// The test ends at max(X_c, min(X_m, T)): it sees c to m failures, and runs past T only to reach the c-th.
    /// </summary>
    private static void CheckEnding(
        ProgressiveHybridPlan plan,
        IReadOnlyList<double> failures,
        string groupPath,
        FaultList faults)
    {
        var seen = failures.Count;
        if (seen > plan.Removals.Count)
        {
            faults.Add(
                $"{groupPath}/censoring/removals",
                $"The plan ends by failure {plan.Removals.Count}, but the sample has {seen}. "
                    + $"Give a removal for each planned failure.");
        }
        else if (seen < plan.MinFailures)
        {
            faults.Add(
                $"{groupPath}/censoring/minFailures",
                $"The plan runs until failure {plan.MinFailures} at least, but the sample has {seen}. "
                    + "Lower minFailures, or list the missing failures.");
        }
        else if (seen > plan.MinFailures)
        {
            faults.AddEach(
                failures,
                $"{groupPath}/failures",
                time => time > plan.EndTime,
                time =>
                    $"The failure at {time} comes after endTime {plan.EndTime}. "
                    + $"The test runs past endTime only until failure "
                    + $"{plan.MinFailures}, but the sample has {seen}. Correct endTime or minFailures.");
        }
    }

    public static void CheckFields(CensoringPlan plan, string path, FaultList faults)
    {
        if (plan is not (ProgressivePlan or ProgressiveHybridPlan) && UnitsOf(plan) is < 1 and var units)
        {
            faults.Add(
                $"{path}/units",
                $"The plan has {units} units, but needs at least 1. Count every unit put on test.");
        }

        switch (plan)
        {
            case TypeIPlan timed:
                CheckEndTime(timed.EndTime, path, faults);
                break;
            case TypeIIPlan { StopAfter: { } last, Units: > 0 } counted when last < 1 || last > counted.Units:
                faults.Add(
                    $"{path}/stopAfter",
                    $"A test of {counted.Units} units cannot stop at failure {last}. Give 1 to {counted.Units}.");
                break;
            case ProgressivePlan progressive:
                CheckRemovals(progressive.Removals, path, faults);
                break;
            case ProgressiveHybridPlan { Removals.Count: var planned } hybrid:
                CheckRemovals(hybrid.Removals, path, faults);
                CheckEndTime(hybrid.EndTime, path, faults);
                if (planned > 0 && (hybrid.MinFailures < 0 || hybrid.MinFailures > planned))
                {
                    faults.Add(
                        $"{path}/minFailures",
                        $"minFailures is {hybrid.MinFailures}, but {planned} failures are planned. Give 0 to {planned}."
                    );
                }

                break;
            case InspectionPlan inspected:
                InspectionChecks.CheckFields(inspected, path, faults);
                break;
            case RandomPlan { CensoredShare: not (>= 0 and < 1) } random:
                faults.Add(
                    $"{path}/censoredShare",
                    $"The censored share is {random.CensoredShare}, but must be at least 0 and below 1, as in 0.3.");
                break;
        }
    }

    private static void CheckEndTime(double endTime, string path, FaultList faults)
    {
        if (!double.IsFinite(endTime))
        {
            faults.Add($"{path}/endTime", $"{endTime} is not a finite number. Give the time at which the test ends.");
        }
    }

    private static void CheckRemovals(IReadOnlyList<int> removals, string path, FaultList faults)
    {
        if (removals.Count == 0)
        {
            faults.Add(
                $"{path}/removals",
                "The list of removals is empty. Give one for each failure, with 0 where no unit is withdrawn.");
        }

        faults.AddEach(
            removals,
            $"{path}/removals",
            count => count < 0,
            count => $"{count} units cannot be withdrawn. Give 0 or more.");
    }
}
