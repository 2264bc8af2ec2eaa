using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>What the reports on a life and on a system share: rows of intervals, fits and joint regions.</summary>
internal abstract class IntervalsReport(
    IntervalOptions options, IReadOnlyList<IntervalRow> rows, IReadOnlyList<JointRegion>? regions, Phrasing phrasing)
    : JobReport
{
    protected Phrasing Phrasing => phrasing;

    /// <summary>
    /// The row that the report leads with: the first that is not a parameter, by <c>auto</c> if that was asked for.
    /// Methods that are known to run narrow in small samples lead only where no other was asked for. Of the modes'
    /// shares, the greatest leads.
    /// </summary>
    protected IntervalRow Lead => field ??= ChooseLead();

    protected string LeadMethod => (Lead.Lower ?? Lead.Upper) is null ? ""
        : Lead.Lower == Lead.Upper ? "The two limits coincide."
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
        .Number("mean", row => row.Mean).Number("median", row => row.Median).Number("pValue", row => row.PValue)
        .Flag("exact", row => row.Exact)
        .Number("monteCarloErrorLower", row => row.MonteCarloError?.Lower)
        .Number("monteCarloErrorUpper", row => row.MonteCarloError?.Upper)
        .Number("simulatedCoverage", row => row.SimulatedCoverage)
        .Number("simulatedCoverageError", row => row.SimulatedCoverageError)
        .Number("simulatedUnusable", row => row.SimulatedUnusable)
        .Scope(row => row.Quantity)
        .TextIfAny("reason", row => row.Reason)
        .Write();

    protected Html IntervalTable() => Table
        .Of(options.Side == Side.TwoSided ? "Intervals" : $"One-sided {options.Side.Name()} bounds", rows)
        .GroupedBy("Quantity", row => phrasing.Heading(row.Quantity))
        .Text("Method", row => options.Methods.Count > 1 ? MethodOf(row) : null)
        .Number("Level", row => Digits.Percent(row.Level))
        .Number("Estimate", row => Findings.DigitsOf(row, row.Estimate))
        .Number("Lower", row => options.Side == Side.Upper ? null : Limit(row, row.Lower, "−∞"))
        .Number("Upper", row => options.Side == Side.Lower ? null : Limit(row, row.Upper, "∞"))
        .Number("Posterior mean",
            row => row.Method is Method.Bayes or Method.BayesHpd ? Findings.DigitsOf(row, row.Mean) : null)
        .Number("One-sided p-value", row => Digits.PValue(row.PValue),
            "A small p-value shows that the quantity exceeds the value that it is tested against.")
        .Number(
            "Simulated coverage", row => row.SimulatedCoverage is null
                ? null
                : $"{Digits.Share(row.SimulatedCoverage)} ± {Digits.Fixed(100 * row.SimulatedCoverageError, 1)}",
            "Simulated coverage is the share of simulated tests, at the fit, whose interval held the truth, "
                + "with its standard error.",
            Verdict.FallsShort)
        .Number(
            "Monte Carlo error",
            row => row.MonteCarloError is { } error ? Digits.Of(new[] { error.Lower, error.Upper }.Max(), 1) : null,
            "The Monte Carlo error is how much a limit varies with the seed; the greater of the two is given.")
        .Text("Method", row => options.Methods.Count == 1 ? MethodOf(row) : null)
        .Text("Exact", row => row.Exact ? "yes" : "no",
            "An interval is exact where theory gives it exactly its stated level.")
        .Text("Why there is no value", row => row.Reason is null ? null : Pointers.InWords(row.Reason))
        .ToHtml();

    protected Html RegionTable() => Table.Of("Joint regions", regions ?? [])
        .Text("Parameters", region => $"{region.ShapeParameter} and {region.RateParameter}")
        .Text("Method", region => region.Method.Name())
        .Number("Level", region => Digits.Percent(region.Level))
        .Number("Least shape", region => Digits.Of(region.ShapeLower))
        .Number("Greatest shape", region => region.ShapeUpper is null ? "∞" : Digits.Of(region.ShapeUpper))
        .Text("Exact", region => region.Exact ? "yes" : "no")
        .ToHtml();

    protected Html ParameterTable(params (string Prefix, FitSummary Fit)[] fits) => Table
        .Of("Fitted parameters", fits.SelectMany(each => each.Fit.Parameters.Select(pair =>
            (Name: each.Prefix + pair.Key, pair.Value, IsFixed: !each.Fit.StandardErrors.ContainsKey(pair.Key),
                Error: each.Fit.StandardErrors.GetValueOrDefault(pair.Key)))))
        .Text("Parameter", row => row.Name)
        .Text("Meaning", row => phrasing.MeaningOf(row.Name))
        .Number("Estimate", row => row is { IsFixed: true, Value: { } value }
            ? Digits.Short(value, 12)
            : Digits.Of(row.Value, Digits.Needed(row.Value, row.Value + row.Error)))
        .Number("Standard error", row => row.IsFixed ? "fixed" : Digits.Of(row.Error, 3))
        .ToHtml();

    /// <summary>The facts of how the limits were computed.</summary>
    protected IEnumerable<(string, string?)> Settings() =>
    [
        ("Estimator", options.Estimator.Name().Replace('-', ' ')),
        ("Draws", rows.Any(row => row.MonteCarloError is not null && !Resamples(row.Method))
            ? Digits.Count(options.Draws)
            : null),
        ("Resamples", rows.Any(row => Resamples(row.Method))
            ? $"{Digits.Count(options.Resamples)}{(MayAddReplays(rows) ? " or more" : "")}, "
                + options.Resampling.Name()
            : null),
    ];

    private static bool MayAddReplays(IEnumerable<IntervalRow> rows) =>
        rows.Any(row => row.Method == Method.CalibratedLikelihood);

    private static bool Resamples(Method method) =>
        method is Method.BootstrapPercentile or Method.BootstrapBasic or Method.BootstrapT
            or Method.CalibratedLikelihood;

    private static string MethodOf(IntervalRow row) =>
        row.Method.Name() + (row.RequestedMethod is null ? "" : " (auto)");

    private static string? Limit(IntervalRow row, double? limit, string infinite) =>
        limit is not null ? Findings.DigitsOf(row, limit) : (row.Lower ?? row.Upper) is null ? null : infinite;

    private IntervalRow ChooseLead()
    {
        var first = rows.OrderBy(row => row.Quantity.Kind == QuantityKind.Parameter)
            .ThenBy(row => row.Quantity.Name?.Split('.')[^1] == "intercept")
            .ThenBy(row => (row.Lower ?? row.Upper) is null && row.Reason is null)
            .ThenBy(row => row.RequestedMethod is null)
            .ThenBy(row => row.Method == Method.Wald)
            .ThenBy(row => row.Method is Method.WaldTransformed or Method.BootstrapPercentile or Method.BootstrapBasic)
            .First();
        bool IsRival(IntervalRow row) =>
            (row.RequestedMethod ?? row.Method) == (first.RequestedMethod ?? first.Method)
            && row.Level == first.Level
            && phrasing.Of(row.Quantity with { Mode = first.Quantity.Mode }) == phrasing.Of(first.Quantity);

        return first.Quantity.Kind == QuantityKind.ModeShare
            ? rows.Where(IsRival).MaxBy(row => row.Estimate ?? 0)!
            : first;
    }
}
