using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Censoring;

/// <summary>A test yet to be run: <paramref name="Groups"/> separate tests under one plan.</summary>
public sealed record Design(CensoringPlan Plan, int Groups = 1)
{
    /// <summary>The conditions of its units, by variable.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>The age at which its units come under observation, having survived so far.</summary>
    public double? Entry { get; init; }

    /// <summary>The step to which failure times are recorded.</summary>
    public double? Resolution { get; init; }

    /// <summary>How times are brought to the <see cref="Resolution"/>.</summary>
    public Rounded Rounded { get; init; }

    /// <summary>The cells of a design made by <see cref="OfCells"/>, whose own fields are then not read.</summary>
    public IReadOnlyList<Design>? Cells { get; private init; }

    /// <summary>The most times that one sample of it can record.</summary>
    public double MostRecords => (Cells ?? [this]).Sum(cell => (double)cell.Groups * PlanChecks.MostRecords(cell.Plan));

    /// <summary>A design of several cells, each with its own conditions and plan.</summary>
    public static Design OfCells(params IReadOnlyList<Design> cells) => new(new CompletePlan(1)) { Cells = cells };

    /// <summary>The cells, or the design itself, each with its pointer.</summary>
    internal IEnumerable<(Design Cell, string Path)> CellsAt(string path) =>
        Cells?.Select((cell, i) => (cell, $"{path}/cells/{i}")) ?? [(this, path)];
}
