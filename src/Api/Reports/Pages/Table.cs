using Lifebound.Api.Reports.Text;

namespace Lifebound.Api.Reports.Pages;

internal static class Table
{
    public const int MostRows = 400;

    public static Table<TRow> Of<TRow>(string title, IEnumerable<TRow> rows) => new(title, [.. rows]);

    /// <summary>Names with their values. One with no value is left out.</summary>
    public static Html Facts(string title, params IEnumerable<(string Name, string? Value)> facts) => Html.Of($"""
        <section><h2>{title}</h2>{FactList(facts)}</section>
        """);

    public static Html FactList(params IEnumerable<(string Name, string? Value)> facts)
    {
        var items = facts.Where(fact => !string.IsNullOrEmpty(fact.Value))
            .Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"));
        return Html.Of($"<dl>{items}</dl>");
    }
}

/// <summary>A table of a report, built column by column. A column whose cells are all null is left out.</summary>
internal sealed class Table<TRow>(string title, IReadOnlyList<TRow> rows)
{
    private readonly List<Column> columns = [];
    private readonly List<string> notes = [];
    private Func<TRow, string>? group;

    /// <summary>
    /// Puts a heading above each run of rows that share it. Where no two do, the headings make the first column.
    /// </summary>
    public Table<TRow> GroupedBy(string name, Func<TRow, string> heading)
    {
        if (rows.DistinctBy(heading).Count() == rows.Count)
        {
            return Text(name, heading);
        }
        group = heading;
        return this;
    }

    public Table<TRow> Text(string heading, Func<TRow, string?> cell, string? note = null) =>
        Add(new(heading, "text", cell, null), note);

    /// <param name="note">Said below the table, if the column is shown.</param>
    /// <param name="isFlagged">Marks a cell that needs the reader's attention.</param>
    public Table<TRow> Number(
        string heading, Func<TRow, string?> cell, string? note = null, Func<TRow, bool>? isFlagged = null) =>
        Add(new(heading, "number", cell, isFlagged), note);

    public Html ToHtml()
    {
        if (rows.Count == 0)
        {
            return Html.None;
        }
        var cut = rows.Count > Table.MostRows
            ? $"These are the first {Table.MostRows} of {Digits.Count(rows.Count)} rows; the job's result has them all."
            : null;
        var note = string.Join(' ', notes.Prepend(cut).OfType<string>());
        return Html.Of($"""
            <section><h2>{title}</h2><div class="scroll" tabindex="0" role="group" aria-label="{title}">
            <table class="{(columns.Count > 4 ? "full" : "slim")}">
            <thead><tr>{columns.Select(Heading)}</tr></thead>
            <tbody>{rows.Take(Table.MostRows).Select(Row)}</tbody>
            </table></div>{(note.Length == 0 ? Html.None : Html.Of($"""<p class="note">{note}</p>"""))}</section>
            """);
    }

    private static Html Heading(Column column) =>
        Html.Of($"""<th scope="col" class="{column.Style}">{column.Heading}</th>""");

    private static Html Cell(Column column, TRow row)
    {
        var style = column.IsFlagged?.Invoke(row) == true ? $"{column.Style} flagged" : column.Style;
        return Html.Of($"""<td class="{style}">{column.Cell(row) ?? Digits.None}</td>""");
    }

    private Html Row(TRow row, int index)
    {
        var heading = group is null || (index > 0 && group(rows[index - 1]) == group(row)) ? Html.None
            : Html.Of($"""<tr class="group"><th colspan="{columns.Count}">{group(row)}</th></tr>""");
        var cells = columns.Select(column => Cell(column, row));
        return Html.Of($"{heading}<tr>{cells}</tr>\n");
    }

    private Table<TRow> Add(Column column, string? note)
    {
        if (rows.Take(Table.MostRows).Any(row => column.Cell(row) is not (null or Digits.None)))
        {
            columns.Add(column);
            notes.AddRange(note is null ? [] : [note]);
        }
        return this;
    }

    private sealed record Column(string Heading, string Style, Func<TRow, string?> Cell, Func<TRow, bool>? IsFlagged);
}
