namespace Lifebound.Api.Samples.Import;

/// <summary>Finds an unused column that may hold numbers of units, by its name or by its values.</summary>
internal sealed class DroppedCounts(Layout layout, ImportOptions options)
{
    public UnreadableFileException? Refusal(Column column)
    {
        if (!column.HoldsWholeNumbers
            || column.Numbers.TrueForAll(number => number == 1)
            || (column.IsMeasure && !IsLargeOnSurvivors(column))
            || ColumnNames.IsPlace(column.Key)
            || layout.Has(Role.Tested))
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
                || (ColumnNames.IsWeight(column.Key) && !IsLikeMass(column))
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
                DroppedColumns.WhatIsIt,
                column,
                ImportChoice.Of("The number of units in the row", Role.Count, column),
                ImportChoice.Of("A stress or a group", Role.At, column),
                ImportChoice.Ignoring(column));
    }

    private static bool IsFailures(Column column) =>
        column.Key is "failures" or "events" or "deaths" or "fails" or "failed" or "returns";

    /// <summary>Like units weigh much the same, while counts scatter.</summary>
    private static bool IsLikeMass(Column column) =>
        column.Numbers.Min() >= 10 && column.Numbers.Max() < 3 * column.Numbers.Min();

    private bool LooksLikeCounts(Column column) =>
        !column.HasBlanks
        && column.LikenessTo(Role.Mode) == Likeness.None
        && !column.IsIndex
        && !column.Name.AsSpan().ContainsAny("([")
        && (IsMostlyOne(column) || IsLargeOnSurvivors(column));

    /// <summary>With a few larger numbers that are too scattered to be the codes of groups.</summary>
    private static bool IsMostlyOne(Column column) =>
        column.Numbers.Min() == 1
        && 2 * column.Numbers.Count(number => number == 1) >= column.Numbers.Count
        && column.Numbers.Max() >= column.Values.Count + 3;

    /// <summary>Units fail a few at a time, and survive in crowds.</summary>
    private bool IsLargeOnSurvivors(Column column)
    {
        int Units(Row row) => Numeral.Read(row[column]).AsCount ?? 0;
        (string Status, bool, bool) Kind(Row row) =>
            (
                StatusWords.Key(row[layout[Role.Status]].Text),
                row[layout[Role.End]].IsNoDate,
                Numeral.Read(row[layout[Role.Time]]).IsSuspended);

        var largest = layout.Data.MaxBy(Units)!;
        var kind = Kind(largest);
        var others = layout.Data.Where(row => Kind(row) != kind).Select(Units).Where(units => units > 0).ToList();
        return others.Count > 0
            && others.Min() <= 5
            && Units(largest) >= Math.Max(10, 4 * others.Max())
            && StatusWords.OutcomeOf(kind.Status) != Outcome.Failure
            && !column.IsSequence
            && column.LikenessTo(Role.Time) == Likeness.None;
    }

    private static UnreadableFileException AtRisk(Column column, Column failures) =>
        ImportLog
            .Refuse(
                Role.Suspensions,
                $"Column {column.Label} seems to count units that were on test, and column {failures.Label} those "
                    + "that failed, so the survivors would be lost. If the same units go on from row to row, put in "
                    + "its place the number last seen working at each time, under the name Suspensions. "
                    + $"If each unit was checked only once, give tested={column.Number}&count={failures.Number}; "
                    + $"if every unit failed, give count={failures.Number}&ignore={column.Number}.")
            .Asking(
                DroppedColumns.WhatIsIt,
                column,
                ImportChoice
                    .Of("Units that were checked only once: each row has other units", Role.Tested, column)
                    .And(Role.Count, failures),
                ImportChoice.Of("Something else: no unit survived", Role.Ignore, column).And(Role.Count, failures));
}
