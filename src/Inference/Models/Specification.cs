using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Models;

/// <summary>What is asked of a model. Immutable, so threads share it.</summary>
internal sealed record Specification(Estimand[] Estimands, IntervalOptions Options)
{
    public int RowCount => Estimands.Length * Options.Methods.Count * Options.Levels.Count;

    /// <summary>A row's estimand, by its index, with its method and level.</summary>
    public (int Estimand, Method Method, double Level) Row(int row)
    {
        var (rest, level) = Math.DivRem(row, Options.Levels.Count);
        var (estimand, method) = Math.DivRem(rest, Options.Methods.Count);
        return (estimand, Options.Methods[method], Options.Levels[level]);
    }
}
