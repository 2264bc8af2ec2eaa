using System.ComponentModel.DataAnnotations;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Wire;

/// <summary>The true distribution of a simulated population, how it is tested, and what the analyst is told.</summary>
internal sealed class PopulationBody : DistributionBody
{
    /// <summary>The test that each replication simulates.</summary>
    [Required]
    public DesignBody? Design { get; init; }

    /// <summary>Parameters that the analysis holds at their true values.</summary>
    public IReadOnlyList<string>? Known { get; init; }

    /// <summary>Priors for the Bayes methods, by parameter name. Each family has a default.</summary>
    public IReadOnlyDictionary<string, PriorBody>? Priors { get; init; }

    public Population ToDomain(string path, Mapping mapping) =>
        new(ToDistribution(path, mapping), DesignBody.Required(Design, $"{path}/design", mapping))
        {
            Known = Known ?? [],
            Priors = PriorBody.ToDomain(Priors, $"{path}/priors", mapping),
        };
}
