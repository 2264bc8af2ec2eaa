using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// How many replays a limit gets where the caller names no number. A Monte Carlo test keeps its size with any number,
/// so this trades only steadiness against time.
/// </summary>
internal static class ReplayBudget
{
    /// <summary>The work for one interval. The parameters of a model share this much between them.</summary>
    public const double Work = 1.8e7;

    /// <summary>Replays are added until a limit's error is this share of the interval's length.</summary>
    public const double SteadyShare = 0.02;

    /// <summary>A normal signed root needs about so many replays for that, by its tail and by its moments.</summary>
    private const int EnoughByTail = 1200, EnoughByMoments = 400;

    private const int MostReplays = 32_000;

    /// <summary>A limit comes near with few replays, so that the many need few passes.</summary>
    private const int MostGrowth = 9;

    /// <summary>The replays that any limit gets: enough that ten lie beyond it.</summary>
    /// <param name="isRough">Whether it is only to be drawn, and its root is normal.</param>
    public static int First(double miss, bool isRough) =>
        isRough ? 200 : (int)Math.Clamp(Math.Ceiling((10 / miss) - 1e-6), EnoughByMoments, 2000);

    /// <summary>
    /// The limit that should have more replays next, and how many; null if there is no need or no room.
    /// </summary>
    /// <param name="shares">Each limit's error over the interval's length; NaN where that is not known.</param>
    /// <param name="left">The work that is left.</param>
    public static (int Side, int Replays)? Neediest(FoundLimit[] sides, double[] shares, double left)
    {
        // Limits that have had only their first replays go first, and share what is left.
        var room = left / Math.Max(sides.Count(each => each.IsFirst), 1);
        var order = Enumerable.Range(0, sides.Length).OrderBy(i => !sides[i].IsFirst).ThenByDescending(i => shares[i]);
        foreach (var i in order.Where(i => !double.IsNaN(sides[i].Distance)))
        {
            var (found, share) = (sides[i], Math.Max(shares[i], 0));
            double least = found.IsByMoments ? EnoughByMoments : EnoughByTail;
            var needed = Math.Round(double.MaxNumber(Math.Pow(share / SteadyShare, 2), least / found.Replays));
            var allowed = Math.Min(Math.Floor(room / found.Work), Math.Min(MostGrowth, MostReplays / found.Replays));
            if (Math.Min(needed, allowed) is >= 2 and var growth)
            {
                return (i, (int)growth * found.Replays);
            }
        }

        return null;
    }

    /// <summary>About the replays for one quantity, whose limits each settle in two passes.</summary>
    public static double Usual(IntervalOptions options) => options.Levels.Sum(level =>
    {
        var sides = options.Side == Side.TwoSided ? 2 : 1;
        var miss = Math.Min(level, 1 - level) / sides;
        var asked = options.NamesResamples ? options.Resamples : First(miss, isRough: false);
        return 2.0 * sides * CalibratedLimits.ResamplesFor(asked, miss);
    });

    /// <summary>With few events a fit takes more steps, and a limit needs more replays.</summary>
    public static double WorkOf(WorkSize size)
    {
        var scarcity = 1 / Math.Max(size.EventsPerParameter, 1);
        var heldValues = 1 + (0.25 * size.Parameters * size.Parameters);
        var replay = (1 + (2 * scarcity))
            * ((2.5 * size.ReplayedRows * size.ReplayedRowCost) + (8 * size.Parameters * size.Parameters)
                + (heldValues * size.QuantityCost / size.Quantities));
        if (!size.NeedsLimits)
        {
            // The test at one value mostly stops early.
            var whole = Usual(size.Options with { Resamples = size.Options.Resamples });
            return size.Quantities * replay * ((0.04 * whole) + (20 * size.Options.Levels.Count));
        }

        var first = replay * Usual(size.Options) * (0.6 + scarcity);
        var wanted = first * (size.IsSkewed ? 3.5 : 1.3) * (1 + (20 * Math.Pow(scarcity, 1.5)));
        double Within(double budget) => size.Options.NamesResamples
            ? first
            : Math.Max(first, Math.Min(wanted, budget * size.Effort * size.Options.Levels.Count));
        return (size.AskedParameters * Within(Work / size.Parameters))
            + ((size.Quantities - size.AskedParameters) * Within(Work));
    }
}
