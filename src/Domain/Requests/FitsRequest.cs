using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Requests;

/// <summary>A request to fit several models to one sample, rank them, and test each fit.</summary>
public sealed record FitsRequest(Sample Sample)
{
    /// <summary>When absent: every family that suits the data.</summary>
    public IReadOnlyList<Model>? Candidates { get; init; }

    /// <summary>
    /// Simulated samples behind each p-value; 0 for none. When absent: 999, and fewer for a large sample.
    /// </summary>
    public int? Resamples { get; init; }

    /// <summary>Terms for each candidate that has none of its own.</summary>
    public IReadOnlyList<Term>? Terms { get; init; }

    /// <summary>The same request and seed always give the same result.</summary>
    public long Seed { get; init; } = IntervalOptions.DefaultSeed;
}
