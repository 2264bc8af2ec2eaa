using Lifebound.Api.Reports.Text;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Families;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>A fitted law, under the name that a legend gives it.</summary>
internal sealed record NamedCurve(string Name, LifeCurve Curve);

/// <summary>Limits along a grid, under their name in a legend.</summary>
internal delegate (string? Name, IReadOnlyList<BandPoint> Points) BandSource(IReadOnlyList<double> grid);

/// <summary>Fitted laws over a sample.</summary>
/// <param name="asked">Times that the request asks about, which the axes should reach.</param>
internal sealed class LifePlots(ObservedLife observed, IReadOnlyList<double> asked, string valueName = "Time")
{
    private const int GridPoints = 56;

    /// <summary>More marks than this would hide the curves.</summary>
    private const int MostWithdrawals = 80;

    public string PositionsCaption => (observed.HasIntervals
        ? "Points are Turnbull's estimate at the inspection times."
        : "Points are the failures at their median ranks, adjusted for censoring.")
        + (observed.IsThinned ? " Where they crowd, only some are drawn." : "");

    public string StepsCaption => observed.HasIntervals
        ? "The black line is Turnbull's estimate, which needs no model; where it slopes, the data do not say when units failed."
        : "The steps are the Kaplan-Meier estimate, which needs no model.";

    /// <param name="reliability">Limits of the reliability.</param>
    public Chart Probability(string title, LifeCurve curve, BandSource? reliability = null)
    {
        var (points, support) = (observed.Positions, curve.Family.Support);
        var isOnPaper = (double x) => support.Contains(x) && double.IsFinite(curve.Across(x));
        var reach = asked.Concat(observed.Times.TakeLast(1)).Where(x => curve.IsEndless || curve.Cdf(x) is > 1e-7 and < 0.9999);
        double[] places = [.. points.Select(point => point.X).Concat(reach).Where(isOnPaper).Select(curve.Across)];
        if (places.Length == 0)
        {
            throw new NoPlotException("The sample has no value that can be placed on this family's paper.");
        }
        var margin = Math.Max(0.06 * (places.Max() - places.Min()), (2 - (places.Max() - places.Min())) / 2);
        double[] grid = [.. Shares().Select(share => curve.ValueAcross(double.Lerp(places.Min() - margin, places.Max() + margin, share)))
            .Where(isOnPaper)];
        if (grid.Length < 2)
        {
            throw new NoPlotException("The fitted law is too narrow or too wide to be placed on an axis.");
        }

        var (bandName, limits) = reliability?.Invoke(grid) ?? (null, []);
        BandPoint[] band = [.. limits.Select(point => new BandPoint(point.X, 1 - point.Upper, 1 - point.Lower))];
        double[] shown = [.. points.Select(point => point.Y)
            .Concat(curve.IsEndless ? band.Select(point => point.Upper) : grid.Select(curve.Cdf)).Where(p => p is > 0 and < 1)];
        if (shown.Length == 0)
        {
            throw new NoPlotException("Nothing failed, and the method gives no bound.");
        }
        var top = Math.Max(shown.Max(), band.Select(point => point.Upper).Where(p => p < 0.999).DefaultIfEmpty().Max());
        var y = Scale.Warped(shown.Min() / 1.5, Math.Min(top * 1.5, 1 - Math.Max((1 - top) / 1.5, 1e-15)), curve.Up, percent: true);
        return new Chart(title, Scale.Warped(grid[0], grid[^1], curve.Across), valueName, y, valueName == "Time" ? "Failed" : "At or below")
            .Band(band, Pen.Main, bandName)
            .Curve(curve.IsEndless ? [] : grid, curve.Cdf, Pen.Main, "Fit")
            .Marks(points, Pen.Data, "Data", size: points.Count > 60 ? 2 : 3.2);
    }

