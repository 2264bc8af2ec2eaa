using Lifebound.Api.Platform;
using Lifebound.Domain;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>Gives each column its role: as the caller says, else by its name, else by what it holds.</summary>
internal sealed class LayoutGuess
{
    private const int MostColumns = 1000;

    private readonly ImportOptions options;
    private readonly ImportLog log;
    private readonly Dictionary<Role, int> roles = [];
    private readonly List<Row> data;
    private readonly List<Column> columns;
    private readonly Layout layout;

    private LayoutGuess(List<Row> head, Table table, ImportOptions options, ImportLog log)
    {
        (this.options, this.log) = (options, log);
        var header = HeaderSearch.Find(head, options);
        var below = head.FindAll(row => row.Number > (header?.Number ?? 0) && !row.IsComment);
        data = below.FindAll(row => row.HasNumber);
        if (data.Count == 0)
        {
            throw NoNumbers(head);
        }

        header = WithRowNames(header, table.Separator);
        var width = Math.Min(MostColumns, Math.Max(header?.Cells.Length ?? 0, data.Max(row => row.Cells.Length)));
        columns = [.. Enumerable.Range(0, width).Select(i => Column.Of(i, header, data))];

        var first = header?.Number + 1 ?? below.Find(EndsTitle)!.Number;
        var splitsNumbers = table.Separator is Separator.Comma or Separator.Space;
        layout = new Layout(header, first, roles) { Width = splitsNumbers ? header?.Cells.Length ?? width : null };
    }

    private IEnumerable<Column> Unused => columns.Where(column => !roles.ContainsValue(column.Index));

    private bool HasEnds => roles.ContainsKey(Role.From) || roles.ContainsKey(Role.To);

    private bool HasTimes => HasEnds || roles.ContainsKey(Role.Time);

    public static Layout From(Table table, ImportOptions options, ImportLog log)
    {
        var guess = new LayoutGuess(table.ReadHead().FindAll(row => !options.Skips(row.Number)), table, options, log);
        if (options.ReadsEveryCell || guess.IsBareList())
        {
            return guess.layout with { Width = null };
        }

        guess.TakeOptions();
        guess.TakeNames();
        guess.TakeContents();
        return guess.layout;
    }

    /// <summary>With no header, the rows before the first number are a title, unless one is a value gone wrong.</summary>
    private static bool EndsTitle(Row row) =>
        row.HasNumber || char.IsAsciiDigit(row.Filled.First().Text[0]) || HeaderSearch.LooksLikeData(row);

    private static ProblemException NoNumbers(List<Row> head)
    {
        if (head is not [.., var last])
        {
            return ImportLog.Refuse(null, "The file is empty. Send a CSV, text or xlsx file as the body, or as a multipart upload.");
        }

        return ImportLog.Refuse(
            null,
            $"No number was found; row {last.Number} holds {ImportLog.List(last.Filled.Select(cell => cell.Text))}. "
            + "Times must be numbers, not dates. If cells were split wrongly, give separator=; with curl, use --data-binary or -F.");
    }

    /// <summary>R writes no name above its column of row numbers.</summary>
    private Row? WithRowNames(Row? header, Separator? separator) =>
        header is not null && separator is not (null or Separator.Comma) && data.Count > 2
        && data.Index().All(each => each.Item.Cells.Length == header.Cells.Length + 1 && each.Item[0].Text == $"{each.Index + 1}")
            ? header with { Cells = [Cell.Empty, .. header.Cells] }
            : header;

    /// <summary>Numbers in one row, or wrapped over several, with at most a title above them.</summary>
    private bool IsBareList()
    {
        var widest = data.Max(row => row.Cells.Length);
        if (options.Columns.Count > 0 || widest == 1 || layout.Header?.Filled.Count() > 1
            || !data.TrueForAll(row => row.Cells.All(cell => cell.IsNumeric)))
        {
            return false;
        }

        if (data.Count == 1)
        {
            return true;
        }

        var isWrapped = widest > 2 && data[^1].Cells.Length < widest
            && !columns.Exists(column => column.Cells.Count > 1 && column.HoldsStatuses);
        if (isWrapped)
        {
            log.Warn(
                "guessed-column",
                "The rows differ in length, so every cell was read as a time. If they are columns, name them, as in time=1&count=2.");
        }

        return isWrapped;
    }

    private void TakeOptions()
    {
        foreach (var (role, name) in options.Columns)
        {
            var key = ColumnNames.Key(name);
            var named = columns.FindAll(column => string.Equals(column.Name, name, StringComparison.OrdinalIgnoreCase)) is [_, ..] same
                ? same
                : columns.FindAll(column => key.Length > 0 && column.Key == key);
            var index = named.Count > 1 ? throw Ambiguous(role, named)
                : named.Count == 1 ? named[0].Index
                : int.TryParse(name, out var number) ? number - 1
                : name is [var letter] && char.IsAsciiLetter(letter) ? char.ToUpperInvariant(letter) - 'A'
                : -1;
            if (index >= 0 && index < columns.Count)
            {
                roles[role] = !roles.ContainsValue(index)
                    ? index
                    : throw ImportLog.Refuse(
                        role.Name(), $"Column {layout.Label(index)} is named by two options. Give each its own column.");
            }
            else if (name != "none")
            {
                throw ImportLog.Refuse(
                    role.Name(),
                    Spelling.Unknown(name, "a column of this file", columns.Take(30).Select(column => layout.NameOf(column.Index))));
            }
        }
    }

