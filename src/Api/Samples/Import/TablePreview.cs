using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>The start of a file as it was split into cells, and the role of each column.</summary>
/// <param name="Header">The number of the row with the column names, if there is one.</param>
/// <param name="Columns">The first 100 columns.</param>
/// <param name="Rows">The first 20 rows of data.</param>
internal sealed record TablePreview(int? Header, IReadOnlyList<PreviewColumn> Columns, IReadOnlyList<PreviewRow> Rows)
{
    private const int MostRows = 20;
    private const int MostColumns = 100;

    public static TablePreview Of(List<Row> head, Layout? layout)
    {
        layout ??= new Layout(null, 0, head);
        var columns = layout.Columns.Take(MostColumns).ToList();
        var rows = head.Where(row => row.Number >= layout.FirstRow).Take(MostRows);
        return new TablePreview(
            layout.Header?.Number,
            columns.ConvertAll(column => Describe(column, layout)),
            [
                .. rows.Select(row => new PreviewRow(
                    row.Number,
                    columns.ConvertAll(each => Spelling.Shorten(row[each].Text)))),
            ]);
    }

    private static PreviewColumn Describe(Column column, Layout layout)
    {
        var role =
            layout.IsList ? Role.Time
            : column == layout[Role.Mode] ? Role.Mode
            : layout.RoleOf(column);
        var suggested = layout.Suggestions.TryGetValue(column, out var wanted) ? wanted.Option() : null;
        return new PreviewColumn(column.Number, Spelling.Shorten(column.Name), role?.Option(), suggested);
    }
}

/// <summary>A column of a file.</summary>
/// <param name="Number">Its position, from 1, by which an option can name it.</param>
/// <param name="Name">Its name in the header; empty if it has none.</param>
/// <param name="Role">What it was taken for, named as the option that sets it; null if it was not used.</param>
/// <param name="Suggested">An option that would make more of it, such as `at` or `mode`.</param>
internal sealed record PreviewColumn(int Number, string Name, string? Role, string? Suggested);

/// <summary>A row of a file.</summary>
/// <param name="Number">Its number, as an editor or a spreadsheet shows it.</param>
/// <param name="Cells">Its text in each column, cut to 60 characters.</param>
internal sealed record PreviewRow(int Number, IReadOnlyList<string> Cells);
