using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Lifebound.Api.Platform;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>Words faults of JSON syntax and type for the person who wrote the body.</summary>
internal static class JsonSyntax
{
    public static string Explain(ReadOnlySpan<byte> json, JsonException error, bool atDeepest, int nesting)
    {
        if (json.Trim(" \t\r\n"u8).IsEmpty)
        {
            return "The body is empty. Send a JSON object; /swagger has examples.";
        }

        var start = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            start += json[start..].IndexOf((byte)'\n') + 1;
        }

        var offset = (int)Math.Min(json.Length, start + (error.BytePositionInLine ?? 0));
        var place = $"line {error.LineNumber + 1}, column {Encoding.UTF8.GetCharCount(json[start..offset]) + 1}";
        var rest = Encoding.UTF8.GetString(json[offset..Math.Min(json.Length, offset + 20)])
            .ReplaceLineEndings(" ")
            .TrimEnd('\uFFFD');
        var before = json[..offset].TrimEnd(" \t\r\n"u8);
        var remedy = rest switch
        {
            "" => "It ends too soon: close every quote, bracket and brace.",
            ['[' or '{', ..] when atDeepest =>
                $"It is nested more than {nesting} deep ({Limits.Setting(nameof(Limits.Nesting))}).",
            [']' or '}', ..] when before is [.., (byte)','] => "Remove the comma before the closing bracket.",
            ['N', 'a' or 'A', ..] or ['I', 'n', 'f', ..] =>
                "JSON has no NaN, NA or Infinity. Leave out a value that is missing or open.",
            ['\'' or '“' or '”' or '‘', ..] => "Names and text take straight double quotes.",
            ['/' or '#', ..] => "JSON has no comments. Remove it.",
            ['@', ..] when offset == 0 => "This looks like a file name; with curl, use --data-binary @file.",
            ['.', ..] => "A number needs a digit on each side of its point, as in 0.5.",
            ['\u00A0' or '\u200B' or '\uFEFF', ..] =>
                "There is an invisible character here. Replace it with a plain space.",
            _ when before.IsEmpty => "Send a JSON object. To read a data file, post it to /v1/samples/import.",
            _ => "Check the commas, quotes and brackets there.",
        };
        var shown = rest.Length > 0 ? $", at {Spelling.Quote(rest)}" : "";
        return $"The body is not valid JSON at {place}{shown}. {remedy}";
    }

    public static string WrongType(ref Utf8JsonReader reader, JsonTypeInfo expected)
    {
        var isNumber = expected.Type == typeof(double) || expected.Type == typeof(int) || expected.Type == typeof(long);
        var wanted = expected.Kind switch
        {
            JsonTypeInfoKind.Enumerable => "a list",
            JsonTypeInfoKind.Dictionary => "an object of names and values",
            JsonTypeInfoKind.Object => "an object",
            _ when expected.Type == typeof(double) => "a number",
            _ when isNumber => "a whole number",
            _ when expected.Type == typeof(Condition) => "a number or text in quotes",
            _ when expected.Type == typeof(bool) => "true or false",
            _ => "text in quotes",
        };
        var found = reader.TokenType switch
        {
            JsonTokenType.StartArray => "a list",
            JsonTokenType.StartObject => "an object",
            JsonTokenType.String => $"the text \"{Literal(ref reader)}\"",
            _ => Literal(ref reader),
        };
        var remedy = reader.TokenType switch
        {
            JsonTokenType.Null when reader.CurrentDepth > 0 => " Leave out a value that is missing.",
            _ when expected.Kind == JsonTypeInfoKind.Object =>
                $" Its fields are: {string.Join(", ", expected.Properties.Select(each => each.Name))}.",
            JsonTokenType.String when isNumber
                && double.TryParse(reader.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsFinite(value) => " Remove the quotes.",
            JsonTokenType.String when isNumber && reader.ValueSpan.SequenceEqual("NA"u8) =>
                " Leave out a value that is missing.",
            JsonTokenType.String when isNumber => " Write digits with a decimal point, and no quotes or units.",
            JsonTokenType.StartArray => " Remove the brackets.",
            _ => "",
        };
        return $"Expected {wanted}, but found {found}.{remedy}";
    }

    /// <summary>The current token as it was written, cut short.</summary>
    public static string Literal(ref Utf8JsonReader reader) =>
        Spelling.Shorten(Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(reader.ValueSpan.Length, 400)]));
}
