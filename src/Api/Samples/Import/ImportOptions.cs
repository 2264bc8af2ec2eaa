using System.Text;
using Lifebound.Domain;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

internal enum Separator
{
    Tab,
    Semicolon,
    Pipe,
    Comma,
    Space,
    None,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>How dates are written: the order of day, month and year, or as Excel's count of days.</summary>
internal enum DateStyle
{
    Dmy,
    Mdy,
    Ymd,
    Excel,
}

/// <summary>What a cell of a warranty returns table counts.</summary>
internal enum ReturnsStyle
{
    Own,
    Cumulative,
}

/// <summary>The caller's options, which override what would be guessed from the file.</summary>
internal sealed class ImportOptions
{
    private const string Column = "its name, number or letter";
    private const string ColumnOrNone = $"{Column}, or `none`";
    private const int LongestUnit = 40;

    /// <summary>Each option's name and meaning.</summary>
    public static IReadOnlyList<(string Name, string Description)> All { get; } =
    [
        ("time", $"The column of times: {Column}. `all` reads every cell as a time."),
        ("status", $"The column that tells failures from suspensions: {Column}. `none` reads every row as a failure."),
        (
            "failure",
            "The status value that means a failure, or several with commas between. "
                + "Any other value means a suspension, except Left and Interval."),
        ("count", $"The column with the number of units in each row: {ColumnOrNone}."),
        ("from", $"The column with the time last seen working: {ColumnOrNone}."),
        ("to", $"The column with the time first seen failed: {ColumnOrNone}."),
        ("group", $"The column that names separate tests: {ColumnOrNone}."),
        ("removals", $"The column with the units withdrawn at each failure of a progressive test: {ColumnOrNone}."),
        ("at", "The columns of stresses and groups, with commas between. They become each record's conditions."),
        ("mode", $"The column of failure modes: {Column}."),
        ("entry", $"The column with the age at which a unit came under observation: {ColumnOrNone}."),
        ("until", $"The column with the age to which a unit would have been watched: {Column}."),
        ("start", $"The column of in-service dates: {ColumnOrNone}."),
        ("end", $"The column of failure dates: {ColumnOrNone}."),
        (
            "asOf",
            "The date up to which failures are known, as in `2026-12-01`; or a column of the dates on which units were "
                + "last seen working; or both, as in `Retired,2026-12-01`."),
        ("dates", "How dates are written: day first, month first, year first, or as Excel's count of days."),
        ("failures", $"A list of failure times or, beside a column of times, numbers of failures: {ColumnOrNone}."),
        ("suspensions", $"The same for suspensions: {ColumnOrNone}."),
        ("tested", $"The column with the units checked once at each time, of which `count` had failed: {Column}."),
        ("shipped", $"The column of a warranty returns table with the units shipped: {ColumnOrNone}."),
        ("returns", "What a cell of a warranty returns table holds: its period's own returns, or all so far."),
        ("ignore", "Columns to leave out without a warning, with commas between."),
        ("timeUnit", "The unit of the times, such as `hours`, where the header does not give it."),
        ("sheet", "The sheet of a workbook: its name or number."),
        ("header", "The number of the row with the column names, or `none`."),
        ("skip", "Rows to leave out, as in `7,12-15`."),
        ("separator", "What parts the cells of a text file."),
        ("decimal", "The decimal mark of numbers written as text."),
        ("encoding", "The character encoding of a text file, such as `windows-1250` or `shift_jis`."),
    ];

    /// <summary>What was given for each role that takes one column.</summary>
    public Dictionary<Role, string> Columns { get; } = [];

    /// <summary>What was given for the roles that take several columns.</summary>
    public List<(Role Role, string Names)> ColumnLists { get; } = [];

    public string? Failure { get; private set; }

    public string? Sheet { get; private set; }

    /// <summary>0 for a file with no header.</summary>
    public int? Header { get; private set; }

    public Separator? Separator { get; private set; }

    public DecimalMark? Decimal { get; private set; }

    public Encoding? Encoding { get; private set; }

    public DateTime? AsOf { get; private set; }

    public DateStyle? Dates { get; private set; }

    public ReturnsStyle? Returns { get; private set; }

    public string? TimeUnit { get; private set; }

    public bool ReadsEveryCell => Columns.GetValueOrDefault(Role.Time) == "all";

    private List<(int First, int Last)> Skipped { get; } = [];

    /// <summary>Whether the caller named a column for the role, or said that there is none.</summary>
    public bool Settles(Role role) => Columns.ContainsKey(role);

    public bool Skips(int row) => Skipped.Count > 0 && Skipped.Exists(range => range.First <= row && row <= range.Last);

