namespace Lifebound.Api.Samples.Import;

/// <summary>A cell, trimmed. A workbook's numbers come with their value, since they have no decimal mark to guess.</summary>
internal readonly record struct Cell(string Text, double? Value = null)
{
    private static readonly HashSet<string> MissingMarks = ColumnNames.Set("na|n/a|#n/a|#na|nan|null|none|-|–|—|*|.|?");
    private static readonly HashSet<string> Infinities = ColumnNames.Set("inf|+inf|-inf|infinity|-infinity|∞");

    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    public bool IsNumeric => Value is not null || Numeral.Read(Text).IsNumber;

    /// <summary>A mark of no value, or a spreadsheet's error such as #DIV/0!.</summary>
    public bool IsMissing => IsOneOf(MissingMarks) || Text is ['#', not ' ', .., '!' or '?'] and { Length: < 10 };

    /// <summary>What people write for the open end of an interval.</summary>
    public bool IsOpenEnd => IsEmpty || IsOneOf(MissingMarks) || IsOneOf(Infinities);

    /// <summary>Trims spaces of every kind, and the invisible characters that come with pasted text.</summary>
    public static Cell Of(ReadOnlySpan<char> text)
    {
        var trimmed = text.Trim().Trim("\u200B\u200E\u200F\u202A\u202C\uFEFF\u001A").Trim();
        return trimmed.IsEmpty ? Empty : new Cell(trimmed.ToString());
    }

    private bool IsOneOf(HashSet<string> marks) => Text.Length < 10 && marks.Contains(Text.ToLowerInvariant());
}

/// <summary>A row that is not empty, with its number in the file and without its trailing empty cells.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    /// <summary>Empty for an absent column, and past the end of the row.</summary>
    public Cell this[int? column] => column < Cells.Length ? Cells[column.Value] : Cell.Empty;

    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsEmpty);

    public bool IsComment =>
        Cells[0].Text is (['#', ..] or ['/', '/', ..] or ['`', '`', '`', ..]) and not ['#', >= '0' and <= '9', ..] && !Cells[0].IsMissing;

    public bool HasNumber => Cells.Any(cell => cell.IsNumeric);

    public static Row? Of(int number, ReadOnlySpan<Cell> cells)
    {
        while (cells is [.., { IsEmpty: true }])
        {
            cells = cells[..^1];
        }

        return cells.IsEmpty ? null : new Row(number, cells.ToArray());
    }
}

/// <summary>A text file or a sheet. Its rows are read afresh at each pass, so that a large file is never held as cells.</summary>
internal sealed record Table(IEnumerable<Row> Rows)
{
    private const int HeadRows = 200;
    private const int HeadCells = 50_000;

    public string? Encoding { get; init; }

    public Separator? Separator { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The first rows, from which the layout is guessed.</summary>
    public List<Row> ReadHead()
    {
        var cells = 0;
        return [.. Rows.Take(HeadRows).TakeWhile(row => (cells += row.Cells.Length) - row.Cells.Length < HeadCells)];
    }
}
