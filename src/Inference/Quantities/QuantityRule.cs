using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Quantities;

/// <summary>All that one kind of quantity owns: its fields, its checks, its words and its formula.</summary>
internal sealed record QuantityRule(QuantityKind Kind)
{
    /// <summary>The fields that choose a population, for a kind that describes one.</summary>
    public static readonly string[] OfAPopulation = ["at", "mode", "without"];

    /// <summary>The fields that it must have, each with words that complete "Give ...".</summary>
    public (string Field, string What)[] Needs { get; init; } = [];

    /// <summary>The other fields that it may have, besides <c>exceeds</c>.</summary>
    public string[] Takes { get; init; } = [];

    /// <summary>Its own checks, for a lifetime. That its numbers are finite has been checked.</summary>
    public Action<Quantity, string, FaultList>? Check { get; init; }

    /// <summary>Its formula for a lifetime; null where the scope has listed a fault.</summary>
    public Func<Quantity, Scope, Estimand?>? ForLife { get; init; }

    /// <summary>Its formula for stress and strength.</summary>
    public Func<Quantity, Scope, Estimand?>? ForSystem { get; init; }

    /// <summary>What its values are, unless it is compared with <c>versus</c>.</summary>
    public Measure Measure { get; init; }

    /// <summary>Its name in a sentence, with no conditions or modes.</summary>
    public Func<Quantity, IPhrases, string> Name { get; init; } =
        (quantity, _) => quantity.Kind.Name().Replace('-', ' ');

    /// <summary>The end of that name, which says what it counts or shares out.</summary>
    public Func<Quantity, IPhrases, string> Extent { get; init; } = (_, _) => "";

    /// <summary>Fills in the fields that were left to their defaults, so that a result states them.</summary>
    public Func<Quantity, Quantity> WithDefaults { get; init; } = quantity => quantity;
}
