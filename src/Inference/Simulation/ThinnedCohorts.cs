using Lifebound.Inference.Data;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// A design for replays, where thousands of units each have their own conditions. The cells in which something failed
/// mark where the risk lies, and stay. Of the rest, an even choice within each category stands for all.
/// </summary>
internal static class ThinnedCohorts
{
    private const int Chosen = 200;
    private const int LeastInCategory = 16;

    public static Cohort[] Of(Cohort[] all, CellTable cells, LifeData seen)
    {
        if (all.Length <= 2 * Chosen)
        {
            return all;
        }

        var failed = seen.Rows.Where(row => !row.IsSuspended).Select(row => row.Label.Cell).ToHashSet();
        var mayGo = all.ToLookup(cohort => cohort.IsUnitwise && !failed.Contains(cohort.Cell));
        var stride = Math.Max(mayGo[true].Count() / Chosen, 1);
        int[] categories = [.. Enumerable.Range(0, cells.Variables.Length).Where(i => cells.Variables[i].IsCategory)];
        var chosen = mayGo[true]
            .GroupBy(cohort => string.Join(' ', categories.Select(i => cells[cohort.Cell][i])))
            .SelectMany(alike => alike.OrderBy(cohort => cohort.End)
                .Chunk(Math.Clamp(alike.Count() / LeastInCategory, 1, stride)))
            .Select(near => near[near.Length / 2] with { Units = near.Sum(cohort => cohort.Units) });
        return [.. mayGo[false], .. chosen];
    }
}
