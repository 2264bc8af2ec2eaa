using Lifebound.Inference.Curves;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>A time and a share failed that the request asks about, under their name in the legend.</summary>
internal sealed record Landmark(string Name, double Time, double Failed)
{
    /// <summary>The time's lower limit, where it has one.</summary>
    public double? Earliest { get; init; }
}

/// <summary>Fitted curves and data on probability paper. The first trace has a curve.</summary>
internal sealed class ProbabilityPlot(
    ProbabilityPaper paper, IReadOnlyList<Trace> traces, string xTitle, string yTitle = "Failed")
{
    private const int GridPoints = 40;
    private const int CurvePoints = 120;

    private readonly LifeCurve first = traces[0].Curve!;
    private readonly KaplanMeier[] data = [.. traces.Select(trace => trace.Data).OfType<KaplanMeier>()];

    public Bands? Bands { get; init; }

    public Landmark? Landmark { get; init; }

    /// <summary>Times that the request asks about, which the axis should reach.</summary>
    public IReadOnlyList<double> Asked { get; init; } = [];

    /// <summary>Lines of text for the upper left corner.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Caption
    {
        get
        {
            if (data.All(each => each.Positions.Count == 0))
            {
                return "No failure can be placed, so there are no points.";
            }

            var points = data.Any(each => each.IsTurnbull)
                ? "Points are Turnbull's estimate at the inspection times."
                : data.Any(each => each.HasLateEntry)
                    ? "Points are the failures at their mean ranks, adjusted for censoring and late entry; "
                        + "the share that failed before any unit was watched is taken from the fit."
                    : "Points are the failures at their median ranks, adjusted for censoring.";
            var thinned = data.Any(each => each.IsThinned) ? " Where they crowd, only some are drawn." : "";
            return $"{points}{thinned} If the model suits them, they follow their line.";
        }
    }

    private bool HasCells => traces.Count(trace => trace.Curve is not null) > 1 && traces[0].Life?.At is not null;

    public Chart Draw(string title)
    {
        var (start, end) = Reach();
        var grid = Grid(start, end, CurvePoints);
        if (grid.Length < 2)
        {
            throw new NoPlotException("The fitted distribution is too narrow or too wide to be placed on an axis.");
        }

        var bands = traces.Where(trace => trace.Life is not null)
            .Select(trace => (Trace: trace, Points: BandOf(trace, start, end)))
            .ToList();
        var x = Scale.Warped(grid[0], grid[^1], paper.Across);
        var chart = new Chart(title, x, xTitle, ShareAxis(grid, bands.FirstOrDefault().Points ?? []), yTitle)
        {
            Notes = Notes,
            IsCrowded = HasCells,
        };
        foreach (var (i, (trace, points)) in bands.Index())
        {
            chart.Band(points, trace.Pen, i == 0 ? Bands?.NameFor(trace) : null);
        }

        foreach (var trace in traces)
        {
            var positions = trace.Data?.Positions ?? [];
            if (trace.Curve is { IsEndless: false } curve)
            {
                chart.Curve(grid, curve.Cdf, trace.Pen, positions.Count == 0 ? trace.Name : null);
            }

            chart.Marks(positions, trace.Pen, trace.Name, size: positions.Count > 60 ? 2.2 : 3.4);
        }

        if (Landmark is { } mark && IsOnPaper(mark.Time) && mark.Failed is > 0 and < 1)
        {
            chart.Line([new(x.Least, mark.Failed), new(mark.Time, mark.Failed), new(mark.Time, 0)], Pen.Guide)
                .Marks([new(mark.Time, mark.Failed)], Pen.Data with { Marker = MarkerType.Star }, mark.Name, size: 6);
        }

        return chart;
    }

    private bool IsOnPaper(double x) => x > first.Least && x < first.Greatest && double.IsFinite(paper.Across(x));

    private double[] Grid(double start, double end, int points) =>
    [
        .. Enumerable.Range(0, points)
            .Select(i => paper.ValueAcross(double.Lerp(start, end, i / (points - 1.0))))
            .Where(IsOnPaper),
    ];

    /// <summary>The places across the paper that hold the data, the times asked about, and their curves.</summary>
    private (double Start, double End) Reach()
    {
        var points = data.SelectMany(each => each.Positions).ToList();
        var middle = points.Select(point => point.Y).DefaultIfEmpty(0.5).Max();
        var unobserved = traces.Where(trace => trace.Life is { At: not null } && trace.Curve is { IsEndless: false });
        var times = points.Select(point => point.X)
            .Concat(Asked.Where(x => first.IsEndless || first.Cdf(x) is > 1e-7 and < 0.9999))
            .Concat(data.SelectMany(each => each.Times.TakeLast(1)))
            .Concat(unobserved.Select(trace => trace.Curve!.Quantile(Math.Min(middle, 0.6))));
        double[] places = [.. times.Where(IsOnPaper).Select(paper.Across)];
        if (places.Length == 0)
        {
            throw new NoPlotException("The sample has no value that can be placed on this family's paper.");
        }

        var span = places.Max() - places.Min();
        var margin = Math.Max(0.06 * span, (2 - span) / 2);
        var earliest = Landmark?.Earliest is { } time && IsOnPaper(time) ? paper.Across(time) : places.Min();
        var forLimit = Math.Clamp(places.Min() - earliest, 0, 0.4 * span);
        var forNotes = HasCells && Notes.Count > 0 ? 0.12 * span : 0;
        return (places.Min() - margin - Math.Max(forLimit, forNotes), places.Max() + margin);
    }

    private BandPoint[] BandOf(Trace trace, double start, double end)
    {
        // Far out in a tail the limits are off the paper, and some methods are slow to find them.
        var curve = trace.Curve!;
        if (!curve.IsEndless && traces.Count(each => each.Curve is not null) > 1)
        {
            var (early, late) = (curve.Quantile(1e-5), curve.Quantile(1 - 1e-7));
            start = IsOnPaper(early) ? Math.Clamp(paper.Across(early), start, end) : start;
            end = IsOnPaper(late) ? Math.Clamp(paper.Across(late), start, end) : end;
        }

        var limits = Bands?.Reliability(trace, Grid(start, end, GridPoints));
        return [.. (limits ?? []).Select(point => new BandPoint(point.X, 1 - point.Upper, 1 - point.Lower))];
    }

    private Scale ShareAxis(double[] grid, BandPoint[] band)
    {
        var shares = data.SelectMany(each => each.Positions).Select(point => point.Y).Append(Landmark?.Failed ?? 0);
        var isCrowded = traces.Count(trace => trace.Curve is not null) > 1 && shares.Any(share => share > 0);
        if (first.IsEndless && !isCrowded)
        {
            shares = band.Select(point => point.Upper);
        }
        else if (!isCrowded)
        {
            // A curve that plunges, as one with a threshold does, must not squeeze the data into a corner.
            var floor = shares.Where(share => share > 0).DefaultIfEmpty().Min() / 10;
            shares = shares.Concat(grid.Select(first.Cdf).Select(share => Math.Max(share, floor)));
        }

        double[] shown = [.. shares.Where(share => share is > 0 and < 1)];
        if (shown.Length == 0)
        {
            throw new NoPlotException("Nothing failed, and the method gives no bound.");
        }

        var limits = isCrowded ? [] : band.Select(point => point.Upper).Where(share => share < 0.999);
        var top = limits.Append(shown.Max()).Max();
        var ceiling = Math.Min(top * 1.5, 1 - Math.Max((1 - top) / (isCrowded ? 3 : 1.5), 1e-15));
        return Scale.Warped(shown.Min() / (isCrowded ? 2.5 : 1.5), ceiling, paper.Up, percent: true);
    }
}
