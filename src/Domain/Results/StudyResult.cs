using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;

namespace Lifebound.Domain.Results;

/// <summary>
/// How one method did for one quantity at one level. Shares are of the replications that gave an interval.
/// </summary>
/// <param name="Quantity">The quantity, as it was asked for.</param>
/// <param name="Method">The method, as it was asked for.</param>
/// <param name="Level">The stated confidence level.</param>
/// <param name="Truth">The true value; null for a prediction, which is scored against simulated future values.</param>
/// <param name="Coverage">The share of intervals that held the truth.</param>
/// <param name="CoverageError">The standard error of the coverage.</param>
/// <param name="MissedBelow">The share in which the truth fell below the lower limit.</param>
/// <param name="MissedAbove">The share in which the truth fell above the upper limit.</param>
/// <param name="MeanLength">
/// Null when any interval was unbounded. A one-sided interval runs to the end of the quantity's range.
/// </param>
/// <param name="MedianLength">Null when half of the intervals were unbounded.</param>
/// <param name="Bias">The mean of the estimate less the truth.</param>
/// <param name="MeanSquaredError">Of the estimate.</param>
/// <param name="Unusable">Replications that gave no interval.</param>
public sealed record StudyRow(
    Quantity Quantity,
    Method Method,
    double Level,
    double? Truth,
    double? Coverage,
    double? CoverageError,
    double? MissedBelow,
    double? MissedAbove,
    double? MeanLength,
    double? MedianLength,
    double? Bias,
    double? MeanSquaredError,
    int Unusable)
{
    /// <summary>With <c>exceeds</c>: the share of p-values at or below one minus the level.</summary>
    public double? RejectionRate { get; init; }

    /// <summary>The bias of the mean of the method's distribution, where every replication gave one.</summary>
    public double? BiasOfMean { get; init; }

    /// <summary>
    /// The mean squared error of the mean of the method's distribution, where every replication gave one.
    /// </summary>
    public double? MeanSquaredErrorOfMean { get; init; }

    /// <summary>The replications behind the lengths, where those are fewer than the ones behind the coverage.</summary>
    public int? LengthReplications { get; init; }

    /// <summary>For <c>auto</c>: the methods that it picked.</summary>
    public IReadOnlyList<Method>? Picks { get; init; }
}

/// <summary>What a design costs.</summary>
/// <param name="MeanDuration">The mean time at which the test ends; with groups, the last of them.</param>
/// <param name="MeanFailures">The mean number of failures, over all groups.</param>
public sealed record DesignSummary(double? MeanDuration, double MeanFailures);

/// <summary>A simulation study: a row for each quantity, method and level, nested in that order.</summary>
/// <param name="Replications">The tests that were simulated.</param>
/// <param name="Rows">A row for each quantity, method and level.</param>
/// <param name="Warnings">What to know before relying on the result.</param>
public sealed record StudyResult(int Replications, IReadOnlyList<StudyRow> Rows, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The design of a lifetime study.</summary>
    public DesignSummary? Design { get; init; }

    /// <summary>The strength design of a stress-strength study.</summary>
    public DesignSummary? Strength { get; init; }

    /// <summary>The stress design of a stress-strength study.</summary>
    public DesignSummary? Stress { get; init; }
}
