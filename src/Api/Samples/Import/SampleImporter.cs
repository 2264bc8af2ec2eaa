using Lifebound.Api.Platform;
using Lifebound.Api.Wire;
using Lifebound.Domain;

namespace Lifebound.Api.Samples.Import;

/// <summary>Reads a file as a sample: its layout from the first rows, its conventions from one pass, its values from a second.</summary>
internal static class SampleImporter
{
    public static ImportResult Import(ReadOnlyMemory<byte> file, ImportOptions options, Limits limits)
    {
        var log = new ImportLog();
        using var book = Workbook.Is(file.Span) ? Workbook.Open(file, limits, log) : null;
        if (book is null && options.Sheet is not null)
        {
            throw ImportLog.Refuse("sheet", "The file is text, and has no sheets. Leave out sheet=.");
        }

        var table = book is null
            ? DelimitedText.Open(file.Span, options, Math.Max(1000, limits.Observations + 1), log)
            : Workbook.Choose(book, options, log);
        var layout = LayoutGuess.From(table, options, log);
        table = table with { Rows = Limited(table.Rows, layout, limits) };
        var (mark, statuses) = Survey(table, layout, options, log);

        var reader = new RowReader(layout, mark, statuses, limits, log);
        var (first, last, used) = (0, 0, 0);
        foreach (var row in DataRows.Of(table, layout, options, log).Where(reader.Read))
        {
            (first, last, used) = (used == 0 ? row.Number : first, row.Number, used + 1);
        }

        log.ThrowIfFaulty();
        if (used == 0)
        {
            throw ImportLog.Refuse(null, $"No row of data is left. {string.Join(' ', log.Warnings.Select(warning => warning.Message))}");
        }

        var sample = reader.ToSample();
        var allFailed = sample.Groups.All(group => group is { Suspensions.Count: 0, Intervals.Count: 0, Censoring: null });
        if (allFailed && statuses is null && !options.Columns.ContainsKey(Role.Status) && layout.IgnoredColumns() is { } ignored)
        {
            log.Warn(
                "no-status",
                "Every row was read as a failure. "
                + $"If one of the columns {ImportLog.List(ignored)} marks suspensions, name it with status=.");
        }

        var rows = new RowsRead(layout.Header?.Number, first, last, used, log.SkippedRows);
        var reading = new Reading(table.Encoding, table.Separator?.Name(), table.Sheet, mark.Name(), layout.Describe(), rows)
        {
            IgnoredColumns = layout.IgnoredColumns(),
            Statuses = statuses?.Describe(),
            Groups = reader.GroupNames,
        };
        return new ImportResult(SampleBody.From(sample), reading, log.Warnings);
    }

    /// <summary>Stops a pass early over a file that is far too long. The exact count of observations is kept as they are read.</summary>
    private static IEnumerable<Row> Limited(IEnumerable<Row> rows, Layout layout, Limits limits)
    {
        const int RowsBesideData = 10_000;
        var entries = 0L;
        foreach (var row in rows)
        {
            entries += layout.IsList ? row.Filled.Count() : 1;
            yield return entries <= (long)limits.Observations + RowsBesideData
                ? row
                : throw ImportLog.Refuse(row.Number, $"The file has more than {limits.Observations} entries. "
                    + $"Merge equal rows with a count column, or have {Limits.Setting(nameof(Limits.Observations))} raised.");
        }
    }

    private static (DecimalMark Mark, StatusCoding? Statuses) Survey(Table table, Layout layout, ImportOptions options, ImportLog log)
    {
        var numbers = new NumberSurvey();
        var statuses = layout[Role.Status] is { } column ? new StatusCoding(layout, column, options.Failure) : null;
        if (statuses is null && options.Failure is { Length: > 0 })
        {
            throw ImportLog.Refuse("status", "failure= names a status value, but no status column was found. Name it with status=.");
        }

        foreach (var row in DataRows.Of(table, layout, options, log: null))
        {
            statuses?.See(row);
            foreach (var numeric in layout.NumericColumns(row))
            {
                numbers.See(row, numeric);
            }
        }

        statuses?.Settle(log);
        return (numbers.Settle(options.Decimal, table.Separator, layout, log), statuses);
    }
}
