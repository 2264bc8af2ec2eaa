using System.Text.RegularExpressions;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Tells from the first lines of a file what parts its cells. A comma or a space may instead be part of a number.
/// </summary>
internal static partial class SeparatorGuess
{
    private const int MostLines = 200;
    private const int LongestLine = 2000;

    public static Separator From(string text)
    {
        var lines = FirstLines(text);
        var numeric = lines.FindAll(line => line.Bare.AsSpan().ContainsAnyInRange('0', '9'));
        foreach (var separator in (Separator[])[Separator.Tab, Separator.Semicolon, Separator.Pipe, Separator.Comma])
        {
            var mark = DelimitedText.MarkOf(separator);
            var header = lines.FindIndex(line => IsHeader(line.Text, mark));
            if (header >= 0
                && lines.Skip(header + 1).Take(3).Any(line => line.Bare.Contains(mark))
                && (separator != Separator.Comma || !IsNameWithUnit(lines[header].Text)))
            {
                return separator;
            }

            if (separator != Separator.Comma && 2 * numeric.Count(line => line.Bare.Contains(mark)) > numeric.Count)
            {
                return separator;
            }
        }

        // What is left is a single column, or cells parted by commas or spaces. Titles say nothing about which.
        // "Test 1" is a title too, unless the rows start with a code as well.
        var areCoded = 2 * numeric.Count(line => char.IsLetter(line.Bare[0])) > numeric.Count;
        var start = lines.FindIndex(line =>
            StartsAsData().IsMatch(line.Text) && (areCoded || !char.IsLetter(line.Bare[0])));
        var data = start < 0 ? numeric : lines[start..].FindAll(line => StartsAsData().IsMatch(line.Text));
        var above = start > 0 ? lines[start - 1].Text : null;
        if (!data.Exists(line => line.Bare.Contains(',') || line.Bare.Contains(' ')))
        {
            return Separator.None;
        }

        if (data.TrueForAll(line => DelimitedText.Unquote(line.Text).IsNumeric)
            && AsOneNumberEach(data, above) is { } single)
        {
            return single;
        }

        var spaced = data.Count(line => Gap().IsMatch(line.Bare));
        var listed = data.Count(line =>
            line.Bare.Split(' ').Any(token => token.Contains(',') && !Numeral.Read(token).IsNumber));
        return data.Exists(line => line.Bare.Contains(',')) && (2 * listed >= data.Count || 2 * spaced <= data.Count)
            ? Separator.Comma
            : Separator.Space;
    }

    /// <summary>
    /// Each line could be one number, as 12,5 and 1 250 could. Null where it is more likely a list of several.
    /// </summary>
    private static Separator? AsOneNumberEach(List<Line> data, string? above)
    {
        var mark = data.Exists(line => line.Bare.Contains(',')) ? ',' : ' ';
        if (mark == ' ' && !data.Exists(line => DigitGap().IsMatch(line.Bare)))
        {
            return Separator.None;
        }

        // As in 135,340,277: far more often three values than one.
        if (data[0].Bare.Count(mark) > 1
            && data.SkipLast(1).All(line => line.Bare.Count(mark) > 1)
            && !data.Exists(line => line.Bare.Contains('.')))
        {
            return null;
        }

        // One name above the lines speaks for one column, but a title may stand above times with their status.
        var isOneName =
            above is not null
            && (mark == ','
                    ? !above.Contains(',') || IsNameWithUnit(above)
                    : DelimitedText.SplitAtSpaces(above).Count() == 1);
        var endsInFlags =
            data.TrueForAll(line => line.Bare is [.., ',', '0' or '1']) && data.Exists(line => line.Bare[^1] == '1');
        if ((isOneName && !endsInFlags)
            || data.Exists(line => LeadingZero().IsMatch(line.Bare) || !line.Bare.Contains(mark)))
        {
            return Separator.None;
        }

        if (mark == ' ' || data.Count == 1 || (above is null ? endsInFlags : !isOneName))
        {
            return null;
        }

        return data.TrueForAll(line => line.Bare.StartsWith("0,", StringComparison.Ordinal))
            ? Separator.None
            : throw OneOrTwo(data[0]);
    }

    private static UnreadableFileException OneOrTwo(Line line) =>
        ImportLog
            .Refuse(
                line.Number,
                $"Row {line.Number}, column 1: {Spelling.Quote(line.Text)} could be one number or two cells, "
                    + "and no header tells which. "
                    + "Give separator=none for one number, or separator=comma with the columns, as in time=1&count=2.")
            .Asking(
                $"Is {Spelling.Quote(line.Text)} one number or two cells?",
                null,
                ImportChoice.Of("One number, with a decimal comma", "separator", "none"),
                ImportChoice.Of("Two cells", "separator", "comma"));

    private static bool IsHeader(string line, char mark) =>
        line.Split(mark).Select(cell => DelimitedText.Unquote(cell)).ToList() is { Count: > 1 } cells
        && !cells.Exists(cell => cell.IsNumeric)
        && cells.Exists(cell => ColumnNames.IsKnown(cell.Text));

    /// <summary>As "Time, h" and "Life (hours, corrected)" are: one name, although it holds a comma.</summary>
    private static bool IsNameWithUnit(string line) =>
        line.Split(',') is [var name, var rest]
        && (name.Count(c => c is '(' or '[') > name.Count(c => c is ')' or ']')
            || (name is ['"', .., not '"'])
            || (rest is [' ', ..] && ColumnNames.IsUnit(rest) && ColumnNames.IsKnown(name)));

    private static List<Line> FirstLines(string text)
    {
        var (lines, number) = (new List<Line>(), 0);
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            number++;
            var line = whole.Trim();
            if (!line.IsEmpty && line is not ['#', ' ' or '#', ..])
            {
                var kept = line[..Math.Min(line.Length, LongestLine)].ToString();
                lines.Add(
                    new Line(
                        number,
                        kept,
                        Quoted().Replace(kept, match => match.Value.Any(char.IsAsciiDigit) ? "1" : "x")));
            }

            if (lines.Count == MostLines)
            {
                break;
            }
        }

        return lines;
    }

    /// <param name="Bare">The line with each quoted cell cut down to one character.</param>
    private sealed record Line(int Number, string Text, string Bare);

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>A number, perhaps after a short code such as a status or a serial number.</summary>
    [GeneratedRegex("""^(?:"?\w[\w-]{0,11}"?(?:, *| +)(?=\S+$|\S+[, ]+\S+$)|,+)?["'>+−-]*[.,]?[0-9]""")]
    private static partial Regex StartsAsData();

    [GeneratedRegex("[^, ] +[^, ]")]
    private static partial Regex Gap();

    [GeneratedRegex("[0-9] +[0-9]")]
    private static partial Regex DigitGap();

    [GeneratedRegex("[0-9][, ]0[0-9]")]
    private static partial Regex LeadingZero();
}
