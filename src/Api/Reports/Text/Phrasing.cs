using Lifebound.Api.Reports.Pages;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Quantities;

namespace Lifebound.Api.Reports.Text;

/// <summary>Words for times, conditions and quantities, in one request's unit of time and with its terms.</summary>
internal sealed class Phrasing(string? timeUnit, IEnumerable<Term>? terms = null) : IPhrases
{
    private const int LongestName = 40;

    private static readonly string[] Plurals =
        ["seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles", "miles", "revolutions"];

    private readonly string? unit = string.IsNullOrWhiteSpace(timeUnit) ? null : Name(timeUnit.Trim());

    /// <summary>As in "per hour".</summary>
    public string PerUnit => unit is null ? "per unit of time" : $"per {Singular}";

    private string? Singular => Plurals.Contains(unit) ? unit![..^1] : unit;

    /// <summary>A name that the caller gave, cut to fit a sentence or a legend.</summary>
    public static string Name(string text) => Html.Printable(Words.Cut(text, LongestName));

    public static bool IsTime(Quantity quantity) => QuantityWords.MeasureOf(quantity) == Measure.Time;

    /// <summary>The heading of an axis or a column of times, as in "Time (hours)".</summary>
    public string Heading(string name) => unit is null ? name : $"{name} ({unit})";

    /// <summary>A time that is already in digits, with its unit.</summary>
    public string Time(string digits) =>
        unit is null || digits == Digits.None ? digits : $"{digits} {(digits == "1" ? Singular : unit)}";

    public string Time(double given) => Time(Digits.Given(given));

    /// <summary>A quantity's value that is already in digits, with its unit if it has one.</summary>
    public string Value(Quantity quantity, string digits) =>
        IsTime(quantity) ? Time(digits) : IsRate(quantity) ? $"{digits} {PerUnit}" : digits;

    /// <summary>A quantity at the head of its rows or its panel, with its unit.</summary>
    public string Heading(Quantity quantity)
    {
        var name = Of(quantity).Capital();
        var heading = IsTime(quantity) ? Heading(name) : IsRate(quantity) ? $"{name} ({PerUnit})" : name;
        return quantity.Exceeds is { } bound ? $"{heading}, tested against {Digits.Given(bound)}" : heading;
    }

    public string Of(Quantity quantity)
    {
        var subject = Bare(quantity) + Scope(quantity);
        return quantity.Versus is not { } versus ? subject
            : QuantityWords.MeasureOf(quantity) is Measure.Probability or Measure.Share
                ? $"{subject}, less that{Where(versus)}"
                : $"{subject}, over that{Where(versus)}";
    }

    /// <summary>Whose quantity it is, as in " of mode Seal at 55 °C"; empty for the whole of a plain model.</summary>
    public string Scope(Quantity quantity) => Scope(new Subpopulation
    {
        At = quantity.At,
        Mode = quantity.Kind == QuantityKind.ModeShare ? null : quantity.Mode,
        Without = quantity.Without,
    });

    public string Scope(Subpopulation life) =>
        (life.Mode is { } mode ? $" of mode {Name(mode)}" : "")
        + (life.Without is { Count: > 0 } without ? $" without {Words.List(without.Select(Name))}" : "")
        + Where(life.At);

    /// <summary>As in " at 55 °C" or " for New".</summary>
    public string Where(IReadOnlyDictionary<string, Condition>? at) => at is not { Count: > 0 }
        ? ""
        : $" {(at.Any(each => IsCategory(each.Key, each.Value)) ? "for" : "at")} {Conditions(at)}";

    /// <summary>As in "55 °C, volts 12".</summary>
    public string Conditions(IReadOnlyDictionary<string, Condition> at) =>
        string.Join(", ", at.Take(6).Select(each => Condition(each.Key, each.Value)));

    public bool IsCategory(string variable, Condition value) =>
        value.Text is not null || TermOf(variable)?.Relation == Relation.Category;

    /// <summary>The symbol of a variable's unit, if its term takes it as a temperature.</summary>
    public string? Degrees(string variable) =>
        TermOf(variable) is { Relation: Relation.Arrhenius or Relation.Eyring } term
            ? term.Unit switch { TemperatureUnit.Kelvin => "K", TemperatureUnit.Fahrenheit => "°F", _ => "°C" }
            : null;

    /// <summary>
    /// What a coefficient says; null for any other parameter. That of a mode has the mode's name before it.
    /// </summary>
    public string? MeaningOf(string parameter) => terms?.Select(term => term.Relation switch
    {
        Relation.Category when $".{parameter}".Contains($".{term.Variable}=", StringComparison.Ordinal)
            && !parameter[parameter.IndexOf('=')..].Contains('.') => "shift from the first level",
        _ when !$".{parameter}".EndsWith($".{term.Variable}", StringComparison.Ordinal) => null,
        Relation.Arrhenius or Relation.Eyring => "activation energy in eV",
        Relation.Power => "exponent",
        Relation.Linear => "slope",
        _ => null,
    }).FirstOrDefault(meaning => meaning is not null);

    /// <summary>A parameter's name in a plot.</summary>
    public string Parameter(string name) =>
        terms?.Count(term => Degrees(term.Variable) is not null) == 1 && Degrees(name) is not null
            ? MeaningOf(name)!
            : terms?.Any(term => term.Variable == name) == true ? $"coefficient of {Name(name)}"
            : Name(name);

    /// <summary>The quantity with no conditions or modes.</summary>
    public string Bare(Quantity quantity) => QuantityWords.Name(quantity, this);

    public string Extent(Quantity quantity) => QuantityWords.Extent(quantity, this);

    string IPhrases.Number(double value) => Digits.Given(value);

    string IPhrases.Duration(double value) =>
        Time(value) + (unit is not null ? "" : value == 1 ? " unit of time" : " units of time");

    string IPhrases.Percent(double share) => Digits.Percent(share);

    string IPhrases.Count(long value, string noun) => Digits.Count(value, noun);

    string IPhrases.Name(string text) => Name(text);

    string IPhrases.Parameter(string name) =>
        MeaningOf(name) is { } meaning ? $"coefficient {Name(name)} ({meaning})" : $"parameter {Name(name)}";

    private bool IsRate(Quantity quantity) => unit is not null && QuantityWords.MeasureOf(quantity) == Measure.Rate;

    private Term? TermOf(string variable) => terms?.FirstOrDefault(term => term.Variable == variable);

    private string Condition(string variable, Condition value) => value switch
    {
        { Number: { } number } when Degrees(variable) is { } degrees => $"{Digits.Given(number)} {degrees}",
        { Number: { } number } when !IsCategory(variable, value) => $"{Name(variable)} {Digits.Given(number)}",
        _ when value.ToString() is var level && (level.Length < 3 || !level.Any(char.IsLetter)) =>
            $"{Name(variable)} {Name(level)}",
        _ => Name(value.ToString()),
    };
}
