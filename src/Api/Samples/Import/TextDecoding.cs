using System.Text;
using System.Text.Unicode;
using Lifebound.Api.Wire;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Turns the bytes of a text file into lines of text.</summary>
internal static class TextDecoding
{
    /// <summary>The encoding with this name or code page number; null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        var pages = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(
                name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                out var page)
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static (string Text, string Encoding) Decode(ReadOnlySpan<byte> file, Encoding? told, ImportLog log)
    {
        var (encoding, mark) =
            UnicodeText.Detect(file) is { } found && (found.MarkLength > 0 || told is null) ? found : (told, 0);
        var isAssumed = encoding is null && !Utf8.IsValid(file);
        encoding ??= isAssumed ? Find("windows-1252")! : Encoding.UTF8;
        var text = encoding.GetString(file[mark..]).TrimEnd('\0');
        if (text.AsSpan().ContainsAnyInRange('\0', '\b') || text.StartsWith("%PDF", StringComparison.Ordinal))
        {
            throw ImportLog.Refuse(
                null,
                "The file is neither text nor an Excel workbook. Save the data as CSV or xlsx, "
                    + "and send it uncompressed.");
        }

        if (isAssumed)
        {
            log.Warn(
                WarningCodes.AssumedEncoding,
                "The file is not UTF-8, and was read as windows-1252. If its names look wrong, give encoding=.");
        }

        return (text.ReplaceLineEndings("\n"), encoding.WebName);
    }
}
