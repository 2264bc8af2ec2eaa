namespace Lifebound.Domain.Results;

/// <summary>How the first of two stands to the second.</summary>
public enum Ordering
{
    /// <summary>The first is the greater.</summary>
    Greater,

    /// <summary>The first is the less.</summary>
    Less,

    /// <summary>The order holds both ways.</summary>
    Equal,

    /// <summary>The order holds neither way.</summary>
    Neither,
}

/// <summary>One system under the stress.</summary>
/// <param name="Reliability">The chance that enough components withstand the stress.</param>
/// <param name="FailureProbability">Its complement, computed directly so that small values keep their digits.</param>
public sealed record SystemReliability(double Reliability, double FailureProbability);

/// <summary>
/// How one system's strength stands to another's. An order that does not apply is null, and a warning says why.
/// </summary>
/// <param name="Usual">The greater is at least as likely to withstand any stress.</param>
/// <param name="HazardRate">The greater has the lower hazard everywhere.</param>
/// <param name="ReversedHazardRate">The greater has the higher reversed hazard, f/F, everywhere.</param>
/// <param name="LikelihoodRatio">The density of the greater over that of the other rises.</param>
/// <param name="MeanResidualLife">The greater has the higher mean excess over any value.</param>
/// <param name="Dispersive">Any two quantiles of the greater lie at least as far apart.</param>
/// <param name="ConvexTransform">The quantiles of the greater are a convex function of the other's.</param>
/// <param name="Star">The quantiles of the greater over the other's rise. For positive strengths only.</param>
/// <param name="Superadditive">
/// The quantiles of the greater are a superadditive function of the other's. For positive strengths only.
/// </param>
public sealed record StochasticOrders(
    Ordering? Usual,
    Ordering? HazardRate,
    Ordering? ReversedHazardRate,
    Ordering? LikelihoodRatio,
    Ordering? MeanResidualLife,
    Ordering? Dispersive,
    Ordering? ConvexTransform,
    Ordering? Star,
    Ordering? Superadditive);

/// <summary>A place at which two systems differ. An infinite value is null.</summary>
/// <param name="At">The strength x, or the strengths x and y, at which the measure is taken.</param>
/// <param name="First">The measure for the first system.</param>
/// <param name="Second">The measure for the second system.</param>
public sealed record WitnessPoint(IReadOnlyList<double> At, double? First, double? Second);

/// <summary>Two places that show that an order holds in neither direction.</summary>
/// <param name="Measure">
/// What is compared. The order would hold if one system's were everywhere at least the other's.
/// </param>
/// <param name="Greater">Where the first system's measure is the greater.</param>
/// <param name="Less">Where it is the less.</param>
public sealed record Witness(string Measure, WitnessPoint Greater, WitnessPoint Less);

/// <summary>How one system stands to a later one.</summary>
/// <param name="First">The position of the one among the systems, from 0.</param>
/// <param name="Second">The position of the other.</param>
/// <param name="Orders">The stochastic orders of their strengths, checked numerically.</param>
/// <param name="Majorization">By parameter name, where both have as many components and all are of one family.</param>
/// <param name="Witnesses">For each order that is <c>neither</c>, by its name.</param>
public sealed record SystemPair(
    int First,
    int Second,
    StochasticOrders Orders,
    IReadOnlyDictionary<string, Ordering> Majorization,
    IReadOnlyDictionary<string, Witness> Witnesses);

/// <summary>Known systems under one stress.</summary>
/// <param name="Systems">In the order of the request.</param>
/// <param name="Pairs">One for each two systems: (0, 1), (0, 2), …, (1, 2), ….</param>
/// <param name="Warnings">What to know before relying on the result.</param>
public sealed record ComparisonResult(
    IReadOnlyList<SystemReliability> Systems,
    IReadOnlyList<SystemPair> Pairs,
    IReadOnlyList<Warning> Warnings);
