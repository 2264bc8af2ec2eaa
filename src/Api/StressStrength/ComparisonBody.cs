using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Systems;

namespace Lifebound.Api.StressStrength;

/// <summary>A system of independent components with known, possibly unequal, strengths.</summary>
internal sealed class KnownSystemBody
{
    /// <summary>How many components must withstand the stress: 1 in parallel, all of them in series.</summary>
    [DefaultValue(1)]
    public int? Required { get; init; }

    /// <summary>The strength of each component; up to 1000.</summary>
    [Required]
    public IReadOnlyList<DistributionBody>? Components { get; init; }

    public KnownSystem ToDomain(string path, Mapping mapping) => new(
        Required ?? 1,
        [
            .. mapping.Required(Components, $"{path}/components", "a fully specified model for each component", [])
                .Select((component, i) => component.ToDistribution($"{path}/components/{i}", mapping)),
        ]);
}

/// <summary>A known stress, and the systems to be compared under it.</summary>
internal sealed class ComparisonBody : RequestBodyBase, IRequestBody<ComparisonRequest>
{
    /// <summary>The stress, which all components of a system share.</summary>
    [Required]
    public DistributionBody? Stress { get; init; }

    /// <summary>Up to 50 systems.</summary>
    [Required]
    public IReadOnlyList<KnownSystemBody>? Systems { get; init; }

    public ComparisonRequest ToDomain(Mapping mapping)
    {
        var stress = mapping
            .Required(Stress, "/stress", "a fully specified model, with family and parameters", new DistributionBody())
            .ToDistribution("/stress", mapping);
        var systems = mapping.Required(Systems, "/systems", "a list of systems, each with its components", []);
        return new(stress, [.. systems.Select((system, i) => system.ToDomain($"/systems/{i}", mapping))]);
    }
}
