namespace Lifebound.Api.Samples.Import;

/// <summary>Finds a column of failures beside one of suspensions: lists of times, or numbers of units.</summary>
internal sealed class SideBySideGuess(Layout layout, ImportOptions options)
{
    /// <returns>Whether they are lists of times.</returns>
    public bool Take()
    {
        Role[] rivals = [Role.Status, Role.Count, Role.Removals];
        var failures = layout[Role.Failures] ?? OnlyAbout(Role.Failures);
        var suspensions = layout[Role.Suspensions] ?? OnlyAbout(Role.Suspensions);
        if (layout.HasOutcomeColumns
            || (
                failures is not null
                && suspensions is not null
                && !rivals.Any(layout.Has)
                && GoTogether(failures, suspensions)))
        {
            foreach (var (role, column) in new[] { (Role.Failures, failures), (Role.Suspensions, suspensions) })
            {
                if (column is not null && !layout.Has(role))
                {
                    layout.Assign(role, column);
                }
            }
        }

        return layout.HasOutcomeColumns && !AreCounts();
    }

    private Column? OnlyAbout(Role role)
    {
        var columns = layout.Unused.FindAll(column =>
            (column.HasNumbers || column.Cells.Count == 0)
            && ColumnNames.IsAboutFailures(column.Key) == (role == Role.Failures)
            && !ColumnNames.HasWord(column.Key, "left", "interval", "cumulative", "cum"));

        // In "Failure time, Failures, Suspensions" the first holds the times.
        if (columns.Count > 1)
        {
            columns.RemoveAll(column => ColumnNames.HasTimeWord(column.Key));
        }

        return !options.Settles(role) && columns is [var only] ? only : null;
    }

    private bool GoTogether(Column failures, Column suspensions)
    {
        Column[] both = [failures, suspensions];
        if (AreCounts(both))
        {
            // Two columns of 0 and 1 with singular names are two ways to write a status.
            return both.Any(column =>
                column.Numbers.Exists(number => number > 1)
                || column.Key.EndsWith('s')
                || ColumnNames.CountsSomething(column.Key));
        }

        var holdTimes = both.All(column =>
            !ColumnNames.CountsSomething(column.Key)
            && !column.Numbers.Contains(0)
            && (column.IsEmpty || column.Numbers.Exists(number => number is not (-1 or 1 or 2))));
        var hasOtherTimes =
            layout.HasAges || layout.UnusedNumeric.Except(both).Any(each => each.LikenessTo(Role.Time) > Likeness.Weak);
        if (!holdTimes || hasOtherTimes)
        {
            return false;
        }

        // Where each row has both, the second may say how long the unit would have been watched.
        return failures.HasBlanks || suspensions.HasBlanks || suspensions.LikenessTo(Role.Until) == Likeness.None;
    }

    public bool AreCounts() => AreCounts([.. layout.All(Role.Failures), .. layout.All(Role.Suspensions)]);

    /// <summary>Whether these count units at the times in another column.</summary>
    private bool AreCounts(Column[] columns) =>
        !options.Columns.GetValueOrDefault(Role.Time, "").Equals("none", StringComparison.Ordinal)
        && columns.All(each => (each.HoldsWholeNumbers || each.IsEmpty) && !ColumnNames.HasTimeWord(each.Key))
        && (layout.HasAges || layout.UnusedNumeric.Except(columns).Any(other => CouldTime(other, columns)));

    private static bool CouldTime(Column column, Column[] counts) =>
        column.LikenessTo(Role.Time) > Likeness.Weak
        || ColumnNames.HasWord(column.Key, "t", "day", "week", "month", "year", "period", "interval", "inspection")
        || (
            !column.IsIndex
            && !column.HasRepeats
            && counts.Any(each => each.Numbers.Contains(0) || ColumnNames.CountsSomething(each.Key)));
}
