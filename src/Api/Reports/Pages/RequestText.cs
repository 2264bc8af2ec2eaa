using System.Text.Json;
using Lifebound.Api.Reports.Text;

namespace Lifebound.Api.Reports.Pages;

/// <summary>
/// A stored request, laid out for a page. Numbers and strings stay as they were sent, so the text can be posted again.
/// </summary>
internal static class RequestText
{
    /// <summary>A longer request would fill dozens of pages, so its lists and strings are cut short.</summary>
    public const int MostBytes = 64 << 10;

    private const int Width = 100, MostItems = 10, MostCharacters = 500;

    public static string Of(ReadOnlyMemory<byte> request)
    {
        using var document = JsonDocument.Parse(request);
        return Write(document.RootElement, "", request.Length > MostBytes);
    }

    private static string Write(JsonElement value, string indent, bool cuts)
    {
        var inner = indent + "  ";
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                var fields = value.EnumerateObject()
                    .Select(each => $"\"{JsonEncodedText.Encode(each.Name)}\": {Write(each.Value, inner, cuts)}");
                return Enclose('{', [.. fields], '}', indent);
            case JsonValueKind.Array:
                List<string> items = [.. value.EnumerateArray().Take(cuts ? MostItems : int.MaxValue)
                    .Select(item => Write(item, inner, cuts))];
                items.AddRange(value.GetArrayLength() > items.Count
                    ? [$"… {Digits.Count(value.GetArrayLength() - items.Count)} more"]
                    : []);
                return items.Count > 0 && value[0].ValueKind != JsonValueKind.Object
                    ? $"[{string.Join(", ", items)}]"
                    : Enclose('[', items, ']', indent);
            default:
                var text = value.GetRawText();
                return cuts ? Words.Cut(text, MostCharacters) : text;
        }
    }

    private static string Enclose(char open, List<string> items, char close, string indent) =>
        indent.Length + items.Sum(item => item.Length + 2) < Width && (indent.Length > 0 || items.Count == 0)
            ? $"{open}{string.Join(", ", items)}{close}"
            : $"{open}\n{indent}  {string.Join($",\n{indent}  ", items)}\n{indent}{close}";
}
