using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Families;

namespace Lifebound.Api.Reports.Text;

/// <summary>The parts of a request in an engineer's words.</summary>
internal static class Words
{
    private const int MostListed = 12;
    private static readonly string[] ProperNames = ["weibull", "gompertz", "chen"];

    public static string Capital(this string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Cut(string text, int most) => text.Length <= most ? text : $"{text[..most]}…";

    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        { Length: > MostListed } many => $"{string.Join(", ", many[..MostListed])} and {Digits.Count(many.Length - MostListed)} more",
        [.. var others, var last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    public static string Family(string name) =>
        name == "log-logistic" ? name : string.Join(' ', name.Split('-').Select(word => ProperNames.Contains(word) ? word.Capital() : word));

    public static string Formula(string family) => FamilyCatalog.Find(family)?.Formula ?? "";

    public static string Of(Model model) => Family(model.Family)
        + (model.Fixed.Count == 0 ? "" : $" with {List(model.Fixed.Select(pair => $"{pair.Key} fixed at {Digits.Given(pair.Value)}"))}")
        + Over(model.Baseline);

    public static string Of(Distribution law) =>
        $"{Family(law.Family)} ({string.Join(", ", law.Parameters.Select(pair => $"{pair.Key} {Digits.Given(pair.Value)}"))}){Over(law.Baseline)}";

    public static string Of(IReadOnlyDictionary<string, Prior> priors) => string.Join("; ", priors.Select(pair => pair.Value switch
    {
        GammaPrior gamma => $"{pair.Key}: gamma (shape {Digits.Given(gamma.Shape)}, rate {Digits.Given(gamma.Rate)})",
        NormalPrior normal => $"{pair.Key}: normal (mean {Digits.Given(normal.Mean)}, sd {Digits.Given(normal.Sd)})",
        _ => pair.Key,
    }));

    public static string Of(Quantity quantity) => quantity switch
    {
        { Name: { } name } => $"parameter {name}",
        { Kind: QuantityKind.Reliability, Time: { } time, Age: { } age } =>
            $"reliability for a further {Digits.Given(time)} from age {Digits.Given(age)}",
        { Kind: QuantityKind.Reliability, Time: { } time } => $"reliability at {Digits.Given(time)}",
        { Kind: QuantityKind.Reliability } => "system reliability",
        { Kind: QuantityKind.Hazard, Time: { } time } => $"hazard at {Digits.Given(time)}",
        { Probability: 0.5 } => "median life",
        { Probability: >= 1e-6 and var share } => $"B{Digits.Percent(share).TrimEnd('%')} life",
        { Probability: { } share } => $"{Digits.Given(share)} quantile",
        { Kind: QuantityKind.Mean } => "mean life",
        { Kind: QuantityKind.FutureFailure, Units: > 1 and var units } =>
            $"time of failure {quantity.Rank ?? 1} among {Digits.Count(units)} new units",
        { Kind: QuantityKind.FutureFailure } => "life of a new unit",
        { Kind: QuantityKind.RemainingLife, Age: { } age } => $"remaining life at age {Digits.Given(age)}",
        _ => quantity.Kind.Name().Replace('-', ' '),
    };

    public static string Of(SystemLayout system) => (system.Required, system.Components) switch
    {
        (_, 1) => "one component",
        (1, var all) => $"{Digits.Count(all)} components in parallel, of which one must hold",
        var (least, all) when least == all => $"{Digits.Count(all)} components in series, all of which must hold",
        var (least, all) => $"{Digits.Count(all)} components, of which {Digits.Count(least)} must hold",
    };

    public static string Of(Design design) => (design.Groups > 1 ? $"{Digits.Count(design.Groups)} tests, each " : "") + Of(design.Plan);

    public static string Of(Sample sample, long units, long failures)
    {
        var bracketed = sample.Groups.Sum(group => group.Intervals.Where(each => each.To is not null).Sum(each => (long)each.Count));
        var plans = sample.Groups.Select(group => group.Censoring).OfType<CensoringPlan>().Select(Of).Distinct().ToList();
        return units == 0
            ? "none"
            : $"{Failures(failures, units)}{(sample.Groups.Count > 1 ? $" in {Digits.Count(sample.Groups.Count)} tests" : "")}"
            + (bracketed > 0 ? $", {Digits.Count(bracketed)} of them known only to an interval" : "")
            + (plans is [var plan] ? $"; {plan}" : plans.Count > 1 ? "; each test under its own plan" : "");
    }

    public static string Failures(long failures, long units) =>
        $"{(failures == 0 ? "no failures" : Digits.Count(failures, "failure"))} among {Digits.Count(units, "unit")}";

    private static string Of(CensoringPlan plan) => plan switch
    {
        CompletePlan { Units: { } units } => $"{Digits.Count(units, "unit")} run to failure",
        TypeIPlan timed => $"Type-I, {Digits.Count(timed.Units, "unit")} run until {Digits.Given(timed.EndTime)}",
        TypeIIPlan { StopAfter: { } last } counted => $"Type-II, {Digits.Count(counted.Units, "unit")} run until failure {Digits.Count(last)}",
        TypeIIPlan => "Type-II, ended at the last failure",
        ProgressivePlan progressive => $"progressive, with removals {Removals(progressive.Removals)}",
        ProgressiveHybridPlan hybrid => $"progressive hybrid, with removals {Removals(hybrid.Removals)}, end time {Digits.Given(hybrid.EndTime)} "
            + $"and at least {Digits.Count(hybrid.MinFailures, "failure")}",
        RandomPlan random => $"{Digits.Count(random.Units, "unit")}, {Digits.Percent(random.CensoredShare)} of them suspended at random",
        _ => "every unit run to failure",
    };

    private static string Removals(IReadOnlyList<int> removals) =>
        $"({string.Join(", ", removals.Take(2 * MostListed))}{(removals.Count > 2 * MostListed ? ", …" : "")})";

    private static string Over(Distribution? baseline) => baseline is null ? "" : $" over a baseline of {Of(baseline)}";
}
