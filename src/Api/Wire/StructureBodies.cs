using System.Collections.ObjectModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;

namespace Lifebound.Api.Wire;

/// <summary>How life depends on one variable of the conditions.</summary>
internal sealed class TermBody
{
    /// <summary>The name of the condition, and of its coefficient. A `product` needs none.</summary>
    public string? Variable { get; init; }

    /// <summary>
    /// `linear`: the value. `power`: its logarithm. `arrhenius` and `eyring`: a temperature, whose coefficient is the
    /// activation energy in eV. `category`: a name, such as a design. `product`: the product of two other terms.
    /// </summary>
    [Required]
    [OneOf<Relation>]
    public string? Relation { get; init; }

    /// <summary>For a temperature. The default is `celsius`.</summary>
    [OneOf<TemperatureUnit>]
    public string? Unit { get; init; }

    /// <summary>For `product`: the variables of the two terms.</summary>
    public IReadOnlyList<string>? Of { get; init; }

    public static Term[]? ToDomain(IReadOnlyList<TermBody>? terms, string owner, Mapping mapping) =>
        terms?.Select((term, i) => term.ToDomain($"{owner}/terms/{i}", mapping)).ToArray();

    private Term ToDomain(string path, Mapping mapping)
    {
        var relation = mapping.RequiredChoice<Relation>(Relation, $"{path}/relation", "a relation") ?? default;
        var variable = relation == Domain.Models.Relation.Product
            ? Variable ?? string.Join('*', Of ?? [])
            : mapping.Required(Variable, $"{path}/variable", "the name of a condition, such as \"celsius\"", "");
        var unit = mapping.Choice<TemperatureUnit>(Unit, $"{path}/unit", "a unit of temperature");
        return new(variable, relation) { Unit = unit, Of = Of };
    }
}

/// <summary>The model of one failure mode.</summary>
internal sealed class ModeBody
{
    /// <summary>The default is the request's family.</summary>
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>Its parameters whose values are known, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>The baseline G₀ of `unit-gamma-gompertz`.</summary>
    public DistributionBody? Baseline { get; init; }

    /// <summary>How its life depends on the conditions. The default is the request's terms.</summary>
    public IReadOnlyList<TermBody>? Terms { get; init; }

    public Model ToModel(string family, string path, Mapping mapping) => new(Family ?? family)
    {
        Fixed = Fixed ?? ReadOnlyDictionary<string, double>.Empty,
        Baseline = Baseline?.ToDistribution($"{path}/baseline", mapping),
        Terms = TermBody.ToDomain(Terms, path, mapping),
    };
}

/// <summary>The fields that make a model more than one family.</summary>
internal interface IStructureBody
{
    IReadOnlyList<TermBody>? Terms { get; }

    bool? CommonShape { get; }

    IReadOnlyDictionary<string, ModeBody>? Modes { get; }

    string? Extension { get; }
}

internal static class StructureBodies
{
    public static Model WithStructure(this Model model, IStructureBody body, string path, Mapping mapping) => model with
    {
        Terms = TermBody.ToDomain(body.Terms, path, mapping),
        CommonShape = body.CommonShape ?? true,
        Modes = body.Modes?.ToDictionary(
            each => each.Key,
            each => each.Value.ToModel(model.Family, FaultList.Member($"{path}/modes", each.Key), mapping)),
        Extension = mapping.Choice<Extension>(body.Extension, $"{path}/extension", "an extension"),
    };

    public static Distribution WithStructure(this Distribution truth, IStructureBody body, Mapping mapping)
    {
        var model = new Model(truth.Family).WithStructure(body, "", mapping);
        return truth with
        {
            Terms = model.Terms,
            CommonShape = model.CommonShape,
            Modes = model.Modes,
            Extension = model.Extension,
        };
    }
}
