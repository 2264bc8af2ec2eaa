using System.Text.RegularExpressions;
using System.Xml.Linq;
using Lifebound.Api.Reports.Pages;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Writes figures as SVG that has no style sheet and no script, and so passes the strictest content policy.</summary>
internal static partial class Svg
{
    public const string Policy = "default-src 'none'; frame-ancestors 'self'";

    private const string Fonts = "Helvetica, Arial, sans-serif";
    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    /// <summary>Each panel by itself, for a page.</summary>
    public static IEnumerable<Html> Inline(string name, Figure figure) => figure.Panels.Select((panel, i) =>
        new Html(Root(panel.Height, new XAttribute("aria-label", panel.Title), Draw(panel, $"{name}-{i}-"))
            .ToString(SaveOptions.DisableFormatting)));

    /// <summary>A file with the panels one above the other, or with the reason why there are none.</summary>
    public static string Document(string name, Figure figure, string jobTitle)
    {
        var (parts, height) = (new List<XElement>(), 0.0);
        foreach (var (i, panel) in figure.Panels.Index())
        {
            parts.Add(new(Space + "g", new XAttribute("transform", FormattableString.Invariant($"translate(0,{height})")),
                Draw(panel, $"{name}-{i}-")));
            height += panel.Height;
        }
        if (parts.Count == 0)
        {
            foreach (var line in Lines().Matches($"{figure.Title}: not drawn. {figure.Caption}").Select(match => match.Value.Trim()))
            {
                parts.Add(new(Space + "text", new XAttribute("x", 12), new XAttribute("y", height += 22),
                    new XAttribute("font-size", Chart.FontSize), line));
            }
            height += 14;
        }
        return Root(
            height,
            new XElement(Space + "title", Html.Printable($"{figure.Title}: {jobTitle}")),
            new XElement(Space + "desc", figure.Caption),
            new XElement(Space + "rect", new XAttribute("width", Chart.Width), new XAttribute("height", height), new XAttribute("fill", "white")),
            parts).ToString(SaveOptions.DisableFormatting);
    }

    private static XElement Root(double height, params object[] content) => new(
        Space + "svg",
        new XAttribute("width", Chart.Width),
        new XAttribute("height", height),
        new XAttribute("viewBox", FormattableString.Invariant($"0 0 {Chart.Width} {height}")),
        new XAttribute("font-family", Fonts),
        new XAttribute("role", "img"),
        content);

    /// <summary>OxyPlot's drawing, with styles turned into attributes and with ids that are unique on a page.</summary>
    private static List<XElement> Draw(Chart panel, string prefix)
    {
        var root = XElement.Parse(SvgExporter.ExportToString(panel.ToModel(), Chart.Width, panel.Height, isDocument: false, new TextWidths()));
        foreach (var element in root.Descendants())
        {
            foreach (var rule in ((string?)element.Attribute("style") ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries)
                .Select(rule => rule.Split(':', 2)))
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
}