    private void TakeNames()
    {
        var endsAreTold = roles.ContainsKey(Role.From) || roles.ContainsKey(Role.To);
        if (endsAreTold || !roles.ContainsKey(Role.Time))
        {
            Take(Role.From, column => column.HasNumbers || column.Cells.Count == 0);
            Take(Role.To, column => column.HasNumbers || column.Cells.Count == 0);
        }

        // "Start" or "End time" alone is not half of an interval.
        if (!endsAreTold && roles.ContainsKey(Role.From) != roles.ContainsKey(Role.To))
        {
            if (roles.Remove(Role.From, out var from) && columns[from].HasNumbers && !options.Columns.ContainsKey(Role.To))
            {
                throw ImportLog.Refuse(
                    "to",
                    $"Column {layout.Label(from)} starts an interval, but none ends it. Name that column with to=, or give from=none.");
            }

            roles.Remove(Role.To);
        }

        Take(Role.Time, column => column.HasNumbers && !(endsAreTold && column.Cells.Count == data.Count));
        Take(Role.Status, CouldBeStatus);
        Take(Role.Count, column => column.LikenessTo(Role.Count) > Likeness.Weak || (HasTimes && column.HasNumbers && !column.IsSequence));
        Take(Role.Group, _ => true);
        Take(Role.Removals, _ => true);
        if (!endsAreTold && layout[Role.From] is { } start && columns[start].Key.Contains("start", StringComparison.Ordinal)
            && roles.ContainsKey(Role.Status))
        {
            throw ImportLog.Refuse(
                "from",
                $"Column {layout.Label(start)} with a status may be the age at which a unit came under observation, which cannot be "
                + $"analysed. If it is the time last seen working, give from={start + 1}; to ignore it, name the times with time=.");
        }
    }

    /// <summary>A column named "failures" holds the times when no other does. A vague name needs contents that agree.</summary>
    private bool CouldBeStatus(Column column) => column.HoldsStatuses || column.LikenessTo(Role.Status) switch
    {
        Likeness.Exact => HasTimes || !column.HasNumbers,
        Likeness.Partial => column.Key.Count(c => c == ' ') == 1,
        _ => false,
    };

    private void Take(Role role, Func<Column, bool> suits)
    {
        var best = Unused.Where(column => column.LikenessTo(role) != Likeness.None && suits(column))
            .GroupBy(column => column.LikenessTo(role))
            .MaxBy(alike => alike.Key);
        if (options.Columns.ContainsKey(role) || best is null)
        {
            return;
        }

        var chosen = best.ToList() is [var only] ? only : throw Ambiguous(role, best);
        if (role == Role.Count && best.Key == Likeness.Weak)
        {
            if (chosen.Key is "number" or "num" && chosen.Cells.Count > 3 && chosen.Cells.Distinct().Count() == chosen.Cells.Count)
            {
                throw ImportLog.Refuse(
                    "count",
                    $"Column {layout.Label(chosen.Index)} could count units or identify them. Give count={chosen.Index + 1} or count=none.");
            }

            Guessed(role, chosen);
        }

        roles[role] = chosen.Index;
    }

    private void TakeContents()
    {
        if (!HasTimes)
        {
            var numeric = Unused.Where(column => column.HasNumbers).ToList();
            var likely = numeric.Count == 1 ? numeric : numeric.FindAll(column => !column.HoldsStatuses && !column.IsIndex);
            var times = likely is [var only] && !(only.Name.Length > 0 && ColumnNames.IsIndex(only.Key) && columns.Count > 1) ? only
                : likely.Count > 1 ? throw Ambiguous(Role.Time, likely)
                : throw ImportLog.Refuse(
                    "time",
                    $"No column holds times; row {data[0].Number} has {ImportLog.List(data[0].Filled.Select(cell => cell.Text))}. "
                    + "Times must be numbers, not dates. Name their column with time=.");
            roles[Role.Time] = times.Index;
            if (times.Name.Length > 0 || columns.Count(column => column.Cells.Count > 0) > 1)
            {
                Guessed(Role.Time, times);
            }
        }

        var flags = Unused.Where(column => column.HoldsStatuses && 2 * column.Cells.Count > data.Count).ToList();
        if (roles.ContainsKey(Role.Status) || options.Columns.ContainsKey(Role.Status) || HasEnds || flags.Count == 0)
        {
            return;
        }

        // A column that splits the rows in two is not ignored: were it the status, every suspension would become a failure.
        if (flags is [var status]
            && (layout.Header is null || options.Failure is not null || status.Cells.TrueForAll(cell => StatusCoding.IsWord(cell.Text))))
        {
            roles[Role.Status] = status.Index;
            Guessed(Role.Status, status);
        }
        else if (flags.Find(column => column.Cells.Distinct().Count() > 1) is { } split)
        {
            throw ImportLog.Refuse(
                "status",
                $"Row {data[0].Number}, column {layout.Label(split.Index)}: this may tell failures from suspensions. "
                + $"If so, give status={split.Index + 1} and the value of a failure with failure=; if not, give status=none.");
        }
    }

    private void Guessed(Role role, Column column) =>
        log.Warn(
            "guessed-column",
            $"Column {layout.Label(column.Index)} was taken for the {role.Name()}. If that is wrong, give {role.Name()}=.");

    private ProblemException Ambiguous(Role role, IEnumerable<Column> rivals) => ImportLog.Refuse(
        role.Name(),
        $"Row {(layout.Header ?? data[0]).Number}: columns "
        + $"{string.Join(" and ", rivals.Take(10).Select(column => layout.Label(column.Index)))} "
        + $"could each be the {role.Name()}. Choose one by name or number, as in {role.Name()}={rivals.First().Index + 1}"
        + (role == Role.Time ? "; give from= and to= for intervals, or time=all if every cell is a time." : "."));
}
