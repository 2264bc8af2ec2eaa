using Lifebound.Api.Reports.Text;
using Lifebound.Inference.Curves;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Reliability and hazard against time. The first trace has a curve.</summary>
/// <param name="asked">Times that the request asks about, which the axis should reach.</param>
internal sealed class TimePlots(IReadOnlyList<Trace> traces, IReadOnlyList<double> asked, Phrasing phrasing)
{
    private const int GridPoints = 56;

    /// <summary>More marks than this would hide the curves.</summary>
    private const int MostSuspensions = 80;

    private readonly Trace[] curves = [.. traces.Where(trace => trace.Curve is not null)];
    private readonly KaplanMeier[] data = [.. traces.Select(trace => trace.Data).OfType<KaplanMeier>()];

    public string StepsCaption => data.Any(each => each.IsTurnbull)
        ? "The thin line is Turnbull's estimate, which needs no model; "
            + "where it slopes, the data do not say when units failed."
        : data.Any(each => each.HasLateEntry)
            ? "The steps are the Kaplan-Meier estimate, in which a unit counts only from its entry. "
                + "They start from the fit, and are rough where few units were being watched."
            : "The steps are the Kaplan-Meier estimate, which needs no model.";

    public Chart Reliability(Bands? bands = null)
    {
        var (x, grid) = TimeAxis();
        var band = bands?.Reliability(traces[0], grid) ?? [];
        var least = curves.Select(trace => trace.Curve!.Survival(grid[^1]))
            .Concat(band.Select(point => point.Lower))
            .Concat(data.Select(each => each.Staircase[^1].Y))
            .Where(double.IsFinite)
            .Append(1)
            .Min();
        var depth = least is > 0.4 and < 1 - 1e-12 ? 1.05 * (1 - least) : 1;
        var y = Scale.Even(1 - depth, 1 + 0.02 * depth);
        var chart = new Chart("Reliability", x, phrasing.Heading("Time"), y, "Reliability")
            .Band(band, traces[0].Pen, bands?.NameFor(traces[0]));
        foreach (var trace in traces)
        {
            if (trace.Curve is { IsEndless: false } curve)
            {
                chart.Curve(grid, curve.Survival, trace.Pen, trace.Name);
            }

            if (trace.Data is { } estimate)
            {
                var corners = estimate.Staircase.Select(point => point with { X = Math.Max(point.X, x.Least) });
                var name = trace.Curve is not null ? null : estimate.IsTurnbull ? "Turnbull" : "Kaplan-Meier";
                chart.Line(corners, Pen.Data with { Color = trace.Pen.Color }, name);
            }
        }

        var suspensions = data is [{ Suspensions.Count: <= MostSuspensions } only] ? only.Suspensions : [];
        return chart.Marks(suspensions, Pen.Data with { Marker = MarkerType.Cross }, "Suspended", 3.5);
    }

    public Chart Hazard(Bands? bands = null)
    {
        var (x, grid) = TimeAxis();
        var band = bands?.Hazard(traces[0], grid) ?? [];

        // A hazard may run to infinity at an end of the support, and its upper limit far sooner. Neither should flatten
        // the rest.
        bool IsInner(double time) => !x.IsEven || x.Place(time) is > 0.04 and < 0.96;
        double[] fitted =
            [.. curves.SelectMany(trace => grid.Where(IsInner).Select(trace.Curve!.Hazard)).Where(double.IsNormal)];
        double[] upper = [.. band.Where(point => IsInner(point.X)).Select(point => point.Upper).Where(double.IsNormal)];
        if (fitted.Length + upper.Length == 0)
        {
            throw new NoPlotException("The hazard is zero, or too large or small for a number, at the times observed.");
        }

        var typical = fitted.Length > 0 ? fitted : upper;
        var top = Math.Clamp(upper.DefaultIfEmpty().Max(), typical.Max(), 2.5 * typical.Max());
        var y = x.IsEven ? Scale.Even(0, 1.15 * top) : Scale.Log(Math.Max(typical.Min() / 3, top * 1e-12), 1.5 * top);
        var chart = new Chart("Hazard", x, phrasing.Heading("Time"), y, $"Failures {phrasing.PerUnit}")
            .Band(band, traces[0].Pen, bands?.NameFor(traces[0]));
        foreach (var trace in curves.Where(trace => !trace.Curve!.IsEndless))
        {
            chart.Curve(grid, trace.Curve!.Hazard, trace.Pen, trace.Name);
        }

        return chart;
    }

    private static IEnumerable<double> Shares() => Enumerable.Range(0, GridPoints).Select(i => i / (GridPoints - 1.0));

    /// <summary>An axis over the data, from zero where that is near, and a grid inside every curve's support.</summary>
    private (Scale Scale, double[] Grid) TimeAxis()
    {
        var lowest = curves.Max(trace => trace.Curve!.Least);
        var highest = curves.Min(trace => trace.Curve!.Greatest);
        var first = curves[0].Curve!;
        var seen = data.SelectMany(each => each.Times).ToList();
        var isUnobserved = seen.Count == 0 || traces[0] is { Life.At: not null, Data: null };
        double[] times =
        [
            .. seen.Concat(isUnobserved ? [first.Quantile(0.01), first.Quantile(0.9)] : [])
                .Concat(asked.Where(x => first.IsEndless || first.Cdf(x) is > 1e-7 and < 0.9999))
                .Where(x => x > lowest && x < highest)
                .Order(),
        ];
        if (times.Length == 0)
        {
            throw new NoPlotException("The sample has no time inside the family's range.");
        }

        var (least, greatest) = (times[0], times[^1]);
        if (least > 0 && greatest > 30 * times[times.Length / 4] && greatest > 100 * least)
        {
            var log = Scale.Log(least / 1.5, Math.Min(greatest * 1.5, highest));
            var (from, to) = (Math.Log(log.Least), Math.Log(log.Greatest) - 1e-9);
            return (log, [.. Shares().Select(share => Math.Exp(double.Lerp(from, to, share)))]);
        }

        var span = greatest > least ? greatest - least : Math.Abs(least) + (least == 0 ? 1 : 0);
        var start = lowest == 0 && (least < 1.5 * span || first.IsEndless) ? 0 : Math.Max(least - 0.2 * span, lowest);
        var x = Scale.Even(start, Math.Min(greatest + 0.06 * (greatest - start), highest));
        var crowding = start == 0 ? 1.4 : 1;
        var places = Shares().Select(share => Math.Clamp(Math.Pow(share, crowding), 1e-4, 1 - 1e-4));
        return (x, [.. places.Select(place => double.Lerp(x.Least, x.Greatest, place))]);
    }
}
