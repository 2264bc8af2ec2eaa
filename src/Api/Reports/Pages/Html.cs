using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lifebound.Api.Reports.Pages;

/// <summary>
/// Markup. In <c>Html.Of($"…")</c> every hole is escaped unless it is itself markup, so text cannot turn into markup by
/// oversight.
/// </summary>
internal readonly record struct Html(string? Markup)
{
    public static Html None => default;

    public static Html Of(Template template) => new(template.Text.ToString());

    /// <summary>
    /// The text without the characters that XML forbids, and without the controls that would reorder what follows it.
    /// </summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        (Rune.IsControl(rune) && rune.Value is not ('\n' or '\r' or '\t'))
            || rune.Value is 0xFFFE or 0xFFFF or 0x202D or 0x202E
            ? Rune.ReplacementChar
            : rune));

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(Html part) => Text.Append(part.Markup);

        public void AppendFormatted(IEnumerable<Html> parts) => Text.AppendJoin("", parts.Select(part => part.Markup));

        public void AppendFormatted(long number) => Text.Append(number.ToString(CultureInfo.InvariantCulture));

        public void AppendFormatted(string? text) =>
            Text.Append(Printable(text ?? "").Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")
                .Replace("\"", "&quot;"));
    }
}
