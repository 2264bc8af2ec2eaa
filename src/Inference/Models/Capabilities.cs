namespace Lifebound.Inference.Models;

/// <summary>The limits at which the profile log-likelihood has dropped by half the square of a normal score.</summary>
internal interface IProfileLimits
{
    /// <summary>Whether the last limit rests on an end of a parameter's range.</summary>
    bool WasOpen { get; }

    /// <summary>The greatest value for a positive score, the least for a negative one.</summary>
    double Extreme(double score);
}

/// <summary>
/// The fits of a model's resamples. Each resample has its own random stream, so threads do not change them.
/// </summary>
internal interface IRefits
{
    /// <summary>The resamples that have a fit.</summary>
    int Count { get; }

    void Run(RandomStream random, RunOptions run);

    /// <summary>Eight refits from this one on, one to a lane. The draw holds until the next call.</summary>
    Draw From(int first);

    /// <summary>One refit in every lane. The draw holds until the next call.</summary>
    Draw At(int resample);

    double StandardError(int resample, Estimand estimand);
}

/// <summary>A posterior in the coordinates of a model's peak.</summary>
internal interface IPosterior
{
    /// <summary>Whether it integrates for the data at hand.</summary>
    bool IsProper { get; }

    /// <summary>What one value of the density costs, in the units of a request's work.</summary>
    double Work { get; }

    Vec LogDensity(ReadOnlySpan<Vec> point);
}
