using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Checks;

/// <summary>
/// Checks times against the open range from <paramref name="lower"/> to <paramref name="upper"/> in which a family
/// lives.
/// </summary>
internal sealed class SupportChecks(string family, double lower, double upper, FaultList faults)
{
    private string Range => double.IsFinite(upper) ? $"between {lower} and {upper}" : $"above {lower}";

    /// <summary>Orders supports from the narrowest.</summary>
    public double Width => Math.Min(upper, 1e300) - Math.Max(lower, -1e300);

    public void Check(Sample sample, string path)
    {
        for (var i = 0; i < sample.Groups.Count; i++)
        {
            Check(sample.Groups[i], sample.PathOf(path, i));
        }
    }

    public void Check(Design design, string path)
    {
        foreach (var (cell, at) in design.CellsAt(path))
        {
            if (cell.Plan is InspectionPlan inspected)
            {
                CheckInspections(inspected, at);
            }
            else if (PlanChecks.EndTimeOf(cell.Plan) is { } end && Early(end))
            {
                faults.Add(
                    $"{at}/endTime",
                    Outside("The end time", end, "No unit can fail by then; end the test later."));
            }

            if (cell.Entry is { } entry && (Below(entry) || Late(entry)))
            {
                faults.Add($"{at}/entry", Outside("The entry", entry, "Give an age that a unit can reach."));
            }
        }
    }

    public void Check(Quantity quantity, string path)
    {
        // The time of a count is a span, which may reach past the end of every life.
        if (quantity.Kind == QuantityKind.FailureCount)
        {
            return;
        }
        if (quantity.Age is { } age && (Below(age) || Late(age)))
        {
            faults.Add($"{path}/age", Outside("The age", age, "Give an age that a unit can reach."));
        }
        else if (quantity is { Age: { } start, Time: { } more })
        {
            if (Above(start + more))
            {
                faults.Add(
                    $"{path}/time",
                    Outside("The age plus the time", start + more, "The time counts from the age; give a shorter one.")
                );
            }
        }
        else if (quantity.Time is { } time
            && (quantity.Kind == QuantityKind.Hazard ? Early(time) || Late(time) : Below(time) || Above(time)))
        {
            faults.Add(
                $"{path}/time",
                Outside("The time", time, "Give a time in that range, in the units of the data."));
        }
    }

    private void Check(SampleGroup group, string path)
    {
        // A time rounded to an end of the support stands for an interval that reaches inside it.
        bool IsImpossible(double time) =>
            group.Resolution is null
                ? Early(time) || Late(time)
                : (group.Rounded == Rounded.Up ? Early(time) : Below(time))
                    || (group.Rounded == Rounded.Down ? Late(time) : Above(time));

        CheckRecords(group.Records, $"{path}/records", IsImpossible);
        faults.AddEach(group.Failures, $"{path}/failures", IsImpossible, time =>
            Outside("The failure", time, Remedy(time)));

        // A unit withdrawn before any can fail adds nothing to the likelihood, and does no harm.
        faults.AddEach(
            group.Suspensions,
            $"{path}/suspensions",
            each => Late(each.Time),
            each => Outside("The suspension", each.Time, Remedy(each.Time)),
            "/time");
        faults.AddEach(
            group.Intervals,
            $"{path}/intervals",
            each => each.From is { } from && (Below(from) || Late(from)),
            each =>
                Outside(
                    "The interval's start",
                    each.From!.Value,
                    each.From < lower ? "Leave out an open end." : Remedy(each.From.Value)),
            "/from");
        faults.AddEach(
            group.Intervals,
            $"{path}/intervals",
            each => each.To is { } to && (Early(to) || Above(to)),
            each =>
                Outside("The interval's end", each.To!.Value, "Correct it, or choose a family whose range holds it."),
            "/to");
        if (group.Censoring is InspectionPlan inspected)
        {
            CheckInspections(inspected, $"{path}/censoring");
        }
        else if (group.Censoring is { } plan
            && PlanChecks.EndTimeOf(plan) is { } end
            && (Early(end) || (Late(end) && RanToEndTime(plan, group.Failures.Count))))
        {
            faults.Add(
                $"{path}/censoring/endTime",
                Outside("The end time", end, "Give it in the units of the failures."));
        }
    }

    private void CheckInspections(InspectionPlan plan, string path) =>
        faults.AddEach(
            plan.Inspections,
            $"{path}/inspections",
            time => Early(time) || Late(time),
            time => Outside("The inspection", time, "Leave it out, or give it in the units of the data."));

    private void CheckRecords(IReadOnlyList<UnitRecord> records, string path, Func<double, bool> isImpossible)
    {
        (string Field, double Age)? Stray(UnitRecord record) =>
            record switch
            {
                { Time: { } time } when (record.Failed == true ? isImpossible(time) : Late(time)) => ("time", time),
                { From: { } from } when Below(from) || Late(from) => ("from", from),
                { To: { } to } when Early(to) || Above(to) => ("to", to),
                { Entry: { } entry } when Below(entry) || Late(entry) => ("entry", entry),
                _ => null,
            };

        for (var i = 0; i < records.Count; i++)
        {
            if (Stray(records[i]) is var (field, age))
            {
                faults.Add($"{path}/{i}/{field}", Outside($"The record's {field}", age, Remedy(age)));
            }
        }
    }

    private static bool RanToEndTime(CensoringPlan plan, int failures) => failures < PlanChecks.MostRecords(plan);

    // Values that are not finite are reported by the checks of form, so they pass here.
    private bool Early(double time) => double.IsFinite(time) && time <= lower;

    private bool Late(double time) => double.IsFinite(time) && time >= upper;

    private bool Below(double time) => Early(time) && time != lower;

    private bool Above(double time) => Late(time) && time != upper;

    private string Outside(string what, double time, string remedy) =>
        $"{what}, {time}, is outside the support of {family}, whose values lie {Range}. {remedy}";

    private string Remedy(double time) =>
        time >= upper ? "Rescale the data, or choose a family with no upper limit, such as weibull."
        : time == lower
            ? "Give a unit that failed before its first check as an interval, {\"to\": the time of that check}."
        : "Correct it, or choose a family for any real value, such as normal or generalized-logistic.";
}
