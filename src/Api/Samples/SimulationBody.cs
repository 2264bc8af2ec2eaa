using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Samples;

/// <summary>A fully specified model, and the test to simulate on it.</summary>
internal sealed class SimulationBody : RequestBodyBase, IStructureBody
{
    /// <summary>The family's name; `GET /v1/families` gives its formula and parameters.</summary>
    [Required]
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>The value of every parameter, by name.</summary>
    [Required]
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>The baseline G₀ of `unit-gamma-gompertz`. The default is uniform on (0, 1).</summary>
    public DistributionBody? Baseline { get; init; }

    /// <summary>
    /// How life depends on the conditions, as in `[{"variable": "celsius", "relation": "arrhenius"}]`.
    /// </summary>
    public IReadOnlyList<TermBody>? Terms { get; init; }

    /// <summary>With one `category` term: false gives each level its own shape. The default is true.</summary>
    public bool? CommonShape { get; init; }

    /// <summary>Independent competing failure modes, by name. Their parameters are named as in `wear.shape`.</summary>
    public IReadOnlyDictionary<string, ModeBody>? Modes { get; init; }

    /// <summary>More parameters for the family: a `threshold`, a `limited-population`, or a `mixture` of two.</summary>
    [OneOf<Extension>]
    public string? Extension { get; init; }

    /// <summary>The test to simulate.</summary>
    [Required]
    public DesignBody? Design { get; init; }

    /// <summary>The seed of the random numbers. The same request and seed always give the same sample.</summary>
    [DefaultValue(IntervalOptions.DefaultSeed)]
    public long? Seed { get; init; }

    public (Distribution Model, Design Design, long Seed) ToDomain(Mapping mapping) => (
        new DistributionBody { Family = Family, Parameters = Parameters, Baseline = Baseline }
            .ToDistribution("", mapping)
            .WithStructure(this, mapping),
        DesignBody.Required(Design, "/design", mapping),
        Seed ?? IntervalOptions.DefaultSeed);
}

/// <summary>The outcome of one simulated test.</summary>
/// <param name="Sample">The data, ready to post as the `sample` of a request.</param>
internal sealed record SimulatedSample(SampleBody Sample);
