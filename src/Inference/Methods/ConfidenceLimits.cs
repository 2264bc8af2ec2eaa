using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>
/// Where a limit lies in a method's distribution: the probability below it, and that probability's normal score.
/// </summary>
internal readonly record struct Tail(double Probability, double Score, bool IsUpper)
{
    /// <summary>The chance that the truth lies beyond it.</summary>
    public double Miss => IsUpper ? 1 - Probability : Probability;

    /// <summary>The sign of a move outward.</summary>
    public int Way => IsUpper ? 1 : -1;

    public static Tail At(double probability, bool isUpper) =>
        new(probability, Gaussian.Quantile(probability), isUpper);

    public static Tail AtScore(double score, bool isUpper = false) => new(Gaussian.Cdf(score), score, isUpper);
}

/// <summary>The limits that a level and a side ask for.</summary>
internal readonly record struct Coverage(double Level, Tail? Lower, Tail? Upper)
{
    public static Coverage Of(double level, Side side)
    {
        var miss = side == Side.TwoSided ? (1 - level) / 2 : 1 - level;
        var lower = Tail.At(miss, isUpper: false);
        return new(
            level,
            side == Side.Upper ? null : lower,
            side == Side.Lower ? null : new Tail(1 - miss, -lower.Score, IsUpper: true));
    }
}

/// <summary>What one method says about one quantity, at any level. NaN stands for "has none".</summary>
internal abstract class ConfidenceLimits
{
    public bool IsExact { get; init; }

    /// <summary>The number of draws or resamples behind the limits; zero where they are not simulated.</summary>
    public virtual int Draws => 0;

    /// <summary>Whether the last interval varies much with the seed.</summary>
    public virtual bool IsUnsteady => false;

    public virtual double Mean => double.NaN;

    public virtual double Median => double.NaN;

    /// <summary>Whether <see cref="Place"/> is much cheaper than finding the limits.</summary>
    public virtual bool IsCostly => false;

    public abstract Limit At(in Tail tail);

    /// <summary>−1 where a value lies below the limits, 1 above and 0 within; null where that cannot be told.</summary>
    public virtual int? Place(double value, in Coverage coverage) =>
        throw new NotSupportedException("Compare with the limits.");

    public virtual (Limit Lower, Limit Upper) Interval(in Coverage coverage) =>
        (
            coverage.Lower is { } lower ? At(lower) : new(double.NegativeInfinity),
            coverage.Upper is { } upper ? At(upper) : new(double.PositiveInfinity));

    /// <summary>The p-value of "the quantity is at most this": one minus the level whose lower bound it is.</summary>
    public virtual double PValue(double bound)
    {
        const double Reach = 8.5;
        double Excess(double score) =>
            At(Tail.AtScore(score)).Value is var limit && limit == bound ? -1e-9
            : double.IsInfinity(limit) ? Math.Sign(limit)
            : (limit - bound) / (Math.Abs(limit) + Math.Abs(bound));

        if (double.IsNaN(At(Tail.AtScore(0)).Value))
        {
            return double.NaN;
        }
        var root = Roots.OfRising(Excess, 0, 1, -Reach, Reach, 1e-14);
        return root <= -Reach ? 0 : Gaussian.Cdf(root);
    }

    /// <summary>The p-value of "the quantity is at least this".</summary>
    public virtual double PValueOfAtLeast(double bound) => 1 - PValue(Math.BitDecrement(bound));
}

/// <summary>One interval method. It keeps what it has worked out from a sample until <see cref="Reset"/>.</summary>
internal interface IIntervalMethod
{
    /// <summary>Call when the model's data have changed.</summary>
    void Reset(RandomStream random);

    /// <summary>
    /// Null where these data leave the method with no distribution. The result holds until the next call.
    /// </summary>
    ConfidenceLimits? LimitsOf(Estimand estimand, Method method);
}

/// <summary>A method whose distribution may fail to integrate for the data at hand.</summary>
internal interface IMayNotExist
{
    bool Exists { get; }
}

/// <summary>What the methods of one engine share.</summary>
/// <param name="Warnings">Null in a study, which also skips the errors and medians that it would not use.</param>
internal sealed record MethodContext(FittedModel Model, RunOptions Run, WarningLog? Warnings)
{
    public IntervalOptions Options { get; init; } = Model.Specification.Options;

    /// <summary>Whether limits serve only for a mean length, in which their Monte Carlo errors cancel.</summary>
    public bool AveragesLimits { get; init; }

    /// <summary>
    /// The share of the usual work that an interval may take, where it is one of many that are drawn.
    /// </summary>
    public double Effort { get; init; } = 1;

    public Situation SituationOf(Estimand estimand) => new(Options, Model.Traits, estimand);

    public bool WantsDetail => Warnings is not null;
}
