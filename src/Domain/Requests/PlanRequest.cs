using Lifebound.Domain.Models;

namespace Lifebound.Domain.Requests;

/// <summary>A request to size a test that shows a reliability. It sets either the power or the failures.</summary>
/// <param name="Model">A model with its shape fixed.</param>
/// <param name="Time">The time at which the reliability is claimed.</param>
/// <param name="Target">The reliability that the test must show to be exceeded.</param>
/// <param name="Expected">The reliability that the product is believed to have.</param>
public sealed record PlanRequest(Model Model, double Time, double Target, double Expected)
{
    /// <summary>The significance when none is given.</summary>
    public const double DefaultSignificance = 0.05;

    /// <summary>The chance of passing a product that only just meets the target.</summary>
    public double Significance { get; init; } = DefaultSignificance;

    /// <summary>The wanted chance of passing a product with the expected reliability.</summary>
    public double? Power { get; init; }

    /// <summary>The failures to wait for, where the power is to be found.</summary>
    public int? Failures { get; init; }

    /// <summary>Units at hand for the zero-failure test. When absent, that test runs for <see cref="Time"/>.</summary>
    public int? Units { get; init; }
}
