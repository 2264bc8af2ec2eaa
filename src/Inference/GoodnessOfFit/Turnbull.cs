using Lifebound.Inference.Data;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>
/// The nonparametric maximum-likelihood estimate for interval data (Turnbull 1976). Its own self-consistency step
/// crawls, so each is followed by an iterative convex minorant step, as Wellner and Zhan (1997) advise.
/// </summary>
internal sealed class Turnbull
{
    private const double Tolerance = 1e-7;
    private const double MostRowVisits = 5e7;

    /// <summary>The innermost intervals: the only places that can hold probability.</summary>
    private readonly List<(double From, double To)> cells = [];

    /// <summary>Each row's probability is cdf[End] − cdf[Start]. The shares add up to one.</summary>
    private readonly (int Start, int End, double Share)[] rows;

    private readonly double[] cdf;
    private readonly double[] slope;
    private readonly double[] bend;
    private readonly double[] trial;

    public Turnbull(LifeData data)
    {
        List<CensoredInterval> ranges =
        [
            .. data.Intervals,
            .. data.Failures.Select(time => new CensoredInterval(time, time, 1)),
            .. data.Suspensions.Select(row => new CensoredInterval(row.At, double.PositiveInfinity, row.Count)),
        ];
        double[] times = [.. ranges.Select(row => row.From).Concat(ranges.Select(row => row.To)).Distinct()];
        Array.Sort(times);

        // At one time, the start of an exact failure comes before the closed ends, and those before the open starts.
        var places = ranges.ConvertAll(row =>
            (
                Start: 3 * Array.BinarySearch(times, row.From) + (row.From == row.To ? 0 : 2),
                End: 3 * Array.BinarySearch(times, row.To) + 1,
                row.Count));
        var isUsed = new bool[3 * times.Length];
        places.ForEach(row => isUsed[row.Start] = isUsed[row.End] = true);
        var cellsSoFar = new int[isUsed.Length];
        for (int place = 0, open = -1; place < isUsed.Length; place++)
        {
            if (isUsed[place] && place % 3 != 1)
            {
                open = place;
            }
            else if (isUsed[place] && open >= 0)
            {
                cells.Add((times[open / 3], times[place / 3]));
                open = -1;
            }
            cellsSoFar[place] = cells.Count;
        }

        var units = data.UnitCount;
        rows = [.. places.Select(row => (cellsSoFar[row.Start], cellsSoFar[row.End], row.Count / units))];
        cdf = [.. Enumerable.Range(0, cells.Count + 1).Select(j => (double)j / cells.Count)];
        slope = new double[cdf.Length];
        bend = new double[cdf.Length];
        trial = new double[cdf.Length];
    }

    public IEnumerable<SurvivalStep> Solve(CancellationToken cancellation)
    {
        var rounds = Math.Clamp(MostRowVisits / rows.Length, 50, 2000);
        for (var round = 0; round < rounds && Redistribute() > 1 + Tolerance; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            StepToMinorant();
        }
        return cells
            .Select((cell, j) => new SurvivalStep(cell.From, cell.To, 1 - cdf[j], 1 - cdf[j + 1]))
            .Where(step => step.Before > step.After);
    }

    /// <summary>
    /// The self-consistency step. Returns the greatest factor by which a cell's mass would grow, which is 1 at the
    /// peak.
    /// </summary>
    private double Redistribute()
    {
        Differentiate();
        double factor = 0;
        double greatest = 0;
        double previous = 0;
        for (var j = 1; j < cdf.Length; j++)
        {
            factor -= slope[j - 1];
            greatest = Math.Max(greatest, factor);
            (previous, cdf[j]) = (cdf[j], Math.Min(cdf[j - 1] + Math.Max(factor, 0) * (cdf[j] - previous), 1));
        }
        cdf[^1] = 1;
        return greatest;
    }

    /// <summary>
    /// Newton's step with a diagonal Hessian, made monotone by pooling adjacent violators, and halved until it gains.
    /// </summary>
    private void StepToMinorant()
    {
        Differentiate();
        var pools = new Stack<(int Start, double Weight, double Value)>();
        for (var j = 1; j < cells.Count; j++)
        {
            var pool = (Start: j, Weight: bend[j], Value: cdf[j] + slope[j] / bend[j]);
            while (pools.TryPeek(out var last) && last.Value >= pool.Value)
            {
                var weight = pools.Pop().Weight + pool.Weight;
                pool = (last.Start, weight, (last.Weight * last.Value + pool.Weight * pool.Value) / weight);
            }
            pools.Push(pool);
        }
        var end = cells.Count;
        foreach (var pool in pools)
        {
            trial.AsSpan(pool.Start..end).Fill(Math.Clamp(pool.Value, 0, 1));
            end = pool.Start;
        }
        trial[^1] = 1;

        for (var halving = 0; halving < 6; halving++)
        {
            if (rows.Sum(row =>
                    row.Share * Math.Log((trial[row.End] - trial[row.Start]) / (cdf[row.End] - cdf[row.Start]))
                ) > -1e-15)
            {
                trial.CopyTo(cdf, 0);
                return;
            }
            for (var j = 0; j < trial.Length; j++)
            {
                trial[j] = 0.5 * (trial[j] + cdf[j]);
            }
        }
    }

    private void Differentiate()
    {
        Array.Clear(slope);
        Array.Clear(bend);
        foreach (var (start, end, share) in rows)
        {
            var inverse = 1 / (cdf[end] - cdf[start]);
            slope[end] += share * inverse;
            slope[start] -= share * inverse;
            bend[end] += share * inverse * inverse;
            bend[start] += share * inverse * inverse;
        }
    }
}
