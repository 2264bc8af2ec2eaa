using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Turns each row of data into observations.</summary>
internal sealed class RowReader(Layout layout, Conventions conventions, SampleBuilder sample, ImportLog log)
{
    private readonly CellReader cells = conventions.Cells;

    /// <summary>Whether the row went into the sample.</summary>
    public bool Read(Row row)
    {
        if (layout.IsList)
        {
            for (var column = 0; column < row.Cells.Length; column++)
            {
                Add(row, row[column].IsEmpty ? null : AtTime(row, column, null, 1));
            }

            return true;
        }

        if (row.Cells.Length > layout.Width)
        {
            cells.Fault(
                row,
                row.Cells.Length - 1,
                $"the row has {row.Cells.Length} cells, but the table has {layout.Width} columns. "
                    + "Put quotes around a cell that holds the separator, such as a number with a decimal comma; "
                    + "or give time=all for a bare list");
            return false;
        }

        if (layout.HasOutcomeColumns)
        {
            return layout.HasAges ? ReadTallies(row) : ReadLists(row);
        }

        var count = layout[Role.Count] is { } counts ? cells.Whole(row, counts, "count") : 1;
        if (layout[Role.Tested] is { } tested)
        {
            return ReadOneShot(row, tested, count ?? 0);
        }

        if (count == 0)
        {
            log.Skip(row, "rows with a count of 0");
            return false;
        }

        var outcome = conventions.Statuses?.OutcomeOf(row);
        if (conventions.Dates is { } dates)
        {
            return Add(row, dates.Read(row, outcome, count ?? 1, cells));
        }

        if (layout[Role.End] is { } failureDate)
        {
            outcome ??= row[failureDate].IsNoDate ? Outcome.Suspension : Outcome.Failure;
        }

        return Add(row, Observe(row, outcome, count ?? 1));
    }

    /// <summary>Units that were checked once: some had failed by then, and the rest still worked.</summary>
    private bool ReadOneShot(Row row, Column tested, int failed)
    {
        var working = cells.Whole(row, tested, "number of units checked") - failed;
        if (working < 0)
        {
            cells.Fault(row, tested, $"fewer units were checked than the {failed} that failed. Correct one");
        }

        var isUsed = failed > 0 && Add(row, Observe(row, Outcome.Left, failed));
        return (working > 0 && Add(row, Observe(row, Outcome.Suspension, working.Value))) || isUsed;
    }

    private bool ReadLists(Row row)
    {
        var isUsed = ReadList(row, layout[Role.Failures], Outcome.Failure);
        isUsed |= ReadList(row, layout[Role.Suspensions], Outcome.Suspension);
        if (!isUsed)
        {
            log.Skip(row, "rows with nothing in the columns that were read");
        }

        return isUsed;
    }

    private bool ReadList(Row row, Column? list, Outcome outcome)
    {
        if (list is null || row[list] is { IsEmpty: true } or { IsMissing: true, IsError: false })
        {
            return false;
        }

        var counts = layout.All(Role.Count).Find(column => column.Index == list.Index + 1);
        var count = counts is null ? 1 : cells.Whole(row, counts, "count") ?? 0;
        return count > 0 && Add(row, AtTime(row, list.Index, outcome, count));
    }

    /// <summary>
    /// A row of a life table: so many failed, and so many were withdrawn, at one time or in one interval.
    /// </summary>
    private bool ReadTallies(Row row)
    {
        var (failed, withdrawn) = (Tally(row, Role.Failures), Tally(row, Role.Suspensions));
        if (failed > 0)
        {
            Add(row, Observe(row, Outcome.Failure, failed));
        }

        if (withdrawn > 0 && Observe(row, null, withdrawn) is { } span)
        {
            Add(row, new Observation(span.To ?? span.From, null, withdrawn));
        }

        if (failed == 0 && withdrawn == 0)
        {
            log.Skip(row, "rows with a count of 0");
        }

        return failed > 0 || withdrawn > 0;
    }

    private int Tally(Row row, Role role) =>
        layout[role] is { } column && row[column].Text is not ("" or "-" or "–")
            ? cells.Whole(row, column, $"number of {role.Option()}") ?? 0
            : 0;

    private Observation? Observe(Row row, Outcome? outcome, int count)
    {
        var hasEnds = !row[layout[Role.From]].IsOpenEnd || !row[layout[Role.To]].IsOpenEnd;
        if (layout[Role.Time] is not { } time || (hasEnds && row[time].IsOpenEnd))
        {
            return Between(row, outcome, count);
        }

        if (hasEnds)
        {
            log.Question ??= new ImportQuestion(
                "Are the ages in this column, or in the intervals?",
                time.Number,
                "time",
                [
                    ImportChoice.Of("In the intervals", "time", "none"),
                    ImportChoice.Of("In this column", "from", "none").And("to", "none"),
                ]);
            cells.Fault(
                row,
                time,
                "the row has both a time and an interval. "
                    + "Give time=none to read the intervals, or from=none&to=none to read the times");
            return null;
        }

        if (row[time].IsOpenEnd && outcome is null or Outcome.Suspension && !row[layout[Role.Until]].IsOpenEnd)
        {
            return AtTime(row, layout[Role.Until]!.Index, Outcome.Suspension, count);
        }

        var observation = AtTime(row, time.Index, outcome, count);
        return observation is not null && layout[Role.Removals] is { } removals
            ? WithRemovals(row, removals, observation.Value)
            : observation;
    }

