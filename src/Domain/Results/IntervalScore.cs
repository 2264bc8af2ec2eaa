using Lifebound.Domain.Requests;

namespace Lifebound.Domain.Results;

/// <summary>Where a true value lies against a row of limits.</summary>
public enum Placement
{
    /// <summary>The method gave no limits.</summary>
    NoInterval,

    /// <summary>Below the lower limit.</summary>
    Below,

    /// <summary>Within the limits.</summary>
    Within,

    /// <summary>Above the upper limit.</summary>
    Above,
}

/// <summary>How one row of limits fared against the model that its sample came from.</summary>
/// <param name="Method">The method that gave the limits; for <c>auto</c>, its pick.</param>
/// <param name="Truth">The true value of the quantity, or for a prediction a future value drawn from the model.</param>
/// <param name="Placement">Where that lies.</param>
public sealed record IntervalScore(Method Method, double Truth, Placement Placement);
