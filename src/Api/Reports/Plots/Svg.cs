using System.Text.RegularExpressions;
using System.Xml.Linq;
using Lifebound.Api.Reports.Pages;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>A figure as markup.</summary>
/// <param name="Panels">Each by itself, for a page. There are none if the figure could not be drawn.</param>
/// <param name="Document">A file with the panels one above the other, or with the reason why there are none.</param>
internal sealed record Drawing(string Title, string Caption, IReadOnlyList<Html> Panels, string Document)
{
    /// <summary>Whether each panel comes at two widths, of which a page shows one.</summary>
    public bool IsLarge { get; init; }

    public long Characters => Document.Length + Panels.Sum(panel => panel.Markup!.Length);
}

/// <summary>Writes figures as SVG with no style sheet and no script, which passes the strictest policy.</summary>
internal static partial class Svg
{
    public const string Policy = "default-src 'none'; frame-ancestors 'self'";

    private const string Fonts = "Helvetica, Arial, sans-serif";
    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    /// <summary>A large figure's panels come at both widths, since its text would be too small on a phone.</summary>
    public static Drawing Draw(string name, Figure figure, string jobTitle, bool isLarge)
    {
        List<Panel> PanelsAt(double width, string size) =>
        [
            .. figure.Panels.Select((chart, i) =>
                new Panel(chart.Title, size, width, chart.HeightAt(width), Draw(chart, width, $"{name}-{size}-{i}-"))),
        ];

        var usual = PanelsAt(Chart.UsualWidth, "usual");
        var large = isLarge ? PanelsAt(Chart.LargeWidth, "large") : [];
        var inline = usual.Concat(large).Select(panel => new Html(Root(
            panel.Width,
            panel.Height,
            new XAttribute("class", panel.Size),
            new XAttribute("aria-label", Html.Printable(panel.Title)),
            panel.Parts)));
        return new(figure.Title, figure.Caption, [.. inline], Document(figure, isLarge ? large : usual, jobTitle))
        {
            IsLarge = isLarge,
        };
    }

    private static string Document(Figure figure, List<Panel> panels, string jobTitle)
    {
        var width = panels.FirstOrDefault()?.Width ?? Chart.UsualWidth;
        var caption = Html.Printable(figure.Caption);
        var parts = new List<XElement>();
        var height = 0.0;
        foreach (var panel in panels)
        {
            var shift = new XAttribute("transform", FormattableString.Invariant($"translate(0,{height})"));
            parts.Add(new(Space + "g", shift, panel.Parts));
            height += panel.Height;
        }

        if (parts.Count == 0)
        {
            foreach (Match line in Lines().Matches($"{figure.Title}: not drawn. {caption}"))
            {
                height += 22;
                XAttribute[] place = [new("x", 12), new("y", height), new("font-size", Chart.FontSize)];
                parts.Add(new(Space + "text", place, Html.Printable(line.Value.Trim())));
            }

            height += 14;
        }

        XAttribute[] ground = [new("width", width), new("height", height), new("fill", "white")];
        return Root(
            width,
            height,
            new XElement(Space + "title", Html.Printable($"{figure.Title}: {jobTitle}")),
            new XElement(Space + "desc", caption),
            new XElement(Space + "rect", ground),
            parts);
    }

    private static string Root(double width, double height, params object[] content) => new XElement(
        Space + "svg",
        new XAttribute("width", width),
        new XAttribute("height", height),
        new XAttribute("viewBox", FormattableString.Invariant($"0 0 {width} {height}")),
        new XAttribute("font-family", Fonts),
        new XAttribute("role", "img"),
        content).ToString(SaveOptions.DisableFormatting);

    /// <summary>OxyPlot's drawing, with styles turned into attributes and with ids that are unique on a page.</summary>
    private static List<XElement> Draw(Chart chart, double width, string prefix)
    {
        var model = chart.ToModel(width);
        var markup =
            SvgExporter.ExportToString(model, width, chart.HeightAt(width), isDocument: false, new TextWidths());
        var root = XElement.Parse(markup);
        foreach (var element in root.Descendants())
        {
            var rules = ((string?)element.Attribute("style") ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries);
            foreach (var rule in rules.Select(rule => rule.Split(':', 2)))
            {
                element.SetAttributeValue(rule[0].Trim(), rule[1].Trim());
            }
            element.SetAttributeValue("style", null);
            element.SetAttributeValue("font-family", null);
            element.SetAttributeValue("id", element.Attribute("id") is { } id ? prefix + id.Value : null);
            element.SetAttributeValue("clip-path", element.Attribute("clip-path")?.Value.Replace("#", $"#{prefix}"));
        }
        return [.. root.Elements()];
    }

    [GeneratedRegex(@".{1,56}(\s+|$)")]
    private static partial Regex Lines();

    private sealed record Panel(string Title, string Size, double Width, double Height, List<XElement> Parts);
}
