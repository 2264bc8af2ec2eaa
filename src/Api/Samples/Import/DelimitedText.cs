using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Lifebound.Api.Platform;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;
using nietras.SeparatedValues;

namespace Lifebound.Api.Samples.Import;

/// <summary>Splits text into rows and cells.</summary>
internal static partial class DelimitedText
{
    /// <summary>
    /// Stands for a quote that is an inch or ditto mark, which would otherwise swallow the rows after it.
    /// </summary>
    private const char StrayQuote = '″';

    /// <summary>Within what Sep buffers.</summary>
    private const int LongestRow = 8_000_000;

    public static Table Open(ReadOnlySpan<byte> file, ImportOptions options, int mostCells, ImportLog log)
    {
        var (text, encoding) = TextDecoding.Decode(file, options.Encoding, log);
        var separator = options.Separator;
        if (SeparatorHint().Match(text) is { Success: true } hint)
        {
            separator ??= Enum.GetValues<Separator>().First(each => MarkOf(each) == hint.Groups[1].Value[0]);
            text = text[hint.Length..];
        }
        else if (text.AsSpan().Trim() is ['[', .. var inner, ']'] && !inner.ContainsAny("[]{"))
        {
            text = text.Replace('[', ' ').Replace(']', ' ');
        }
        else if (text.AsSpan().TrimStart() is ['{' or '<', ..] or ['[', '{' or '[', ..])
        {
            throw ImportLog.Refuse(
                null,
                "The file looks like JSON, XML or HTML. Save the data as CSV or xlsx; "
                    + "a JSON sample goes straight into a request.");
        }

        separator ??= SeparatorGuess.From(text);
        var rows = separator is Separator.Space or Separator.None
            ? SplitLines(text, separator.Value, mostCells)
            : SplitCells(WithoutStrayQuotes(text, MarkOf(separator.Value), log), MarkOf(separator.Value), mostCells);
        return new Table(rows) { Encoding = encoding, Separator = separator };
    }

    public static char MarkOf(Separator separator) =>
        separator switch
        {
            Separator.Tab => '\t',
            Separator.Semicolon => ';',
            Separator.Pipe => '|',
            Separator.Comma => ',',
            _ => ' ',
        };

    public static Cell Unquote(ReadOnlySpan<char> cell) =>
        cell.Trim() is ['"', .. var inner, '"'] ? Cell.Of(inner.ToString().Replace("\"\"", "\"")) : Cell.Of(cell);

    /// <summary>
    /// A unit in brackets and a lone + stay with what they follow. Names of several words are set apart by wider gaps.
    /// </summary>
    public static IEnumerable<Cell> SplitAtSpaces(string line)
    {
        var text = line.Trim();
        var hasDigits = text.AsSpan().ContainsAnyInRange('0', '9');
        if (!hasDigits
            && (text.Contains("  ", StringComparison.Ordinal)
                || ColumnNames.LikenessOf(ColumnNames.Key(text), Role.Time) == Likeness.Exact))
        {
            return text.Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(name => Unquote(name));
        }

        return Tokens(text);

        static IEnumerable<Cell> Tokens(string text)
        {
            for (var token = Token().Match(text); token.Success; token = token.NextMatch())
            {
                yield return Unquote(token.ValueSpan);
            }
        }
    }

