using System.Collections.ObjectModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;

namespace Lifebound.Api.Wire;

/// <summary>
/// What is believed of one parameter before the test: a gamma distribution if it is positive, a normal distribution if
/// it is a location.
/// </summary>
internal sealed class PriorBody
{
    /// <summary>The shape of a gamma prior, whose mean is shape/rate.</summary>
    public double? Shape { get; init; }

    /// <summary>The rate of a gamma prior.</summary>
    public double? Rate { get; init; }

    /// <summary>The mean of a normal prior.</summary>
    public double? Mean { get; init; }

    /// <summary>The standard deviation of a normal prior.</summary>
    public double? Sd { get; init; }

    public static IReadOnlyDictionary<string, Prior> ToDomain(
        IReadOnlyDictionary<string, PriorBody>? priors, string path, Mapping mapping) =>
        priors?.ToDictionary(
            each => each.Key, each => each.Value.ToDomain(FaultList.Member(path, each.Key), mapping)) ?? [];

    private Prior ToDomain(string path, Mapping mapping)
    {
        switch (this)
        {
            case { Shape: { } shape, Rate: { } rate, Mean: null, Sd: null }:
                return new GammaPrior(shape, rate);
            case { Mean: { } mean, Sd: { } sd, Shape: null, Rate: null }:
                return new NormalPrior(mean, sd);
            default:
                mapping.Fault(path, "A prior has either shape and rate (a gamma law) or mean and sd (a normal law). "
                    + "Give one whole pair.");
                return new GammaPrior(1, 1);
        }
    }
}

/// <summary>A fully specified model.</summary>
internal class DistributionBody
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

    public Distribution ToDistribution(string path, Mapping mapping) => new(
        ModelBody.RequiredFamily(Family, path, mapping),
        mapping.Required(
            Parameters,
            $"{path}/parameters",
            "the value of each parameter, by name",
            ReadOnlyDictionary<string, double>.Empty),
        Baseline?.ToDistribution($"{path}/baseline", mapping));
}

/// <summary>A model to be fitted.</summary>
internal class ModelBody : IStructureBody
{
    /// <summary>The family's name; `GET /v1/families` gives its formula and parameters.</summary>
    [Required]
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>Parameters whose values are known, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>The baseline G₀ of `unit-gamma-gompertz`. The default is uniform on (0, 1).</summary>
    public DistributionBody? Baseline { get; init; }

    /// <summary>Priors for the Bayes methods, by parameter name. Each family has a default.</summary>
    public IReadOnlyDictionary<string, PriorBody>? Priors { get; init; }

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

    public static string RequiredFamily(string? family, string path, Mapping mapping) =>
        mapping.Required(family, $"{path}/family", "a family such as \"weibull\"; GET /v1/families lists them", "");

    public Model ToModel(string path, Mapping mapping) => new Model(RequiredFamily(Family, path, mapping))
    {
        Fixed = Fixed ?? ReadOnlyDictionary<string, double>.Empty,
        Baseline = Baseline?.ToDistribution($"{path}/baseline", mapping),
        Priors = PriorBody.ToDomain(Priors, $"{path}/priors", mapping),
    }.WithStructure(this, path, mapping);
}
