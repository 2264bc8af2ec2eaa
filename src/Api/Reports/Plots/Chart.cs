using Lifebound.Inference.Curves;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Lifebound.Api.Reports.Plots;

/// <summary>How a curve is drawn. The colours suit colour-blind readers, and the dashes tell them apart in grey print.</summary>
internal readonly record struct Pen(OxyColor Color, LineStyle Style = LineStyle.Solid, double Thickness = 2)
{
    public static readonly Pen Data = new(OxyColor.Parse("#1c2530"), Thickness: 1.3), Guide = new(OxyColor.Parse("#56616e"), LineStyle.Dash, 1);

    private static readonly string[] Colors = ["#0b6fb8", "#d55e00", "#009e73", "#b5579a", "#b88a00", "#56b4e9", "#6b6b6b", "#5b3fa8"];
    private static readonly LineStyle[] Styles = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];

    public static int Count => Colors.Length;

    public static Pen Main => Nth(0);

    public static Pen Accent => new(Nth(1).Color);

    public static Pen Nth(int index) => new(OxyColor.Parse(Colors[index % Colors.Length]), Styles[index % Styles.Length]);
}

/// <summary>One panel. It is sized so that two fit across a printed page, and one is legible on a phone.</summary>
internal sealed class Chart(string title, Scale x, string? xTitle, Scale y, string? yTitle)
{
    public const double Width = 460, FontSize = 13;

    private const double RowHeight = 22, LegendLine = 19;

    private readonly List<Series> series = [];

    public string Title => title;

    public double Height => (y.RowNames is { } rows ? 66 + (xTitle is null ? 0 : 22) + RowHeight * rows.Count : 330) + LegendLine * LegendLines;

    private int LegendLines
    {
        get
        {
            var (lines, used) = (0, Width);
            foreach (var width in series.Where(each => each.Title is not null).Select(each => TextWidths.Of(each.Title, FontSize - 1) + 42))
            {
                (lines, used) = used + width > Width - 30 ? (lines + 1, width) : (lines, used + width);
            }
            return lines;
        }
    }

    /// <summary>A NaN breaks the line, and an infinite value runs off the panel.</summary>
    public Chart Line(IEnumerable<CurvePoint> points, Pen pen, string? name = null)
    {
        var line = new LineSeries
        {
            Title = name,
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
            Title = name,
            Fill = OxyColor.FromAColor(45, pen.Color),
            Color = OxyColor.FromAColor(110, pen.Color),
            StrokeThickness = 0.7,
        };
        foreach (var (lower, upper) in points.Select(point => (Place(point.X, point.Lower), Place(point.X, point.Upper))))
        {
            if (lower.IsDefined() && upper.IsDefined())
            {
                area.Points.Add(lower);
                area.Points2.Add(upper);
            }
        }
        return Add(area, area.Points.Count > 1);
    }

    public Chart Marks(IEnumerable<CurvePoint> points, Pen pen, string? name = null, MarkerType marker = MarkerType.Circle, double size = 3.2)
    {
        var isDrawnWithStrokes = marker is MarkerType.Plus or MarkerType.Cross;
        var marks = new ScatterSeries
        {
            Title = name,
            MarkerType = marker,
            MarkerSize = size,
            MarkerFill = pen.Color,
            MarkerStroke = pen.Color,
            MarkerStrokeThickness = isDrawnWithStrokes ? 1.2 : 0,
        };
        marks.Points.AddRange(points.Select(point => Place(point.X, point.Y)).Where(at => at.IsDefined())
            .Select(at => new ScatterPoint(at.X, at.Y)));
        return Add(marks, marks.Points.Count > 0);
    }

    public Chart Upright(double at, Pen pen, string? name = null) => Line([new(at, y.Least), new(at, y.Greatest)], pen, name);

    public Chart Level(double at, Pen pen, string? name = null) => Line([new(x.Least, at), new(x.Greatest, at)], pen, name);

    public PlotModel ToModel()
    {
        var ink = Pen.Data.Color;
        var yTicks = y.Ticks(_ => 23.0 / 260);
        var left = yTicks.Select(tick => TextWidths.Of(tick.Label, FontSize)).DefaultIfEmpty().Max() + (yTitle is null ? 12 : 38);
        var xTicks = x.Ticks(label => (TextWidths.Of(label, FontSize) + 16) / (Width - left - 20));
        var overhang = xTicks.Select(tick => TextWidths.Of(tick.Label, FontSize) / 2 - (1 - tick.Place) * (Width - left - 40)).Append(8).Max();
        var model = new PlotModel
        {
            Title = title,
            TitleFontSize = Math.Min(FontSize + 1, (Width - 30) / TextWidths.Of(title, 1.1)),
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            DefaultFontSize = FontSize,
            TextColor = ink,
            TitleColor = ink,
            Padding = new(2, 2, 2, 7),
            PlotMargins = new(left, 2, overhang, xTitle is null ? 24 : 46),
            PlotAreaBorderColor = OxyColor.Parse("#9aa3ad"),
            Axes = { new PlacedAxis(AxisPosition.Bottom, xTitle, xTicks), new PlacedAxis(AxisPosition.Left, yTitle, yTicks) },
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
        series.ForEach(model.Series.Add);
        return model;
    }

    private DataPoint Place(double across, double up) => new(Math.Clamp(x.Place(across), -20, 20), Math.Clamp(y.Place(up), -20, 20));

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
            (Position, Title, Minimum, Maximum, this.ticks) = (position, title, 0, 1, ticks);
            (MajorGridlineStyle, MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#e4e8ec"));
            (TicklineColor, MajorTickSize) = (OxyColor.Parse("#9aa3ad"), 4);
            AxisTitleDistance = position == AxisPosition.Left ? 9 : 2;
            LabelFormatter = place => ticks.MinBy(tick => Math.Abs(tick.Place - place)).Label;
        }

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues,
            out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. ticks.Select(tick => Math.Clamp(tick.Place, 0, 1))];
            minorTickValues = [];
        }
    }
}