    private static IEnumerable<Row> SplitLines(string text, Separator separator, int mostCells)
    {
        for (var (number, start) = (1, 0); start < text.Length; number++)
        {
            var end = text.IndexOf('\n', start) is >= 0 and var next ? next : text.Length;
            var line = end - start <= LongestRow ? text[start..end] : throw TooLong(number);
            start = end + 1;
            Cell[] cells =
                line.Length == 0 ? []
                : separator == Separator.None ? [Unquote(line)]
                : [.. SplitAtSpaces(line).Take(mostCells + 1)];
            if (Row.Of(number, cells.Length <= mostCells ? cells : throw TooWide(number, mostCells)) is { } row)
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<Row> SplitCells(string text, char mark, int mostCells)
    {
        using var reader = Sep.New(mark)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .FromText(text);
        var cells = new List<Cell>();

        // Lines are counted here, since Sep gives the first row of a file with no header the number of the second.
        for (var line = 1; reader.MoveNext(); line += 1 + reader.Current.Span.Count('\n'))
        {
            if (CurrentRow(reader, line, cells, mostCells) is { } row)
            {
                yield return row;
            }
        }
    }

    private static Row? CurrentRow(SepReader reader, int line, List<Cell> cells, int mostCells)
    {
        var row = reader.Current;
        if (row.ColCount > mostCells)
        {
            throw TooWide(line, mostCells);
        }

        cells.Clear();
        for (var i = 0; i < row.ColCount; i++)
        {
            cells.Add(Unquote(row[i].Span));
        }

        return Row.Of(line, CollectionsMarshal.AsSpan(cells));
    }

    /// <summary>
    /// A quote opens a cell only at its start, and closes it only at its end; Sep takes any quote for either.
    /// </summary>
    private static string WithoutStrayQuotes(string text, char mark, ImportLog log)
    {
        char[]? mended = null;
        var (line, rowStart, warned) = (1, 0, false);
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == '\n')
            {
                (line, rowStart) = (line + 1, at);
            }
            else if (at - rowStart > LongestRow)
            {
                throw TooLong(line);
            }
            else if (text[at] == '"')
            {
                var opens =
                    text.AsSpan(0, at).TrimEnd(' ') is var before
                    && (before.IsEmpty || before[^1] == mark || before[^1] == '\n');
                if ((opens ? ClosingQuote(text, at, mark) : null) is not { } close)
                {
                    (mended ??= text.ToCharArray())[at] = StrayQuote;
                    continue;
                }

                var inner = text.AsSpan(at, close - at);
                if (!warned && inner.Contains('\n') && inner.Contains(mark))
                {
                    warned = true;
                    log.Warn(
                        WarningCodes.QuotedLines,
                        $"A quoted cell that starts in row {line} runs over several lines: "
                            + $"{Spelling.Quote(inner[1..].ToString())}. "
                            + "If those are rows of data, remove the quotes.");
                }

                (line, at) = (line + inner.Count('\n'), close);
            }
        }

        return mended is null ? text : new string(mended);
    }

    private static int? ClosingQuote(string text, int open, char mark)
    {
        const int LongestCell = 32_767;
        var cell = text.AsSpan(open + 1, Math.Min(LongestCell, text.Length - open - 1));
        for (var at = 0; cell[at..].IndexOf('"') is >= 0 and var next; at += 2)
        {
            at += next;
            if (cell[(at + 1)..] is not ['"', ..])
            {
                var after = text.AsSpan(open + at + 2).TrimStart(' ');
                return after.IsEmpty || after[0] == mark || after[0] == '\n' ? open + 1 + at : null;
            }
        }

        return null;
    }

    private static UnreadableFileException TooLong(int row) =>
        ImportLog.Refuse(
            row,
            $"Row {row} is longer than {LongestRow} characters. Put each value on a line of its own.");

    private static UnreadableFileException TooWide(int row, int mostCells) =>
        ImportLog.Refuse(
            row,
            $"Row {row} has more than {mostCells} cells. Send fewer values, "
                + $"or have {Limits.Setting(nameof(Limits.Observations))} raised.");

    // Excel's own way to name the separator.
    [GeneratedRegex("""^"?sep=([,;\t|])"?[ ,;\t]*(?=\n)""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorHint();

    [GeneratedRegex("""(?:"[^"]{0,200}"|[^ \t]+)(?: (?:\([^)]{0,40}\)|\[[^\]]{0,40}\]|\+(?![^ \t])))?""")]
    private static partial Regex Token();
}
