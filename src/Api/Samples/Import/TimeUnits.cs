using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>Reads the unit of the times from a column's name, such as "Life (h)" or "Thousands of Cycles".</summary>
internal static partial class TimeUnits
{
    private const int Longest = 40;

    /// <summary>Each unit, followed by its other spellings.</summary>
    private static readonly Dictionary<string, string> Spellings = new[]
    {
        "hours|hour|hrs|hr|h|stunden|std|heures|horas",
        "minutes|minute|mins|min",
        "seconds|second|secs|sec|s",
        "days|day|d|tage|jours|días|dias",
        "weeks|week|wk|wks|wochen",
        "months|month|mo|monate|mois|meses",
        "years|year|yr|yrs|y|jahre|ans",
        "cycles|cycle|zyklen|ciclos",
        "kilocycles|kcycles",
        "megacycles",
        "revolutions|revs|rev",
        "km|kilometers|kilometres",
        "miles|mile|mi",
        "operations|ops",
        "actuations",
        "starts",
        "landings",
        "flights",
        "ms",
        "MPa",
        "GPa",
        "ksi",
        "psi",
        "kN",
        "N",
        "kV",
        "V",
        "mm",
    }
        .Select(unit => unit.Split('|'))
        .SelectMany(names => names.Select(name => KeyValuePair.Create(name, names[0])))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The unit of time or use that a cell names; null if it names none.</summary>
    public static string? OfLife(string text) =>
        Spellings.GetValueOrDefault(text.TrimEnd('.')) is { } unit && ColumnNames.HasTimeWord(unit) ? unit : null;

    /// <summary>Null for a unit that is no length of time.</summary>
    public static double? InDays(string? unit) =>
        unit switch
        {
            "minutes" => 1.0 / 1440,
            "hours" => 1.0 / 24,
            "days" => 1,
            "weeks" => 7,
            "months" => 365.25 / 12,
            "years" => 365.25,
            _ => null,
        };

    /// <returns>Null where the name gives no unit, or scales it in a way that is not understood.</returns>
    public static string? Of(string name)
    {
        if (name.Length > 200)
        {
            return null;
        }

        if (Bracketed().Match(name) is { Success: true, Groups: [_, { Value: var inner }] }
            && Word().Matches(inner).Any(word => Spellings.ContainsKey(word.Value)))
        {
            return Spellings.GetValueOrDefault(inner.Trim()) ?? (inner.Length <= Longest ? inner.Trim() : null);
        }

        // An abbreviation counts only at the end, as in "time_h", and not alone, as "N" or "y" is.
        var words = ColumnNames.Words(name);
        var unit = words
            .Where((word, i) => word.Length > 3 || word is "km" or "hrs" || (i > 0 && i == words.Count - 1))
            .Select(Spellings.GetValueOrDefault)
            .FirstOrDefault(found => found is not null);
        return unit is null ? null
            : Thousands().IsMatch(name) ? $"thousands of {unit}"
            : name.Contains("million", StringComparison.OrdinalIgnoreCase) ? $"millions of {unit}"
            : name.Contains("hundred", StringComparison.OrdinalIgnoreCase) ? $"hundreds of {unit}"
            : name.Any(char.IsAsciiDigit) || words.Exists(word => word is "log" or "ln" or "per" or "m") ? null
            : unit;
    }

    [GeneratedRegex(@"[(\[]([^)\]]*)")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"thousand|(?<![0-9])1,?000(?![0-9,])|(?<!\p{L})k(?!\p{Ll})", RegexOptions.IgnoreCase)]
    private static partial Regex Thousands();
}
