using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Curves;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Plots of a result's own rows, with the methods side by side.</summary>
internal static class RowPlots
{
    private const int MostRows = 24;

    public static Figure Intervals(IReadOnlyList<IntervalRow> rows, Side side, Phrasing phrasing)
    {
        var hasLevels = rows.Any(row => row.Level != rows[0].Level);
        var groups = rows.GroupBy(row => phrasing.Heading(row.Quantity))
            .Where(group => group.Any(row => (row.Lower ?? row.Upper ?? row.Estimate) is not null))
            .ToList();
        var panels = groups.Take(Figure.MostPanels).Select(group =>
        {
            var shown = group.Take(MostRows).ToList();
            var values = shown.SelectMany(row => new[] { row.Lower, row.Upper, row.Estimate })
                .Append(shown[0].Quantity.Exceeds);

            // A small failure probability needs a logarithmic axis, even if some method's limit is negative.
            var isSmall = shown[0] is { Quantity.Kind: QuantityKind.FailureProbability, Estimate: > 0 and < 1e-3 };
            var x = isSmall ? Scale.Around(values.Where(value => value > 0), logRatio: 1) : Scale.Around(values);
            var names = shown.ConvertAll(
                row => hasLevels ? $"{row.Method.Name()} {Digits.Percent(row.Level)}" : row.Method.Name());
            var chart = new Chart(group.Key, x, null, Scale.Rows(names), null)
                .Upright(shown[0].Quantity.Exceeds ?? double.NaN, Pen.Guide);
            foreach (var (i, row) in shown.Index().Where(each => (each.Item.Lower ?? each.Item.Upper) is not null))
            {
                Bar(chart, i, row.Lower, row.Upper, Pen.Main);
            }
            return chart.Marks(shown.Select((row, i) => new CurvePoint(row.Estimate ?? double.NaN, i)), Pen.Data);
        });
        var isOpen = side != Side.TwoSided || rows.Any(row => row.Lower is null or <= 0 || row.Upper is null);
        return Compose(
            "The methods side by side",
            $"Bars are {(hasLevels ? "the" : Digits.Percent(rows[0].Level))} intervals, and dots the estimate."
            + (isOpen ? " A bar with no cap runs on beyond the frame." : "")
            + (rows.Any(row => row.Quantity.Exceeds is not null)
                ? " The dashed line is the value to be exceeded."
                : ""),
            groups,
            panels);
    }

    public static Figure Coverage(StudyResult study, Func<StudyRow, bool> isShort, Phrasing phrasing)
    {
        var groups = ByQuantityAndLevel(study, phrasing, row => row.Coverage);
        var panels = groups.Take(Figure.MostPanels).Select(group =>
        {
            var (shown, level) = (group.Take(MostRows).ToList(), group.First().Level);
            var ends = shown.SelectMany(
                row => new[] { row.Coverage - 2 * row.CoverageError, row.Coverage + 2 * row.CoverageError });
            var reach = 0.4 * Math.Min(level, 1 - level);
            var x = Scale.Around([.. ends, level - reach, level + reach], double.PositiveInfinity, percent: true);
            var chart = Panel(group, x, "Coverage").Upright(level, Pen.Guide with { Thickness = 1.5 });
            foreach (var (i, row) in shown.Index().Where(each => each.Item.Coverage is not null))
            {
                var (pen, error) = (isShort(row) ? Pen.Accent : Pen.Main, 2 * row.CoverageError ?? 0);
                Bar(chart, i, row.Coverage - error, row.Coverage + error, pen);
                chart.Marks([new(row.Coverage ?? 0, i)], isShort(row) ? pen with { Marker = MarkerType.Diamond } : pen,
                    size: 4);
            }
            return chart;
        });
        return Compose(
            "Coverage by method",
            "The dashed line is the stated level, and bars reach two standard errors to each side. "
                + "An orange diamond falls short of the level.",
            groups,
            panels);
    }

