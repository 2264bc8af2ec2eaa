using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Guards the reading of a table that counts failures and suspensions at each time.</summary>
internal static class LifeTableChecks
{
    public static void Check(Layout layout, ImportOptions options, ImportLog log)
    {
        var failures = layout[Role.Failures] ?? layout[Role.Count];
        if (!layout.HasAges || failures is null)
        {
            return;
        }

        var isTold = options.Settles(Role.Failures) || options.Settles(Role.Count);
        if (!isTold && ColumnNames.HasWord(failures.Key, "cumulative", "cum"))
        {
            throw RunningTotal(failures, layout.RoleOf(failures)!.Value, "the failures so far");
        }

        if (layout[Role.Suspensions] is not { } suspensions)
        {
            return;
        }

        if (!options.Settles(Role.Suspensions) && FallsByFailures(layout.Data, failures, suspensions))
        {
            throw RunningTotal(
                suspensions,
                Role.Suspensions,
                "the units still working, which the next row counts again");
        }

        log.Warn(
            WarningCodes.GuessedColumn,
            $"Columns {failures.Label} and {suspensions.Label} were taken for the numbers of units that failed and "
                + "that were withdrawn, "
                + (
                    layout[Role.Time] is { } time
                        ? $"at the row's time. If the failures happened at any time before it, give to={time.Number}."
                        : "the latter at the end of the row's interval."));
    }

    private static bool FallsByFailures(List<Row> rows, Column failures, Column suspensions)
    {
        static int Count(Row row, Column column) => Numeral.Read(row[column]).AsCount ?? 0;

        return rows.Count > 1
            && rows.Zip(rows.Skip(1))
                .All(pair =>
                    Count(pair.First, suspensions) > 0
                    && Count(pair.First, suspensions) - Count(pair.Second, failures) == Count(pair.Second, suspensions)
                );
    }

    public static UnreadableFileException RunningTotal(Column column, Role role, string what) =>
        ImportLog.Refuse(
            role,
            $"Column {column.Label} seems to be a running total of {what}. Count each unit in one row only; "
                + $"if that is so already, give {role.Option()}={column.Number}.");
}