    public Chart Reliability(IReadOnlyList<NamedCurve> curves, BandSource? limits = null)
    {
        var (x, grid) = TimeAxis(curves);
        var (bandName, band) = limits?.Invoke(grid) ?? (null, []);
        var least = curves.Select(each => each.Curve.Survival(grid[^1])).Concat(band.Select(point => point.Lower))
            .Concat(observed.Steps.Select(step => step.After)).Where(double.IsFinite).Append(1).Min();
        var depth = least is > 0.4 and < 1 - 1e-12 ? 1.05 * (1 - least) : 1;
        var chart = new Chart("Reliability", x, valueName, Scale.Even(1 - depth, 1 + 0.02 * depth), "Reliability").Band(band, Pen.Main, bandName);
        foreach (var (i, (name, curve)) in curves.Index())
        {
            chart.Curve(curve.IsEndless ? [] : grid, curve.Survival, Pen.Nth(i), name);
        }
        return chart.Line(observed.Staircase(x.Least), Pen.Data, observed.HasIntervals ? "Turnbull" : "Kaplan-Meier")
            .Marks(observed.Suspensions.Count > MostWithdrawals ? [] : observed.Suspensions, Pen.Data, "Withdrawn", MarkerType.Cross, 3.5);
    }

    public Chart Hazard(IReadOnlyList<NamedCurve> curves, BandSource? limits = null)
    {
        var (x, grid) = TimeAxis(curves);
        var (bandName, band) = limits?.Invoke(grid) ?? (null, []);

        // A hazard may run to infinity at an end of the support, and its upper limit far sooner; neither should flatten the rest.
        var isInner = (double time) => !x.IsEven || x.Place(time) is > 0.04 and < 0.96;
        double[] fitted = [.. curves.SelectMany(each => grid.Where(isInner).Select(each.Curve.Hazard)).Where(double.IsNormal)];
        double[] upper = [.. band.Where(point => isInner(point.X)).Select(point => point.Upper).Where(double.IsNormal)];
        if (fitted.Length + upper.Length == 0)
        {
            throw new NoPlotException("The hazard is zero, or too large or too small for a number, over the times observed.");
        }
        double[] typical = fitted.Length > 0 ? fitted : upper;
        var top = Math.Clamp(upper.DefaultIfEmpty().Max(), typical.Max(), 2.5 * typical.Max());
        var y = x.IsEven ? Scale.Even(0, 1.15 * top) : Scale.Log(Math.Max(typical.Min() / 3, top * 1e-12), 1.5 * top);
        var chart = new Chart("Hazard", x, valueName, y, "Failures per unit of time").Band(band, Pen.Main, bandName);
        foreach (var (i, (name, curve)) in curves.Index())
        {
            chart.Curve(curve.IsEndless ? [] : grid, curve.Hazard, Pen.Nth(i), name);
        }
        return chart;
    }

    public static string PaperOf(LifeCurve curve) => $"{Words.Family(curve.Family.Name).Capital()} probability plot";

    private static IEnumerable<double> Shares() => Enumerable.Range(0, GridPoints).Select(i => i / (GridPoints - 1.0));

    /// <summary>An axis over the data, from zero where that is near, and a grid on it that lies inside every law's support.</summary>
    private (Scale Scale, double[] Grid) TimeAxis(IReadOnlyList<NamedCurve> curves)
    {
        var support = new Support(curves.Max(each => each.Curve.Family.Support.Lower), curves.Min(each => each.Curve.Family.Support.Upper));
        var first = curves[0].Curve;
        double[] own = observed.Times.Count > 0 ? [.. observed.Times] : [first.Quantile(0.01), first.Quantile(0.99)];
        double[] times = [.. own.Concat(asked.Where(x => first.IsEndless || first.Cdf(x) is > 1e-7 and < 0.9999)).Where(support.Contains)
            .Order()];
        if (times.Length == 0)
        {
            throw new NoPlotException("The sample has no time inside the family's range.");
        }
        var (least, greatest) = (times[0], times[^1]);
        if (least > 0 && greatest > 30 * times[times.Length / 4] && greatest > 300 * least)
        {
            var log = Scale.Log(least / 1.5, Math.Min(greatest * 1.5, support.Upper));
            return (log, [.. Shares().Select(share => Math.Exp(double.Lerp(Math.Log(log.Least), Math.Log(log.Greatest) - 1e-9, share)))]);
        }
        var span = greatest > least ? greatest - least : Math.Abs(least) + (least == 0 ? 1 : 0);
        var start = support.Lower == 0 && (least < 1.5 * span || first.IsEndless) ? 0 : Math.Max(least - 0.2 * span, support.Lower);
        var x = Scale.Even(start, Math.Min(greatest + 0.06 * (greatest - start), support.Upper));
        return (x, [.. Shares()
            .Select(share => double.Lerp(x.Least, x.Greatest, Math.Clamp(Math.Pow(share, start == 0 ? 1.4 : 1), 1e-4, 1 - 1e-4)))]);
    }
}
