namespace Lifebound.Api.Samples.Import;

/// <summary>Finds a column of failures beside one of suspensions: lists of times, or numbers of units.</summary>
internal sealed class SideBySideGuess(Layout layout, ImportOptions options)
{
    private static readonly Role[] Rivals = [Role.Status, Role.Count, Role.Removals];

    /// <returns>Whether they are lists of times.</returns>
    public bool Take()
    {
        if (!layout.HasOutcomeColumns && (Rivals.Any(layout.Has) || TakeCountedLists()))
        {
            return layout.HasOutcomeColumns;
        }

        var failures = layout[Role.Failures] ?? OnlyAbout(Role.Failures);
        var suspensions = layout[Role.Suspensions] ?? OnlyAbout(Role.Suspensions);
        if (layout.HasOutcomeColumns
            || (failures is not null && suspensions is not null && GoTogether(failures, suspensions)))
        {
            layout.AssignIfOpen(Role.Failures, failures);
            layout.AssignIfOpen(Role.Suspensions, suspensions);
        }

        return layout.HasOutcomeColumns && !AreCounts();
    }

    /// <summary>Each list has its own counts to its right: "Failure times, Qty, Suspension times, Qty".</summary>
    private bool TakeCountedLists()
    {
        var numeric = layout.UnusedNumeric;
        var lists = numeric
            .Zip(numeric.Skip(1))
            .Where(pair => pair.Second.Index == pair.First.Index + 1 && IsCount(pair.Second) && !IsCount(pair.First))
            .ToLookup(pair => ColumnNames.IsAboutFailures(pair.First.Key));
        if (layout.HasAges
            || options.Settles(Role.Count)
            || options.Settles(Role.Failures)
            || options.Settles(Role.Suspensions)
            || lists[true].ToList() is not [var failures]
            || lists[false].ToList() is not [var suspensions])
        {
            return false;
        }

        layout.Assign(Role.Failures, failures.First);
        layout.Assign(Role.Count, failures.Second);
        layout.Assign(Role.Suspensions, suspensions.First);
        layout.Assign(Role.Count, suspensions.Second);
        return true;

        static bool IsCount(Column column) =>
            column.LikenessTo(Role.Count) != Likeness.None || ColumnNames.CountsSomething(column.Key);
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
        if (suspensions.IsMeasure && !failures.IsMeasure)
        {
            return false;
        }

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
        var hasStatus = layout
            .Unused.Except(both)
            .Any(each => each.HoldsStatuses && each.LikenessTo(Role.Status) == Likeness.Exact);
        if (!holdTimes || hasOtherTimes || (hasStatus && !failures.HasBlanks && !suspensions.HasBlanks))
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
        || (!column.IsIndex
            && !column.HasRepeats
            && counts.Any(each => each.Numbers.Contains(0) || ColumnNames.CountsSomething(each.Key)));
}
