using System.Text.RegularExpressions;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// A column of stresses or groups: numbers if every value is one, with the same unit or none; else names.
/// </summary>
internal sealed partial class ConditionColumn(Column column, string variable)
{
    private const int MostLevelsListed = 50;

    private readonly Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Condition> levels = [];
    private string? unit;
    private Row? firstName;
    private int numberCount;
    private int nameCount;

    public Column Column => column;

    public string Variable => variable;

    public static List<ConditionColumn> Of(List<Column> columns) =>
        columns.ConvertAll(column =>
        {
            var isUnique = column.Name.Length > 0 && columns.Count(other => other.Name == column.Name) == 1;
            return new ConditionColumn(column, isUnique ? column.Name : $"column {column.Number}");
        });

    public void See(Row row, NumberSurvey numbers)
    {
        if (row[column].IsEmpty || IsUnknown(row[column]))
        {
            return;
        }

        var (number, ownUnit) = Split(row[column]);
        unit ??= number.IsNumber ? ownUnit : null;
        if (number.IsNumber && (ownUnit is null || ownUnit == unit))
        {
            numberCount++;
            numbers.SeeMark(row, column.Index, number);
        }
        else
        {
            nameCount++;
            firstName ??= row;
        }
    }

    public void Settle(ImportLog log)
    {
        if (firstName is not null && numberCount >= nameCount)
        {
            log.Warn(
                WarningCodes.GuessedColumn,
                $"Column {column.Label} was read as names of groups, not as numbers, because row {firstName.Number} "
                    + $"holds {Spelling.Quote(firstName[column].Text)}. Correct that if the column is a stress.");
        }
    }

    public Condition? Read(Row row, CellReader cells)
    {
        var cell = row[column];
        if (cell.IsEmpty || IsUnknown(cell))
        {
            cells.Fault(
                row,
                column,
                "the condition is missing. Fill it in on every row, or leave the column out of at=");
            return null;
        }

        var condition =
            nameCount == 0
                ? new Condition(Split(cell).Number.With(cells.Mark)!.Value)
                : new Condition(spellings.TryAdd(cell.Text, cell.Text) ? cell.Text : spellings[cell.Text]);
        if (levels.Count < MostLevelsListed && !levels.Contains(condition))
        {
            levels.Add(condition);
        }

        return condition;
    }

    public ConditionSummary Describe() => new(variable, levels) { Temperature = nameCount == 0 ? Scale() : null };

    /// <summary>"None" and "-" may well be the names of groups, as of a coating.</summary>
    private bool IsUnknown(Cell cell) => cell.IsError || (cell.IsMissing && column.HasNumbers);

    private string? Scale()
    {
        var words = ColumnNames.Words($"{column.Name} {unit}");
        var isTemperature = Temperature().IsMatch($"{column.Name} {unit}");
        return !isTemperature ? null
            : words.Exists(word => word is "k" or "kelvin" or "kelvins" or "degk") ? "kelvin"
            : words.Exists(word => word is "f" or "fahrenheit" or "degf") ? "fahrenheit"
            : "celsius";
    }

    private static (Numeral Number, string? Unit) Split(Cell cell)
    {
        if (cell.Value is null && WithUnit().Match(cell.Text) is { Success: true } match)
        {
            return (Numeral.Read(match.Groups[1].Value), match.Groups[2].Value.TrimStart('°', 'º', ' '));
        }

        var numeral = Numeral.Read(cell);
        return (numeral.IsSuspended ? default : numeral, numeral.Unit);
    }

    [GeneratedRegex(
        @"^([-+−]?[0-9][0-9.,]*)\s?([°º]\s?[CFK]?|[CFK%]|%\s?RH|[kmMG]?(?:V|A|W|Pa|N|Hz)|psi|ksi|bar|rpm)$")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"temp(?![so])|celsius|kelvin|fahrenheit|(deg(rees)?[ _.]?|[°º])[cfk]\b", RegexOptions.IgnoreCase)]
    private static partial Regex Temperature();
}
