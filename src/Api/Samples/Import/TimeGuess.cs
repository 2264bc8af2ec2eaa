namespace Lifebound.Api.Samples.Import;

/// <summary>Finds the columns of ages: times, the ends of intervals, lists side by side, and ages at entry.</summary>
internal sealed class TimeGuess(RoleGuess guess)
{
    public const string MeterAdvice =
        "If both are a machine's meter as a new part went in and came out, replace them by their difference.";

    private readonly Layout layout = guess.Layout;
    private readonly ImportOptions options = guess.Options;
    private readonly SideBySideGuess sideBySide = new(guess.Layout, guess.Options);
    private readonly bool endsAreTold = guess.Layout.HasEnds;

    public void TakeByName()
    {
        if (layout.HasAges || layout.UnusedNumeric.Count > 1)
        {
            var numeric = layout.UnusedNumeric;
            var start = PairOfEnds(numeric)?.From;
            var entry = guess.Take(
                Role.Entry,
                column => numeric.Contains(column) && column != start && CouldBeEntry(column, numeric));
            if (entry is { Key: "entry", HasRepeats: false } && entry.Numbers.SequenceEqual(entry.Numbers.Order()))
            {
                guess.Guessed(Role.Entry, entry);
            }
        }

        if (layout.Has(Role.Start))
        {
            return;
        }

        if (endsAreTold || !layout.Has(Role.Time))
        {
            TakeEnds();
        }

        var areLists = sideBySide.Take();
        if (!areLists)
        {
            TakeTime();
        }
    }

    public void TakeByContents()
    {
        if (layout.HasAges || (layout.HasOutcomeColumns && !sideBySide.AreCounts()))
        {
            return;
        }

        var numeric = layout.UnusedNumeric;
        var likely = numeric.Count == 1 ? numeric : numeric.FindAll(column => !column.HoldsStatuses && !column.IsIndex);
        if (likely.Count > 1)
        {
            throw layout.Ambiguous(Role.Time, likely);
        }

        if (likely is not [var times] || (times.Name.Length > 0 && times.IsIndex && layout.Columns.Count > 1))
        {
            throw NoTimes();
        }

        layout.Assign(Role.Time, times);
        if (times.Name.Length > 0 || layout.Columns.Count(column => column.Cells.Count > 0) > 1)
        {
            guess.Guessed(Role.Time, times);
        }
    }

    /// <summary>
    /// "Start, stop, event" is how statistical programs write ages at entry, and others write intervals.
    /// </summary>
    public void CheckStart()
    {
        if (endsAreTold
            || layout[Role.From] is not { } start
            || layout[Role.To] is not { HasBlanks: false } stop
            || layout[Role.Status] is not { } status
            || !ColumnNames.HasWord(start.Key, "start", "tstart", "begin")
            || status.Values.Exists(StatusWords.IsBetween))
        {
            return;
        }

        throw ImportLog
            .Refuse(
                Role.From,
                $"Column {start.Label} with a status may be the age at which a unit came under observation: "
                    + $"if so, give entry={start.Number}&time={stop.Number}. "
                    + $"If it is the time last seen working, give from={start.Number}. {MeterAdvice}")
            .Asking(
                "What does this column hold?",
                start,
                ImportChoice.Of("The age at which observation began", Role.Entry, start).And(Role.Time, stop),
                ImportChoice.Of("The last inspection before the failure", Role.From, start));
    }

    /// <summary>Not the number or the date of an entry in a log, nor an "Entry angle".</summary>
    private static bool CouldBeEntry(Column column, List<Column> numeric)
    {
        if (ColumnNames.HasTimeWord(column.Key))
        {
            return true;
        }

        var others = numeric.FindAll(other => other != column);
        var words = column.Key.Split(' ');
        var isNamed =
            words.Length == 1
            || ColumnNames.IsAboutTruncation(column.Key)
            || ColumnNames.HasWord(column.Key, "at", "t", "left", "late", "delayed", "study", "day", "week", "month")
            || (ColumnNames.HasWord(column.Key, "year") && !column.Numbers.TrueForAll(DateText.IsYear))
            || others.Exists(other => other.LikenessTo(Role.Entry) == Likeness.None && words.Contains(other.Key));
        var isNumbering =
            column.IsIndex || (column.IsSequence && column.Numbers is [1, ..] or [> 1, _, _, _, _, _, ..]);
        var isDate =
            DateGuess.CouldBeSerials(column) && others.TrueForAll(other => other.Numbers.Max() < column.Numbers.Min());
        return isNamed && !isNumbering && !isDate;
    }

    private void TakeEnds()
    {
        var candidates = layout.Unused.FindAll(column => (column.HasNumbers || column.IsEmpty) && !column.IsAboutDates);
        var from = guess.Best(Role.From, candidates, column => column.LikenessTo(Role.From));
        var to = guess.Best(Role.To, candidates, column => column.LikenessTo(Role.To));
        if (!endsAreTold && (from is null || to is null) && !options.Settles(Role.From) && !options.Settles(Role.To))
        {
            (from, to) = PairOfEnds(candidates) ?? (from, to);
        }

        // "Start" or "End time" alone is not half of an interval.
        if (!endsAreTold && (from is null || to is null))
        {
            if (from is { HasNumbers: true } && !options.Settles(Role.To))
            {
                throw Unended(from);
            }

            return;
        }

        if (from is not null)
        {
            layout.Assign(Role.From, from);
        }

        if (to is not null)
        {
            layout.Assign(Role.To, to);
        }
    }

