using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Reads numbers from cells. A cell that cannot be read is reported, and gives null.</summary>
internal sealed class CellReader(Layout layout, DecimalMark mark, ImportLog log)
{
    public DecimalMark Mark => mark;

    public double? Number(Row row, int column)
    {
        var value = Numeral.Read(row[column]).With(mark);
        if (value is null)
        {
            Fault(row, column, NoNumber(row[column], column));
        }

        return value;
    }

    /// <param name="what">Completes "the ... is".</param>
    public int? Whole(Row row, Column column, string what)
    {
        var value = Number(row, column.Index);
        if (value is null || (value is >= 0 and <= int.MaxValue && double.IsInteger(value.Value)))
        {
            return (int?)value;
        }

        Fault(
            row,
            column,
            $"the {what} is {Spelling.Quote(row[column].Text)}, but must be a whole number, 0 or more. "
                + $"Correct it, or give {OptionFor(column.Index)}=none");
        return null;
    }

    public void Fault(Row row, Column column, string detail) => Fault(row, column.Index, detail);

    public void Fault(Row row, int column, string detail) =>
        log.Fault(row, layout.Label(column), $"{detail}. skip={row.Number} leaves the row out.");

    private string NoNumber(Cell cell, int column)
    {
        if (cell.IsEmpty)
        {
            return log.Has(WarningCodes.UnreadableCells)
                ? "the cell is empty, or its formula was never calculated. Fill it in, or open and save the workbook"
                : "the cell is empty. Fill it in";
        }

        var text = Spelling.Quote(cell.Text);
        return cell.IsError ? $"the cell holds the spreadsheet error {text}. Correct its formula"
            : cell.IsDate
                ? $"{text} is a date, not a number. Give the age, or name two columns of dates with start= and end="
            : cell.Text is ['<' or '≤', .. var rest] && Numeral.Read(rest.Trim()).IsNumber
                ? $"{text} is not a number. For a unit that had failed by then, write the time with the status Left"
            : $"{text} is not a number. Write it in digits, or name another column with {OptionFor(column)}=";
    }

    private string OptionFor(int column) =>
        (layout.IsList ? Role.Time : layout.RoleOf(layout.Columns[column])!.Value).Option();
}