    private Observation? AtTime(Row row, int column, Outcome? outcome, int count)
    {
        if (cells.Number(row, column) is not { } time)
        {
            return null;
        }

        var isMarked = Numeral.Read(row[column]).IsSuspended;
        if (isMarked && outcome is not (null or Outcome.Suspension) && !layout.HasOutcomeColumns)
        {
            var text = Spelling.Quote(row[column].Text);
            cells.Fault(
                row,
                column,
                $"{text} marks a suspension, but the status says a failure. Correct one, or give failure=");
            return null;
        }

        if (isMarked && outcome is null && row[column].Text.EndsWith('*'))
        {
            log.Warn(
                row,
                WarningCodes.AssumedStatus,
                "A time with a star was read as a suspension; take the star away where the unit failed");
        }

        if (outcome == Outcome.Interval)
        {
            cells.Fault(
                row,
                column,
                "the status says an interval, but the row has only one time. "
                    + "Give both ends in two columns, and name them with from= and to=");
            return null;
        }

        return isMarked || outcome == Outcome.Suspension
            ? new Observation(time, null, count)
            : new Observation(outcome == Outcome.Left ? null : time, time, count);
    }

    private Observation? WithRemovals(Row row, Column removals, Observation observation)
    {
        if (!observation.IsExact || observation.Count > 1)
        {
            cells.Fault(
                row,
                removals,
                "with removals, each row must be a single failure. Give removals=none to ignore them");
            return null;
        }

        return observation with
        {
            Removed = cells.Whole(row, removals, "number of removals"),
        };
    }

    private Observation? Between(Row row, Outcome? outcome, int count)
    {
        if (!TryEnd(row, Role.From, out var from) || !TryEnd(row, Role.To, out var to))
        {
            return null;
        }

        // A row with one time may have it in either column or in both, with 0 or -1 for the other.
        (from, to) = outcome switch
        {
            null or Outcome.Suspension when to == -1 && from >= 0 => (from, null),
            Outcome.Left when to is null || from == to => (null, from),
            Outcome.Suspension when to == 0 && from > 0 => (from, null),
            Outcome.Failure when to is null && conventions.Statuses is { HasIntervals: true } => (from, from),
            _ => (from, to),
        };
        if (FaultOfEnds(row, outcome, from, to) is { } fault)
        {
            cells.Fault(row, layout[Role.Removals] ?? layout[Role.To] ?? layout[Role.From]!, fault);
            return null;
        }

        return outcome == Outcome.Suspension
            ? new Observation(to ?? from, null, count)
            : new Observation(from, to, count);
    }

    private string? FaultOfEnds(Row row, Outcome? outcome, double? from, double? to)
    {
        if (layout.Has(Role.Removals))
        {
            return "removals belong to failures at known times, not to intervals. Give removals=none to ignore them";
        }

        return outcome switch
        {
            _ when from is null && to is null => "the interval has no ends. Fill in one or both",
            _ when from > to => $"the interval ends at {to}, before its start at {from}. "
                + "Swap them, or name the columns with from= and to=",
            Outcome.Failure or Outcome.Interval when to is null =>
                "the row is of units that failed, but the interval has no end. Fill it in, or give status=none",
            Outcome.Suspension when from < to && from > 0 =>
                $"the status says a suspension, but it has two times, {from} and {to}. "
                    + "Keep the one at which it was last seen working; if the first is the age at which it came under "
                    + "observation, name the columns with entry= and time=",
            _ when Numeral.Read(row[layout[Role.To]]).IsSuspended =>
                "the end of an interval cannot be marked as a suspension. "
                    + "Put the time under from, and leave this cell empty",
            _ => null,
        };
    }

    private bool TryEnd(Row row, Role role, out double? end)
    {
        var isOpen = row[layout[role]].IsOpenEnd;
        end = isOpen ? null : cells.Number(row, layout[role]!.Index);
        return isOpen || end is not null;
    }

    private bool Add(Row row, Observation? read)
    {
        if (read is null || conventions.Details.AddTo(read.Value, row, cells) is not { } observation)
        {
            return false;
        }

        var group = row[layout[Role.Group]].Text;
        if (layout[Role.Group] is { } column && group.Length == 0)
        {
            cells.Fault(
                row,
                column,
                "the group is empty. Fill it in on every row, or give group=none to pool the rows");
        }

        sample.Add(row, group, observation);
        return true;
    }
}
