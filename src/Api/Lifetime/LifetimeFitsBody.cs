using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Lifetime;

/// <summary>A sample, and the models to be fitted to it, ranked and tested.</summary>
internal sealed class LifetimeFitsBody : RequestBodyBase, IRequestBody<FitsRequest>
{
    /// <summary>The data.</summary>
    [Required]
    public SampleBody? Sample { get; init; }

    /// <summary>Up to 100 models to be fitted. The default is every family that suits the data.</summary>
    public IReadOnlyList<ModelBody>? Candidates { get; init; }

    /// <summary>How life depends on the conditions, for each candidate that has no terms of its own.</summary>
    public IReadOnlyList<TermBody>? Terms { get; init; }

    /// <summary>
    /// Simulated samples behind each p-value: at least 20, or 0 for none. The default is 999, and fewer above 1000
    /// values.
    /// </summary>
    public int? Resamples { get; init; }

    /// <summary>The seed of the random numbers. The same request and seed always give the same result.</summary>
    [DefaultValue(IntervalOptions.DefaultSeed)]
    public long? Seed { get; init; }

    public FitsRequest ToDomain(Mapping mapping) => new(SampleBody.Required(Sample, "/sample", mapping))
    {
        Candidates = Candidates?.Select((model, i) => model.ToModel($"/candidates/{i}", mapping)).ToArray(),
        Terms = TermBody.ToDomain(Terms, "", mapping),
        Resamples = Resamples,
        Seed = Seed ?? IntervalOptions.DefaultSeed,
    };
}
