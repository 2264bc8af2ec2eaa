using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Draws;

/// <summary>Limits that are quantiles of drawn values.</summary>
internal sealed class DrawnLimits(DrawnValues values, Estimand estimand) : ConfidenceLimits
{
    /// <summary>Whether a two-sided interval is the shortest one rather than the one with equal tails.</summary>
    public bool IsShortest { get; init; }

    /// <summary>Whether theory says that the distribution has no mean, whatever the draws suggest.</summary>
    public bool IsHeavy { get; init; }

    /// <summary>Other values for the lower limit, the upper one or both, where a limit is made conservative.</summary>
    public (DrawnValues? Lower, DrawnValues? Upper) Conservative { get; init; }

    public override int Draws => values.Count;

    public override double Mean => IsHeavy ? double.NaN : values.Mean(estimand.IsBounded);

    public override double Median => values.Quantile(0.5).Value;

    public override Limit At(in Tail tail) =>
        ((tail.IsUpper ? Conservative.Upper : Conservative.Lower) ?? values).Quantile(tail.Probability);

    public override (Limit Lower, Limit Upper) Interval(in Coverage coverage) =>
        IsShortest && coverage is { Lower: not null, Upper: not null }
            ? values.Shortest(coverage.Level)
            : base.Interval(coverage);

    public override double PValue(double bound) => (Conservative.Lower ?? values).ShareAtMost(bound);
}
