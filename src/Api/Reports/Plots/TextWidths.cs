using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>
/// Measures text for OxyPlot's layout. The reader's font is unknown, so widths are those of a wide one; OxyPlot's
/// own are Helvetica's, and labels collide where that is missing.
/// </summary>
internal sealed class TextWidths : RenderContextBase
{
    public override int ClipCount => 0;

    public static double Of(string text, double fontSize) =>
        fontSize * text.Sum(
            c => " .,:;iljtfr()-".Contains(c) ? 0.37 : "%mwMW×−".Contains(c) ? 0.92 : char.IsUpper(c) ? 0.76 : 0.64);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Of(text ?? "", fontSize), 1.2 * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) =>
        throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
