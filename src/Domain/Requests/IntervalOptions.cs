using Lifebound.Domain.Quantities;

namespace Lifebound.Domain.Requests;

public enum Method
{
    Auto,
    Pivotal,
    FPivot,
    Fiducial,
    Bayes,
    BayesHpd,
    Wald,
    WaldTransformed,
    LikelihoodRatio,
    BootstrapPercentile,
    BootstrapBasic,
    BootstrapT,
    FiducialMidpoint,
}

/// <summary>Which limits are wanted: both, a lower bound alone, or an upper bound alone.</summary>
public enum Side
{
    TwoSided,
    Lower,
    Upper,
}

public enum Estimator
{
    MaximumLikelihood,
    MaximumSpacing,
}

public enum Resampling
{
    Parametric,
    Nonparametric,
}

/// <summary>Which intervals are wanted and how they are computed; the same for requests and for studies.</summary>
public sealed record IntervalOptions
{
    public const long DefaultSeed = 1;

    /// <summary>When absent: the free parameters and the 0.1 quantile, or the reliability of a system.</summary>
    public IReadOnlyList<Quantity>? Quantities { get; init; }

    public IReadOnlyList<Method> Methods { get; init; } = [Method.Auto];

    public IReadOnlyList<double> Levels { get; init; } = [0.95];

    public Side Side { get; init; }

    public Estimator Estimator { get; init; }

    public int Draws { get; init; } = 100_000;

    public int Resamples { get; init; } = 2000;

    public Resampling Resampling { get; init; }

    public long Seed { get; init; } = DefaultSeed;
}
