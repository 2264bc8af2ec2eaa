using Lifebound.Api.Reports.Pages;
using Lifebound.Inference.Curves;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Both limits at one place of a curve. NaN where there are none.</summary>
internal readonly record struct BandPoint(double X, double Lower, double Upper);

/// <summary>One panel. At its usual width two fit across a printed page, and one is legible on a phone.</summary>
internal sealed class Chart(string title, Scale x, string? xTitle, Scale y, string? yTitle)
{
    public const double UsualWidth = 460;
    public const double LargeWidth = 860;
    public const double FontSize = 13;

    private const double RowHeight = 22;
    private const double LegendLine = 19;

    private readonly List<Series> series = [];

    public string Title => title;

    /// <summary>Lines of text for the upper left corner, which a rising curve leaves free.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether curves come so near that corner that the notes fit only at the large width.</summary>
    public bool IsCrowded { get; init; }

    public double HeightAt(double width) => FrameHeightAt(width) + LegendLine * LegendLinesAt(width);

    /// <summary>A NaN breaks the line, and an infinite value runs off the panel.</summary>
    public Chart Line(IEnumerable<CurvePoint> points, Pen pen, string? name = null)
    {
        var line = new LineSeries
        {
            Title = Label(name),
            Color = pen.Color,
            LineStyle = pen.Style,
            StrokeThickness = pen.Thickness,
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points.Select(point => Place(point.X, point.Y)));
        return Add(line, line.Points.Exists(point => point.IsDefined()));
    }

    public Chart Curve(IEnumerable<double> grid, Func<double, double> function, Pen pen, string? name = null) =>
        Line(grid.Select(at => new CurvePoint(at, function(at))), pen, name);

    public Chart Band(IEnumerable<BandPoint> points, Pen pen, string? name = null)
    {
        var area = new BandSeries
        {
            Title = Label(name),
            Fill = OxyColor.FromAColor(45, pen.Color),
            Color = OxyColor.FromAColor(110, pen.Color),
            StrokeThickness = 0.7,
        };
        foreach (var point in points)
        {
            var lower = Place(point.X, point.Lower);
            var upper = Place(point.X, point.Upper);
            if (lower.IsDefined() && upper.IsDefined())
            {
                area.Points.Add(lower);
                area.Points2.Add(upper);
            }
        }
        return Add(area, area.Points.Count > 1);
    }

    public Chart Marks(IEnumerable<CurvePoint> points, Pen pen, string? name = null, double size = 3.2)
    {
        var isDrawnWithStrokes = pen.Marker is MarkerType.Plus or MarkerType.Cross or MarkerType.Star;
        var marks = new ScatterSeries
        {
            Title = Label(name),
            MarkerType = pen.Marker,
            MarkerSize = size,
            MarkerFill = pen.Color,
            MarkerStroke = pen.Color,
            MarkerStrokeThickness = isDrawnWithStrokes ? 1.2 : 0,
        };
        marks.Points.AddRange(points.Select(point => Place(point.X, point.Y)).Where(at => at.IsDefined())
            .Select(at => new ScatterPoint(at.X, at.Y)));
        return Add(marks, marks.Points.Count > 0);
    }

    public Chart Upright(double at, Pen pen, string? name = null) =>
        Line([new(at, y.Least), new(at, y.Greatest)], pen, name);

    public Chart Level(double at, Pen pen, string? name = null) =>
        Line([new(x.Least, at), new(x.Greatest, at)], pen, name);

