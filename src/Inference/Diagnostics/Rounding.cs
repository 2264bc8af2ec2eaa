using Lifebound.Inference.Data;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// How failure times seem to have been rounded: to an even grid, or to a number of significant digits.
/// </summary>
/// <param name="Digits">Zero for a grid.</param>
internal sealed record Rounding(double Origin, double Step, int Digits = 0)
{
    private const int MostDivisions = 100;
    private const int MostDigits = 3;

    /// <summary>
    /// The coarsest even grid that holds these distinct, ordered times, if it is not far finer than their least gap; or
    /// their few significant digits, where those are coarser for the larger times.
    /// </summary>
    public static Rounding? Of(double[] times)
    {
        var grid = GridOf(times);
        for (var digits = 1; digits <= MostDigits && times.Length > 2; digits++)
        {
            var byDigits = new Rounding(0, 0, digits);
            if (Array.TrueForAll(times, time => Math.Abs(byDigits.Round(time) - time) <= 1e-9 * Math.Abs(time)))
            {
                var widest = Math.Max(byDigits.StepAt(times[0]), byDigits.StepAt(times[^1]));

                // One or two round numbers in the top decade may be chance.
                var isCoarser =
                    grid is null
                    || (widest > 1.5 * grid.Step && times.Count(time => byDigits.StepAt(time) > 1.5 * grid.Step) > 2);
                return isCoarser ? byDigits : grid;
            }
        }

        return grid;
    }

    public double StepAt(double time) =>
        Digits == 0 ? Step : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(time)) + 1e-12) + 1 - Digits);

    /// <summary>A time that would be rounded out of the support, as to zero, is left as it is.</summary>
    public void Apply(LifeData data, Support support)
    {
        double Within(double time) =>
            Round(time) is var rounded
            && support.Contains(rounded - (1e-3 * StepAt(time)))
            && support.Contains(rounded + (1e-3 * StepAt(time)))
                ? rounded
                : time;

        foreach (ref var time in data.Failures.AsSpan())
        {
            time = Within(time);
        }

        foreach (ref var row in data.Suspensions.AsSpan())
        {
            row = row with { At = Within(row.At) };
        }
    }

    public override string ToString() =>
        Digits == 0 ? InvariantText.Of($"steps of {Step:G6}") : $"{Digits} significant digit{(Digits > 1 ? "s" : "")}";

    private static Rounding? GridOf(double[] times)
    {
        double[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        var least = gaps.DefaultIfEmpty(double.NaN).Min();
        for (var divisions = 1; divisions <= MostDivisions && least > 0; divisions++)
        {
            var step = least / divisions;
            if (Array.TrueForAll(gaps, gap => Math.Abs((gap / step) - Math.Round(gap / step)) < 1e-4))
            {
                return new(times[0], step);
            }
        }

        return null;
    }

    private double Round(double time) =>
        time == 0 && Digits > 0 ? 0 : Origin + (StepAt(time) * Math.Round((time - Origin) / StepAt(time)));
}
