using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Lifetime;

/// <summary>A model to be fitted to one sample, and the intervals that are wanted.</summary>
internal sealed class LifetimeIntervalsBody : IntervalOptionsBody, IRequestBody<LifetimeRequest>, IStructureBody
{
    /// <summary>The family's name; `GET /v1/families` gives its formula and parameters.</summary>
    [Required]
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>The data.</summary>
    [Required]
    public SampleBody? Sample { get; init; }

    /// <summary>Parameters whose values are known, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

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

    /// <summary>Priors for the Bayes methods, by parameter name. Each family has a default.</summary>
    public IReadOnlyDictionary<string, PriorBody>? Priors { get; init; }

    public LifetimeRequest ToDomain(Mapping mapping)
    {
        var model = new ModelBody { Family = Family, Fixed = Fixed, Baseline = Baseline, Priors = Priors }
            .ToModel("", mapping)
            .WithStructure(this, "", mapping);
        return WithOptions(new LifetimeRequest(model, SampleBody.Required(Sample, "/sample", mapping)), mapping);
    }
}

/// <summary>A true model and a test design, and the intervals whose performance is to be measured.</summary>
internal sealed class LifetimeStudyBody : StudyOptionsBody, IRequestBody<StudyRequest>, IStructureBody
{
    /// <summary>The true family, which is also the one fitted.</summary>
    [Required]
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>The true value of every parameter, by name.</summary>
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

    /// <summary>The test that each replication simulates.</summary>
    [Required]
    public DesignBody? Design { get; init; }

    /// <summary>Parameters that the analysis holds at their true values.</summary>
    public IReadOnlyList<string>? Known { get; init; }

    /// <summary>Priors for the Bayes methods, by parameter name. Each family has a default.</summary>
    public IReadOnlyDictionary<string, PriorBody>? Priors { get; init; }

    public StudyRequest ToDomain(Mapping mapping)
    {
        var population = new PopulationBody
        {
            Family = Family,
            Parameters = Parameters,
            Baseline = Baseline,
            Design = Design,
            Known = Known,
            Priors = Priors,
        };
        var plain = population.ToDomain("", mapping);
        return WithOptions(
            new LifetimeStudyRequest(plain with { Truth = plain.Truth.WithStructure(this, mapping) }), mapping);
    }
}
