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

    public IntervalOptions Options { get; init; } = new();

    /// <summary>Adds the joint region of both parameters of each fitted model.</summary>
    public bool JointRegion { get; init; }

    public Verification? Verify { get; init; }
}

public sealed record LifetimeRequest(Model Model, Sample Sample) : IntervalRequest;

/// <summary>One side of a stress-strength request. The sample may be empty when every parameter is fixed.</summary>
public sealed record ModelledSample(Model Model, Sample Sample);

public sealed record StressStrengthRequest(ModelledSample Strength, ModelledSample Stress) : IntervalRequest
{
    public SystemLayout System { get; init; } = new();

    public bool CommonShape { get; init; }
}
