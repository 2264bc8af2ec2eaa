using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class LifetimeReport(LifetimeRequest request, LifetimeResult result, string? unit)
    : IntervalsReport(
        request.Options,
        result.Intervals,
        result.Regions,
        new(unit ?? request.Sample.TimeUnit, LifeScene.TermsOf(request.Model)))
{
    private const int MostNotedParameters = 7;

    private readonly IReadOnlyList<Term> terms = LifeScene.TermsOf(request.Model);
    private readonly ModelChecks checks = new(request, result);
    private FittedLife? fitted;

    public override Answer Answer => new(
        new Findings(Lead, request.Options.Side, Phrasing).Sentences(hasEstimate: result.Fit.Failures > 0)
            + GainWithoutLeadMode(),
        $"From {Words.Failures(result.Fit.Failures, result.Fit.Units)}, taking the life as {Words.Of(request.Model)}. "
            + LeadMethod);

    public override IEnumerable<Html> Tables =>
    [
        Html.Of($"{IntervalTable()}{Forecast?.ToTable() ?? Html.None}"),
        ModeTable(),
        ParameterTable(("", result.Fit)),
        checks.ToTable(),
        RegionTable(),
        Table.Facts(
            "Data and model",
            [
                ("Sample", Words.Of(request.Sample, result.Fit.Units, result.Fit.Failures, Phrasing)),
                ("Model", Words.WithFormula(request.Model)),
                ("Priors", Words.Of(request.Model.Priors)),
                ("Log-likelihood", Digits.Fixed(result.Fit.LogLikelihood, 3)),
                .. Settings(),
            ]),
    ];

    public override IReadOnlyList<Warning> Warnings => [.. result.Warnings.Union(request.Sample.Warnings)];

    public override IReadOnlyList<Plot> MainPlots =>
        Lead.Quantity.Kind == QuantityKind.FailureCount ? [Plot.Forecast, Plot.Probability] : [Plot.Probability];

    private ForecastView? Forecast =>
        result.Forecast is { Count: > 0 } periods ? new(periods, request.Options.Levels[0], Phrasing) : null;

    /// <summary>The row on the life itself that sets the conditions of the plots and their mark.</summary>
    private IntervalRow? LifeRow => result.Intervals.Prepend(Lead).FirstOrDefault(row =>
        row.Quantity is { Kind: QuantityKind.Quantile or QuantityKind.Reliability, Versus: null, Age: null }
        && (row.RequestedMethod ?? row.Method) == (Lead.RequestedMethod ?? Lead.Method));

    /// <summary>What <c>auto</c> picked for one quantity need not suit another, so it picks afresh.</summary>
    private Method CurveMethod => Lead.RequestedMethod ?? Lead.Method;

    public override bool Shows(Plot plot) => plot switch
    {
        Plot.LifeStress or Plot.Residuals => terms.Count > 0,
        Plot.Forecast => Forecast is not null,
        _ => base.Shows(plot),
    };

    public override string? ForecastCsv() => Forecast?.ToCsv();

    public override Html FitRemark(RunOptions run) => checks.Remark(run);

    public override Html Percentiles(RunOptions run)
    {
        var scene = SceneOf(run);
        var table = new PercentileTable(request, result, scene.Fit.Limits, Phrasing);
        return Html.Of($"{scene.Asked.Select(trace => table.ToHtml(trace, CurveMethod, run))}");
    }

    public override Figure Draw(Plot plot, RunOptions run) => plot switch
    {
        Plot.Intervals => RowPlots.Intervals(result.Intervals, request.Options.Side, Phrasing),
        Plot.JointRegion => RowPlots.Regions(result.Regions, result.Fit.Parameters.GetValueOrDefault),
        Plot.Forecast => Forecast?.Draw() ?? throw new NoPlotException("The request asked for no failure-count."),
        Plot.LifeStress or Plot.Residuals when terms.Count == 0 => throw new NoPlotException("The model has no terms."),
        _ when result.Fit.StandardErrors.Count == 0 =>
            DrawFit(plot, null, run),
        _ => DrawFit(plot, new(SceneOf(run).Fit.Limits, CurveMethod, run), run),
    };

    private Figure DrawFit(Plot plot, Bands? bands, RunOptions run)
    {
        const string NoBand = "Every parameter is fixed, so there is no band.";
        var scene = SceneOf(run);
        var moved = scene.MovesData
            ? $" The model has moved all data to {Phrasing.Conditions(scene.Focus.Life!.At!)}."
            : "";
        Figure Captioned(string title, Chart chart, string caption) =>
            new(title, $"{caption} {bands?.Caption ?? NoBand}", chart);

        switch (plot)
        {
            case Plot.LifeStress:
                var share = (Lead.Quantity.Probability ?? LifeRow?.Quantity.Probability) ?? 0.1;
                var figure = new StressPlots(scene, Phrasing, run.Cancellation).LifeAgainstStress(terms, share, bands);
                return figure with { Caption = $"{figure.Caption} {bands?.Caption ?? NoBand}" };
            case Plot.Residuals:
                return new StressPlots(scene, Phrasing, run.Cancellation).Residuals();
            case Plot.Probability:
                var paper = new ProbabilityPlot(scene.Fit.Paper, scene.OnPaper(), Phrasing.Heading("Time"))
                {
                    Bands = bands,
                    Asked = AskedTimes(),
                    Landmark = Landmark(),
                    Notes = ParameterNotes(),
                };
                var chart = paper.Draw($"{Words.Family(scene.Fit.Paper.Family).Capital()} probability plot");
                return Captioned("Probability plot", chart, paper.Caption + moved);
            case Plot.Reliability:
                var plots = new TimePlots(scene.OverTime(), AskedTimes(), Phrasing);
                var caption = $"The share of units that survive to each time. {plots.StepsCaption}{moved}";
                return Captioned("Reliability", plots.Reliability(bands), caption);
            default:
                // The cells of an accelerated test would dwarf the hazard in use.
                var traces = scene.OverTime().Where(trace => scene.Cells.Count == 0 || trace.Life is not null);
                var hazard = new TimePlots([.. traces], AskedTimes(), Phrasing).Hazard(bands);
                return Captioned("Hazard", hazard, "The failure rate among the units that have survived so far.");
        }
    }

    private LifeScene SceneOf(RunOptions run)
    {
        fitted ??= FittedLife.Of(request, run);
        var lead = Lead.Quantity;
        var life = new Subpopulation
        {
            At = lead.At ?? LifeRow?.Quantity.At,
            Mode = lead.Kind == QuantityKind.ModeShare ? null : lead.Mode,
            Without = lead.Without,
        };
        Subpopulation[] lives = lead.Versus is null ? [life] : [life, life with { At = lead.Versus }];
        return new(fitted, request.Model, Phrasing, lives, run.Cancellation);
    }

    private double[] AskedTimes() =>
    [
        .. result.Intervals.Where(row => row.Quantity is { Versus: null, Kind: not QuantityKind.FailureCount })
            .Select(row => row.Quantity.Kind == QuantityKind.Quantile
                ? row.Estimate
                : row.Quantity.Time + (row.Quantity.Age ?? 0))
            .OfType<double>()
            .Distinct(),
    ];

    private Landmark? Landmark()
    {
        var row = result.Intervals.Prepend(Lead)
            .FirstOrDefault(row => row.Quantity is { Kind: QuantityKind.Quantile, Versus: null }) ?? LifeRow;
        if (result.Fit.Failures == 0 || row is not { Estimate: { } estimate, Quantity: var quantity })
        {
            return null;
        }

        var name = $"{Phrasing.Of(quantity).Capital()}: {Phrasing.Value(quantity, Findings.DigitsOf(row, estimate))}";
        return quantity.Probability is { } share
            ? new(name, estimate, share) { Earliest = row.Lower }
            : new(name, quantity.Time ?? double.NaN, 1 - estimate);
    }

    private string[] ParameterNotes()
    {
        var fit = result.Fit;
        var isShown = fit.Failures > 0 && fit.Parameters.Count <= MostNotedParameters;
        var parameters = fit.Parameters.Select(pair => $"{Phrasing.Parameter(pair.Key)} = {Digits.Of(pair.Value)}");
        return [.. isShown ? parameters : [], Words.Failures(fit.Failures, fit.Units)];
    }

    private Html ModeTable() => Table.Of("Failure modes", result.Fit.Modes?.ToList() ?? [])
        .Text(
            "Mode", mode => mode.Key, "The modes are taken as independent: removing one leaves the others as they are.")
        .Text("Family", mode => Words.Family(mode.Value.Family).Capital())
        .Number("Failures", mode => Digits.Count(mode.Value.Failures))
        .ToHtml();

    /// <summary>
    /// After a mode's share: the life with that mode designed out, if the job has it and that of the whole. The
    /// commonest mode need not be the one that cuts life shortest, so a mode that gains more is named too.
    /// </summary>
    private string GainWithoutLeadMode()
    {
        if (Lead.Quantity is not { Kind: QuantityKind.ModeShare, Mode: { } mode })
        {
            return "";
        }

        var rows = result.Intervals.Where(row => row.Estimate is not null && row.Quantity.Versus is null).ToList();
        var after = rows.Find(row => row.Quantity.Without is [var only] && only == mode);
        var subject = after is null ? null : Phrasing.Of(after.Quantity with { Without = null });
        if (after is null || rows.Find(row => Phrasing.Of(row.Quantity) == subject) is not { } before)
        {
            return "";
        }

        string Value(IntervalRow row) => Phrasing.Value(row.Quantity, Findings.DigitsOf(row, row.Estimate));
        var best = rows
            .Where(row => row.Quantity.Without is [_] && Phrasing.Of(row.Quantity with { Without = null }) == subject)
            .MaxBy(row => Math.Abs(row.Estimate!.Value - before.Estimate!.Value))!;
        var rival = best.Quantity.Without![0];
        return $" Without it, the estimated {subject} would go from {Findings.DigitsOf(before, before.Estimate)} "
            + $"to {Value(after)}."
            + (rival == mode ? "" : $" Removing {Phrasing.Name(rival)} instead would gain more: {Value(best)}.");
    }
}
