using System.Text.RegularExpressions;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Finds the header and the rows of data, and tells a table from a bare list.</summary>
internal static partial class LayoutGuess
{
    public static Layout From(Table table, List<Row> head, ImportOptions options, ImportLog log)
    {
        var header = HeaderSearch.Find(head, options);
        var below = head.FindAll(row => row.Number > (header?.Number ?? 0) && !row.IsComment);
        var countsDates = header is not null || !below.Exists(row => row.HasNumber);
        var data = below.FindAll(row => row.HasNumber || (countsDates && row.HasDate));
        if (data.Count == 0)
        {
            throw NoData(head);
        }

        if (!data.TrueForAll(DataRows.IsSummary))
        {
            data.RemoveAll(DataRows.IsSummary);
        }

        header = WithRowNames(header, data, table.Separator);
        var firstRow = header?.Number + 1 ?? below.Find(EndsTitle)?.Number ?? data[0].Number;
        if (options.ReadsEveryCell || IsBareList(header, data, options, log))
        {
            return new Layout(header, firstRow, data) { IsList = true };
        }

        var width = header?.Cells.Length ?? data.Max(row => row.Cells.Length);
        var later = table
            .ReadNovelRows(head)
            .Where(row => (row.HasNumber || row.HasDate) && !row.IsComment && !DataRows.IsSummary(row))
            .Where(row => !options.Skips(row.Number));
        return new Layout(header, firstRow, [.. data, .. later])
        {
            Width = table.Separator is Separator.Comma or Separator.Space ? width : null,
        };
    }

    /// <summary>
    /// With no header, the rows before the first value are a title, unless one is a value gone wrong.
    /// </summary>
    private static bool EndsTitle(Row row) =>
        row.HasNumber
        || char.IsAsciiDigit(row.Filled.First().Text[0])
        || HeaderSearch.LooksLikeData(row)
        || (row.HasDate && (row.Cells.Length > 2 || row.Cells[0].IsDate));

    private static UnreadableFileException NoData(List<Row> head)
    {
        if (head is not [.., var last])
        {
            return ImportLog.Refuse(
                null,
                "The file is empty. Send a CSV, text or Excel file as the body, or as a multipart upload.");
        }

        var cells = last.Filled.Select(cell => cell.Text).ToList();
        if (cells.Find(Clock().IsMatch) is { } clock)
        {
            return ImportLog.Refuse(
                null,
                $"No number was found; row {last.Number} holds {ImportLog.List([clock])}, as a clock would show it. "
                    + "Write each time as one number, such as 120.5 for 120:30.");
        }

        var isHeader =
            cells.SelectMany(text => text.Split([',', ';', '\t', '|'])).Any(ColumnNames.IsKnown)
            && !cells.Exists(text => text.Any(char.IsAsciiDigit));
        return ImportLog.Refuse(
            null,
            isHeader
                ? $"No number was found: the file has a header in row {last.Number}, {ImportLog.List(cells)}, "
                    + "and no rows of data below it. Add the rows, or save the sheet that holds them."
                : $"No number or date was found; row {last.Number} holds {ImportLog.List(cells)}. "
                    + "If cells were split wrongly, give separator=; with curl, use --data-binary or -F.");
    }

    /// <summary>R writes no name above its column of row numbers.</summary>
    private static Row? WithRowNames(Row? header, List<Row> data, Separator? separator)
    {
        if (header is null || separator is null or Separator.Comma || data.Count <= 2)
        {
            return header;
        }

        var areNumbered = data.Index()
            .All(each => each.Item.Cells.Length == header.Cells.Length + 1 && each.Item[0].Text == $"{each.Index + 1}");
        return areNumbered ? header with { Cells = [Cell.Empty, .. header.Cells] } : header;
    }

    /// <summary>Numbers in one row, or wrapped over several, with at most a title above them.</summary>
    private static bool IsBareList(Row? header, List<Row> data, ImportOptions options, ImportLog log)
    {
        var widest = data.Max(row => row.Cells.Length);
        if (options.Columns.Count + options.ColumnLists.Count > 0
            || widest == 1
            || header?.Filled.Count() > 1
            || !data.TrueForAll(row => row.Cells.All(cell => cell.IsNumeric)))
        {
            return false;
        }

        if (data.Count == 1)
        {
            return true;
        }

        var isWrapped =
            widest > 2
            && data[^1].Cells.Length < widest
            && !new Layout(header, 0, data).Columns.Exists(column => column.Cells.Count > 1 && column.HoldsStatuses);
        if (isWrapped)
        {
            log.Warn(
                WarningCodes.GuessedColumn,
                "The rows differ in length, so every cell was read as a time. "
                    + "If they are columns, name them, as in time=1&count=2.");
        }

        return isWrapped;
    }

    [GeneratedRegex("^[0-9]+(:[0-5][0-9]){1,2}$")]
    private static partial Regex Clock();
}
