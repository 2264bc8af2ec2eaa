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

internal sealed class LifetimeReport(LifetimeRequest request, LifetimeResult result)
    : IntervalsReport(request.Options, result.Intervals, result.Regions)
{
    private (LifeCurve Curve, LifePlots Plots)? fitted;
    private bool isTooSlow;

    public override Answer Answer => new(
        LeadSentence(hasEstimate: result.Fit.Failures > 0),
        $"From {Words.Failures(result.Fit.Failures, result.Fit.Units)}, taking the life as {Words.Of(request.Model)}. {LeadMethod}");

    public override IEnumerable<Html> Tables =>
    [
        IntervalTable(),
        ParameterTable(("", result.Fit)),
        RegionTable(),
        Table.Facts(
            "Data and model",
            [
                ("Sample", Words.Of(request.Sample, result.Fit.Units, result.Fit.Failures)),
                ("Model", $"{Words.Of(request.Model)}: {Words.Formula(request.Model.Family)}"),
                ("Priors", Words.Of(request.Model.Priors)),
                ("Log-likelihood", Digits.Fixed(result.Fit.LogLikelihood, 3)),
                .. Settings(),
            ]),
    ];

    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    public override Figure Draw(Plot plot, RunOptions run) => plot switch
    {
        Plot.Intervals => RowPlots.Intervals(result.Intervals, request.Options.Side),
        Plot.JointRegion => RowPlots.Regions(result.Regions, result.Fit.Parameters.GetValueOrDefault),
        _ => DrawFit(plot, run),
    };

    private Figure DrawFit(Plot plot, RunOptions run)
    {
        var (curve, plots) = fitted ??= Fit(run);
        var bandCaption = "";
        (string?, IReadOnlyList<BandPoint>) Limits(IReadOnlyList<double> grid)
        {
            (var points, bandCaption) = BandOf(grid, plot == Plot.Hazard ? Quantity.Hazard : time => Quantity.Reliability(time), run);
            return ($"{Digits.Percent(request.Options.Levels[0])} {(PlotLimits.HasOneSidedEdges(request.Options) ? "bounds" : "band")}", points);
        }

        NamedCurve[] curves = [new("Fit", curve)];
        var (title, chart, caption) = plot switch
        {
            Plot.Probability => ("Probability plot", plots.Probability(LifePlots.PaperOf(curve), curve, Limits),
                result.Fit.Failures == 0
                    ? "Nothing failed, so there are no points."
                    : $"{plots.PositionsCaption} If the family suits them, they follow the line."),
            Plot.Reliability =>
                ("Reliability", plots.Reliability(curves, Limits), $"The share of units that survive to each time. {plots.StepsCaption}"),
            _ => ("Hazard", plots.Hazard(curves, Limits), "The failure rate among the units that have survived so far."),
        };
        return new(title, $"{caption} {bandCaption}".TrimEnd(), chart);
    }

    private (LifeCurve, LifePlots) Fit(RunOptions run)
    {
        var data = LifeData.From(request.Sample);
        var curve = LifeCurve.Fit([request.Model], [data], estimator: request.Options.Estimator)[0];
        var asked = result.Intervals.Select(row => row.Quantity.Kind == QuantityKind.Quantile
            ? row.Estimate
            : row.Quantity.Time + (row.Quantity.Age ?? 0));
        return (curve, new(new(data, run.Cancellation), [.. asked.OfType<double>().Distinct()]));
    }

    private (IReadOnlyList<BandPoint>, string Caption) BandOf(IReadOnlyList<double> grid, Func<double, Quantity> quantityAt, RunOptions run)
    {
        if (result.Fit.StandardErrors.Count == 0)
        {
            return ([], "Every parameter is fixed, so there is no band.");
        }
        var tooSlow = $"The {Lead.Method.Name()} band is left out, since it takes too long for this sample.";
        if (isTooSlow)
        {
            return ([], tooSlow);
        }
        try
        {
            var (band, level) = (PlotLimits.BandOf(request, Lead.Method, grid, quantityAt, run), Digits.Percent(request.Options.Levels[0]));
            var method = $"by the {band.Method.Name()} method"
                + (band.Method == Method.WaldTransformed && Lead.Method != band.Method
                    ? $", which stands in for {Lead.Method.Name()} in so large a sample"
                    : "");
            return (band.Points, band.Points.All(point => double.IsNaN(point.Lower) || double.IsNaN(point.Upper))
                ? $"These data give no band {method}."
                : PlotLimits.HasOneSidedEdges(request.Options) ? $"Each edge of the band is a one-sided {level} bound at each time, {method}."
                : $"The band gives {level} limits at each time, {method}.");
        }
        catch (OperationCanceledException)
        {
            isTooSlow = true;
            return ([], tooSlow);
        }
    }
}
