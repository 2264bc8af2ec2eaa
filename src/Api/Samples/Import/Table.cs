namespace Lifebound.Api.Samples.Import;

/// <summary>
/// A cell, trimmed. A workbook's numbers come with their value, since they have no decimal mark to guess.
/// </summary>
internal readonly record struct Cell(string Text, double? Value = null)
{
    private static readonly HashSet<string> MissingMarks = ColumnNames.Set("na|n/a|#n/a|#na|nan|null|none|-|–|—|*|.|?");
    private static readonly HashSet<string> Infinities = ColumnNames.Set("inf|+inf|-inf|infinity|-infinity|∞");

    private static readonly string[] NeverDates =
    [
        "9999-12-31",
        "99991231",
        "12/31/9999",
        "31/12/9999",
        "31.12.9999",
        "1899-12-3",
        "1900-01-0",
    ];

    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    public bool IsNumeric => Value is not null || Numeral.Read(Text).IsNumber;

    /// <summary>A workbook's length of time, in hours.</summary>
    public bool IsDuration => Value is not null && Text.EndsWith('h');

    public bool IsDate => DateText.Read(Text).IsDate;

    /// <summary>A spreadsheet's error, such as #DIV/0!.</summary>
    public bool IsError => Text is "#N/A" or (['#', not ' ', .., '!' or '?'] and { Length: < 10 });

    /// <summary>A mark of no value, or an error.</summary>
    public bool IsMissing => IsOneOf(MissingMarks) || IsError;

    /// <summary>What people and databases write for the failure date of a unit that has not failed.</summary>
    public bool IsNoDate =>
        IsEmpty
        || IsOneOf(MissingMarks)
        || Text.AsSpan().Trim("0-/.: ").IsEmpty
        || NeverDates.Any(Text.StartsWith)
        || (char.IsLetter(Text[0]) && (Text == "NaT" || StatusWords.SaysWorking(Text)));

    /// <summary>What people write for the open end of an interval.</summary>
    public bool IsOpenEnd => IsEmpty || IsOneOf(MissingMarks) || IsOneOf(Infinities);

    /// <summary>Trims spaces of every kind, and the invisible characters that come with pasted text.</summary>
    public static Cell Of(ReadOnlySpan<char> text)
    {
        var trimmed = text.Trim().Trim("\u200B\u200E\u200F\u202A\u202C\uFEFF\u001A").Trim();
        return trimmed.IsEmpty ? Empty : new Cell(Accents.Composed(trimmed));
    }

    private bool IsOneOf(HashSet<string> marks) => Text.Length < 10 && marks.Contains(Text.ToLowerInvariant());
}

/// <summary>A row that is not empty, with its number in the file and without its trailing empty cells.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    /// <summary>Empty for an absent column, and past the end of the row.</summary>
    public Cell this[int? column] => column < Cells.Length ? Cells[column.Value] : Cell.Empty;

    public Cell this[Column? column] => this[column?.Index];

    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsEmpty);

    public bool IsComment =>
        Cells[0].Text is (['#', ..] or ['/', '/', ..] or ['`', '`', '`', ..]) and not ['#', >= '0' and <= '9', ..]
        && !Cells[0].IsMissing;

    public bool HasNumber => Cells.Any(cell => cell.IsNumeric);

    public bool HasDate => Cells.Any(cell => cell.IsDate);

    public static Row? Of(int number, ReadOnlySpan<Cell> cells)
    {
        while (cells is [.., { IsEmpty: true }])
        {
            cells = cells[..^1];
        }

        return cells.IsEmpty ? null : new Row(number, cells.ToArray());
    }
}

/// <summary>
/// A text file or a sheet. Its rows are read afresh at each pass, so that a large file is never held as cells.
/// </summary>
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
        var head = new List<Row>();
        var cells = 0;
        foreach (var row in Rows.Take(HeadRows).TakeWhile(_ => cells < HeadCells))
        {
            head.Add(row);
            cells += row.Cells.Length;
        }

        return head;
    }

    /// <summary>
    /// The rows after the head that bring a new value, or a first blank, to a column with few. A file sorted by status
    /// may show its first suspension, or its first failure date, only after thousands of rows.
    /// </summary>
    public List<Row> ReadNovelRows(List<Row> head)
    {
        const int FewValues = 30;
        var width = Math.Min(head.Max(row => row.Cells.Length), HeadRows);
        var seen = Enumerable.Range(0, width).Select(_ => new HashSet<string>()).ToArray();
        var novel = new List<Row>();
        foreach (var row in width > 1 ? Rows : [])
        {
            var isNovel = false;
            for (var i = 0; i < width; i++)
            {
                isNovel |= (seen[i].Count < FewValues || row[i].IsEmpty) && seen[i].Add(row[i].Text);
            }

            if (isNovel && row.Number > head[^1].Number && novel.Count < HeadRows)
            {
                novel.Add(row);
            }
        }

        return novel;
    }
}
