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
                : head.Find(row => row.Number == number)
                    ?? throw ImportLog.Refuse(
                        "header",
                        $"Row {number} is empty, or is not among the first rows of the file.");
        }

        if (Known(head, options) is { } known)
        {
            return known;
        }

        var firstData = head.FindIndex(row => !row.IsComment && row.HasNumber);
        if (firstData < 0)
        {
            firstData = head.FindIndex(row => !row.IsComment && row.HasDate && row.Cells.Length > 1);
        }

        // One cell above a wider table is a title.
        var above = head.Take(firstData).LastOrDefault(row => !row.IsComment && !IsUnitsRow(row));
        if (above is null || !CouldBeNames(above))
        {
            return null;
        }

        return above.Filled.Count() > 1 || head[firstData].Filled.Count() == 1 ? above : null;
    }

    /// <summary>Whether the row holds nothing but numbers, statuses and marks of a missing value.</summary>
    public static bool LooksLikeData(Row row) =>
        row.Filled.All(cell => IsValue(cell) || StatusWords.IsStatus(cell.Text)) && row.Filled.Any(IsValue);

    public static bool IsUnitsRow(Row row) =>
        !row.HasNumber
        && row.Filled.All(cell => ColumnNames.IsUnit(cell.Text) || cell.Text is ['(' or '[', .., ')' or ']']);

    private static bool IsValue(Cell cell) => cell.IsNumeric || cell.IsMissing || cell.IsOpenEnd;

    /// <summary>The row with the most names that we know, if numbers follow it and no data comes before it.</summary>
    private static Row? Known(List<Row> head, ImportOptions options)
    {
        var (best, bestScore, dataAbove) = ((Row?)null, 0, 0);
        for (var i = 0; i < head.Count - 1 && dataAbove < 2; i++)
        {
            var row = head[i];
            dataAbove += LooksLikeData(row) ? 1 : 0;
            var next = head.Skip(i + 1).FirstOrDefault(below => !below.IsComment && !IsUnitsRow(below));
            if (next is null || !CouldBeNames(row) || (row.IsComment && row.Cells.Length != next.Cells.Length))
            {
                continue;
            }

            // A title such as "Life test" has a known word too, but does not span the table.
            var isLone = row.Filled.Count() == 1;
            var told = options.Columns.Values;
            var names = row.Filled.Count(cell =>
                ColumnNames.IsKnown(cell.Text) || told.Contains(cell.Text, StringComparer.OrdinalIgnoreCase));
            var score = (2 * names) + (!isLone || next.Filled.Count() == 1 ? 1 : 0);
            if (names > 0 && score > bestScore && (!isLone || (dataAbove == 0 && HeadsList(row, next))))
            {
                (best, bestScore) = (row, score);
            }
        }

        return best;
    }

    /// <summary>
    /// Whether a lone name heads a list of times. Below a plain "time", a first value gone wrong is still data.
    /// </summary>
    private static bool HeadsList(Row name, Row next) =>
        next.HasNumber
            ? next.Cells.Length != 2
                || next.Filled.Count() != 2
                || !next.Cells.Any(cell => StatusWords.IsStatus(cell.Text))
            : ColumnNames.LikenessOf(ColumnNames.Key(name.Filled.First().Text), Role.Time) == Likeness.Exact
                && next.Filled.Count() == 1
                && !ColumnNames.IsKnown(next.Filled.First().Text);

    /// <summary>A mistyped or missing first value is data, and must not vanish as a header.</summary>
    private static bool CouldBeNames(Row row) =>
        !row.HasNumber
        && !row.HasDate
        && !LooksLikeData(row)
        && !row.Filled.All(cell => char.IsAsciiDigit(cell.Text[0]) || StatusWords.IsCode(cell.Text));
}
