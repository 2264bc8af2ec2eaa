namespace Lifebound.Api.Samples.Import;

/// <summary>Stops an import that would leave out a column which changes the likelihood.</summary>
internal sealed class DroppedColumns(Layout layout, ImportOptions options)
{
    private const string WhatIsIt = "What does this column hold?";

    public void Check()
    {
        foreach (var column in layout.Unused.Where(column => !column.IsEmpty))
        {
            var refusal = Truncation(column) ?? Status(column) ?? Count(column) ?? SecondTime(column) ?? Entry(column);
            if (refusal is not null)
            {
                throw refusal;
            }
        }
    }

    private static UnreadableFileException? Truncation(Column column)
    {
        var isRight =
            ColumnNames.HasWord(column.Key, "right")
            || column.Values.Exists(text => StatusWords.Key(text).Split(' ')[0] is "right" or "interval" or "r");
        if (!ColumnNames.IsAboutTruncation(column.Key) || !isRight)
        {
            return null;
        }

        return ImportLog.Refuse(
            Role.Ignore,
            $"Column {column.Label} says that units are listed only if they failed by some age (right truncation), "
                + "which cannot be analysed. Add the units that did not fail; "
                + $"or, if the column means something else, give ignore={column.Number}.");
    }

    private UnreadableFileException? Status(Column column)
    {
        var namesSuspensions = ColumnNames.IsAboutFailures(column.Key) == false;
        if (layout.HasOutcomeColumns && column.HasNumbers && ColumnNames.IsAboutFailures(column.Key) is not null)
        {
            return ImportLog
                .Refuse(
                    Role.Ignore,
                    $"Column {column.Label} seems to hold further units, beside one column each of failures and "
                        + "suspensions. Write the data as rows with a time and a status (Failed, Right or Left), "
                        + $"or give ignore={column.Number}.")
                .Asking("Can this column be left out?", column, ImportChoice.Of("Yes", Role.Ignore, column));
        }

        var isKnown =
            layout.Has(Role.Status)
            || layout.DatesTellStatus
            || layout.HasEnds
            || layout.HasOutcomeColumns
            || layout.Has(Role.Removals)
            || options.Settles(Role.Status)
            || layout[Role.Time]?.Cells.Exists(cell => Numeral.Read(cell).IsSuspended) == true;
        if (isKnown)
        {
            return null;
        }

        if (namesSuspensions && column.HasNumbers && !column.HoldsStatuses)
        {
            return MayBeSuspensions(column);
        }

        var row = layout.Data.Find(row =>
            StatusWords.MentionsWorking(row[column].Text)
            || (!column.IsConstant && StatusWords.IsPlainWord(row[column].Text)));
        return row is not null || namesSuspensions || IsNamedAsStatus(column)
            ? StatusGuess.MayBeStatus(column, row ?? layout.Data[0])
            : null;
    }

    private static bool IsNamedAsStatus(Column column)
    {
        if (column.HasNumbers)
        {
            return column.Key is "c" or "d" or "e" && column.Numbers.TrueForAll(number => number is -1 or 0 or 1 or 2);
        }

        return column is { HoldsDates: false, IsConstant: false }
            && column.LikenessTo(Role.Status) > Likeness.Weak
            && column.LikenessTo(Role.Mode) == Likeness.None;
    }