    /// <summary>Two names that differ only in a word such as "lower" and "upper".</summary>
    private static (Column? From, Column? To)? PairOfEnds(List<Column> candidates)
    {
        var uppers = candidates.ToLookup(column => ColumnNames.StemOfEnd(column.Key, Role.To));
        foreach (var lower in candidates)
        {
            if (ColumnNames.StemOfEnd(lower.Key, Role.From) is not { } stem
                || ColumnNames.IsAboutFailures(stem) == false
                || uppers[stem].FirstOrDefault(upper => upper != lower) is not { } upper)
            {
                continue;
            }

            // Beside a column of times, "Temperature low" and "Temperature high" are conditions.
            var hasRival = candidates.Except([lower, upper]).Any(each => ColumnNames.IsResponse(each.Key));
            if (!hasRival || (ColumnNames.HasTimeWord(stem) && (lower.HasBlanks || upper.HasBlanks)))
            {
                return (lower, upper);
            }
        }

        return null;
    }

    private static UnreadableFileException Unended(Column from) =>
        ImportLog
            .Refuse(
                Role.To,
                $"Column {from.Label} starts an interval, but none ends it. Name that column with to=. "
                    + $"If it is the age at which a unit came under observation, give entry={from.Number}; "
                    + "otherwise give from=none.")
            .Asking(
                "What does this column hold?",
                from,
                ImportChoice.Of("The age at which observation began", Role.Entry, from),
                ImportChoice.Ignoring(from));

    private void TakeTime()
    {
        var candidates = layout.UnusedNumeric.FindAll(column =>
            column.LikenessTo(Role.Time) != Likeness.None && !YieldsToEnds(column));

        // A column of 0 and 1 under "Survival" is a status, and an age beside a length of life is a condition.
        Prefer(candidates, column => !column.HoldsStatuses);
        Prefer(candidates, column => !column.Cells.Exists(cell => cell.IsDuration));
        if (candidates.Exists(each => each.LikenessTo(Role.Time) > Likeness.Weak && !ColumnNames.IsOtherSpan(each.Key)))
        {
            Prefer(candidates, column => !ColumnNames.IsOtherSpan(column.Key));
        }

        if (candidates.Exists(column => ColumnNames.IsLife(column.Key) && !IsAge(column) && !column.IsConstant))
        {
            Prefer(candidates, column => !IsAge(column));
        }

        if (candidates.Exists(column => IsPlainTime(column) && ColumnNames.IsPlainAge(column.Key)))
        {
            Prefer(candidates, column => ColumnNames.HasPlainTimeWord(column.Key));
        }

        if (guess.Best(Role.Time, candidates, column => column.LikenessTo(Role.Time)) is not { } time)
        {
            return;
        }

        var others = layout.UnusedNumeric.FindAll(column => column != time && IsMeasurement(column));
        if (time.Key is "stress" or "load" && time.HasRepeats && others.Exists(column => !column.HasRepeats))
        {
            throw layout.Ambiguous(Role.Time, [.. others, time]);
        }

        layout.Assign(Role.Time, time);
        if ((time.LikenessTo(Role.Time) < Likeness.Exact || IsAge(time)) && others.Count > 0)
        {
            guess.Guessed(Role.Time, time);
        }
    }

    /// <summary>Beside intervals, a column of times is filled only where they are not.</summary>
    private bool YieldsToEnds(Column column) =>
        !column.HasBlanks
        && (layout[Role.From] is { IsEmpty: false } || layout[Role.To] is { IsEmpty: false })
        && (endsAreTold || IsAge(column) || column.LikenessTo(Role.Time) < Likeness.Exact);

    private static bool IsAge(Column column) => ColumnNames.HasWord(column.Key, "age");

    private static bool IsPlainTime(Column column) =>
        ColumnNames.HasPlainTimeWord(column.Key) && !IsAge(column) && !column.IsConstant;

    private static bool IsMeasurement(Column column) =>
        !column.HoldsStatuses
        && !column.IsIndex
        && !column.IsConstant
        && column.LikenessTo(Role.Count) <= Likeness.Weak
        && column.LikenessTo(Role.Status) == Likeness.None;

    private static void Prefer(List<Column> columns, Predicate<Column> isBetter)
    {
        if (columns.Exists(isBetter))
        {
            columns.RemoveAll(column => !isBetter(column));
        }
    }

    private UnreadableFileException NoTimes()
    {
        var dates = layout.Unused.FindAll(column => column.HoldsDates || DateNames.SaysDate(column.Key));
        var first = layout.Data[0];
        return ImportLog.Refuse(
            Role.Time,
            dates.Count > 0
                ? $"Column {dates[0].Label} holds dates, and times are ages, not dates. An age needs two dates: "
                    + "name the in-service dates with start= and the failure dates with end=, or add a column of ages."
                : $"No column holds times; row {first.Number} has "
                    + $"{ImportLog.List(first.Filled.Select(cell => cell.Text))}. "
                    + "Times must be numbers. Name their column with time=.");
    }
}
