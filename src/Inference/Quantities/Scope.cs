using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Conditions = System.Collections.Generic.IReadOnlyDictionary<string, Lifebound.Domain.Samples.Condition>;

namespace Lifebound.Inference.Quantities;

/// <summary>Finds the units that a quantity is about, and lists a fault where the model has none such.</summary>
/// <param name="Path">The pointer to the quantity.</param>
internal sealed record Scope(LifeStructure Structure, SystemLayout? Layout, string Path, FaultList Faults)
{
    /// <summary>The quantity at its conditions, or its comparison with those of <c>versus</c>.</summary>
    public Estimand? Over(Quantity quantity, Func<LifePopulation, Estimand> of)
    {
        if (ModesOf(quantity) is not { } modes || PopulationAt(quantity.At, "at", modes) is not { } population)
        {
            return null;
        }

        if (quantity.Versus is null)
        {
            return of(population);
        }

        return PopulationAt(quantity.Versus, "versus", modes) is { } other
            ? new Comparison(of(population), of(other), Structure)
            : null;
    }

    /// <summary>The indices of the modes that can still strike.</summary>
    public int[]? ModesOf(Quantity quantity)
    {
        var before = Faults.Count;
        int[] all = [.. Enumerable.Range(0, Math.Max(Structure.Modes.Length, 1))];
        int[] without = [.. (quantity.Without ?? []).Select((name, i) => IndexOfMode(name, $"without/{i}"))];
        int[] left = [.. (quantity.Mode is null ? all : [IndexOfMode(quantity.Mode, "mode")]).Except(without)];
        if (left.Length == 0 && Faults.Count == before)
        {
            Faults.Add(
                $"{Path}/without",
                "With these modes designed out, none is left and nothing fails. Keep at least one.");
        }

        return Faults.Count == before ? left : null;
    }

    public int IndexOfMode(string name, string field)
    {
        var index = Array.IndexOf(Structure.Modes, name);
        if (index < 0)
        {
            Faults.Add(
                $"{Path}/{field}",
                Structure.Modes.Length == 0
                    ? "The model has no modes. Name them under modes, or leave this out."
                    : Spelling.Unknown(name, "a mode of the model", Structure.Modes));
        }

        return index;
    }

    /// <param name="field">Where the conditions stand within the quantity.</param>
    public LifePopulation? PopulationAt(Conditions? conditions, string field, int[] modes)
    {
        if (!Structure.HasTerms && conditions is not null)
        {
            Faults.Add(
                $"{Path}/{field}",
                $"The model has no terms, so life does not depend on the conditions. Add terms, or leave out {field}.");
            return null;
        }

        var needed = !Structure.Source.CommonShape
            ? [0]
            : Structure.Components.Where(each => modes.Contains(each.Mode ?? 0))
                .SelectMany(each => each.Covariates?.Variables ?? Enumerable.Empty<int>())
                .ToHashSet();
        return Structure.Cells.Read(conditions, needed, $"{Path}/{field}", Faults) is { } row
            ? Structure.PopulationOf(row, modes)
            : null;
    }
}
