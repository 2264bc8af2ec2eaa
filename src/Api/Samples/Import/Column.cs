namespace Lifebound.Api.Samples.Import;

/// <summary>A column, as its name and its first rows show it.</summary>
/// <param name="Cells">Its filled cells in the first rows of data.</param>
internal sealed record Column(int Index, string Name, List<Cell> Cells)
{
    public string Key { get; } = ColumnNames.Key(Name);

    /// <summary>At least half of its values are numbers; the rest will be reported as unreadable.</summary>
    public bool HasNumbers =>
        Cells.Count(cell => cell.IsNumeric) is > 0 and var numbers && 2 * numbers >= Cells.Count(cell => !cell.IsMissing && !cell.IsOpenEnd);

    public bool HoldsStatuses => Cells.Count > 0 && Cells.TrueForAll(cell => StatusCoding.IsStatus(cell.Text));

    public bool IsSequence =>
        Cells.Count > 2 && Cells.Zip(Cells.Skip(1), (a, b) => Numeral.Read(b).WithPoint - Numeral.Read(a).WithPoint).All(step => step == 1);

    public bool IsIndex => Name.Length > 0 ? ColumnNames.IsIndex(Key) : IsSequence && Cells[0].Text is "0" or "1";

    public static Column Of(int index, Row? header, List<Row> data) =>
        new(index, header?[index].Text ?? "", [.. data.Select(row => row[index]).Where(cell => !cell.IsEmpty)]);

    public Likeness LikenessTo(Role role) => ColumnNames.LikenessOf(Key, role);
}
