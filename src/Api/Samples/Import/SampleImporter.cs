using Lifebound.Api.Platform;
using Lifebound.Domain;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Reads a file as a sample: first its layout, then its conventions from one pass, then its values.</summary>
internal sealed class SampleImporter
{
    private readonly ImportOptions options;
    private readonly Limits limits;
    private readonly ImportLog log = new();
    private readonly SampleBuilder builder;

    // Kept so that a refusal can show how far the reading got.
    private List<Row> head = [];
    private Layout? layoutSoFar;

    private SampleImporter(ImportOptions options, Limits limits)
    {
        this.options = options;
        this.limits = limits;
        builder = new SampleBuilder(limits);
    }

    /// <returns>The file as it was read, or else why it was not.</returns>
    public static (ImportedFile? File, ImportRefusal? Refusal) Import(
        ReadOnlyMemory<byte> file,
        ImportOptions options,
        Limits limits)
    {
        var importer = new SampleImporter(options, limits);
        try
        {
            return (importer.Read(file), null);
        }
        catch (UnreadableFileException unreadable)
        {
            var table = importer.head.Count > 0 ? TablePreview.Of(importer.head, importer.layoutSoFar) : null;
            return (null, unreadable.Refusal with { Table = table });
        }
    }

    private ImportedFile Read(ReadOnlyMemory<byte> file)
    {
        using var book = Workbook.Is(file.Span) ? Workbook.Open(file, limits, log) : null;
        if (book is null && options.Sheet is not null)
        {
            throw ImportLog.Refuse("sheet", "The file is text, and has no sheets. Leave out sheet=.");
        }

        var table = book is null
            ? DelimitedText.Open(file.Span, options, Math.Max(1000, limits.Observations + 1), log)
            : Workbook.Choose(book, options, log);
        head = table.ReadHead().FindAll(row => !options.Skips(row.Number));
        table = table with { Rows = Limited(table.Rows) };
        if (NevadaSearch.Find(head, options) is var (layout, scale))
        {
            layoutSoFar = layout;
            return ReadReturns(table, layout, scale);
        }

        layoutSoFar = LayoutGuess.From(table, head, options, log);
        return ReadUnits(table, layoutSoFar);
    }

    private ImportedFile ReadUnits(Table table, Layout layout)
    {
        if (!layout.IsList)
        {
            new RoleGuess(layout, options, log).AssignAll();
            AgesBesideDates.Check(layout, options, log);
            new DroppedColumns(layout, options).Check();
            LifeTableChecks.Check(layout, options, log);
            new UnusedColumns(layout, log).Warn();
        }

        var conventions = Conventions.Survey(table, layout, options, log);
        var rows = ReadRows(table, layout, new RowReader(layout, conventions, builder, log).Read);
        WarnOfMissingUnits(layout);
        if (!layout.Has(Role.Status) && !options.Settles(Role.Status))
        {
            WarnOfMissingStatus(layout);
        }

        return Finish(table, layout, conventions, rows, layout.Has(Role.Start) ? "days" : UnitOf(layout, conventions));
    }

    private ImportedFile ReadReturns(Table table, Layout layout, PeriodScale scale)
    {
        var chart = new NevadaChart(layout, scale, DataRows.Of(table, layout, options, log: null), options, log);
        new UnusedColumns(layout, log).Warn();
        var details = new RecordDetails(layout, log);
        foreach (var row in DataRows.Of(table, layout, options, log: null))
        {
            details.See(row, new NumberSurvey());
        }

        details.Settle();
        var rows = ReadRows(table, layout, row => chart.Read(row, details, builder));
        return Finish(table, layout, new Conventions(chart.Cells, null, null, details, null), rows, chart.Unit);
    }

    private RowsRead ReadRows(Table table, Layout layout, Func<Row, bool> read)
    {
        var (first, last, used) = (0, 0, 0);
        foreach (var row in DataRows.Of(table, layout, options, log).Where(read))
        {
            first = used == 0 ? row.Number : first;
            last = row.Number;
            used++;
        }

        log.ThrowIfFaulty();
        if (builder.GroupNames.Count == 0)
        {
            var skipped = log.Warnings.Where(warning => warning.Code == WarningCodes.SkippedRows);
            throw ImportLog.Refuse(
                null,
                $"No row of data is left. {string.Join(' ', skipped.Select(each => each.Message))}");
        }

        return new RowsRead(layout.Header?.Number, first, last, used, log.SkippedRows);
    }

