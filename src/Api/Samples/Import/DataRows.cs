namespace Lifebound.Api.Samples.Import;

/// <summary>Tells the rows of data from the titles, notes and totals around them.</summary>
internal static class DataRows
{
    private static readonly HashSet<string> Summaries = ColumnNames.Set(
        "total|totals|subtotal|grand total|sum|mean|average|avg|median|std|st dev|stdev|std dev|standard deviation|"
            + "summe|gesamt|mittelwert|moyenne");

    /// <param name="log">Told of each row that is left out; null on a pass that should be silent.</param>
    public static IEnumerable<Row> Of(Table table, Layout layout, ImportOptions options, ImportLog? log)
    {
        foreach (var row in table.Rows.Where(row => row.Number != layout.Header?.Number))
        {
            if (ReasonToSkip(row, layout, options) is { } reason)
            {
                log?.Skip(row, reason);
            }
            else
            {
                yield return row;
            }
        }
    }

    public static bool IsSummary(Row row)
    {
        var first = Array.Find(row.Cells, cell => !cell.IsEmpty).Text;
        return char.IsLetter(first[0])
            && first.Length is > 2 and < 30
            && !first.AsSpan().ContainsAnyInRange('0', '9')
            && ColumnNames.Key(first) is var key
            && (Summaries.Contains(key) || key is "total returns" or "total returned" or "total failures");
    }

    private static string? ReasonToSkip(Row row, Layout layout, ImportOptions options)
    {
        if (options.Skips(row.Number))
        {
            return "as asked";
        }

        if (row.Number < layout.FirstRow)
        {
            return "what stands above the data";
        }

        var first = Array.Find(row.Cells, cell => !cell.IsEmpty).Text;
        if (char.IsAsciiDigit(first[0]) && (layout.IsList || !row[layout[Role.Time]].IsEmpty))
        {
            return null;
        }

        if (IsSummary(row))
        {
            return "totals and averages";
        }

        var hasValue = layout.IsList
            ? row.HasNumber
            : layout.ValueColumns.Exists(column => row[column].IsNumeric || row[column].IsDate);
        if (row.IsComment && (!hasValue || first is not ['#', not ' ', ..]))
        {
            return "comments";
        }

        return hasValue ? null : ReasonWithoutValue(row, layout);
    }

    private static string? ReasonWithoutValue(Row row, Layout layout) =>
        layout switch
        {
            { Header: { } header } when row.Cells.SequenceEqual(header.Cells) => "the header, repeated",
            { Header: not null } when row.Number == layout.FirstRow && HeaderSearch.IsUnitsRow(row) =>
                "the units below the header",
            _ when row.Filled.All(IsRule) => "ruled lines",
            { IsList: false } when layout.Used.All(column => row[column].IsEmpty) =>
                "rows with nothing in the columns that were read",
            _ => IsNote(row) ? "notes" : null,
        };

    private static bool IsRule(Cell cell) => cell.Text.Length > 2 && !cell.Text.AsSpan().ContainsAnyExcept("-=:_ ");

    /// <summary>A sentence or a labelled remark on a row of its own. A word or two may be a value gone wrong.</summary>
    private static bool IsNote(Row row) =>
        !row.HasNumber
        && !row.Filled.Any(cell => StatusWords.IsStatus(cell.Text))
        && string.Join(' ', row.Filled.Select(cell => cell.Text)) is var text
        && !char.IsAsciiDigit(text[0])
        && row.Filled.Count() == 1
        && (text.Contains(':') || text.Count(c => c == ' ') > 1);
}
