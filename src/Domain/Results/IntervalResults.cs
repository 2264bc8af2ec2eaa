using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;

namespace Lifebound.Domain.Results;

/// <summary>Something to know before relying on a result.</summary>
/// <param name="Code">A stable name for programs.</param>
/// <param name="Message">The cause and its consequence, for people.</param>
public sealed record Warning(string Code, string Message);

/// <summary>A fitted model. A value that is infinite or undefined is null.</summary>
/// <param name="Family">The family that was fitted.</param>
/// <param name="Estimator">How it was fitted.</param>
/// <param name="Parameters">Every parameter, the fixed ones too.</param>
/// <param name="LogLikelihood">At the fit, with no combinatorial constant.</param>
/// <param name="StandardErrors">Of the free parameters, from the observed information.</param>
/// <param name="Covariance">Of the free parameters, in the order of the standard errors.</param>
/// <param name="Units">Units on test.</param>
/// <param name="Failures">Units that failed, at a known time or within an interval.</param>
public sealed record FitSummary(
    string Family,
    Estimator Estimator,
    IReadOnlyDictionary<string, double?> Parameters,
    double? LogLikelihood,
    IReadOnlyDictionary<string, double?> StandardErrors,
    IReadOnlyList<IReadOnlyList<double?>> Covariance,
    long Units,
    long Failures)
{
    /// <summary>The extension that was fitted.</summary>
    public Extension? Extension { get; init; }

    /// <summary>With modes: the family and the failures of each, by name.</summary>
    public IReadOnlyDictionary<string, ModeSummary>? Modes { get; init; }
}

/// <summary>One of several competing failure modes.</summary>
/// <param name="Family">Its family.</param>
/// <param name="Failures">The units that it brought down.</param>
public sealed record ModeSummary(string Family, long Failures);

/// <summary>
/// A likelihood-ratio test of a simpler model against a richer one. A small p-value speaks against the simpler.
/// </summary>
/// <param name="Statistic">Twice the gain in log likelihood.</param>
/// <param name="DegreesOfFreedom">The parameters that the richer model adds.</param>
/// <param name="PValue">
/// From replays of the test under the simpler model, or from the chi-square distribution in a large sample.
/// </param>
public sealed record ModelCheck(double Statistic, int DegreesOfFreedom, double PValue)
{
    /// <summary>The replays behind the p-value. They stop early once it is plainly large.</summary>
    public int? Resamples { get; init; }
}

/// <summary>The failures to expect in one period ahead, with prediction limits at the request's first level.</summary>
/// <param name="From">The start of the period, counted from now.</param>
/// <param name="To">Its end.</param>
/// <param name="Expected">The failures expected within it, at the fit.</param>
/// <param name="Lower">Their lower limit.</param>
/// <param name="Upper">Their upper limit.</param>
/// <param name="Cumulative">The failures expected from now to its end.</param>
/// <param name="CumulativeLower">Their lower limit.</param>
/// <param name="CumulativeUpper">Their upper limit.</param>
public sealed record ForecastPeriod(
    double From,
    double To,
    double? Expected,
    double? Lower,
    double? Upper,
    double? Cumulative,
    double? CumulativeLower,
    double? CumulativeUpper);

/// <summary>The standard deviation of each simulated limit over seeds.</summary>
/// <param name="Lower">Of the lower limit.</param>
/// <param name="Upper">Of the upper limit.</param>
public sealed record MonteCarloError(double? Lower, double? Upper);

/// <summary>The limits for one quantity, by one method, at one level.</summary>
/// <param name="Quantity">The quantity, as it was asked for.</param>
/// <param name="Method">The method that gave the limits; for <c>auto</c>, its pick.</param>
/// <param name="Level">The stated confidence level.</param>
/// <param name="Estimate">The quantity at the fit; for a prediction, its median at the fit.</param>
/// <param name="Lower">Null when open or infinite.</param>
/// <param name="Upper">Null when open or infinite.</param>
/// <param name="Exact">True only where theory gives exact coverage.</param>
public sealed record IntervalRow(
    Quantity Quantity,
    Method Method,
    double Level,
    double? Estimate,
    double? Lower,
    double? Upper,
    bool Exact)
{
    /// <summary><c>auto</c>, when that picked the method.</summary>
    public Method? RequestedMethod { get; init; }

    /// <summary>Why the estimate is null, or else why the data leave a limit open.</summary>
    public string? Reason { get; init; }

    /// <summary>The mean of the method's distribution for the quantity, where it has one.</summary>
    public double? Mean { get; init; }

    /// <summary>The median of the method's distribution for the quantity, where it has one.</summary>
    public double? Median { get; init; }

    /// <summary>The p-value of "the quantity is at most <c>exceeds</c>".</summary>
    public double? PValue { get; init; }

    /// <summary>Present where the limits are simulated.</summary>
    public MonteCarloError? MonteCarloError { get; init; }

    /// <summary>With <c>verify</c>: the share of simulated tests whose interval held the truth.</summary>
    public double? SimulatedCoverage { get; init; }

    /// <summary>The standard error of the simulated coverage.</summary>
    public double? SimulatedCoverageError { get; init; }

    /// <summary>With <c>verify</c>: simulated tests that gave no interval. They are left out of the coverage.</summary>
    public int? SimulatedUnusable { get; init; }
}

