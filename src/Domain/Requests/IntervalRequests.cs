using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;

namespace Lifebound.Domain.Requests;

/// <summary>Asks for each interval's coverage, simulated at the fit under the sample's own plan.</summary>
public sealed record Verification(int Replications = 2000);

/// <summary>A request for intervals from observed data.</summary>
public abstract record IntervalRequest
{
    private protected IntervalRequest() { }

    /// <summary>The quantities, methods and levels.</summary>
    public IntervalOptions Options { get; init; } = new();

    /// <summary>Adds the joint region of both parameters of each fitted model.</summary>
    public bool JointRegion { get; init; }

    /// <summary>Adds the simulated coverage to each row.</summary>
    public Verification? Verify { get; init; }
}

/// <summary>A request for limits on a life, from one model and its sample.</summary>
public sealed record LifetimeRequest(Model Model, Sample Sample) : IntervalRequest;

/// <summary>One side of a stress-strength request. The sample may be empty when every parameter is fixed.</summary>
public sealed record ModelledSample(Model Model, Sample Sample);

/// <summary>A request for limits on the chance that a system's strength exceeds its stress.</summary>
public sealed record StressStrengthRequest(ModelledSample Strength, ModelledSample Stress) : IntervalRequest
{
    /// <summary>How many components there are, and how many must hold.</summary>
    public SystemLayout System { get; init; } = new();

    /// <summary>Whether strength and stress share one shape.</summary>
    public bool CommonShape { get; init; }
}
