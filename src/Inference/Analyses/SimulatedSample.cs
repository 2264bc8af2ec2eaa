using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Analyses;

/// <summary>A simulated sample in the caller's terms.</summary>
internal static class SimulatedSample
{
    public static List<Fault> CheckForm(Distribution model, Design design)
    {
        var faults = new FaultList();
        RequestChecks.Check(model, design, "", faults);
        return faults.ToList();
    }

    public static Sample Of(Distribution model, Design design, long seed)
    {
        Binding.Refuse(CheckForm(model, design));

        // A sample can be drawn under a design from which the model could not be fitted, so every parameter is known.
        var (structure, truth, test) = Binding.Read(
            new Population(model, design) { Known = [.. model.Parameters.Keys] },
            "");
        Binding.Refuse(StudyRun.OfEndlessTest(structure, test, "") is { } endless ? [endless] : []);
        var data = new LifeData();
        var random = new RandomStream(seed);
        SampleSimulator.Of(test, structure.PopulationsOf(0), truth).Run(ref random, data);
        var support = structure.PopulationsOf(0)(0).Support;
        if (!data.Failures.Concat(data.Suspensions.Select(row => row.At)).All(support.Contains)
            || !data.Intervals.TrueForAll(row => double.IsFinite(row.To)))
        {
            throw new RefusedException([
                new(
                    "/parameters",
                    "These parameters give values that round to an end of the support in double precision. "
                        + "Use less extreme ones."),
            ]);
        }

        SampleGroup[] groups =
        [
            .. (design.Cells ?? [design])
                .SelectMany(cell => Enumerable.Repeat(cell, cell.Groups))
                .Select((cell, group) => GroupOf(cell, [.. data.RowsOf(group)], structure.Modes)),
        ];
        return design is { Groups: 1, Cells: null } ? new(groups[0]) : new Sample(groups);
    }

    private static SampleGroup GroupOf(Design cell, UnitRow[] rows, string[] modes)
    {
        var group = new SampleGroup
        {
            At = cell.At,
            Resolution = cell.Resolution,
            Rounded = cell.Rounded,
        };
        var failed = Array.FindAll(rows, row => !row.IsSuspended);
        double Recorded(UnitRow row) =>
            cell.Resolution is { } step
                ? RecordingGrid.Of(step, cell.Rounded).EndOf(row.Middle).First
                    - (step * RecordingGrid.ShareAbove(cell.Rounded))
                : row.From;

        // Only records carry a mode or an entry; and a rounded time may lie past the end of its test, which no plan
        // allows.
        var end = PlanChecks.EndTimeOf(cell.Plan);
        if (modes.Length > 0
            || cell.Entry is not (null or 0)
            || (cell.Resolution is not null && end is not null && failed.Any(row => Recorded(row) > end)))
        {
            var until = cell.Plan is TypeIPlan or InspectionPlan ? end : null;
            return new() { At = cell.At, Records = [.. rows.Select(row => RecordOf(row, modes, until))] };
        }

        if (cell.Plan is InspectionPlan)
        {
            return group with
            {
                Intervals = [.. failed.Select(row => new FailureInterval(row.From.OrNull(), row.To, (int)row.Count))],
                Censoring = cell.Plan,
            };
        }

        // Random censoring is no plan that a sample can carry; its losses become suspensions.
        group = group with
        {
            Failures = [.. failed.SelectMany(row => Enumerable.Repeat(Recorded(row), (int)row.Count))],
        };
        return cell.Plan is RandomPlan
            ? group with
            {
                Suspensions = [.. rows.Where(row => row.IsSuspended).Select(row => new Suspension(row.From))],
            }
            : group with
            {
                Censoring = cell.Plan,
            };
    }

    private static UnitRecord RecordOf(UnitRow row, string[] modes, double? until)
    {
        var record = new UnitRecord
        {
            Count = (int)row.Count,
            Entry = row.Label.Entry.OrNull(),
            Mode = row.IsSuspended || modes.Length == 0 ? null : modes[row.Label.Mode],
            Until = row.IsSuspended ? null : until,
        };
        return row.IsExact || row.IsSuspended
            ? record with
            {
                Time = row.From,
                Failed = row.IsExact,
            }
            : record with
            {
                From = row.From < 0 && row.To > 0 && !row.Label.EnteredLate && until > 0 ? null : row.From.OrNull(),
                To = row.To,
            };
    }
}
