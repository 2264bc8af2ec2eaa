using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Draws;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>What the reports on a life and on a system share: rows of intervals, fits and joint regions.</summary>
internal abstract class IntervalsReport(IntervalOptions options, IReadOnlyList<IntervalRow> rows, IReadOnlyList<JointRegion>? regions) : JobReport
{
    /// <summary>
    /// The row that the report leads with: the first that is not a parameter, by <c>auto</c> if that was asked for. The
    /// methods that are known to run narrow in small samples lead only where no other was asked for.
    /// </summary>
    protected IntervalRow Lead { get; } = rows
        .OrderBy(row => row.Quantity.Kind == QuantityKind.Parameter).ThenBy(row => (row.Lower ?? row.Upper) is null)
        .ThenBy(row => row.RequestedMethod is null)
        .ThenBy(row => row.Method == Method.Wald)
        .ThenBy(row => row.Method is Method.WaldTransformed or Method.BootstrapPercentile or Method.BootstrapBasic)
        .First();

    protected string LeadMethod => Lead.Lower is not null && Lead.Lower == Lead.Upper ? "The two limits coincide."
        : $"The limits are by the {Lead.Method.Name()} method{(Lead.Exact ? ", and exact" : "")}."
        + (Lead.SimulatedCoverage is { } coverage
            ? $" In simulations of this test, they held the truth {Digits.Share(coverage)} of the time."
            : "");

    public override bool Shows(Plot plot) => plot switch
    {
        Plot.JointRegion => regions is not null,
        Plot.Intervals => options.Methods.Count * options.Levels.Count > 1,
        _ => true,
    };

    public override string ToCsv() => new Csv<IntervalRow>(rows).Quantity(row => row.Quantity)
        .Text("method", row => row.Method.Name()).Text("requestedMethod", row => row.RequestedMethod?.Name())
        .Number("level", row => row.Level).Text("side", _ => options.Side.Name())
        .Number("estimate", row => row.Estimate).Number("lower", row => row.Lower).Number("upper", row => row.Upper)
        .Number("mean", row => row.Mean).Number("median", row => row.Median).Number("pValue", row => row.PValue).Flag("exact", row => row.Exact)
        .Number("monteCarloErrorLower", row => row.MonteCarloError?.Lower).Number("monteCarloErrorUpper", row => row.MonteCarloError?.Upper)
        .Number("simulatedCoverage", row => row.SimulatedCoverage).Number("simulatedCoverageError", row => row.SimulatedCoverageError)
        .Number("simulatedUnusable", row => row.SimulatedUnusable)
        .Write();

    /// <param name="hasEstimate">False where the estimate says nothing, as when no unit failed.</param>
    protected string LeadSentence(bool hasEstimate = true)
    {
        var (row, level) = (Lead, Digits.Percent(Lead.Level));
        var subject = Words.Of(row.Quantity)
            + (row.Quantity.Probability is { } share and not 0.5 ? $" (by which {Digits.Percent(share)} fail)" : "");
        var sure = row.Method is Method.Bayes or Method.BayesHpd ? $"{level} posterior probability" : $"{level} confidence";
        var claim = (row.Lower, row.Upper) switch
        {
            ({ } lower, { } upper) when lower == upper => $"The {subject} is {Value(row, lower)}",
            ({ } lower, { } upper) => $"With {sure}, the {subject} lies between {Value(row, lower)} and {Value(row, upper)}",
            ({ } lower, null) => $"With {sure}, the {subject} is at least {Value(row, lower)}",
            (null, { } upper) => $"With {sure}, the {subject} is at most {Value(row, upper)}",
            _ => $"These data give no {level} limits for the {subject}",
        };
        var isKnown = row.Lower is not null && row.Lower == row.Upper;
        var estimate = hasEstimate && row.Estimate is not null && !isKnown ? $"; the estimate is {Value(row, row.Estimate)}." : ".";
        var test = row is { Quantity.Exceeds: { } bound, PValue: { } p }
            ? $" The data {(p <= 1 - row.Level ? "show" : "do not show")} that it exceeds {Digits.Given(bound)} (p {(p < 1e-4 ? "" : "= ")}{Digits.PValue(p)})."
            : "";
        var risk = row is { Quantity.Kind: QuantityKind.Reliability, Lower: > 0.999 and < 1 - 1e-13 } && !isKnown
            ? $" That is a chance of failure of at most {Digits.Of(1 - row.Lower, 3)}."
            : "";
        return claim + estimate + risk + test;
    }

