using Lifebound.Api.Platform;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>Turns rows of data into a sample.</summary>
internal sealed class RowReader(Layout layout, DecimalMark mark, StatusCoding? statuses, Limits limits, ImportLog log)
{
    private const int MostGroups = 100_000;

    private readonly OrderedDictionary<string, Test> groups = new(StringComparer.OrdinalIgnoreCase);
    private long entries;

    public IReadOnlyList<string>? GroupNames => layout[Role.Group] is null ? null : [.. groups.Keys];

    /// <summary>Whether the row went into the sample.</summary>
    public bool Read(Row row)
    {
        if (layout.IsList)
        {
            for (var column = 0; column < row.Cells.Length; column++)
            {
                AddTime(row, column, failed: null, count: 1, required: false);
            }

            return true;
        }

        if (row.Cells.Length > layout.Width)
        {
            Fault(row, row.Cells.Length - 1, $"the row has {row.Cells.Length} cells, but the table has {layout.Width} columns. "
                + "Put quotes around a cell that holds the separator, such as a number with a decimal comma; "
                + "or give time=all for a bare list");
            return false;
        }

        var count = layout[Role.Count] is { } counts ? Whole(row, counts, "count") : 1;
        if (count == 0)
        {
            log.Skip(row, "rows with a count of 0");
            return false;
        }

        var failed = statuses?.IsFailure(row);
        var hasEnds = !row[layout[Role.From]].IsOpenEnd || !row[layout[Role.To]].IsOpenEnd;
        if (layout[Role.Time] is not { } time || (hasEnds && row[time].IsOpenEnd))
        {
            AddInterval(row, failed, count ?? 1);
        }
        else if (hasEnds)
        {
            Fault(
                row,
                time,
                "the row has both a time and an interval. Give time=none to read the intervals, or from=none&to=none to read the times");
        }
        else
        {
            AddTime(row, time, failed, count ?? 1, required: true);
        }

        return true;
    }

    public Sample ToSample() =>
        layout[Role.Group] is null
            ? new Sample(groups.GetAt(0).Value.ToGroup())
            : new Sample([.. groups.Values.Select(test => test.ToGroup())]);

    private void AddTime(Row row, int column, bool? failed, int count, bool required)
    {
        if ((!required && row[column].IsEmpty) || Number(row, column) is not { } time)
        {
            return;
        }

        var isMarked = Numeral.Read(row[column]).IsSuspended;
        if (isMarked && failed == true)
        {
            Fault(
                row,
                column,
                $"{Spelling.Quote(row[column].Text)} marks a suspension, but the status says a failure. Correct one, or give failure=");
        }
        else if (layout[Role.Removals] is not { } removals)
        {
            Add(row, time, isMarked || failed == false ? null : time, count);
        }
        else if (isMarked || failed == false || count > 1)
        {
            Fault(row, removals, "with removals, each row must be a single failure. Give removals=none to ignore them");
        }
        else if (Whole(row, removals, "number of removals") is { } removed)
        {
            Add(row, time, time, 1).Removals.Add(removed);
        }
    }

    private void AddInterval(Row row, bool? failed, int count)
    {
        var (from, to) = (End(Role.From), End(Role.To));
        var column = layout[Role.To] ?? layout[Role.From]!.Value;
        if (double.IsNaN(from ?? 0) || double.IsNaN(to ?? 0))
        {
            return;
        }

        if (layout[Role.Removals] is { } removals)
        {
            Fault(row, removals, "removals belong to failures at known times, not to intervals. Give removals=none to ignore them");
        }
        else if (from is null && to is null)
        {
            Fault(row, column, "the interval has no ends. Fill in one or both");
        }
        else if (from > to)
        {
            Fault(row, column, $"the interval ends at {to}, before its start at {from}. Swap them, or name the columns with from= and to=");
        }
        else if (failed == true && to is null)
        {
            Fault(row, column, "the status says a failure, but the interval has no end. Fill it in, or give status=none");
        }
        else if (failed == false && from < to && from > 0)
        {
            Fault(
                row,
                column,
                $"the status says a suspension, but it has two times, {from} and {to}. Keep the one at which it was last seen working");
        }
        else if (Numeral.Read(row[layout[Role.To]]).IsSuspended)
        {
            Fault(
                row, column, "the end of an interval cannot be marked as a suspension. Put the time under from, and leave this cell empty");
        }
        else
        {
            Add(row, failed == false ? to ?? from : from, failed == false ? null : to, count);
        }

        double? End(Role role) => row[layout[role]].IsOpenEnd ? null : Number(row, layout[role]!.Value) ?? double.NaN;
    }