    /// <param name="faults">Told of each option that is unknown, repeated or malformed.</param>
    public static ImportOptions Read(IEnumerable<(string Name, string Value)> given, FaultList faults)
    {
        var options = new ImportOptions();
        var seen = new HashSet<string>();
        foreach (var (spelling, value) in given)
        {
            var name = All.FirstOrDefault(each => each.Name.Equals(spelling, StringComparison.OrdinalIgnoreCase)).Name;
            if (name is null && value.Length > 0)
            {
                var known = All.Select(option => option.Name);
                faults.Add(
                    FaultList.Member("", spelling),
                    Spelling.Unknown(spelling, "an option of this route", known));
            }
            else if (name is not (null or "at" or "ignore") && !seen.Add(name))
            {
                faults.Add($"/{name}", $"The option {Spelling.Quote(name)} is given twice. Keep one.");
            }
            else if ((value.Length > 0 || name == "failure") && options.Set(name!, value) is { } fault)
            {
                faults.Add($"/{name}", fault);
            }
        }

        return options;
    }

    /// <returns>What is wrong with the value; null if it was taken.</returns>
    private string? Set(string name, string value)
    {
        switch (name)
        {
            case "failure":
                Failure = value;
                return null;
            case "sheet":
                Sheet = value;
                return null;
            case "timeUnit":
                TimeUnit = value.Trim();
                return TimeUnit.Length is > 0 and <= LongestUnit
                    ? null
                    : $"Give a unit of 1 to {LongestUnit} characters, such as hours.";
            case "header":
                Header =
                    value == "none" ? 0
                    : int.TryParse(value, out var row) ? row
                    : -1;
                return Header >= 0
                    ? null
                    : $"{Spelling.Quote(value)} is not a row. Give its number, counting from 1, or none.";
            case "skip":
                return SetSkipped(value);
            case "separator":
                return Choose<Separator>(NameOfMark(value), "a separator", choice => Separator = choice);
            case "decimal":
                return Choose<DecimalMark>(NameOfMark(value), "a decimal mark", choice => Decimal = choice);
            case "dates":
                return Choose<DateStyle>(value, "a way to write dates", choice => Dates = choice);
            case "returns":
                return Choose<ReturnsStyle>(value, "a way to count returns", choice => Returns = choice);
            case "encoding":
                Encoding = TextDecoding.Find(value);
                return Encoding is not null
                    ? null
                    : $"{Spelling.Quote(value)} is not an encoding. "
                        + "Give a name such as utf-8, windows-1250 or shift_jis.";
            case "asOf" when value.Split(',', 2) is [var column, var day]
                && !DateText.Read(value.Trim()).IsDate
                && DateText.Read(day.Trim()).IsDate:
                Columns[Role.AsOf] = column.Trim();
                return SetAsOf(DateText.Read(day.Trim()), day);
            case "asOf" when value.Count(char.IsAsciiDigit) >= 4:
                return SetAsOf(DateText.Read(value.Trim()), value);
            case "at" or "ignore":
                ColumnLists.Add((Enum.Parse<Role>(name, ignoreCase: true), value.Trim()));
                return null;
            default:
                Columns[Enum.Parse<Role>(name, ignoreCase: true)] = value.Trim();
                return null;
        }
    }

    private string? SetAsOf(DateText date, string value)
    {
        // A month means all of it.
        AsOf = date.IsMonth ? date.Sure?.AddDays(1 - date.Sure.Value.Day).AddMonths(1).AddDays(-1) : date.Sure;
        return AsOf is null ? $"{Spelling.Quote(value)} is not plainly a date. Write it as in 2026-12-01." : null;
    }

    private string? SetSkipped(string value)
    {
        foreach (var ends in value.Split(',', 1000).Select(range => range.Split('-')))
        {
            if (ends.Length > 2
                || !int.TryParse(ends[0], out var first)
                || !int.TryParse(ends[^1], out var last)
                || last < first)
            {
                return $"{Spelling.Quote(value)} is not a list of rows. Write it as in 7,12-15.";
            }

            Skipped.Add((first, last));
        }

        return null;
    }

    private static string? Choose<T>(string value, string what, Action<T> set)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => choice.Name());
        if (!choices.TryGetValue(value, out var chosen))
        {
            return Spelling.Unknown(value, what, choices.Keys);
        }

        set(chosen);
        return null;
    }

    private static string NameOfMark(string value) =>
        value switch
        {
            "," => "comma",
            ";" => "semicolon",
            "\t" => "tab",
            "|" => "pipe",
            " " => "space",
            "." => "point",
            _ => value,
        };
}
