using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>A column, as its name and a selection of its rows show it.</summary>
internal sealed class Column
{
    private const int MostInSequence = 100;

    public Column(int index, Row? header, List<Row> data)
    {
        Index = index;
        Name = header?[index].Text ?? "";
        Key = ColumnNames.Key(Name);
        Cells = [.. data.Select(row => row[index]).Where(cell => !cell.IsEmpty)];
        Values = [.. Cells.Where(cell => !cell.IsMissing).Select(cell => cell.Text).Distinct()];
        Numbers = [.. Cells.Select(cell => Numeral.Read(cell).With(DecimalMark.Point)).OfType<double>()];
        RowCount = data.Count;
    }

    /// <summary>From 0.</summary>
    public int Index { get; }

    /// <summary>From 1, as options and messages count.</summary>
    public int Number => Index + 1;

    public string Name { get; }

    public string Key { get; }

    public int RowCount { get; }

    /// <summary>The cells that are filled.</summary>
    public List<Cell> Cells { get; }

    /// <summary>The different texts, other than marks of a missing value.</summary>
    public List<string> Values { get; }

    /// <summary>The numbers, as far as they can be read before the decimal mark is settled.</summary>
    public List<double> Numbers { get; }

    public string NameOrNumber => Name.Length > 0 ? Spelling.Shorten(Name) : $"{Number}";

    /// <summary>For messages: 2 ("Status").</summary>
    public string Label => Name.Length > 0 ? $"{Number} ({Spelling.Quote(Name)})" : $"{Number}";

    public bool IsEmpty => Values.Count == 0;

    public bool HasBlanks => Cells.Count < RowCount || Cells.Exists(cell => cell.IsMissing);

    public bool IsConstant => Values.Count == 1 && !HasBlanks;

    public bool HasRepeats => Values.Count < Cells.Count(cell => !cell.IsMissing);

    /// <summary>At least half of its values are numbers; the rest will be reported as unreadable.</summary>
    public bool HasNumbers =>
        Numbers.Count > 0 && 2 * Numbers.Count >= Cells.Count(cell => !cell.IsMissing && !cell.IsOpenEnd);

    public bool HoldsWholeNumbers => HasNumbers && Cells.TrueForAll(cell => !cell.IsNumeric || IsWhole(cell));

    /// <summary>
    /// Dates that are spelt out or written as in 20240502. Excel's counts of days look like any number.
    /// </summary>
    public bool HoldsDates
    {
        get
        {
            var filled = Cells.FindAll(cell => !cell.IsNoDate);
            var dates = filled.Count(cell => cell.IsDate);
            return dates > 0 && (HasNumbers ? 10 * dates >= 9 * filled.Count : 2 * dates >= filled.Count);
        }
    }

    /// <summary>Calendar years, as under "Year installed".</summary>
    public bool HoldsYears =>
        HasNumbers
        && Numbers.TrueForAll(DateText.IsYear)
        && ColumnNames.HasWord(Key, "year", "yr")
        && DateNames.RoleOf(Key).Role is not null;

    public bool IsAboutDates => DateNames.SaysDate(Key) || (HoldsDates && LikenessTo(Role.Time) == Likeness.None);

    public bool HoldsStatuses =>
        Cells.Count > 0 && Cells.TrueForAll(cell => StatusWords.IsStatus(cell.Text) || StatusWords.IsSide(cell.Text));

    public bool IsMeasure => ColumnNames.IsMeasure(Name);

    public bool IsSequence =>
        Cells.Count > 2
        && Numbers.Count == Cells.Count
        && Numbers.Take(MostInSequence).Index().All(each => each.Item == Numbers[0] + each.Index);

    public bool IsIndex => Name.Length > 0 ? ColumnNames.IsIndex(Key) : IsSequence && Numbers[0] is 0 or 1;

    public Likeness LikenessTo(Role role) => ColumnNames.LikenessOf(Key, role);

    private static bool IsWhole(Cell cell) => Numeral.Read(cell).AsCount is not null;
}