    protected Html IntervalTable() => Table.Of(options.Side == Side.TwoSided ? "Intervals" : $"One-sided {options.Side.Name()} bounds", rows)
        .GroupedBy("Quantity",
            row => Words.Of(row.Quantity).Capital() + (row.Quantity.Exceeds is { } bound ? $", tested against {Digits.Given(bound)}" : ""))
        .Text("Method", row => options.Methods.Count > 1 ? MethodOf(row) : null)
        .Number("Level", row => Digits.Percent(row.Level))
        .Number("Estimate", row => Value(row, row.Estimate))
        .Number("Lower", row => options.Side == Side.Upper ? null : Limit(row, row.Lower, "−∞"))
        .Number("Upper", row => options.Side == Side.Lower ? null : Limit(row, row.Upper, "∞"))
        .Number("Posterior mean", row => row.Method is Method.Bayes or Method.BayesHpd ? Value(row, row.Mean) : null)
        .Number("p-value", row => Digits.PValue(row.PValue),
            "A small p-value shows that the quantity exceeds the value that it is tested against.")
        .Number(
            "Simulated coverage", row => row.SimulatedCoverage is null
                ? null
                : $"{Digits.Share(row.SimulatedCoverage)} ± {Digits.Fixed(100 * row.SimulatedCoverageError, 1)}",
            "Simulated coverage is the share of simulated tests, at the fit, whose interval held the truth, with its standard error.",
            row => row.SimulatedCoverage + 2.5 * row.SimulatedCoverageError < row.Level)
        .Number(
            "Monte Carlo error", row => row.MonteCarloError is { } error ? Digits.Of(new[] { error.Lower, error.Upper }.Max(), 1) : null,
            "The Monte Carlo error is how much a limit varies with the seed; the greater of the two is given.")
        .Text("Method", row => options.Methods.Count == 1 ? MethodOf(row) : null)
        .Text("Exact", row => row.Exact ? "yes" : "no", "An interval is exact where theory gives it exactly its stated level.")
        .ToHtml();

    protected Html RegionTable() => Table.Of("Joint regions", regions ?? [])
        .Text("Parameters", region => $"{region.ShapeParameter} and {region.RateParameter}")
        .Text("Method", region => region.Method.Name())
        .Number("Level", region => Digits.Percent(region.Level))
        .Number("Least shape", region => Digits.Of(region.ShapeLower))
        .Number("Greatest shape", region => region.ShapeUpper is null ? "∞" : Digits.Of(region.ShapeUpper))
        .Text("Exact", region => region.Exact ? "yes" : "no")
        .ToHtml();

    protected static Html ParameterTable(params (string Prefix, FitSummary Fit)[] fits) => Table
        .Of("Fitted parameters", fits.SelectMany(each => each.Fit.Parameters.Select(pair =>
            (Name: each.Prefix + pair.Key, pair.Value, IsFixed: !each.Fit.StandardErrors.ContainsKey(pair.Key),
                Error: each.Fit.StandardErrors.GetValueOrDefault(pair.Key)))))
        .Text("Parameter", row => row.Name)
        .Number("Estimate", row => row is { IsFixed: true, Value: { } value }
            ? Digits.Short(value, 12)
            : Digits.Of(row.Value, Digits.Needed(row.Value, row.Value + row.Error)))
        .Number("Standard error", row => row.IsFixed ? "fixed" : Digits.Of(row.Error, 3))
        .ToHtml();

    /// <summary>The facts of how the limits were computed.</summary>
    protected IEnumerable<(string, string?)> Settings() =>
    [
        ("Estimator", options.Estimator.Name().Replace('-', ' ')),
        ("Draws", rows.Any(row => row.MonteCarloError is not null && !UsesResamples(row.Method)) ? Digits.Count(options.Draws) : null),
        ("Resamples", rows.Any(row => UsesResamples(row.Method)) ? $"{Digits.Count(options.Resamples)}, {options.Resampling.Name()}" : null),
    ];

    private static string MethodOf(IntervalRow row) => row.Method.Name() + (row.RequestedMethod is null ? "" : " (auto)");

    private static string? Limit(IntervalRow row, double? limit, string infinite) =>
        limit is not null ? Value(row, limit) : (row.Lower ?? row.Upper) is null ? null : infinite;

    private static string Value(IntervalRow row, double? value) =>
        row.Quantity.Kind is QuantityKind.Reliability or QuantityKind.FailureProbability
            ? Digits.Probability(value, Digits.Needed(row.Lower, row.Estimate, row.Upper))
            : Digits.Of(value, Digits.Needed(row.Lower, row.Estimate, row.Upper));

    private static bool UsesResamples(Method method) =>
        method is Method.BootstrapPercentile or Method.BootstrapBasic or Method.BootstrapT or Method.CalibratedLikelihood;
}
