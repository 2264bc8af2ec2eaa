using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>The grid on which tied failure times were recorded. Ties inflate every statistic, so simulated samples must have them too.</summary>
internal sealed record Rounding(double Origin, double Step)
{
    private const int MostDivisions = 100;

    /// <summary>The coarsest even grid that holds these distinct, ordered times, if it is not far finer than their least gap.</summary>
    public static Rounding? Of(double[] times)
    {
        double[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        var least = gaps.DefaultIfEmpty(double.NaN).Min();
        return Enumerable.Range(1, MostDivisions)
            .Select(divisions => least / divisions)
            .Where(step => step > 0 && gaps.All(gap => Math.Abs(gap / step - Math.Round(gap / step)) < 1e-4))
            .Select(step => new Rounding(times[0], step))
            .FirstOrDefault();
    }

    /// <summary>A time that would be rounded out of the support, as to zero, is left as it is.</summary>
    public void Apply(LifeData data, Support support)
    {
        double Round(double time) =>
            Origin + Step * Math.Round((time - Origin) / Step) is var rounded
            && support.Contains(rounded - 1e-3 * Step) && support.Contains(rounded + 1e-3 * Step) ? rounded : time;

        foreach (ref var time in data.Failures.AsSpan())
        {
            time = Round(time);
        }
        foreach (ref var row in data.Withdrawals.AsSpan())
        {
            row = row with { At = Round(row.At) };
        }
    }
}
