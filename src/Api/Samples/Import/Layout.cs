using Lifebound.Domain;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>Where the data stands in a table.</summary>
/// <param name="FirstRow">The number of the first row that can be data.</param>
/// <param name="Columns">The position of each role's column, from 0. Empty for a bare list, in which every cell is a time.</param>
internal sealed record Layout(Row? Header, int FirstRow, IReadOnlyDictionary<Role, int> Columns)
{
    public bool IsList => Columns.Count == 0;

    /// <summary>The width past which a filled cell shows that a row is out of step; null where that cannot happen.</summary>
    public int? Width { get; init; }

    public int? this[Role role] => Columns.TryGetValue(role, out var column) ? column : null;

    /// <summary>The columns of the row that hold numbers.</summary>
    public IEnumerable<int> NumericColumns(Row row) =>
        IsList
            ? Enumerable.Range(0, row.Cells.Length)
            : Columns.Where(each => each.Key is not (Role.Status or Role.Group)).Select(each => each.Value);

    public string NameOf(int column) => Header?[column] is { IsEmpty: false } name ? Spelling.Shorten(name.Text) : $"{column + 1}";

    /// <summary>For messages: 2 ("Status").</summary>
    public string Label(int column) =>
        !IsList && Header?[column] is { IsEmpty: false } name ? $"{column + 1} ({Spelling.Quote(name.Text)})" : $"{column + 1}";

    public Dictionary<string, string> Describe() =>
        IsList
            ? new() { [Role.Time.Name()] = "all" }
            : Columns.OrderBy(each => each.Key).ToDictionary(each => each.Key.Name(), each => NameOf(each.Value));

    public List<string>? IgnoredColumns()
    {
        var named = Enumerable.Range(0, IsList ? 0 : Header?.Cells.Length ?? 0).Where(column => !Header![column].IsEmpty);
        return named.Except(Columns.Values).Select(NameOf).ToList() is [_, ..] names ? names : null;
    }
}