    private UnreadableFileException MayBeSuspensions(Column column)
    {
        var times = layout[Role.Time] ?? layout[Role.Start]!;
        return ImportLog
            .Refuse(
                Role.Suspensions,
                $"Column {column.Label} seems to be about units that did not fail. If it lists their times, give "
                    + $"failures={times.Number}&suspensions={column.Number}; "
                    + "if it counts those withdrawn at each failure, "
                    + $"give removals={column.Number}; if it is how long each unit would have been watched, give "
                    + $"until={column.Number}; otherwise give ignore={column.Number}.")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice
                    .Of("The times of further units that did not fail", Role.Suspensions, column)
                    .And(Role.Failures, times),
                ImportChoice.Of("The number of units withdrawn at each failure", Role.Removals, column),
                ImportChoice.Of("How long each unit would have been watched", Role.Until, column),
                ImportChoice.Ignoring(column));
    }

    private UnreadableFileException? Count(Column column)
    {
        if (!column.HoldsWholeNumbers || column.Numbers.TrueForAll(number => number == 1))
        {
            return null;
        }

        var countsFailures =
            ColumnNames.IsAboutFailures(column.Key) == true
            && !ColumnNames.HasTimeWord(column.Key)
            && !layout.Has(Role.Status)
            && !layout.Has(Role.End);
        if (layout[Role.Count] is { } count)
        {
            var isAtRisk =
                ColumnNames.IsAboutFailures(count.Key) == true
                && !layout.Has(Role.Status)
                && ColumnNames.IsAtRisk(column.Key)
                && !column.IsIndex;
            return isAtRisk ? AtRisk(column, count)
                : countsFailures ? AtRisk(count, column)
                : null;
        }

        if (countsFailures && ColumnNames.HasWord(column.Key, "cumulative", "cum"))
        {
            return LifeTableChecks.RunningTotal(column, Role.Count, "the failures so far");
        }

        if (layout.HasOutcomeColumns ? layout.HasAges : options.Settles(Role.Count))
        {
            return null;
        }

        var isNamed =
            !column.IsIndex
            && (ColumnNames.CountsSomething(column.Key)
                || ColumnNames.IsWeight(column.Key)
                || IsFailures(column)
                || countsFailures)
            && !column.Name.AsSpan().ContainsAny("([");
        if (!isNamed && !LooksLikeCounts(column))
        {
            return null;
        }

        return ImportLog
            .Refuse(
                Role.Count,
                $"Column {column.Label} may be the number of units in each row. If so, give count={column.Number}; "
                    + $"if it is a stress or a group, give at={column.Number}; otherwise give ignore={column.Number}.")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice.Of("The number of units in the row", Role.Count, column),
                ImportChoice.Of("A stress or a group", Role.At, column),
                ImportChoice.Ignoring(column));
    }

    private static bool IsFailures(Column column) =>
        column.Key is "failures" or "events" or "deaths" or "fails" or "failed" or "returns";

    /// <summary>Mostly 1, with a few larger numbers that are too scattered to be the codes of groups.</summary>
    private static bool LooksLikeCounts(Column column) =>
        !column.HasBlanks
        && column.Numbers.Min() == 1
        && 2 * column.Numbers.Count(number => number == 1) >= column.Numbers.Count
        && column.Numbers.Max() >= column.Values.Count + 3
        && column.LikenessTo(Role.Mode) == Likeness.None
        && !column.IsIndex
        && !column.Name.AsSpan().ContainsAny("([");

    private static UnreadableFileException AtRisk(Column column, Column failures) =>
        ImportLog
            .Refuse(
                Role.Suspensions,
                $"Column {column.Label} seems to count units that were on test, and column {failures.Label} those "
                    + "that failed, so the survivors would be lost. Add a column with the number of units last seen "
                    + $"working at each time, and give failures={failures.Number} and suspensions=; "
                    + $"or, if every unit failed, give count={failures.Number}&ignore={column.Number}. "
                    + "If each unit was checked only once, write two rows for each time, "
                    + "with a count and the statuses Left (had failed) and Right (still worked).")
            .Asking(
                "Did every unit fail in the end?",
                column,
                ImportChoice.Of("Yes: leave this column out", Role.Ignore, column).And(Role.Count, failures));

    /// <summary>R's "time, time2" is an interval or, with a status, an age at entry and a time.</summary>
    private UnreadableFileException? SecondTime(Column column)
    {
        if (layout[Role.Time] is not { } time || column.Key != $"{time.Key} 2" || options.Settles(Role.Time))
        {
            return null;
        }

        return ImportLog
            .Refuse(
                Role.To,
                $"Columns {time.Label} and {column.Label} may be the ends of intervals: if so, give "
                    + $"from={time.Number}&to={column.Number}. If the first is the age when observation began, give "
                    + $"entry={time.Number}&time={column.Number}; otherwise give ignore={column.Number}.")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice.Of("The end of an interval", Role.To, column).And(Role.From, time),
                ImportChoice.Of("The time, after an age at entry", Role.Time, column).And(Role.Entry, time),
                ImportChoice.Ignoring(column));
    }

    /// <summary>Use before the start, as in "Hours at install", that is never more than the unit's time.</summary>
    private UnreadableFileException? Entry(Column column)
    {
        if (layout[Role.Time] is not { } time || layout.Has(Role.Entry) || options.Settles(Role.Entry))
        {
            return null;
        }

        var isNamed =
            ColumnNames.HasWord(column.Key, "start", "install", "installation", "prior", "previous", "initial")
            && column.LikenessTo(Role.Time) != Likeness.None;
        if (!isNamed || !column.Numbers.Exists(age => age > 0) || layout.Data.Exists(row => Exceeds(row, column, time)))
        {
            return null;
        }

        return ImportLog
            .Refuse(
                Role.Entry,
                $"Column {column.Label} may be the age at which a unit came under observation. If so, and column "
                    + $"{time.Label} is its whole age, give entry={column.Number}; "
                    + $"otherwise give ignore={column.Number}.")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice.Of("The age at which observation began", Role.Entry, column),
                ImportChoice.Ignoring(column));
    }

    private static bool Exceeds(Row row, Column first, Column second) =>
        Numeral.Read(row[first]).With(DecimalMark.Point) > Numeral.Read(row[second]).With(DecimalMark.Point);
}
