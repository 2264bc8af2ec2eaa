using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Requests;

/// <summary>A request to fit several models to one sample, rank them, and test each fit.</summary>
public sealed record FitsRequest(Sample Sample)
{
    /// <summary>When absent: every family that suits the data.</summary>
    public IReadOnlyList<Model>? Candidates { get; init; }

    /// <summary>Simulated samples behind each p-value; 0 for none. When absent: 999, and fewer for a large sample.</summary>
    public int? Resamples { get; init; }

    public long Seed { get; init; } = IntervalOptions.DefaultSeed;
}
