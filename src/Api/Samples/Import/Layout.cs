using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>Where the data stands in a table, and the role of each column as far as it is settled.</summary>
/// <param name="firstRow">The number of the first row that can be data.</param>
/// <param name="data">The rows from which the columns are judged.</param>
internal sealed class Layout(Row? header, int firstRow, List<Row> data)
{
    private const int MostColumns = 1000;

    private readonly List<(Role Role, Column Column)> assigned = [];
    private readonly Column?[] firstOfRole = new Column?[Enum.GetValues<Role>().Length];

    public Row? Header => header;

    public int FirstRow => firstRow;

    public List<Row> Data => data;

    public List<Column> Columns { get; } =
    [
        .. Enumerable
            .Range(0, Math.Min(MostColumns, data.Append(header).Max(row => row?.Cells.Length ?? 0)))
            .Select(index => new Column(index, header, data)),
    ];

    /// <summary>Whether this is a bare list, in which every cell is a time.</summary>
    public bool IsList { get; set; }

    /// <summary>The width past which a filled cell shows that a row is out of step; null where none does.</summary>
    public int? Width { get; set; }

    /// <summary>Whether the status column names failure modes, so that any but a known status is a failure.</summary>
    public bool StatusNamesModes { get; set; }

    /// <summary>The role that a column seems to want, where it was not given it.</summary>
    public Dictionary<Column, Role> Suggestions { get; } = [];

    /// <summary>The columns that are read for a number or a date.</summary>
    public List<Column> ValueColumns { get; } = [];

    public IEnumerable<Column> Used => assigned.Where(each => each.Role != Role.Ignore).Select(each => each.Column);

    public List<Column> Unused => Columns.FindAll(column => RoleOf(column) is null);

    public List<Column> UnusedNumeric => Unused.FindAll(column => column.HasNumbers && !column.IsAboutDates);

    /// <summary>Whether the entry is given as a date, not as an age.</summary>
    public bool EntersByDate { get; set; }

    public bool DatesTellStatus =>
        this[Role.End] is { } end && (end.HasBlanks || end.Cells.Exists(cell => cell.IsNoDate));

    /// <summary>Whether the times mark their own suspensions, as 40+ does.</summary>
    public bool TimesTellStatus => this[Role.Time]?.Cells.Exists(cell => Numeral.Read(cell).IsSuspended) == true;

    /// <summary>Whether the end dates are of a removal or the like, which need not be a failure.</summary>
    public bool EndMayBeRemoval => this[Role.End] is { } end && !DateNames.SaysFailure(end.Key);

    /// <summary>The rows that no blank end date marks as still running.</summary>
    public List<Row> EndedRows => data.FindAll(row => this[Role.End] is not { } end || !row[end].IsNoDate);

    public bool HasEnds => Has(Role.From) || Has(Role.To);

    public bool HasOutcomeColumns => Has(Role.Failures) || Has(Role.Suspensions);

    /// <summary>Whether each row has one age: a time, an interval, or dates that give one.</summary>
    public bool HasAges => Has(Role.Time) || HasEnds || Has(Role.Start);

    public Column? this[Role role] => firstOfRole[(int)role];

    public bool Has(Role role) => this[role] is not null;

    public List<Column> All(Role role) => [.. assigned.Where(each => each.Role == role).Select(each => each.Column)];

    public Role? RoleOf(Column column) =>
        assigned.Find(each => each.Column == column) is { Column: not null } found ? found.Role : null;

    public void Assign(Role role, Column column)
    {
        assigned.Add((role, column));
        firstOfRole[(int)role] ??= column;
        if (role is not (Role.Status or Role.Group or Role.At or Role.Mode or Role.Ignore))
        {
            ValueColumns.Add(column);
        }
    }

    public void AssignIfOpen(Role role, Column? column)
    {
        if (column is not null && !Has(role))
        {
            Assign(role, column);
        }
    }

    /// <summary>For messages: 2 ("Status").</summary>
    public string Label(int index) => !IsList && index < Columns.Count ? Columns[index].Label : $"{index + 1}";

    /// <summary>The name of each role's column, or of its several with commas between.</summary>
    public Dictionary<string, string> Describe() =>
        IsList
            ? new() { [Role.Time.Option()] = "all" }
            : assigned
                .Where(each => each.Role != Role.Ignore)
                .OrderBy(each => each.Role)
                .GroupBy(each => each.Role.Option(), each => each.Column.NameOrNumber)
                .ToDictionary(role => role.Key, role => string.Join(',', role));

    public List<string>? IgnoredColumns()
    {
        var names = Columns.Except(Used).Where(column => column.Name.Length > 0).Select(column => column.NameOrNumber);
        return !IsList && names.ToList() is [_, ..] some ? some : null;
    }

    /// <summary>The columns that an option's value names: by name, else by number or letter.</summary>
    public List<Column> Find(string name)
    {
        var same = Columns.FindAll(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var key = ColumnNames.Key(name);
        var named = same.Count > 0 ? same : Columns.FindAll(column => key.Length > 0 && column.Key == key);
        var number =
            int.TryParse(name, out var digits) ? digits
            : name is [var letter] && char.IsAsciiLetter(letter) ? char.ToUpperInvariant(letter) - 'A' + 1
            : 0;
        return named.Count > 0 ? named : Columns.FindAll(column => column.Number == number);
    }

    public UnreadableFileException NoSuchColumn(Role role, string name) =>
        ImportLog.Refuse(
            role,
            Spelling.Unknown(name, "a column of this file", Columns.Take(30).Select(column => column.NameOrNumber)));

    public UnreadableFileException Ambiguous(Role role, List<Column> rivals)
    {
        var shown = rivals.Take(10).ToList();
        var choices = shown.ConvertAll(column => ImportChoice.Of($"Column {column.Label}", role, column));
        var ending = ".";
        if (role == Role.Time)
        {
            ending =
                "; give from= and to= for intervals, or time=all if every cell is a time. "
                + "To compare columns, put their times in one column, and the name of each row's group beside it.";
            choices.Add(ImportChoice.Of("Every cell is a time", "time", "all"));
        }

        return ImportLog
            .Refuse(
                role,
                $"Row {(header ?? data[0]).Number}: columns {string.Join(" and ", shown.Select(each => each.Label))} "
                    + $"could each be the {role.Meaning()}. "
                    + $"Choose one by name or number, as in {role.Option()}={rivals[0].Number}{ending}")
            .Asking($"Which column holds the {role.Meaning()}?", rivals[0], choices);
    }
}