    /// <summary>Equal ends make a failure, and no upper end a suspension.</summary>
    private Test Add(Row row, double? from, double? to, int count)
    {
        if ((entries += from == to ? count : 1) > limits.Observations)
        {
            throw ImportLog.Refuse(
                row.Number,
                $"By row {row.Number} the file has more than {limits.Observations} observations, counting each failure "
                + $"at a known time. Check the count column (count=), or have {Limits.Setting(nameof(Limits.Observations))} raised.");
        }

        var test = GroupOf(row);
        if (from == to)
        {
            test.Failures.AddRange(Enumerable.Repeat(to!.Value, count));
        }
        else if (to is null)
        {
            test.Suspensions.Add(new Suspension(from!.Value, count));
        }
        else
        {
            test.Intervals.Add(new FailureInterval(from, to, count));
        }

        return test;
    }

    private Test GroupOf(Row row)
    {
        var name = row[layout[Role.Group]].Text;
        if (layout[Role.Group] is { } column && name.Length == 0)
        {
            Fault(row, column, "the group is empty. Fill it in on every row, or give group=none to pool the rows");
        }

        return groups.TryGetValue(name, out var test) ? test
            : groups.Count < MostGroups ? groups[name] = new Test()
            : throw ImportLog.Refuse("group", $"The file has more than {MostGroups} groups. Give group=none to pool the rows.");
    }

    private double? Number(Row row, int column)
    {
        var (cell, value) = (row[column], Numeral.Read(row[column]).With(mark));
        if (value is null)
        {
            Fault(row, column, cell.IsEmpty
                ? "the cell is empty. Fill it in"
                : $"{Spelling.Quote(cell.Text)} is not a number. "
                    + $"Write it in digits (a date as the time elapsed), or name another column with {OptionFor(column)}=");
        }

        return value;
    }

    private int? Whole(Row row, int column, string what)
    {
        var value = Number(row, column);
        if (value is null or (>= 0 and <= int.MaxValue) && double.IsInteger(value ?? 0))
        {
            return (int?)value;
        }

        Fault(
            row,
            column,
            $"the {what} is {Spelling.Quote(row[column].Text)}, but must be a whole number, 0 or more. "
            + $"Correct it, or give {OptionFor(column)}=none");
        return null;
    }

    private string OptionFor(int column) => Domain.Names.Name(layout.Columns.FirstOrDefault(each => each.Value == column).Key);

    private void Fault(Row row, int column, string detail) =>
        log.Fault(row, layout.Label(column), $"{detail}. skip={row.Number} leaves the row out.");

    private sealed class Test
    {
        public List<double> Failures { get; } = [];

        public List<Suspension> Suspensions { get; } = [];

        public List<FailureInterval> Intervals { get; } = [];

        public List<int> Removals { get; } = [];

        public SampleGroup ToGroup() => new()
        {
            Failures = Failures,
            Suspensions = Suspensions,
            Intervals = Intervals,
            Censoring = Removals.Count == 0
                ? null
                : new ProgressivePlan([.. Failures.Zip(Removals).OrderBy(pair => pair.First).Select(pair => pair.Second)]),
        };
    }
}
