namespace Lifebound.Api.Samples.Import;

/// <summary>Finds the row of column names among the first rows, below any title.</summary>
internal static class HeaderSearch
{
    public static bool HasKnownHeader(List<Row> head, ImportOptions options) => Known(head, options) is not null;

    public static Row? Find(List<Row> head, ImportOptions options)
    {
        if (options.Header is { } number)
        {
            return number == 0
                ? null
                : head.Find(row => row.Number == number) ?? throw ImportLog.Refuse("header", $"Row {number} is empty, or is not among the first rows of the file.");
        }

        var firstData = head.FindIndex(row => !row.IsComment && row.HasNumber);
        if (Known(head, options) is { } known)
        {
            return known;
        }

        // One cell above a wider table is a title.
        var above = head.Take(firstData).LastOrDefault(row => !row.IsComment && !IsUnitsRow(row));
        return above is not null && CouldBeNames(above) && (above.Filled.Count() > 1 || head[firstData].Filled.Count() == 1) ? above : null;
    }

    /// <summary>Whether the row holds nothing but numbers, statuses and marks of a missing value.</summary>
    public static bool LooksLikeData(Row row) =>
        row.Filled.All(cell => IsValue(cell) || StatusCoding.IsStatus(cell.Text)) && row.Filled.Any(IsValue);

    public static bool IsUnitsRow(Row row) =>
        !row.HasNumber && row.Filled.All(cell => ColumnNames.IsUnit(cell.Text) || cell.Text is ['(' or '[', .., ')' or ']']);

    private static bool IsValue(Cell cell) => cell.IsNumeric || RowReader.IsMissing(cell.Text) || RowReader.IsOpenEnd(cell.Text);

    /// <summary>The row with the most names that we know, if numbers follow it and no data comes before it.</summary>
    private static Row? Known(List<Row> head, ImportOptions options)
    {
        var (best, bestScore, dataAbove) = ((Row?)null, 0, 0);
        for (var i = 0; i < head.Count - 1 && dataAbove < 2; i++)
        {
            var row = head[i];
            dataAbove += LooksLikeData(row) ? 1 : 0;
            var next = head.Skip(i + 1).FirstOrDefault(below => !below.IsComment && !IsUnitsRow(below));
            if (!CouldBeNames(row) || next is null || !(next.HasNumber || row.Cells.Length > 1) || (row.IsComment && row.Cells.Length != next.Cells.Length))
            {
                continue;
            }

            var score = row.Filled.Count(cell => ColumnNames.IsKnown(cell.Text) || options.Columns.Values.Contains(cell.Text, StringComparer.OrdinalIgnoreCase));

            // A title such as "Life test" has a known word too, but does not span the table.
            score = score == 0 ? 0 : (2 * score) + (row.Filled.Count() > 1 || next.Filled.Count() == 1 ? 1 : 0);
            if (score > bestScore && (row.Filled.Count() > 1 || (next.HasNumber && dataAbove == 0 && !IsTimeWithStatus(next))))
            {
                (best, bestScore) = (row, score);
            }
        }

        return best;
    }

    private static bool IsTimeWithStatus(Row row) => row.Cells.Length == 2 && row.Filled.Count() == 2 && row.Cells.Any(cell => StatusCoding.IsStatus(cell.Text));

    /// <summary>A mistyped or missing first value is data, and must not vanish as a header.</summary>
    private static bool CouldBeNames(Row row) =>
        !row.HasNumber && !LooksLikeData(row) && !row.Filled.All(cell => char.IsAsciiDigit(cell.Text[0]) || StatusCoding.IsCode(cell.Text));
}
