namespace Lifebound.Api.Samples.Import;

/// <summary>
/// How a file writes its numbers, statuses, dates and conditions, as one pass over all its rows shows.
/// </summary>
/// <param name="Dates">Null unless ages come from dates.</param>
/// <param name="UnitInCells">The unit written after the times, as in "120 h".</param>
internal sealed record Conventions(
    CellReader Cells,
    StatusCoding? Statuses,
    ServiceDates? Dates,
    RecordDetails Details,
    string? UnitInCells)
{
    public static Conventions Survey(Table table, Layout layout, ImportOptions options, ImportLog log)
    {
        var statuses = layout[Role.Status] is { } column
            ? new StatusCoding(layout, column, options.Failure, log)
            : null;
        if (statuses is null && options.Failure is { Length: > 0 })
        {
            throw ImportLog.Refuse(
                Role.Status,
                "failure= names a status value, but no status column was found. Name it with status=.");
        }

        var numbers = new NumberSurvey();
        var dates = layout.Has(Role.Start) ? new ServiceDates(layout, options, log) : null;
        var details = new RecordDetails(layout, log);
        var numeric = layout
            .ValueColumns.Where(each => layout.RoleOf(each) is not (Role.Start or Role.End or Role.AsOf))
            .Select(each => each.Index)
            .ToArray();
        foreach (var row in DataRows.Of(table, layout, options, log: null))
        {
            statuses?.See(row);
            dates?.See(row);
            details.See(row, numbers);
            foreach (var index in layout.IsList ? Enumerable.Range(0, row.Cells.Length) : numeric)
            {
                numbers.See(row, index);
            }
        }

        statuses?.Settle();
        dates?.Settle();
        details.Settle();
        var mark = numbers.Settle(options.Decimal, table.Separator, layout, log);
        return new Conventions(new CellReader(layout, mark, log), statuses, dates, details, numbers.Unit);
    }
}
