using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class SystemReport(StressStrengthRequest request, StressStrengthResult result, string? unit)
    : IntervalsReport(request.Options, result.Intervals, result.Regions, new(unit ?? request.Strength.Sample.TimeUnit))
{
    private (FittedLife Strength, FittedLife Stress)? fitted;

    public override Answer Answer => new(
        new Findings(Lead, request.Options.Side, Phrasing).Sentences(),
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
                    ? $"; its likelihood-ratio test has statistic {Digits.Of(test.Statistic, 3)} "
                        + $"and p-value {Digits.PValue(test.PValue)}" : "")),
                .. Settings(),
            ]),
    ];

    public override IReadOnlyList<Warning> Warnings =>
        [.. result.Warnings.Union(request.Strength.Sample.Warnings.Concat(request.Stress.Sample.Warnings))];

    public override IReadOnlyList<Plot> MainPlots => [Plot.StressStrength];

    public override Figure Draw(Plot plot, RunOptions run) => plot switch
    {
        Plot.Intervals => RowPlots.Intervals(result.Intervals, request.Options.Side, Phrasing),
        Plot.JointRegion => RowPlots.Regions(result.Regions, name => name.Split('.') is [var side, var parameter]
            ? (side == "strength" ? result.Strength : result.Stress).Parameters.GetValueOrDefault(parameter) : null),
        Plot.StressStrength => Densities(run),
        Plot.ReliabilityLaw => Law(run),
        _ => Probability(run),
    };

    private static string Source(ModelledSample side, FitSummary fit) =>
        Words.Family(side.Model.Family)
        + (fit.StandardErrors.Count == 0 ? ", and known" : $", from {Digits.Count(fit.Units, "observation")}");

    private (string, string?)[] Facts(string name, ModelledSample side, FitSummary fit) =>
    [
        ($"{name} sample", fit.Units > 0 && fit.Units == side.Sample.Groups.Sum(group => group.Failures.Count)
            ? $"{Digits.Count(fit.Units, "value")}, none censored"
            : Words.Of(side.Sample, fit.Units, fit.Failures, Phrasing)),
        ($"{name} model", Words.WithFormula(side.Model)),
        ($"{name} priors", Words.Of(side.Model.Priors)),
    ];

    private Figure Densities(RunOptions run)
    {
        fitted ??= FittedLife.Of(request, run);
        var strength = fitted.Value.Strength.Curve();
        var stress = fitted.Value.Stress.Curve();
        var system = strength.InSystem(request.System);
        var isSingle = request.System.Components == 1;
        var (x, grid) = StrengthPlots.Axis([stress, strength, system]);
        (string, Func<double, double>)[] strengths = isSingle
            ? [("Strength", strength.Density)]
            : [("System strength", system.Density), ("Component strength", strength.Density)];
        return new(
            "Stress against strength",
            "The fitted densities. The system fails when the stress exceeds its strength"
                + (isSingle ? "." : ", which is that of the weakest component that it needs."),
            StrengthPlots.Densities(x, grid, stress.Density, strengths, Phrasing));
    }

    private Figure Probability(RunOptions run)
    {
        fitted ??= FittedLife.Of(request, run);
        (string Name, FittedLife Fit, ModelledSample Side, FitSummary Summary)[] sides =
        [
            ("Strength", fitted.Value.Strength, request.Strength, result.Strength),
            ("Stress", fitted.Value.Stress, request.Stress, result.Stress),
        ];
        var panels = new List<Chart>();
        var captions = new List<string>();
        foreach (var (name, fit, side, _) in sides.Where(each => each.Summary.Failures > 0))
        {
            var scene = new LifeScene(fit, side.Model, Phrasing, [], run.Cancellation);
            var plot = new ProbabilityPlot(fit.Paper, scene.OnPaper(), Phrasing.Heading(name), "At or below");
            panels.Add(plot.Draw($"{name}: {Words.Family(side.Model.Family)}"));
            captions.Add(plot.Caption);
        }

        return panels.Count == 0
            ? throw new NoPlotException("Neither side has a sample.")
            : new("Probability plots", string.Join(' ', captions.Distinct()), panels);
    }

    private Figure Law(RunOptions run)
    {
        if (result.Strength.StandardErrors.Count + result.Stress.StandardErrors.Count == 0)
        {
            throw new NoPlotException("Every parameter is fixed, so the reliability is known.");
        }

        // Close to one, a reliability is read by its complement, on a logarithmic axis.
        var showsFailure = result.Intervals.Any(row =>
            row is { Quantity.Kind: QuantityKind.FailureProbability }
                or { Quantity.Kind: QuantityKind.Reliability, Estimate: > 0.99 });
        var quantity = showsFailure ? Quantity.FailureProbability() : Quantity.SystemReliability();
        Method[] asked = [.. result.Intervals.Select(row => row.Method).Prepend(Lead.Method)
            .Select(method => method == Method.BayesHpd ? Method.Bayes : method).Distinct()];
        var limits = (fitted ??= FittedLife.Of(request, run)).Strength.Limits;
        var distributions = asked.Take(Pen.Count)
            .Select(method => (Method: method, Points: limits.ConfidenceCurve(quantity, method, run)))
            .ToList();
        distributions.RemoveAll(distribution => distribution.Points.Count < 2);

        var values = distributions.SelectMany(each => each.Points).Select(point => (double?)Math.Clamp(point.X, 0, 1))
            .Where(value => !showsFailure || value > 0);
        if (!values.Any())
        {
            throw new NoPlotException(distributions.Count == 0
                ? "No method gives this curve for these data at a bearable cost."
                : "Stress and strength lie so far apart that the failure probability "
                    + "is too small for a number at every level.");
        }
        var chart = new Chart(
            $"Confidence in the {Phrasing.Of(quantity)}",
            Scale.Around(values, showsFailure ? 30 : double.PositiveInfinity),
            Phrasing.Of(quantity).Capital(),
            Scale.Even(0, 1, percent: true),
            showsFailure ? "Confidence that it is less" : "Confidence that it is greater");
        foreach (var (i, (method, points)) in distributions.Index())
        {
            chart.Line(points.Select(point => showsFailure ? point with { Y = 1 - point.Y } : point), Pen.Nth(i),
                method.Name());
        }
        string[] missing = [.. asked.Except(distributions.Select(each => each.Method)).Select(each => each.Name())];
        return new(
            "Confidence at every level",
            $"Read across from a confidence to find the one-sided {(showsFailure ? "upper" : "lower")} bound "
            + "at that level."
            + (missing.Length == 0 ? "" : $" Not shown, for want of room, time or a curve: {Words.List(missing)}."),
            chart);
    }
}
