using Lifebound.Domain.Requests;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Models;

/// <summary>What is asked, apart from the data. Immutable, so threads share it.</summary>
internal sealed record Specification(ModelStructure Structure, Estimand[] Estimands, IntervalOptions Options)
{
    /// <summary>The family of each component; in a plain model, of each sample.</summary>
    public BoundModel[] Models { get; } = Array.ConvertAll(Structure.Components, component => component.Model);

    public bool CommonShape => Structure.Components[^1].SharesShape;

    public int RowCount => Estimands.Length * Options.Methods.Count * Options.Levels.Count;

    /// <summary>What goes before the names of a sample's parameters.</summary>
    public string PrefixOf(int sample) => Structure.SampleCount == 1 ? "" : Structure.Components[sample].Prefix;

    /// <summary>The pointer to a sample's model in the request.</summary>
    public string PathOf(int sample) => Structure.SampleCount == 1 ? "" : $"/{PrefixOf(sample)[..^1]}";

    /// <summary>A row's estimand, by its index, with its method and level.</summary>
    public (int Estimand, Method Method, double Level) Row(int row)
    {
        var (rest, level) = Math.DivRem(row, Options.Levels.Count);
        var (estimand, method) = Math.DivRem(rest, Options.Methods.Count);
        return (estimand, Options.Methods[method], Options.Levels[level]);
    }
}