/// <summary>The limits of the second parameter at one value of the shape.</summary>
/// <param name="Shape">The value of the shape.</param>
/// <param name="Lower">The least value of the second parameter there.</param>
/// <param name="Upper">Its greatest value there.</param>
public sealed record RegionSlice(double Shape, double? Lower, double? Upper);

/// <summary>A joint confidence region for both parameters of a model.</summary>
/// <param name="Method">The pivot that bounds the shape.</param>
/// <param name="Level">The joint level.</param>
/// <param name="ShapeParameter">The name of the shape.</param>
/// <param name="RateParameter">The name of the other parameter.</param>
/// <param name="ShapeLower">The least shape in the region.</param>
/// <param name="ShapeUpper">The greatest shape in the region.</param>
/// <param name="Boundary">The region's cross-sections, from the least shape to the greatest.</param>
/// <param name="Exact">True where the test ends at a failure.</param>
public sealed record JointRegion(
    Method Method,
    double Level,
    string ShapeParameter,
    string RateParameter,
    double? ShapeLower,
    double? ShapeUpper,
    IReadOnlyList<RegionSlice> Boundary,
    bool Exact);

/// <summary>Intervals for one population: a row for each quantity, method and level, nested in that order.</summary>
/// <param name="Fit">The fitted model.</param>
/// <param name="Intervals">A row for each quantity, method and level.</param>
/// <param name="Warnings">What to know before relying on the result.</param>
public sealed record LifetimeResult(
    FitSummary Fit,
    IReadOnlyList<IntervalRow> Intervals,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>With <c>jointRegion</c>: a region for each pivot and level.</summary>
    public IReadOnlyList<JointRegion>? Regions { get; init; }

    /// <summary>With terms: one shape for all cells, against one for each cell that has two failures or more.</summary>
    public ModelCheck? CommonShapeTest { get; init; }

    /// <summary>With terms: the relation, against a free location for each cell.</summary>
    public ModelCheck? RelationTest { get; init; }

    /// <summary>
    /// With an extension: the plain family against it. A small p-value shows that the extension is real.
    /// </summary>
    public ModelCheck? ExtensionTest { get; init; }

    /// <summary>With a <c>failure-count</c>: the first such quantity, period by period.</summary>
    public IReadOnlyList<ForecastPeriod>? Forecast { get; init; }
}

/// <summary>A likelihood-ratio test; a small p-value speaks against the simpler model.</summary>
/// <param name="Statistic">Twice the loss in log likelihood.</param>
/// <param name="DegreesOfFreedom">Of its large-sample chi-square distribution.</param>
/// <param name="PValue">From that distribution.</param>
public sealed record LikelihoodRatioTest(double Statistic, int DegreesOfFreedom, double PValue);

/// <summary>Intervals for a system: a row for each quantity, method and level, nested in that order.</summary>
/// <param name="Strength">The fitted model of one component's strength.</param>
/// <param name="Stress">The fitted model of the stress.</param>
/// <param name="Intervals">A row for each quantity, method and level.</param>
/// <param name="Warnings">What to know before relying on the result.</param>
public sealed record StressStrengthResult(
    FitSummary Strength,
    FitSummary Stress,
    IReadOnlyList<IntervalRow> Intervals,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>The test of a common shape, where both sides share a family and both shapes are free.</summary>
    public LikelihoodRatioTest? CommonShapeTest { get; init; }

    /// <summary>With <c>jointRegion</c>: a region for each side, pivot and level.</summary>
    public IReadOnlyList<JointRegion>? Regions { get; init; }
}