    private ImportedFile Finish(Table table, Layout layout, Conventions conventions, RowsRead rows, string? unit)
    {
        var isGrouped = layout.Has(Role.Group);
        var sample = builder.ToSample(isGrouped) with { TimeUnit = options.TimeUnit ?? unit, Warnings = log.Warnings };
        var mark = conventions.Cells.Mark.Name();
        var reading = new Reading(table.Encoding, table.Separator?.Name(), table.Sheet, mark, layout.Describe(), rows)
        {
            IgnoredColumns = layout.IgnoredColumns(),
            Statuses = conventions.Statuses?.Describe(),
            Groups = isGrouped ? builder.GroupNames : null,
        };
        var summary = new SampleSummary(builder.Failures, builder.Intervals, builder.Suspensions)
        {
            Modes = conventions.Details.Modes,
            Conditions = conventions.Details.Conditions,
        };
        return new ImportedFile(sample, reading, summary, TablePreview.Of(head, layout));
    }

    /// <summary>A constant column is harmless, unless it counts more units than the file has.</summary>
    private void WarnOfMissingUnits(Layout layout)
    {
        var units = builder.Failures + builder.Intervals + builder.Suspensions;
        var size = layout.Unused.Find(column =>
            column is { Values.Count: 1, HoldsWholeNumbers: true, IsIndex: false }
            && (ColumnNames.IsAtRisk(column.Key) || ColumnNames.CountsSomething(column.Key))
            && column.Numbers[0] > units);
        if (size is not null && !layout.IsList)
        {
            log.Warn(
                WarningCodes.UnusedColumn,
                $"Column {size.Label} seems to say that there were {size.Values[0]} units, but the file has {units}. "
                    + "Add those that did not fail as suspensions, or life will seem too short. "
                    + $"If it means something else, give ignore={size.Number}.");
        }
    }

    private void WarnOfMissingStatus(Layout layout)
    {
        if (layout.EndMayBeRemoval && !options.Settles(Role.End))
        {
            log.Warn(
                WarningCodes.AssumedStatus,
                $"Each date in column {layout[Role.End]!.Label} was read as a failure. If some of these units still "
                    + "worked, say which in a column, and name it with status=.");
        }

        if (builder is not { Suspensions: 0, Intervals: 0 })
        {
            return;
        }

        // Words that were taken for groups or modes may be statuses that are not known here.
        var unused = layout
            .Columns.Where(column =>
                layout.RoleOf(column) is null
                || (layout.RoleOf(column) is Role.At or Role.Mode && (!column.HasNumbers || column.HoldsStatuses)))
            .Where(column => column.Name.Length > 0)
            .Select(column => column.NameOrNumber)
            .ToList();
        if (layout.Has(Role.Start))
        {
            log.Warn(
                WarningCodes.NoStatus,
                "Every unit has a failure date. If other units are still running, add them, "
                    + "or life will seem too short.");
        }
        else if (!layout.IsList && !layout.Has(Role.Removals) && unused.Count > 0)
        {
            log.Warn(
                WarningCodes.NoStatus,
                "Every row was read as a failure. "
                    + $"If one of the columns {ImportLog.List(unused)} marks suspensions, name it with status=.");
        }
    }

    /// <summary>From the cells, else from a row of units below the header, else from the header.</summary>
    private string? UnitOf(Layout layout, Conventions conventions)
    {
        Role[] roles = layout.HasAges ? [Role.Time, Role.From, Role.To] : [Role.Failures, Role.Suspensions];
        var columns = layout.IsList ? layout.Columns : [.. roles.SelectMany(layout.All)];
        var units = head.Find(row => row.Number == layout.FirstRow && HeaderSearch.IsUnitsRow(row));
        return columns
            .SelectMany(column =>
                new[] { $"({conventions.UnitInCells})", $"({units?[column].Text.Trim('(', '[')})", column.Name })
            .Select(TimeUnits.Of)
            .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>
    /// Stops a pass early over a file that is far too long. <see cref="SampleBuilder"/> keeps the exact count.
    /// </summary>
    private IEnumerable<Row> Limited(IEnumerable<Row> rows)
    {
        const int RowsBesideData = 10_000;
        var entries = 0L;
        foreach (var row in rows)
        {
            entries += layoutSoFar is { IsList: true } ? row.Filled.Count() : 1;
            if (entries > (long)limits.Observations + RowsBesideData)
            {
                throw ImportLog.Refuse(
                    row.Number,
                    $"The file has more than {limits.Observations} entries. Merge equal rows with a count column, "
                        + $"or have {Limits.Setting(nameof(Limits.Observations))} raised.");
            }

            yield return row;
        }
    }
}
