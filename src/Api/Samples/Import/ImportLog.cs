using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>The faults, guesses and skipped rows of one import.</summary>
internal sealed class ImportLog
{
    private const int MostRowsNamed = 10;
    private const int MostFaults = 10_000;

    private readonly FaultList faults = new();
    private readonly List<Warning> warnings = [];
    private readonly OrderedDictionary<(string Code, string Text), (List<int> Named, int Count)> rowNotes = [];

    public int SkippedRows { get; private set; }

    /// <summary>The question whose answer would mend the faults so far, if there is one.</summary>
    public ImportQuestion? Question { get; set; }

    public List<Warning> Warnings =>
        [
            .. warnings,
            .. rowNotes.Select(note => new Warning(note.Key.Code, $"{note.Key.Text}: {Describe(note.Value)}.")),
        ];

    /// <summary>Refuses the whole file. The pointer names the option that settles the matter, if one does.</summary>
    public static UnreadableFileException Refuse(string? option, string detail) =>
        new(new ImportRefusal([new Fault(option is null ? "" : $"/{option}", detail)]));

    public static UnreadableFileException Refuse(Role role, string detail) => Refuse(role.Option(), detail);

    public static UnreadableFileException Refuse(int row, string detail) => Refuse($"rows/{row}", detail);

    public static string List(IEnumerable<string> texts)
    {
        var first = texts.Take(13).Select(Spelling.Quote).ToList();
        return string.Join(", ", first.Take(12)) + (first.Count > 12 ? " and more" : "");
    }

    public bool Has(string code) => warnings.Exists(warning => warning.Code == code);

    public void Warn(string code, string message) => warnings.Add(new Warning(code, message));

    /// <summary>Rows with the same text share one warning, which names them.</summary>
    public void Warn(Row row, string code, string text)
    {
        var (named, count) = rowNotes.TryGetValue((code, text), out var rows) ? rows : ([], 0);
        if (count < MostRowsNamed)
        {
            named.Add(row.Number);
        }

        rowNotes[(code, text)] = (named, count + 1);
    }

    /// <param name="reason">Completes "Left out ...".</param>
    public void Skip(Row row, string reason)
    {
        SkippedRows++;
        Warn(row, WarningCodes.SkippedRows, $"Left out {reason}");
    }

    public void Fault(Row row, string column, string detail)
    {
        faults.Add($"/rows/{row.Number}", $"Row {row.Number}, column {column}: {detail}");
        if (faults.Count >= MostFaults)
        {
            faults.Add("", $"Reading stopped at row {row.Number}, after {MostFaults} faults.");
            ThrowIfFaulty();
        }
    }

    public void ThrowIfFaulty()
    {
        if (faults.Count > 0)
        {
            throw new UnreadableFileException(new ImportRefusal(faults.ToList(), Question));
        }
    }

    private static string Describe((List<int> Named, int Count) rows)
    {
        var more = rows.Count > MostRowsNamed ? $" and {rows.Count - MostRowsNamed} more" : "";
        return $"{(rows.Count > 1 ? "rows" : "row")} {string.Join(", ", rows.Named)}{more}";
    }
}
