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
    long Failures);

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
public sealed record IntervalRow(Quantity Quantity, Method Method, double Level, double? Estimate, double? Lower, double? Upper, bool Exact)
{
    /// <summary><c>auto</c>, when that picked the method.</summary>
    public Method? RequestedMethod { get; init; }

    /// <summary>The mean of the method's law for the quantity, where it has one.</summary>
    public double? Mean { get; init; }

    /// <summary>The median of the method's law for the quantity, where it has one.</summary>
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
public sealed record LifetimeResult(FitSummary Fit, IReadOnlyList<IntervalRow> Intervals, IReadOnlyList<Warning> Warnings)
{
    /// <summary>With <c>jointRegion</c>: a region for each pivot and level.</summary>
    public IReadOnlyList<JointRegion>? Regions { get; init; }
}

/// <summary>A likelihood-ratio test; a small p-value speaks against the simpler model.</summary>
/// <param name="Statistic">Twice the loss in log likelihood.</param>
/// <param name="DegreesOfFreedom">Of its large-sample chi-square law.</param>
/// <param name="PValue">From that law.</param>
public sealed record LikelihoodRatioTest(double Statistic, int DegreesOfFreedom, double PValue);

/// <summary>Intervals for a system: a row for each quantity, method and level, nested in that order.</summary>
/// <param name="Strength">The fitted model of one component's strength.</param>
/// <param name="Stress">The fitted model of the stress.</param>
/// <param name="Intervals">A row for each quantity, method and level.</param>
/// <param name="Warnings">What to know before relying on the result.</param>
public sealed record StressStrengthResult(FitSummary Strength, FitSummary Stress, IReadOnlyList<IntervalRow> Intervals, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The test of a common shape, where both sides share a family and both shapes are free.</summary>
    public LikelihoodRatioTest? CommonShapeTest { get; init; }

    /// <summary>With <c>jointRegion</c>: a region for each side, pivot and level.</summary>
    public IReadOnlyList<JointRegion>? Regions { get; init; }
}
