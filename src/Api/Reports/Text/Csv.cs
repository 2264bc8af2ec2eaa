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
    private readonly List<(string Name, Func<TRow, string> Cell)> columns = [];

    /// <summary>Text that a spreadsheet would take for a formula gets a leading apostrophe.</summary>
    public Csv<TRow> Text(string name, Func<TRow, string?> cell) =>
        Add(name, row =>
            cell(row) is { } text && text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : cell(row));

    public Csv<TRow> Number(string name, Func<TRow, double?> cell) =>
        Add(name, row =>
            cell(row) is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : null);

    public Csv<TRow> Flag(string name, Func<TRow, bool> cell) => Add(name, row => cell(row) ? "true" : "false");

    public Csv<TRow> Quantity(Func<TRow, Quantity> quantity) => Text("quantity", row => quantity(row).Kind.Name())
        .Text("name", row => quantity(row).Name)
        .Number("time", row => quantity(row).Time)
        .Number("age", row => quantity(row).Age)
        .Number("probability", row => quantity(row).Probability)
        .Number("rank", row => quantity(row).Rank)
        .Number("units", row => quantity(row).Units)
        .Number("exceeds", row => quantity(row).Exceeds);

    /// <summary>The columns of conditions and modes that any row needs. They go last, and so move no other.</summary>
    public Csv<TRow> Scope(Func<TRow, Quantity> quantity)
    {
        static string? Conditions(IReadOnlyDictionary<string, Condition>? at) =>
            at is null ? null : string.Join("; ", at.Select(each => $"{each.Key}={each.Value}"));

        return TextIfAny("at", row => Conditions(quantity(row).At))
            .TextIfAny("versus", row => Conditions(quantity(row).Versus))
            .TextIfAny("mode", row => quantity(row).Mode)
            .TextIfAny("without", row => quantity(row).Without is { } modes ? string.Join("; ", modes) : null)
            .TextIfAny("maxAge", row => quantity(row).MaxAge?.ToString(CultureInfo.InvariantCulture));
    }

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

    private Csv<TRow> Add(string name, Func<TRow, string?> cell)
    {
        columns.Add((name, row => cell(row) ?? ""));
        return this;
    }
}
