using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Data;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class SystemReport(StressStrengthRequest request, StressStrengthResult result)
    : IntervalsReport(request.Options, result.Intervals, result.Regions)
{
    public override Answer Answer => new(
        LeadSentence(),
        $"The system is {Words.Of(request.System)}. Its strength is {Source(request.Strength, result.Strength)}, "
        + $"and the stress {Source(request.Stress, result.Stress)}. {LeadMethod}");

    public override IEnumerable<Html> Tables =>
    [
        IntervalTable(),
        ParameterTable(("strength.", result.Strength), ("stress.", result.Stress)),
        RegionTable(),
        Table.Facts(
            "Data and models",
            [
                ("System", Words.Of(request.System)),
                .. Facts("Strength", request.Strength, result.Strength),
                .. Facts("Stress", request.Stress, result.Stress),
                ("Common shape", (request.CommonShape ? "assumed" : "not assumed") + (result.CommonShapeTest is { } test
                    ? $"; its likelihood-ratio test has statistic {Digits.Of(test.Statistic, 3)} and p-value {Digits.PValue(test.PValue)}" : "")),
                .. Settings(),
            ]),
    ];

    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    private LifeData[] Data => field ??= [LifeData.From(request.Strength.Sample), LifeData.From(request.Stress.Sample)];

    private LifeCurve[] Curves =>
        field ??= LifeCurve.Fit([request.Strength.Model, request.Stress.Model], Data, request.CommonShape, request.Options.Estimator);

    public override Figure Draw(Plot plot, RunOptions run) => plot switch
    {
        Plot.Intervals => RowPlots.Intervals(result.Intervals, request.Options.Side),
        Plot.JointRegion => RowPlots.Regions(result.Regions, name => name.Split('.') is [var side, var parameter]
            ? (side == "strength" ? result.Strength : result.Stress).Parameters.GetValueOrDefault(parameter) : null),
        Plot.StressStrength => Densities(),
        Plot.ReliabilityLaw => Law(run),
        _ => Probability(run),
    };

    private static string Source(ModelledSample side, FitSummary fit) =>
        $"{Words.Family(side.Model.Family)}, {(fit.StandardErrors.Count == 0 ? "and known" : $"from {Digits.Count(fit.Units, "observation")}")}";

    private static (string, string?)[] Facts(string name, ModelledSample side, FitSummary fit) =>
    [
        ($"{name} sample", fit.Units > 0 && fit.Units == side.Sample.Groups.Sum(group => group.Failures.Count)
            ? $"{Digits.Count(fit.Units, "value")}, none censored" : Words.Of(side.Sample, fit.Units, fit.Failures)),
        ($"{name} model", $"{Words.Of(side.Model)}: {Words.Formula(side.Model.Family)}"),
        ($"{name} priors", Words.Of(side.Model.Priors)),
    ];

    private Figure Densities()
    {
        var (strength, stress) = (Curves[0], Curves[1]);
        var system = new SystemCurve(strength, request.System);
        var isSingle = request.System.Components == 1;
        var (x, grid) = StrengthPlots.Axis(new[] { stress.Quantile, strength.Quantile, system.Quantile }.Select(StrengthPlots.Quantiles));
        return new(
            "Stress against strength",
            $"The fitted densities. The system fails when the stress exceeds its strength{(isSingle ? "" : ", which is that of the weakest component that it needs")}.",
            StrengthPlots.Densities(x, grid, stress.Density, isSingle
                ? [("Strength", strength.Density)]
                : [("System strength", system.Density), ("Component strength", strength.Density)]));
    }

    private Figure Probability(RunOptions run)
    {
        var sides = Enumerable.Range(0, 2).Where(i => Data[i].FailureCount > 0)
            .Select(i => (Name: i == 0 ? "Strength" : "Stress", Curve: Curves[i], Data: Data[i]))
            .Select(side => (side.Name, side.Curve, Plots: new LifePlots(new(side.Data, run.Cancellation), [], side.Name))).ToList();
        return sides.Count == 0 ? throw new NoPlotException("Neither side has a sample.") : new(
            "Probability plots",
            $"{string.Join(' ', sides.Select(side => side.Plots.PositionsCaption).Distinct())} If a family suits them, they follow the line.",
            [.. sides.Select(side => side.Plots.Probability($"{side.Name}: {Words.Family(side.Curve.Family.Name)}", side.Curve))]);
    }

    private Figure Law(RunOptions run)
    {
        if (result.Strength.StandardErrors.Count + result.Stress.StandardErrors.Count == 0)
        {
            throw new NoPlotException("Every parameter is fixed, so the reliability is known.");
        }

        // Close to one, a reliability is read by its complement, on a logarithmic axis.
        var showsFailure = result.Intervals.Any(row =>
            row is { Quantity.Kind: QuantityKind.FailureProbability } or { Quantity.Kind: QuantityKind.Reliability, Estimate: > 0.99 });
        var quantity = showsFailure ? Quantity.FailureProbability() : Quantity.SystemReliability();
        Method[] asked = [.. result.Intervals.Select(row => row.Method).Prepend(Lead.Method)
            .Select(method => method == Method.BayesHpd ? Method.Bayes : method).Distinct()];
        Method[] methods = [.. asked.Select(method => PlotLimits.Affordable(request, method)).Distinct()];
        var laws = new List<(Method Method, IReadOnlyList<CurvePoint> Points)>();
        try
        {
            foreach (var method in methods.Take(Pen.Count))
            {
                laws.Add((method, PlotLimits.LawOf(request, method, quantity, run)));
            }
        }
        catch (OperationCanceledException) when (laws.Count > 0)
        {
            // The methods that were done in time are drawn, and the caption names the rest.
        }
        laws.RemoveAll(law => law.Points.Count < 2);

        var values = laws.SelectMany(law => law.Points).Select(point => (double?)Math.Clamp(point.X, 0, 1))
            .Where(value => !showsFailure || value > 0);
        if (!values.Any())
        {
            throw new NoPlotException(laws.Count == 0
                ? "No method gives a law for these data."
                : "Stress and strength lie so far apart that the failure probability is too small for a number at every level.");
        }
        var chart = new Chart(
            $"Confidence in the {Words.Of(quantity)}", Scale.Around(values, showsFailure ? 30 : double.PositiveInfinity),
            Words.Of(quantity).Capital(),
            Scale.Even(0, 1, percent: true), showsFailure ? "Confidence that it is less" : "Confidence that it is greater");
        foreach (var (i, (method, points)) in laws.Index())
        {
            chart.Line(points.Select(point => showsFailure ? point with { Y = 1 - point.Y } : point), Pen.Nth(i), method.Name());
        }
        string[] missing = [.. asked.Except(laws.Select(law => law.Method)).Select(method => method.Name())];
        return new(
            "The law of the reliability",
            $"Read across from a confidence to find the one-sided {(showsFailure ? "upper" : "lower")} bound at that level."
            + (missing.Length == 0 ? "" : $" Not shown, for want of room, time or a law: {Words.List(missing)}."),
            chart);
    }
}