    public PlotModel ToModel(double width)
    {
        var ink = Pen.Data.Color;
        var yTicks = y.Ticks(_ => 23 / (FrameHeightAt(width) - 70));
        var left = yTicks.Select(tick => TextWidths.Of(tick.Label, FontSize)).DefaultIfEmpty().Max()
            + (yTitle is null ? 12 : 38);
        var xTicks = x.Ticks(label => (TextWidths.Of(label, FontSize) + 16) / (width - left - 20));
        var overhang = xTicks.Select(
            tick => TextWidths.Of(tick.Label, FontSize) / 2 - (1 - tick.Place) * (width - left - 40)).Append(8).Max();
        var model = new PlotModel
        {
            Title = Label(title),
            TitleFontSize = Math.Min(FontSize + 1, (width - 30) / TextWidths.Of(title, 1.1)),
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            DefaultFontSize = FontSize,
            TextColor = ink,
            TitleColor = ink,
            Padding = new(2, 2, 2, 7),
            PlotMargins = new(left, 2, overhang, xTitle is null ? 24 : 46),
            PlotAreaBorderColor = OxyColor.Parse("#9aa3ad"),
            Axes =
            {
                new PlacedAxis(AxisPosition.Bottom, xTitle, xTicks),
                new PlacedAxis(AxisPosition.Left, yTitle, yTicks),
            },
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = FontSize - 1,
            LegendSymbolLength = 22,
            LegendItemSpacing = 14,
            LegendLineSpacing = 3,
            LegendPadding = 0,
            LegendMargin = 2,
        });
        foreach (var each in series)
        {
            // A series belongs to one model at a time, and a large chart is drawn at both widths.
            each.PlotModel?.Series.Remove(each);
            model.Series.Add(each);
        }

        foreach (var (line, note) in (IsCrowded && width < LargeWidth ? [] : Notes).Index())
        {
            model.Annotations.Add(new TextAnnotation
            {
                Text = Label(note),
                TextPosition = new(0, 1),
                Offset = new(8, 6 + (FontSize + 3) * line),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Top,
                FontSize = FontSize - 1,
                StrokeThickness = 0,
                Padding = new(0),
            });
        }

        return model;
    }

    /// <summary>One line with no character that XML forbids, and none that OxyPlot takes for a subscript.</summary>
    private static string? Label(string? text) =>
        text is null ? null : Html.Printable(text).ReplaceLineEndings(" ").Replace('{', '(').Replace('}', ')');

    private double FrameHeightAt(double width) => y.RowNames is { } rows
        ? 66 + (xTitle is null ? 0 : 22) + RowHeight * rows.Count
        : width > UsualWidth ? 480 : 330;

    private int LegendLinesAt(double width)
    {
        var lines = 0;
        var used = width;
        foreach (var each in series.Where(each => each.Title is not null))
        {
            var entry = TextWidths.Of(each.Title, FontSize - 1) + 42;
            used += entry;
            if (used > width - 30)
            {
                lines++;
                used = entry;
            }
        }

        return lines;
    }

    private DataPoint Place(double across, double up) =>
        new(Math.Clamp(x.Place(across), -20, 20), Math.Clamp(y.Place(up), -20, 20));

    private Chart Add(Series item, bool hasPoints)
    {
        series.AddRange(hasPoints ? [item] : []);
        return this;
    }

    private sealed class BandSeries : AreaSeries
    {
        public override void RenderLegend(IRenderContext rc, OxyRect legendBox) =>
            rc.DrawRectangle(legendBox.Inflate(0, -2), Fill, Color, StrokeThickness, EdgeRenderingMode);
    }

    private sealed class PlacedAxis : LinearAxis
    {
        private readonly IReadOnlyList<(double Place, string Label)> ticks;

        public PlacedAxis(AxisPosition position, string? title, IReadOnlyList<(double Place, string Label)> ticks)
        {
            this.ticks = ticks;
            Position = position;
            Title = Label(title);
            (Minimum, Maximum) = (0, 1);
            (MajorGridlineStyle, MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#e4e8ec"));
            (TicklineColor, MajorTickSize) = (OxyColor.Parse("#9aa3ad"), 4);
            AxisTitleDistance = position == AxisPosition.Left ? 9 : 2;
            LabelFormatter = place => Label(ticks.MinBy(tick => Math.Abs(tick.Place - place)).Label);
        }

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues,
            out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. ticks.Select(tick => Math.Clamp(tick.Place, 0, 1))];
            minorTickValues = [];
        }
    }
}
