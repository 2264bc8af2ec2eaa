using Lifebound.Domain.Quantities;

namespace Lifebound.Domain.Requests;

/// <summary>The ways to find limits. The order seeds each method's random numbers, so new ones go last.</summary>
public enum Method
{
    /// <summary>The method that holds its level for the model, data and quantity at hand.</summary>
    Auto,

    /// <summary>Generalized pivotal quantities, from the chi-square pivot of the spacings.</summary>
    Pivotal,

    /// <summary>The same from the F pivot.</summary>
    FPivot,

    /// <summary>The generalized fiducial distribution.</summary>
    Fiducial,

    /// <summary>The posterior, with equal tails.</summary>
    Bayes,

    /// <summary>The shortest interval of the posterior.</summary>
    BayesHpd,

    /// <summary>The estimate and its standard error, on the quantity's own scale.</summary>
    Wald,

    /// <summary>The same on the log or logit scale, as most packages give.</summary>
    WaldTransformed,

    /// <summary>The profile likelihood, with its large-sample distribution.</summary>
    LikelihoodRatio,

    /// <summary>Quantiles of the estimates of resamples.</summary>
    BootstrapPercentile,

    /// <summary>Those quantiles reflected about the estimate.</summary>
    BootstrapBasic,

    /// <summary>The studentized bootstrap.</summary>
    BootstrapT,

    /// <summary>The fiducial distribution, with suspensions moved halfway back to the failure before them.</summary>
    FiducialMidpoint,

    /// <summary>The profile likelihood, with its distribution found by replaying the test at each limit.</summary>
    CalibratedLikelihood,

    /// <summary>The posterior under a prior made from the test's own design, for predictions.</summary>
    Jeffreys,
}

/// <summary>Which limits are wanted.</summary>
public enum Side
{
    /// <summary>Both limits.</summary>
    TwoSided,

    /// <summary>A lower bound alone.</summary>
    Lower,

    /// <summary>An upper bound alone.</summary>
    Upper,
}

/// <summary>How a model is fitted.</summary>
public enum Estimator
{
    /// <summary>The greatest likelihood.</summary>
    MaximumLikelihood,

    /// <summary>The greatest product of spacings.</summary>
    MaximumSpacing,

    /// <summary>Least squares of time on rank, with Johnson's adjusted ranks and Benard's medians.</summary>
    RankRegression,
}

/// <summary>Where the bootstrap's resamples come from.</summary>
public enum Resampling
{
    /// <summary>The test is replayed on the fitted model.</summary>
    Parametric,

    /// <summary>Units are drawn from the sample with replacement.</summary>
    Nonparametric,
}

/// <summary>Which intervals are wanted and how they are computed; the same for requests and for studies.</summary>
public sealed record IntervalOptions
{
    /// <summary>The seed when none is given.</summary>
    public const long DefaultSeed = 1;

    private readonly int? resamples;

    /// <summary>When absent: the free parameters and the 0.1 quantile, or the reliability of a system.</summary>
    public IReadOnlyList<Quantity>? Quantities { get; init; }

    /// <summary>Each gives its own rows.</summary>
    public IReadOnlyList<Method> Methods { get; init; } = [Method.Auto];

    /// <summary>Confidence levels, as fractions.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [0.95];

    /// <summary>Both limits, or one bound.</summary>
    public Side Side { get; init; }

    /// <summary>What gives the estimates.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>Draws of the pivotal, fiducial and Bayes methods.</summary>
    public int Draws { get; init; } = 100_000;

    /// <summary>
    /// Resamples of the bootstraps, and replays at each trial limit of the calibrated likelihood. Unless it is set,
    /// that method adds replays where its limits need them.
    /// </summary>
    public int Resamples { get => resamples ?? 2000; init => resamples = value; }

    /// <summary>Whether <see cref="Resamples"/> was set, rather than left to its default.</summary>
    internal bool NamesResamples => resamples is not null;

    /// <summary>Where the bootstrap's resamples come from.</summary>
    public Resampling Resampling { get; init; }

    /// <summary>The same request and seed always give the same result.</summary>
    public long Seed { get; init; } = DefaultSeed;
}
