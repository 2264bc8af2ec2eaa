using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;

namespace Lifebound.Inference.Curves;

/// <summary>Which of a model's lives is meant. With nothing set, it is that of the whole unit.</summary>
public sealed record Subpopulation
{
    /// <summary>The conditions, for a model with terms.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>One failure mode alone.</summary>
    public string? Mode { get; init; }

    /// <summary>Failure modes to be taken as designed out.</summary>
    public IReadOnlyList<string>? Without { get; init; }

    /// <summary>The quantity, asked of this life.</summary>
    public Quantity Apply(Quantity quantity) => quantity with { At = At, Mode = Mode, Without = Without };
}
