using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;

namespace Lifebound.Api.Wire;

/// <summary>What an interval is wanted for. Give only the fields of its kind.</summary>
internal sealed class QuantityBody
{
    /// <summary>
    /// For a lifetime: `parameter`, `reliability`, `hazard`, `quantile`, `mean`, `future-failure` or `remaining-life`.
    /// For stress and strength: `reliability`, `failure-probability` or `parameter`.
    /// </summary>
    [Required]
    [OneOf<QuantityKind>]
    public string? Kind { get; init; }

    /// <summary>For `parameter`: its name, with its side for stress and strength, as in `strength.eta`.</summary>
    public string? Name { get; init; }

    /// <summary>For the `reliability` and `hazard` of a lifetime. With `age`, it counts from that age.</summary>
    public double? Time { get; init; }

    /// <summary>The age that the unit has survived: needed for `remaining-life`, and makes a `reliability` conditional.</summary>
    public double? Age { get; init; }

    /// <summary>For `quantile`: the share failed, such as 0.1 for the B10 life.</summary>
    public double? Probability { get; init; }

    /// <summary>For `future-failure`: which failure among the new units. The default is 1, the first.</summary>
    public int? Rank { get; init; }

    /// <summary>For `future-failure`: how many new units. The default is 1.</summary>
    public int? Units { get; init; }

    /// <summary>Adds the `pValue` of "the quantity is at most this"; a small one shows that it exceeds it.</summary>
    public double? Exceeds { get; init; }

    public static QuantityBody From(Quantity quantity) => new()
    {
        Kind = quantity.Kind.Name(),
        Name = quantity.Name,
        Time = quantity.Time,
        Age = quantity.Age,
        Probability = quantity.Probability,
        Rank = quantity.Rank,
        Units = quantity.Units,
        Exceeds = quantity.Exceeds,
    };

    public Quantity ToDomain(string path, Mapping mapping)
    {
        if (mapping.RequiredChoice<QuantityKind>(Kind, $"{path}/kind", "a kind of quantity") is not { } kind)
        {
            mapping.StandIn(path);
            return Quantity.Mean();
        }

        (Quantity Quantity, string[] Fields) read = kind switch
        {
            QuantityKind.Parameter =>
                (Quantity.Parameter(mapping.Required(Name, $"{path}/name", "the name of the parameter", "")), ["name"]),
            QuantityKind.Reliability => (new Quantity(kind) { Time = Time, Age = Age }, ["time", "age"]),
            QuantityKind.Hazard => (Quantity.Hazard(mapping.Required(Time, $"{path}/time", "the time of the hazard")), ["time"]),
            QuantityKind.Quantile =>
                (Quantity.Quantile(mapping.Required(Probability, $"{path}/probability", "the share failed, such as 0.1")), ["probability"]),
            QuantityKind.FutureFailure => (Quantity.FutureFailure(Rank ?? 1, Units ?? 1), ["rank", "units"]),
            QuantityKind.RemainingLife => (Quantity.RemainingLife(mapping.Required(Age, $"{path}/age", "the age survived")), ["age"]),
            _ => (new Quantity(kind), []),
        };
        mapping.Only(
            read.Fields,
            $"the kind {Kind}",
            path,
            ("name", Name), ("time", Time), ("age", Age), ("probability", Probability), ("rank", Rank), ("units", Units));
        return read.Quantity with { Exceeds = Exceeds };
    }
}
