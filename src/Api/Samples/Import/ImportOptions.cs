using System.Text;
using Lifebound.Api.Wire;
using Lifebound.Domain;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>What a column holds.</summary>
internal enum Role
{
    Time,
    Status,
    Count,
    From,
    To,
    Group,
    Removals,
}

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

/// <summary>The query options, which override what would be guessed from the file.</summary>
internal sealed class ImportOptions
{
    private const string Column = "its name, number or letter";

    /// <summary>Each option's name and meaning.</summary>
    public static IReadOnlyList<(string Name, string Description)> All { get; } =
    [
        ("time", $"The column of times: {Column}. `all` reads every cell as a time."),
        ("status", $"The column that tells failures from suspensions: {Column}. `none` reads every row as a failure."),
        ("failure", "The status value that means a failure, or several with commas between. Any other value means a suspension."),
        ("count", $"The column with the number of units in each row: {Column}, or `none`."),
        ("from", $"The column with the time last seen working: {Column}, or `none`."),
        ("to", $"The column with the time first seen failed: {Column}, or `none`."),
        ("group", $"The column that names separate tests: {Column}, or `none`."),
        ("removals", $"The column with the units withdrawn at each failure of a progressive test: {Column}, or `none`."),
        ("sheet", "The sheet of a workbook: its name or number."),
        ("header", "The number of the row with the column names, or `none`."),
        ("skip", "Rows to leave out, as in `7,12-15`."),
        ("separator", "What parts the cells of a text file."),
        ("decimal", "The decimal mark of numbers written as text."),
        ("encoding", "The character encoding of a text file, such as `windows-1250` or `shift_jis`."),
    ];

    public Dictionary<Role, string> Columns { get; } = [];

    public string? Failure { get; private set; }

    public string? Sheet { get; private set; }

    /// <summary>0 for a file with no header.</summary>
    public int? Header { get; private set; }

    public Separator? Separator { get; private set; }

    public DecimalMark? Decimal { get; private set; }

    public Encoding? Encoding { get; private set; }

    public bool ReadsEveryCell => Columns.GetValueOrDefault(Role.Time) == "all";

    private List<(int First, int Last)> Skipped { get; } = [];

    public bool Skips(int row) => Skipped.Count > 0 && Skipped.Exists(range => range.First <= row && row <= range.Last);

    public static ImportOptions Read(IEnumerable<(string Name, string Value)> given)
    {
        var (options, mapping, seen) = (new ImportOptions(), new Mapping(), new HashSet<string>());
        foreach (var (name, value) in given)
        {
            if (!seen.Add(name.ToLowerInvariant()))
            {
                mapping.Fault(FaultList.Member("", name), $"The option {Spelling.Quote(name)} is given twice. Keep one.");
            }
            else if (value.Length > 0 || name == "failure")
            {
                options.Set(name.ToLowerInvariant(), value, mapping);
            }
        }

        return mapping.FaultCount == 0 ? options : throw Refusal.Of(StatusCodes.Status400BadRequest, mapping.With([]));
    }

    private void Set(string name, string value, Mapping mapping)
    {
        switch (name)
        {
            case "failure":
                Failure = value;
                break;
            case "sheet":
                Sheet = value;
                break;
            case "header" when value == "none":
                Header = 0;
                break;
            case "header" when int.TryParse(value, out var row) && row >= 0:
                Header = row;
                break;
            case "header":
                mapping.Fault("/header", $"{Spelling.Quote(value)} is not a row. Give its number, counting from 1, or none.");
                break;
            case "skip":
                SetSkipped(value, mapping);
                break;
            case "separator":
                Separator = mapping.Choice<Separator>(NameOfMark(value), "/separator", "a separator");
                break;
            case "decimal":
                Decimal = mapping.Choice<DecimalMark>(NameOfMark(value), "/decimal", "a decimal mark");
                break;
            case "encoding":
                Encoding = TextDecoding.Find(value);
                if (Encoding is null)
                {
                    mapping.Fault(
                        "/encoding", $"{Spelling.Quote(value)} is not an encoding. Give a name such as utf-8, windows-1250 or shift_jis.");
                }

                break;
            case var _ when Enum.GetValues<Role>().Any(role => role.Name() == name):
                Columns[Enum.Parse<Role>(name, ignoreCase: true)] = value.Trim();
                break;
            default:
                mapping.Fault(
                    FaultList.Member("", name), Spelling.Unknown(name, "an option of this route", All.Select(option => option.Name)));
                break;
        }
    }

    private void SetSkipped(string value, Mapping mapping)
    {
        foreach (var ends in value.Split(',', 1000).Select(range => range.Split('-')))
        {
            if (ends.Length > 2 || !int.TryParse(ends[0], out var first) || !int.TryParse(ends[^1], out var last) || last < first)
            {
                mapping.Fault("/skip", $"{Spelling.Quote(value)} is not a list of rows. Write it as in 7,12-15.");
                return;
            }

            Skipped.Add((first, last));
        }
    }

    private static string NameOfMark(string value) =>
        value switch { "," => "comma", ";" => "semicolon", "\t" => "tab", "|" => "pipe", " " => "space", "." => "point", _ => value };
}
