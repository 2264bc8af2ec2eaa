using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference;

namespace Lifebound.Api.Reports.Text;

/// <summary>The parts of a request in an engineer's words.</summary>
internal static class Words
{
    private const int MostListed = 12;
    private static readonly string[] ProperNames = ["weibull", "gompertz", "chen"];

    public static string Capital(this string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Cut(string text, int most) => text.Length <= most ? text : $"{text[..most]}…";

    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        { Length: > MostListed } many =>
            $"{string.Join(", ", many[..MostListed])} and {Digits.Count(many.Length - MostListed)} more",
        [.. var others, var last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    public static string Family(string name) =>
        name == "log-logistic"
            ? name
            : string.Join(' ', name.Split('-').Select(word => ProperNames.Contains(word) ? word.Capital() : word));

    /// <summary>The family with its extension, as in "Weibull with a threshold".</summary>
    public static string Family(string name, Extension? extension) => extension switch
    {
        Extension.Threshold => $"{Family(name)} with a threshold",
        Extension.LimitedPopulation => $"{Family(name)} in a limited population",
        Extension.Mixture => $"{Family(name)} mixture of two populations",
        _ => Family(name),
    };

    /// <summary>The model with the formula of its family, where it has one family.</summary>
    public static string WithFormula(Model model)
    {
        var formula = model.Modes is null
            ? FamilyListing.All.FirstOrDefault(family => family.Name == model.Family)?.Formula
            : null;
        return formula is null ? Of(model) : model.Extension switch
        {
            Extension.Threshold => $"{Of(model)}: {formula}, with x counted from the threshold",
            Extension.LimitedPopulation => $"{Of(model)}: {formula}, for the fraction of units that can fail",
            Extension.Mixture => $"{Of(model)}: {formula} in each, with the fraction in the first",
            _ when model is { Terms.Count: > 0, CommonShape: true } => $"{Of(model)}: {formula}, where the location of "
                + $"{(model.Family is "normal" or "smallest-extreme-value" ? "x" : "ln x")} is the intercept plus each "
                + "coefficient times its term",
            _ => $"{Of(model)}: {formula}",
        };
    }

    public static string Of(Model model)
    {
        var known = List(model.Fixed.Select(pair => $"{Phrasing.Name(pair.Key)} fixed at {Digits.Given(pair.Value)}"));
        return (model.Modes is { } modes ? Of(modes) : Family(model.Family, model.Extension))
            + (known.Length == 0 ? "" : $" with {known}")
            + Over(model.Baseline)
            + Of(model.Terms, model.CommonShape);
    }

    public static string Of(Distribution truth)
    {
        var values = truth.Parameters.Select(pair => $"{Phrasing.Name(pair.Key)} {Digits.Given(pair.Value)}");
        return (truth.Modes is { } modes ? Of(modes) : Family(truth.Family, truth.Extension))
            + $" ({string.Join(", ", values)}){Over(truth.Baseline)}{Of(truth.Terms, truth.CommonShape)}";
    }

    public static string Of(IReadOnlyDictionary<string, Prior> priors) =>
        string.Join("; ", priors.Select(pair => $"{pair.Key}: {Of(pair.Value)}"));

    public static string Of(SystemLayout system) => (system.Required, system.Components) switch
    {
        (_, 1) => "one component",
        (1, var all) => $"{Digits.Count(all)} components in parallel, of which one must hold",
        var (least, all) when least == all => $"{Digits.Count(all)} components in series, all of which must hold",
        var (least, all) => $"{Digits.Count(all)} components, of which {Digits.Count(least)} must hold",
    };

    public static string Of(Design design, Phrasing phrasing)
    {
        if (design.Cells is { } cells)
        {
            var listed = string.Join("; ", cells.Take(MostListed).Select(cell => Of(cell, phrasing)));
            return $"{Digits.Count(cells.Count, "cell")}: {listed}{(cells.Count > MostListed ? "; …" : "")}";
        }

        return (design.Groups > 1 ? $"{Digits.Count(design.Groups)} tests, each " : "")
            + Of(design.Plan, phrasing)
            + phrasing.Where(design.At)
            + (design.Entry is { } entry ? $", watched from an age of {phrasing.Time(entry)}" : "")
            + (design.Resolution is { } step ? $", in steps of {phrasing.Time(step)}" : "");
    }

    public static string Of(Sample sample, long units, long failures, Phrasing phrasing)
    {
        if (units == 0)
        {
            return "none";
        }

        var records = sample.Groups.SelectMany(group => group.Records);
        var intervals = sample.Groups.SelectMany(group => group.Intervals).Where(each => each.To is not null);
        var inexact = intervals.Sum(each => (long)each.Count)
            + records.Where(record => record.To is not null).Sum(record => (long)record.Count);
        var late = records.Where(record => record.Entry > 0).Sum(record => (long)record.Count);
        var step = sample.Groups.Max(group => group.Resolution);
        var plans = sample.Groups.Select(group => group.Censoring).OfType<CensoringPlan>()
            .Select(plan => Of(plan, phrasing)).Distinct().ToList();
        return Failures(failures, units)
            + (sample.Groups.Count > 1 ? $" in {Digits.Count(sample.Groups.Count)} tests" : "")
            + (inexact > 0 ? $", {Digits.Count(inexact)} of them known only to an interval" : "")
            + (step is null ? "" : $"; times in steps of {phrasing.Time(step.Value)}")
            + (late > 0 ? $"; {Digits.Count(late, "unit")} came under observation late" : "")
            + (plans is [var plan] ? $"; {plan}" : plans.Count > 1 ? "; each test under its own plan" : "");
    }

    public static string Failures(long failures, long units) =>
        $"{(failures == 0 ? "no failures" : Digits.Count(failures, "failure"))} among {Digits.Count(units, "unit")}";

    private static string Of(IReadOnlyDictionary<string, Model> modes) =>
        $"{Digits.Count(modes.Count, "independent mode")}, "
        + List(modes.Select(mode => $"{Phrasing.Name(mode.Key)} ({Of(mode.Value)})"));

    private static string Of(IReadOnlyList<Term>? terms, bool commonShape) => terms is not { Count: > 0 }
        ? ""
        : $", with {List(terms.Select(Of))}{(commonShape ? "" : ", each with its own shape")}";

    private static string Of(Prior prior) => prior switch
    {
        GammaPrior gamma => $"gamma (shape {Digits.Given(gamma.Shape)}, rate {Digits.Given(gamma.Rate)})",
        NormalPrior normal => $"normal (mean {Digits.Given(normal.Mean)}, sd {Digits.Given(normal.Sd)})",
        _ => "given",
    };

    private static string Of(Term term) => term.Relation switch
    {
        Relation.Arrhenius => "an Arrhenius relation to ",
        Relation.Eyring => "an Eyring relation to ",
        Relation.Power => "a power law in ",
        Relation.Category => "its own scale for each ",
        Relation.Product => "the interaction ",
        _ => "a linear term in ",
    } + Phrasing.Name(term.Variable);

    private static string Of(CensoringPlan plan, Phrasing phrasing) => plan switch
    {
        CompletePlan { Units: { } units } => $"{Digits.Count(units, "unit")} run to failure",
        TypeIPlan timed => $"Type-I, {Digits.Count(timed.Units, "unit")} run until {phrasing.Time(timed.EndTime)}",
        TypeIIPlan { StopAfter: { } last } counted =>
            $"Type-II, {Digits.Count(counted.Units, "unit")} run until failure {Digits.Count(last)}",
        TypeIIPlan => "Type-II, ended at the last failure",
        ProgressivePlan progressive => $"progressive, with removals {Removals(progressive.Removals)}",
        ProgressiveHybridPlan hybrid =>
            $"progressive hybrid, with removals {Removals(hybrid.Removals)}, end time {phrasing.Time(hybrid.EndTime)} "
            + $"and at least {Digits.Count(hybrid.MinFailures, "failure")}",
        RandomPlan random =>
            $"{Digits.Count(random.Units, "unit")}, {Digits.Percent(random.CensoredShare)} of them suspended at random",
        InspectionPlan inspected =>
            $"{Digits.Count(inspected.Units, "unit")} checked at {Digits.Count(inspected.Inspections.Count, "time")}",
        _ => "every unit run to failure",
    };

    private static string Removals(IReadOnlyList<int> removals) =>
        $"({string.Join(", ", removals.Take(2 * MostListed))}{(removals.Count > 2 * MostListed ? ", …" : "")})";

    private static string Over(Distribution? baseline) => baseline is null ? "" : $" over a baseline of {Of(baseline)}";
}
