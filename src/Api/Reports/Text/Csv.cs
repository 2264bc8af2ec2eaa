using System.Globalization;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using nietras.SeparatedValues;

namespace Lifebound.Api.Reports.Text;

/// <summary>
/// A result's table for a spreadsheet: a header of the JSON names, every digit, and an empty cell for null.
/// </summary>
internal sealed class Csv<TRow>(IEnumerable<TRow> rows)
{
    /// <summary>So many of a quantity's fields always have a column.</summary>
    private const int UsualFields = 7;

    private readonly List<(string Name, Func<TRow, string> Cell)> columns = [];

    /// <summary>Text that a spreadsheet would take for a formula gets a leading apostrophe.</summary>
    public Csv<TRow> Text(string name, Func<TRow, string?> cell) => Add(name, row => AsText(cell(row)));

    public Csv<TRow> Number(string name, Func<TRow, double?> cell) =>
        Add(name, row =>
            cell(row) is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : null);

    public Csv<TRow> Flag(string name, Func<TRow, bool> cell) => Add(name, row => cell(row) ? "true" : "false");

    public Csv<TRow> Quantity(Func<TRow, Quantity> quantity) => QuantityField.All.Take(UsualFields).Aggregate(
        Text("quantity", row => quantity(row).Kind.Name()), (csv, field) => csv.Field(field, quantity));

    /// <summary>The columns of conditions and modes that any row needs. They go last, and so move no other.</summary>
    public Csv<TRow> Scope(Func<TRow, Quantity> quantity) => QuantityField.All.Skip(UsualFields)
        .Where(field => rows.Any(row => field.ValueIn(quantity(row)) is not (null or IEnumerable<FleetCohort>)))
        .Aggregate(this, (csv, field) => csv.Field(field, quantity));

    /// <summary>A column that is left out where every cell would be empty.</summary>
    public Csv<TRow> TextIfAny(string name, Func<TRow, string?> cell) =>
        rows.Any(row => cell(row) is not null) ? Text(name, cell) : this;

    public string Write()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\r\n" };
        using (var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true))
        {
            writer.Header.Add(columns.ConvertAll(column => column.Name).ToArray());
            writer.Header.Write();
            foreach (var row in rows)
            {
                using var line = writer.NewRow();
                foreach (var (name, cell) in columns)
                {
                    line[name].Set(cell(row));
                }
            }
        }
        return text.ToString();
    }

    private static string? AsText(string? text) =>
        text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;

    private Csv<TRow> Field(QuantityField field, Func<TRow, Quantity> quantity) =>
        Add(field.Name, row => field.ValueIn(quantity(row)) switch
        {
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            IReadOnlyDictionary<string, Condition> at =>
                AsText(string.Join("; ", at.Select(each => $"{each.Key}={each.Value}"))),
            IEnumerable<string> names => AsText(string.Join("; ", names)),
            var other => AsText(other?.ToString()),
        });

    private Csv<TRow> Add(string name, Func<TRow, string?> cell)
    {
        columns.Add((name, row => cell(row) ?? ""));
        return this;
    }
}
