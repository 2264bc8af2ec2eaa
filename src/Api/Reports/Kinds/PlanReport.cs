using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using OxyPlot;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class PlanReport(PlanRequest request, PlanResult result, string? unit) : JobReport
{
    private readonly Phrasing phrasing = new(unit);

    public override Answer Answer => new(
        $"To show with {Digits.Percent(1 - request.Significance)} confidence that the reliability "
            + $"at {phrasing.Time(request.Time)} exceeds {Digits.Given(request.Target)}, "
            + $"test until {Digits.Count(result.Failures, "unit")} {(result.Failures == 1 ? "has" : "have")} failed, "
            + $"and pass if the estimate exceeds {Critical}.",
        $"A product whose reliability is {Digits.Given(request.Expected)} passes {Digits.Share(result.Power)} "
            + $"of the time. Or run {Digits.Count(result.ZeroFailureTest.Units, "unit")} "
            + $"until {phrasing.Time(Duration(result.ZeroFailureTest))} and allow no failure; "
            + $"that product passes such a test {Digits.Share(result.ZeroFailureTest.Power)} of the time.");

    public override IEnumerable<Html> Tables =>
    [
        Table.Facts(
            "The test",
            ("Model", Words.WithFormula(request.Model)),
            ("Failures", Digits.Count(result.Failures)),
            ("Units", result.AllowsCensoring
                ? $"{Digits.Count(result.Failures)} or more; more units end the test sooner, "
                    + "and may be withdrawn at any failure"
                : $"{Digits.Count(result.Failures)}, each run to failure"),
            ("Pass", $"if the maximum-likelihood estimate of the reliability "
                + $"at {phrasing.Time(request.Time)} exceeds {Critical}"),
            ("Consumer's risk", $"{Digits.Percent(request.Significance)}: the chance of passing at the target, "
                + $"{Digits.Given(request.Target)}"),
            ("Producer's risk",
                $"{Digits.Share(1 - result.Power)}: the chance of failing at the expected reliability, "
                + $"{Digits.Given(request.Expected)}")),
        Table.Of("Zero-failure tests that show the same",
            result.ZeroFailureOptions.Append(result.ZeroFailureTest).DistinctBy(test => test.Units)
                .OrderBy(test => test.Units))
            .Text("Units", test => Digits.Count(test.Units))
            .Number(phrasing.Heading("Time that each must survive"), Duration, "Times are rounded up.")
            .Number("Chance of passing", test => Digits.Share(test.Power),
                "The chance of passing is that of a product with the expected reliability.")
            .ToHtml(),
    ];

    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    private string Critical =>
        Digits.Probability(result.CriticalValue, Digits.Needed(result.CriticalValue, request.Target) + 1);

    public override Figure Draw(Plot plot, RunOptions run)
    {
        double[] shown = [.. result.PowerCurve.Select(point => point.Reliability), request.Target, request.Expected];
        var margin = 0.03 * (shown.Max() - shown.Min());
        var x = Scale.Even(Math.Max(shown.Min() - margin, 0), Math.Min(shown.Max() + margin, 1));
        var chart = new Chart($"Power with {Digits.Count(result.Failures, "failure")}", x,
            $"True reliability at {phrasing.Time(request.Time)}", Scale.Even(-0.02, 1.02, percent: true),
            "Chance of passing")
            .Upright(request.Target, Pen.Guide).Upright(request.Expected, Pen.Guide)
            .Line(result.PowerCurve.Select(point => new CurvePoint(point.Reliability, point.Power)), Pen.Main)
            .Marks([new(request.Target, request.Significance)], Pen.Accent with { Marker = MarkerType.Diamond },
                "Target", 4.5)
            .Marks([new(request.Expected, result.Power)], Pen.Data, "Expected", size: 4.5);
        return new("Power curve", "The chance that a product passes the test, against its true reliability.", chart);
    }

    public override string ToCsv() => new Csv<PowerPoint>(result.PowerCurve)
        .Number("failures", _ => result.Failures).Number("criticalValue", _ => result.CriticalValue)
        .Number("reliability", point => point.Reliability).Number("power", point => point.Power)
        .Write();

    /// <summary>Rounded up, since a shorter test would not show the target.</summary>
    private static string Duration(ZeroFailureTest test)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(test.Time))) - 3);
        return Digits.Short(double.IsNormal(unit) ? Math.Ceiling(test.Time / unit - 1e-9) * unit : test.Time, 4);
    }
}
