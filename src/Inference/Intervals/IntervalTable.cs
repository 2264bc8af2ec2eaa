using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Intervals;

/// <summary>The engine's limits in the caller's terms, with their warnings.</summary>
/// <param name="verified">The coverage of each row, where it was simulated.</param>
internal sealed class IntervalTable(MethodContext context, IReadOnlyList<StudyRow>? verified, int replications)
    : IDisposable
{
    public MethodContext Context => context;

    public WarningLog Warnings => context.Warnings!;

    public IntervalEngine Engine { get; } = new(context);

    /// <summary>Set by <see cref="Compute"/>.</summary>
    public RowLimits[] Limits { get; } = new RowLimits[context.Model.Specification.RowCount];

    /// <param name="beyondData">
    /// Given a quantity and its estimate, words that complete "The quantity ..." if it lies far beyond the data.
    /// </param>
    public IntervalRow[] Compute(Func<Estimand, double, string?>? beyondData = null)
    {
        Engine.Reset(new(context.Options.Seed));
        Engine.Compute(Limits);
        var warnings = new RowWarnings(context, beyondData);
        return [.. Limits.Select((limits, index) => Row(limits, index, warnings))];
    }

    public void Dispose() => Engine.Dispose();

    private IntervalRow Row(in RowLimits limits, int index, RowWarnings warnings)
    {
        var (which, asked, level) = context.Model.Specification.Row(index);
        var estimand = context.Model.Estimands[which];
        var coverage = verified?[index];
        warnings.Add(limits, estimand, asked, level);
        if (coverage is not null)
        {
            warnings.Add(coverage, limits.Method, replications);
        }

        var (lower, upper) = (limits.Lower.Value.OrNull(), limits.Upper.Value.OrNull());
        return new(estimand.Quantity, limits.Method, level, limits.Estimate.OrNull(), lower, upper, limits.IsExact)
        {
            RequestedMethod = asked == Method.Auto ? asked : null,
            Reason = warnings.ReasonOf(estimand) ?? WhyNull(limits),
            Mean = limits.Mean.OrNull(),
            Median = limits.Median.OrNull(),
            PValue = limits.PValue.OrNull(),
            MonteCarloError = limits.Draws > 0 ? new(limits.Lower.Error.OrNull(), limits.Upper.Error.OrNull()) : null,
            SimulatedCoverage = coverage?.Coverage,
            SimulatedCoverageError = coverage?.CoverageError,
            SimulatedUnusable = coverage?.Unusable,
        };
    }

    private string? WhyNull(in RowLimits limits)
    {
        var isOpenBelow = context.Options.Side != Side.Upper && double.IsInfinity(limits.Lower.Value);
        var isOpenAbove = context.Options.Side != Side.Lower && double.IsInfinity(limits.Upper.Value);
        return !double.IsFinite(limits.Estimate) ? "The estimate is infinite, or too large for a double."
            : isOpenBelow && isOpenAbove ? "At this level the data bound it on neither side."
            : isOpenBelow || isOpenAbove ? $"At this level the data set no {(isOpenBelow ? "lower" : "upper")} limit."
            : null;
    }
}
