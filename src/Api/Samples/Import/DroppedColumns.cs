namespace Lifebound.Api.Samples.Import;

/// <summary>Stops an import that would leave out a column which changes the likelihood.</summary>
internal sealed class DroppedColumns(Layout layout, ImportOptions options)
{
    public const string WhatIsIt = "What does this column hold?";

    private readonly DroppedCounts counts = new(layout, options);

    public void Check()
    {
        foreach (var column in layout.Unused.Where(column => !column.IsEmpty))
        {
            var refusal =
                Truncation(column)
                ?? MixedUnits(column)
                ?? Status(column)
                ?? Survivors(column)
                ?? counts.Refusal(column)
                ?? SecondTime(column)
                ?? Entry(column)
                ?? Retirement(column);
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

    private UnreadableFileException? MixedUnits(Column column)
    {
        // Capitals alone, as in Y and S, are codes.
        var units = column.Values.Select(TimeUnits.OfLife).Distinct().ToList();
        if (layout.Has(Role.Start)
            || units.Count < 2
            || units.Contains(null)
            || column.HoldsStatuses
            || column.Values.TrueForAll(text => text is [>= 'A' and <= 'Z']))
        {
            return null;
        }

        return ImportLog.Refuse(
            Role.Ignore,
            $"Column {column.Label} holds several units, {ImportLog.List(column.Values)}. Convert the times to one "
                + $"unit. If these are not the units of the times, give ignore={column.Number}.");
    }

    private UnreadableFileException? Status(Column column)
    {
        var namesSuspensions =
            ColumnNames.IsAboutFailures(column.Key) == false
            && (!column.IsMeasure || layout[Role.Time] is { IsMeasure: true });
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
            || (layout.DatesTellStatus && (!layout.EndMayBeRemoval || column.HasNumbers || column.HoldsDates))
            || layout.Has(Role.Tested)
            || layout.HasEnds
            || layout.HasOutcomeColumns
            || layout.Has(Role.Removals)
            || options.Settles(Role.Status)
            || layout.TimesTellStatus;
        if (isKnown)
        {
            return null;
        }

        if (namesSuspensions && column.HasNumbers && !column.HoldsStatuses)
        {
            return MayBeSuspensions(column);
        }

        var givesReasons = layout.EndMayBeRemoval || column.LikenessTo(Role.Mode) != Likeness.None;
        var rows = layout.EndedRows;
        var differs = rows.DistinctBy(row => row[column].Text).Count() > 1;
        var row = rows.Find(row =>
            StatusWords.MentionsWorking(row[column].Text)
            || (givesReasons && StatusWords.MentionsChoice(row[column].Text))
            || (differs && StatusWords.IsPlainWord(row[column].Text)));
        var isReason = layout.EndMayBeRemoval && ColumnNames.IsReason(column.Key);
        return row is not null || namesSuspensions || (differs && (isReason || IsNamedAsStatus(column)))
            ? StatusGuess.MayBeStatus(layout, column, row ?? layout.Data[0])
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

    /// <summary>Times of failure with gaps, and a second column of times that fills them.</summary>
    private UnreadableFileException? Survivors(Column column)
    {
        if (layout[Role.Time] is not { } time
            || !column.HasNumbers
            || column.IsIndex
            || column.IsAboutDates
            || layout.Has(Role.Until)
            || layout.HasEnds
            || layout.HasOutcomeColumns)
        {
            return null;
        }

        var isOpen = !layout.Has(Role.Status) && !layout.Has(Role.End) && !options.Settles(Role.Status);
        var (failed, watched) = time.HasBlanks || !isOpen ? (time, column) : (column, time);
        var (gaps, filled) = (
            layout.Data.FindAll(row => row[failed].IsOpenEnd && row[watched].IsNumeric),
            layout.Data.FindAll(row => row[failed].IsNumeric && row[watched].IsNumeric));
        var isNamed =
            ColumnNames.IsAboutFailures(failed.Key) == true
            && column.LikenessTo(Role.Time) > Likeness.Weak
            && !filled.Exists(row => Exceeds(row, failed, watched));
        if (gaps.Count == 0 || !(isNamed || filled.TrueForAll(row => row[failed].Text == row[watched].Text)))
        {
            return null;
        }

        return ImportLog
            .Refuse(
                Role.Until,
                $"Row {gaps[0].Number} has a time in column {watched.Label} and none in column {failed.Label}. "
                    + $"If such a unit was still working then, give time={failed.Number}&until={watched.Number}; "
                    + $"otherwise give ignore={column.Number}.")
            .Asking(
                $"Is a unit with a time only in column {watched.Label} still working?",
                column,
                ImportChoice.Of("Yes, at that time", Role.Until, watched).And(Role.Time, failed),
                ImportChoice.Of("No: leave this column out", Role.Ignore, column));
    }

    /// <summary>A further date that only some of the units without a failure have.</summary>
    private UnreadableFileException? Retirement(Column column)
    {
        if (!layout.Has(Role.Start)
            || layout[Role.End] is not { } end
            || !column.HoldsDates
            || DateNames.RoleOf(column.Key).Role == Role.Start
            || (!column.HasBlanks && DateNames.RoleOf(column.Key).Role != Role.End)
            || layout.Data.Find(row => row[end].IsNoDate && !row[column].IsNoDate) is not { } row)
        {
            return null;
        }

        var asOf = options.AsOf is { } day ? $"{column.Number},{day:yyyy-MM-dd}" : $"{column.Number}";
        return ImportLog
            .Refuse(
                Role.AsOf,
                $"Row {row.Number} has no failure date, but a date in column {column.Label}. If the unit left service "
                    + $"in working order then, give asOf={asOf}; otherwise give ignore={column.Number}.")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice.Of("The day on which a working unit left service", "asOf", asOf),
                ImportChoice.Ignoring(column));
    }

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
                    + $"otherwise give ignore={column.Number}. {TimeGuess.MeterAdvice}")
            .Asking(
                WhatIsIt,
                column,
                ImportChoice.Of("The age at which observation began", Role.Entry, column),
                ImportChoice.Ignoring(column));
    }

    private static bool Exceeds(Row row, Column first, Column second) =>
        Numeral.Read(row[first]).With(DecimalMark.Point) > Numeral.Read(row[second]).With(DecimalMark.Point);
}
