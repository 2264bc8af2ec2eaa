using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Finds what tells failures from suspensions: a status, a failure mode, or a failure date left blank.
/// </summary>
internal sealed class StatusGuess(RoleGuess guess)
{
    private readonly Layout layout = guess.Layout;
    private readonly ImportOptions options = guess.Options;

    private bool IsSettled =>
        layout.Has(Role.Status) || options.Settles(Role.Status) || layout.HasOutcomeColumns || layout.Has(Role.Tested);

    public void TakeByName()
    {
        if (layout.Has(Role.Status) && layout[Role.Status] == layout[Role.Mode])
        {
            layout.StatusNamesModes = true;
        }

        if (IsSettled)
        {
            return;
        }

        // Beside a status, a column of "failures" that goes past 1 counts them.
        var candidates = layout.Unused.FindAll(CouldBeStatus);
        var hasPlainStatus = candidates.Exists(each =>
            each.HoldsStatuses && each.LikenessTo(Role.Status) > Likeness.Weak);
        guess.Take(Role.Status, column => candidates.Contains(column) && !(hasPlainStatus && IsTally(column)));
    }

    public void TakeByContents()
    {
        if (!IsSettled && !TakeWords() && !TakeModes() && !TakeFailureDates())
        {
            TakeFlags();
        }
    }

    private static bool IsTally(Column column) =>
        ColumnNames.IsAboutFailures(column.Key) is not null && column.Numbers.Exists(number => number > 1);

    /// <summary>
    /// A column named "failures" holds the times when no other does. A vague name needs contents that agree.
    /// </summary>
    private bool CouldBeStatus(Column column)
    {
        var listsSuspensions =
            ColumnNames.IsAboutFailures(column.Key) == false
            && options.Failure is null
            && column.Numbers.Exists(number => number > 2);
        if (column.HoldsDates || listsSuspensions || (column.HasNumbers && ColumnNames.CountsSomething(column.Key)))
        {
            return false;
        }

        return column.HoldsStatuses
            || column.LikenessTo(Role.Status) switch
            {
                Likeness.Exact => layout.HasAges || !column.HasNumbers,
                Likeness.Partial => column.Key.Count(c => c == ' ') == 1
                    && column.LikenessTo(Role.Mode) == Likeness.None
                    && !DateNames.SaysDate(column.Key),
                _ => false,
            };
    }

    /// <summary>
    /// A column of nothing but words such as F and S. Left and Right alone may be the sides of a machine.
    /// </summary>
    private bool TakeWords()
    {
        var worded = layout.Unused.FindAll(column =>
            IsMostlyStatuses(column)
            && column.Values.TrueForAll(text => StatusWords.IsWord(text) || StatusWords.IsSide(text))
            && column.Values.Exists(text => !StatusWords.IsLeftOrRight(text))
            && (!layout.HasEnds || column.Values.Exists(StatusWords.IsSide)));
        if (worded is not [var status])
        {
            return false;
        }

        layout.Assign(Role.Status, status);
        guess.Guessed(Role.Status, status);
        return true;
    }

    private bool TakeModes()
    {
        // Intervals, marks and dates say by themselves which units still run, so there a blank mode is only unknown.
        var blankIsRunning =
            !layout.HasEnds && !layout.TimesTellStatus && !layout.Has(Role.End) && FailureDates().Count == 0;
        var candidates = layout[Role.Mode] is { } told
            ? told.IsEmpty
                ? []
                : [told]
            : layout.Unused.FindAll(column => column.LikenessTo(Role.Mode) != Likeness.None && !column.IsEmpty);
        foreach (var modes in candidates)
        {
            if (modes.Values.Exists(StatusWords.SaysWorking)
                || options.Failure is not null
                || (blankIsRunning && (modes.HasBlanks || modes.Values.Exists(StatusWords.CouldBeNoMode))))
            {
                layout.Assign(Role.Status, modes);
                layout.StatusNamesModes = true;
                return true;
            }
        }

        return false;
    }

    private List<Column> FailureDates() =>
        layout.Unused.FindAll(column =>
            (column.HoldsDates || DateNames.SaysDate(column.Key))
            && (column.HasBlanks || column.Cells.Exists(cell => cell.IsNoDate))
            && DateNames.RoleOf(column.Key).Role == Role.End);

    private bool TakeFailureDates()
    {
        // Where every unit has an end date, some may still have been withdrawn in working order.
        if (layout.Has(Role.End))
        {
            return layout.DatesTellStatus;
        }

        if (layout.HasEnds
            || layout.TimesTellStatus
            || guess.Best(Role.End, FailureDates(), each => DateNames.RoleOf(each.Key).Likeness) is not { } end)
        {
            return false;
        }

        layout.Assign(Role.End, end);
        guess.Log.Warn(
            WarningCodes.AssumedStatus,
            $"Units with no date in column {end.Label} were taken to be still running. "
                + "If they failed, give end=none.");
        return true;
    }

    /// <summary>
    /// A column that splits the rows in two is not ignored: as a status, it would change every figure.
    /// </summary>
    private void TakeFlags()
    {
        var flags = layout.Unused.FindAll(each => IsMostlyStatuses(each) && !each.Values.Exists(StatusWords.IsSide));
        if (layout.HasEnds)
        {
            return;
        }

        if (flags is [var status] && (layout.Header is null || options.Failure is not null))
        {
            layout.Assign(Role.Status, status);
            guess.Guessed(Role.Status, status);
        }
        else if (flags.Find(column => column.Values.Count > 1) is { } split)
        {
            throw MayBeStatus(layout, split, layout.Data[0]);
        }
    }

    public static UnreadableFileException MayBeStatus(Layout layout, Column column, Row row)
    {
        var values = layout.EndedRows.Select(each => each[column].Text).Distinct().OrderBy(text => text.Length == 0);
        var question = StatusCoding.Question(column, [.. values]);
        var all = layout.DatesTellStatus ? "every unit with an end date" : "every unit";
        var choices = question
            .Choices.Select(choice =>
                (choice with { Label = $"Yes; a failure is {choice.Label}" }).And(Role.Status, column))
            .Append(ImportChoice.Of($"No; {all} failed", "status", "none"));
        return ImportLog
            .Refuse(
                Role.Status,
                $"Row {row.Number}, column {column.Label}: this may tell failures from suspensions. "
                    + $"If so, give status={column.Number} and the value of a failure with failure=; "
                    + "if not, give status=none.")
            .Asking(
                question with
                {
                    Text = "Does this column tell which units failed?",
                    Option = "status",
                    Choices = [.. choices],
                });
    }

    private static bool IsMostlyStatuses(Column column) =>
        column.HoldsStatuses && 2 * column.Cells.Count > column.RowCount;
}
