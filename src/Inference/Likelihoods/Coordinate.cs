namespace Lifebound.Inference.Likelihoods;

/// <summary>One direction of the search for a fit. A model scales it so that its values are of order one.</summary>
/// <param name="Lower">
/// With <paramref name="Upper"/>: beyond these the model no longer changes, or is no longer allowed.
/// </param>
internal sealed record Coordinate(double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity)
{
    /// <summary>A logit this far out stands for its edge.</summary>
    public const double EdgeLogit = 25;

    /// <summary>
    /// Whether it is positive, and its steps are measured as shares of itself. A replay in which it runs to a bound
    /// has no estimate.
    /// </summary>
    public bool IsRatio { get; init; }

    /// <summary>Below this lies a plateau, on which a search cannot find its way back.</summary>
    public double InnerLower { get; init; } = Lower;

    /// <summary>Above this lies a plateau.</summary>
    public double InnerUpper { get; init; } = Upper;

    /// <summary>Whether it sets how widely the observations scatter.</summary>
    public bool IsSpread { get; init; }

    /// <summary>Whether it sets how many events to expect, more as it rises.</summary>
    public bool IsLevel { get; init; }

    /// <summary>Where its plateau is a model in its own right: values on and beside that, to start held fits.</summary>
    public double[] Probes { get; init; } = [];

    /// <summary>Long moves, from which a held fit may reach a peak that no search from nearby finds.</summary>
    public Func<Vec, Vec>[] Jumps { get; init; } = [];

    /// <summary>Whether it is a spread that leaves no estimate if it runs off.</summary>
    public bool MustPeak => IsSpread && Probes.Length == 0;
}

/// <summary>What a search may expect of a likelihood. The default suits a smooth one with a single peak.</summary>
internal sealed record Landscape
{
    /// <summary>Whether it is concave but for ridges, and most held quantities are planes.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether it can stay level along a ridge, on which a search may be caught.</summary>
    public bool HasRidges { get; init; }

    public bool HasSeveralPeaks { get; init; }

    /// <summary>
    /// The natural starts from which a replay's free fit must also climb, since no search crosses a valley or leaves a
    /// ridge. Each is a shift as for <see cref="LaneLikelihood.Start"/>.
    /// </summary>
    public double[] ReplayShifts { get; init; } = [];

    /// <summary>Whether it has parts with parameters of their own, through any of which a quantity can move.</summary>
    public bool HasParts { get; init; }

    /// <summary>A natural step for a quantity that has no bounds and no standard error.</summary>
    public double Unit { get; init; } = 1;
}
