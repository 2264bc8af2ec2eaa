using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>Recognises a warranty returns table by its header: a run of periods, after a column of shipments.</summary>
internal static partial class NevadaSearch
{
    private const int MostTitleRows = 20;
    private const int MostLeadingColumns = 10;

    /// <returns>Null if the table is of another kind.</returns>
    public static (Layout Layout, PeriodScale Scale)? Find(List<Row> head, ImportOptions options)
    {
        if (options.Columns.GetValueOrDefault(Role.Shipped) == "none"
            || options.Columns.Keys.Any(role => role is Role.Time or Role.From or Role.To or Role.End))
        {
            return null;
        }

        foreach (var (position, row) in head.Take(MostTitleRows).Index())
        {
            if ((options.Header ?? row.Number) != row.Number || RunOfPeriods(row) is not var (scale, first, count))
            {
                continue;
            }

            var data = head.FindAll(each => each.Number > row.Number && each.HasNumber && !DataRows.IsSummary(each));
            var header = WithNamesFromAbove(row, position > 0 ? head[position - 1] : null, first);
            if (data.Count == 0 || header.Cells[..first].Any(cell => cell.IsNumeric))
            {
                continue;
            }

            var layout = new Layout(header, row.Number + 1, data);
            if (first + count <= layout.Columns.Count && AssignRoles(layout, scale, first, count, options))
            {
                CheckRunningTotals(layout, head[..(position + 1)], options);
                return (layout, scale);
            }
        }

        if (options.Settles(Role.Shipped) || head.Take(MostTitleRows).Any(IsHeaderOutOfOrder))
        {
            throw ImportLog.Refuse(
                Role.Shipped,
                "A warranty returns table needs the month and the units shipped in its first columns, then a column "
                    + "for each month of returns, in order, and a row for each shipment. "
                    + "If the file is of another kind, give shipped=none.");
        }

        return null;
    }

    private static bool IsHeaderOutOfOrder(Row row) =>
        !row.HasNumber
        && row.Cells.Count(cell => DateText.Read(cell.Text).IsMonth) > 2
        && row.Cells.Any(cell => Shipments().IsMatch(ColumnNames.Key(cell.Text)));

    private static void CheckRunningTotals(Layout layout, List<Row> titles, ImportOptions options)
    {
        const int TellingSteps = 4;
        var title = titles.Find(row =>
            row.Cells.Any(cell => cell.Text.Contains("cumul", StringComparison.OrdinalIgnoreCase)));
        var returns = layout.All(Role.Returns);
        var steps = layout
            .Data.Select(row => returns.Select(column => Numeral.Read(row[column]).AsCount).ToList())
            .SelectMany(counts => counts.Zip(counts.Skip(1)))
            .Where(pair => pair.First > 0 && pair.Second is not null)
            .Select(pair => pair.Second - pair.First)
            .ToList();
        var neverFalls = steps.Count >= TellingSteps && steps.Min() >= 0 && steps.Max() > 0;
        if (options.Returns is not null || (title is null && !neverFalls))
        {
            return;
        }

        var sign = title is null
            ? "The returns never fall along a row, so they may be running totals"
            : $"Row {title.Number} says that the returns are running totals";
        throw ImportLog
            .Refuse("returns", $"{sign}. If so, give returns=cumulative; if not, give returns=own.")
            .Asking(
                "What does each cell of returns hold?",
                null,
                ImportChoice.Of("All returns so far", "returns", "cumulative"),
                ImportChoice.Of("The returns of that period alone", "returns", "own"));
    }

    private static (PeriodScale Scale, int First, int Count)? RunOfPeriods(Row row)
    {
        for (var first = 1; first < Math.Min(MostLeadingColumns, row.Cells.Length - 1); first++)
        {
            var (scale, count) = PeriodScale
                .All.Select(scale => (scale, Count: RunLength(row, first, scale)))
                .MaxBy(run => run.Count);
            if (count > 1)
            {
                return (scale, first, count);
            }
        }

        return null;
    }

    private static int RunLength(Row row, int first, PeriodScale scale)
    {
        var count = 1;
        while (scale.Follows(scale.Read(row[first + count - 1].Text), scale.Read(row[first + count].Text)))
        {
            count++;
        }

        return count;
    }

    /// <summary>A header of two rows has "Shipped" in the upper and the months in the lower.</summary>
    private static Row WithNamesFromAbove(Row row, Row? above, int first) =>
        row with
        {
            Cells = [.. row.Cells.Select((cell, i) => cell.IsEmpty && i < first ? above?[i] ?? cell : cell)],
        };

    private static bool AssignRoles(Layout layout, PeriodScale scale, int first, int count, ImportOptions options)
    {
        var leading = layout.Columns[..first];
        var returns = layout.Columns[first..(first + count)];

        // A unit's own dates may lie in successive months too, but then more dates stand below them.
        if (returns.Exists(column => !column.IsEmpty && !column.HoldsWholeNumbers)
            || (scale != PeriodScale.Numbers && returns[0].Values.Exists(text => scale.Read(text) is not null)))
        {
            return false;
        }

        var labels = leading.Find(column => column.Cells.Count > 0 && NamesPeriods(column, scale));
        var amounts = leading.FindAll(column => column != labels && column.HoldsWholeNumbers);
        var named = amounts.FindAll(column => Shipments().IsMatch(column.Key) && !Returns().IsMatch(column.Key));
        var isPlain = named.Count > 0 || (scale != PeriodScale.Numbers && labels is not null && amounts.Count > 0);
        if (!isPlain && !options.Settles(Role.Shipped))
        {
            if (scale != PeriodScale.Numbers && labels is not null)
            {
                throw ImportLog.Refuse(
                    Role.Shipped,
                    "The file looks like a warranty returns table, but no column gives the units shipped. "
                        + "Add one before the months of the returns.");
            }

            return false;
        }

        var guess = new RoleGuess(layout, options, new ImportLog());
        guess.TakeOptions();
        var candidates = (named.Count > 0 ? named : amounts).Intersect(layout.Unused);
        if (guess.Best(Role.Shipped, candidates, _ => Likeness.Exact) is { } shipped)
        {
            layout.Assign(Role.Shipped, shipped);
        }

        if (labels is not null && layout.RoleOf(labels) is null && !layout.Has(Role.Start))
        {
            layout.Assign(Role.Start, labels);
        }

        foreach (var column in returns.Intersect(layout.Unused))
        {
            layout.Assign(Role.Returns, column);
        }

        return layout.Has(Role.Shipped) && layout.Has(Role.Returns);
    }

    /// <summary>Bare numbers are periods only if they run, since amounts are bare numbers too.</summary>
    private static bool NamesPeriods(Column column, PeriodScale columnScale) =>
        PeriodScale.All.Any(scale =>
        {
            var periods = column.Cells.ConvertAll(cell => scale.Read(cell.Text));
            var areDates = !column.HasNumbers || (scale == columnScale && scale != PeriodScale.Numbers);
            var run = periods.Count > 1 && scale.Follows(periods[0], periods[1]);
            return 2 * periods.Count(period => period is not null) > periods.Count && (areDates || run);
        });

    [GeneratedRegex(@"\b(ship|sold|sales|produc|deliver|install|volume|built|in service|quantity|qty|units\b|stück)")]
    private static partial Regex Shipments();

    [GeneratedRegex(@"\b(return|fail|claim|surviv|remain)")]
    private static partial Regex Returns();
}
