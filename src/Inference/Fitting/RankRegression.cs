using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// Least squares of time on rank, on the family's probability paper, with Johnson's adjusted ranks and Benard's
/// medians.
/// </summary>
internal static class RankRegression
{
    /// <summary>For a location-scale family or the exponential, and exact failure times.</summary>
    public static Fit Fit(BoundModel model, Observations data)
    {
        var family = model.Family;
        double[] y = [.. data.Failures.Order()];
        var z = Array.ConvertAll(MedianRanks(y, data.Suspensions), p =>
            family.Standard.Quantile(Log(p), Log1P(-p), default).First);
        if (y.Length == 0 || !data.IsPossible)
        {
            return default;
        }

        // The line passes through the mean of the points, or through a known location at z = 0.
        var (y0, z0) = model.FixedRate is { } rate
            ? (-family.OffsetFor(Shape.FromLog(0), rate).First, 0)
            : (y.Average(), z.Average());
        var sigma =
            y.Zip(z, (time, rank) => (time - y0) * (rank - z0)).Sum() / z.Sum(rank => (rank - z0) * (rank - z0));
        var logShape = model.FixedLogShape ?? ((family.ShapeIsScale ? 1 : -1) * Math.Log(sigma));
        var hasSlope = !model.ShapeIsFree || !model.RateIsFree || y[0] < y[^1];
        return hasSlope && double.IsFinite(logShape)
            ? new(FitStatus.Interior, logShape, z0, y0) { LeastLogShape = double.NegativeInfinity }
            : default;
    }

    /// <summary>
    /// Each suspended unit is shared among the later failures. One suspended at a failure's time outlived it.
    /// </summary>
    public static double[] MedianRanks(ReadOnlySpan<double> sortedFailures, IEnumerable<Censored> suspensions)
    {
        Censored[] waiting = [.. suspensions.OrderBy(row => row.At)];
        var units = sortedFailures.Length + waiting.Sum(row => row.Count);
        var ranks = new double[sortedFailures.Length];
        var running = units;
        var rank = 0.0;
        var next = 0;
        for (var i = 0; i < ranks.Length; i++)
        {
            while (next < waiting.Length && waiting[next].At < sortedFailures[i])
            {
                running -= waiting[next++].Count;
            }

            rank += (units + 1 - rank) / (running + 1);
            running--;
            ranks[i] = (rank - 0.3) / (units + 0.4);
        }

        return ranks;
    }
}
