using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Inference.Curves;

internal readonly record struct CurvePoint(double X, double Y);

/// <summary>Where failures go on a probability plot: each time against its estimated share failed.</summary>
internal static class PlottingPositions
{
    public const int MostPoints = 250;

    /// <summary>In time order. Of more than <see cref="MostPoints"/>, a choice that is even in the logit, which keeps the tails.</summary>
    public static IReadOnlyList<CurvePoint> Of(SurvivalEstimate estimate) =>
        Thin(estimate.HasIntervals ? FromSteps(estimate) : MedianRanks(estimate), point => Math.Log(point.Y / (1 - point.Y)));

    /// <summary>Keeps both ends, and between them at most one point in each of <see cref="MostPoints"/> even parts of a monotone key.</summary>
    public static IReadOnlyList<T> Thin<T>(IReadOnlyList<T> points, Func<T, double> key)
    {
        if (points.Count <= MostPoints)
        {
            return points;
        }
        var (start, end) = (key(points[0]), key(points[^1]));
        return [.. points.SkipLast(1).DistinctBy(point => Math.Floor((key(point) - start) / (end - start) * (MostPoints - 2))), points[^1]];
    }

    /// <summary>Johnson's ranks, which share each withdrawn unit among the later failures, in Benard's formula for the median.</summary>
    private static List<CurvePoint> MedianRanks(SurvivalEstimate estimate)
    {
        var points = new List<CurvePoint>(estimate.Failures.Length);
        var (running, rank, suspension) = (estimate.Units, 0.0, 0);
        foreach (var time in estimate.Failures)
        {
            while (suspension < estimate.SuspensionTimes.Length && estimate.SuspensionTimes[suspension] < time)
            {
                running -= estimate.SuspensionCounts[suspension++];
            }
            rank += (estimate.Units + 1 - rank) / (running + 1);
            running--;
            points.Add(new(time, (rank - 0.3) / (estimate.Units + 0.4)));
        }
        return points;
    }

    /// <summary>Turnbull's estimate is known at the end of an interval; at an exact failure the middle of its jump is taken.</summary>
    private static List<CurvePoint> FromSteps(SurvivalEstimate estimate) =>
    [
        .. estimate.Steps.ToArray()
            .Select(step => new CurvePoint(step.To, 1 - (step.From == step.To ? (step.Before + step.After) / 2 : step.After)))
            .Where(point => double.IsFinite(point.X) && point.Y is > 0 and < 1 - 1e-12),
    ];
}
