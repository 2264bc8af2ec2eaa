using Lifebound.Inference.Data;

namespace Lifebound.Inference.Simulation;

/// <summary>Draws a group's units with replacement, each with its failure, suspension or interval.</summary>
internal sealed class UnitResampler
{
    private readonly LifeData observed;
    private readonly double[] censoredEnds;
    private readonly double[] drawn;
    private readonly long units;

    public UnitResampler(LifeData observed)
    {
        // In a set order, so that the order in which the caller listed the units cannot change the result.
        observed.Failures.Sort();
        observed.Suspensions.Sort((a, b) => (a.At, a.Count).CompareTo((b.At, b.Count)));
        observed.Intervals.Sort((a, b) => (a.From, a.To, a.Count).CompareTo((b.From, b.To, b.Count)));
        this.observed = observed;
        double total = observed.Failures.Count;
        censoredEnds =
        [
            .. observed.Suspensions.Select(row => row.Count)
                .Concat(observed.Intervals.Select(row => row.Count))
                .Select(count => total += count),
        ];
        drawn = new double[censoredEnds.Length];
        units = (long)total;
    }

    public void Run(ref RandomStream random, LifeData into)
    {
        Array.Clear(drawn);
        for (var i = 0L; i < units; i++)
        {
            var unit = random.NextBelow(units);
            if (unit < observed.Failures.Count)
            {
                into.Failures.Add(observed.Failures[(int)unit]);
            }
            else
            {
                drawn[~Array.BinarySearch(censoredEnds, unit + 0.5)]++;
            }
        }
        for (var row = 0; row < drawn.Length; row++)
        {
            if (row < observed.Suspensions.Count)
            {
                into.Suspend(observed.Suspensions[row].At, drawn[row]);
            }
            else if (drawn[row] > 0)
            {
                into.Intervals.Add(observed.Intervals[row - observed.Suspensions.Count] with { Count = drawn[row] });
            }
        }
        into.EndGroup(isFailureCensored: false);
    }
}
