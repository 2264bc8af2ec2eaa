using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>
/// How a curve is drawn. The colours suit colour-blind readers; dashes and symbols tell in grey print.
/// </summary>
internal readonly record struct Pen(
    OxyColor Color, LineStyle Style = LineStyle.Solid, double Thickness = 2, MarkerType Marker = MarkerType.Circle)
{
    public static readonly Pen Data = new(OxyColor.Parse("#1c2530"), Thickness: 1.3);
    public static readonly Pen Guide = new(OxyColor.Parse("#56616e"), LineStyle.Dash, 1);

    private static readonly string[] Colors =
        ["#0b6fb8", "#d55e00", "#009e73", "#b5579a", "#b88a00", "#56b4e9", "#6b6b6b", "#5b3fa8"];

    private static readonly LineStyle[] Styles = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Plus,
        MarkerType.Cross, MarkerType.Star,
    ];

    public static int Count => Colors.Length;

    public static Pen Main => Nth(0);

    public static Pen Accent => new(Nth(1).Color);

    public static Pen Nth(int index) => new(
        OxyColor.Parse(Colors[index % Colors.Length]),
        Styles[index % Styles.Length],
        Marker: Markers[index % Markers.Length]);
}