    public static Figure Lengths(StudyResult study, Func<StudyRow, bool> isShort, Phrasing phrasing)
    {
        var groups = ByQuantityAndLevel(study, phrasing, row => row.MedianLength);
        var panels = groups.Take(Figure.MostPanels).Select(group =>
        {
            var longest = group.Max(row => row.MedianLength) ?? 0;
            var chart = Panel(group, Scale.Even(0, longest > 0 ? 1.08 * longest : 1), "Median length");
            foreach (var (i, row) in group.Take(MostRows).Index())
            {
                chart.Line([new(0, i), new(row.MedianLength ?? double.NaN, i)],
                    (isShort(row) ? Pen.Accent : Pen.Main) with { Thickness = 10 });
            }
            return chart;
        });
        return Compose("Length by method",
            "Shorter is better only among methods that hold their level; those in orange do not.", groups, panels);
    }

    public static Figure Regions(IReadOnlyList<JointRegion>? regions, Func<string, double?> estimateOf)
    {
        if (regions is null or [])
        {
            throw new NoPlotException("The request did not ask for one. Post it again with jointRegion: true.");
        }
        var panels = regions.GroupBy(region => (region.ShapeParameter, region.RateParameter)).Select(group =>
        {
            var (shape, rate) = group.Key;
            var shown = group.Take(Pen.Count).ToList();
            var slices = shown.SelectMany(region => region.Boundary).ToList();
            var x = Scale.Around(
                slices.Select(slice => (double?)slice.Shape).Append(estimateOf(shape)), double.PositiveInfinity);
            var y = Scale.Around(
                slices.SelectMany(slice => new[] { slice.Lower, slice.Upper }).Where(value => value != 0)
                .Append(estimateOf(rate)), 20);
            var chart = new Chart("Joint region", x, shape, y, rate);
            foreach (var (i, region) in shown.Index())
            {
                BandPoint[] band = [.. region.Boundary.Select(slice =>
                    new BandPoint(slice.Shape, slice.Lower ?? double.NaN, slice.Upper ?? double.PositiveInfinity))];
                CurvePoint[] outline = [.. band.Select(at => new CurvePoint(at.X, at.Lower)),
                    .. band.Reverse().Select(at => new CurvePoint(at.X, at.Upper))];
                chart.Band(band, Pen.Nth(i)).Line([.. outline, outline[0]], Pen.Nth(i) with { Thickness = 1.5 },
                    $"{region.Method.Name()} {Digits.Percent(region.Level)}");
            }
            return chart.Marks(
                [new(estimateOf(shape) ?? double.NaN, estimateOf(rate) ?? double.NaN)], Pen.Data, "Estimate");
        });
        return new("Joint region", "A region holds both true parameters at once, at its stated level.", [.. panels]);
    }

    private static List<IGrouping<string, StudyRow>> ByQuantityAndLevel(
        StudyResult study, Phrasing phrasing, Func<StudyRow, double?> value) =>
    [
        .. study.Rows.GroupBy(row => $"{phrasing.Heading(row.Quantity)}, {Digits.Percent(row.Level)}")
            .Where(group => group.Any(row => value(row) is not null)),
    ];

    private static Chart Panel(IGrouping<string, StudyRow> group, Scale x, string xTitle) =>
        new(group.Key, x, xTitle, Scale.Rows([.. group.Take(MostRows).Select(row => row.Method.Name())]), null);

    public static void Bar(Chart chart, int row, double? lower, double? upper, Pen pen)
    {
        chart.Line([new(lower ?? double.NegativeInfinity, row), new(upper ?? double.PositiveInfinity, row)], pen);
        foreach (var end in new[] { lower, upper }.OfType<double>().Where(double.IsFinite))
        {
            chart.Line([new(end, row - 0.22), new(end, row + 0.22)], pen);
        }
    }

    private static Figure Compose<TKey, TRow>(
        string title, string caption, List<IGrouping<TKey, TRow>> groups, IEnumerable<Chart> panels)
    {
        var cut = groups.Exists(group => group.Count() > MostRows) ? $" A panel shows its first {MostRows} rows." : "";
        return groups.Count == 0
            ? throw new NoPlotException("No row of the result has a finite value to show.")
            : new(title, caption + Figure.Omitted(groups.Count) + cut, [.. panels]);
    }
}
