using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Tests.Fitting;

/// <summary>The objectives term by term, and a search that assumes nothing about them.</summary>
internal static class PlainLikelihood
{
    public static double Of(LifeDistribution member, LifeData data, Estimator estimator)
    {
        var sum =
            data.Suspensions.Sum(row => row.Count * member.LogSurvival(row.At).First)
            + data.Intervals.Sum(row => row.Count * LogProbability(member, row.From, row.To));
        if (estimator == Estimator.MaximumLikelihood)
        {
            return sum + data.Failures.Sum(x => member.LogDensity(x).First);
        }
        for (var group = 0; group < data.GroupCount; group++)
        {
            double[] x =
            [
                double.NegativeInfinity,
                .. data.FailuresOf(group).ToArray().Order(),
                double.PositiveInfinity,
            ];
            sum += x.Zip(x.Skip(1), (from, to) =>
                    from == to ? member.LogDensity(to).First : LogProbability(member, from, to))
                .Sum();
        }
        return sum;
    }

    /// <summary>The greatest value that a compass search finds from a start.</summary>
    public static double Climb(Func<double, double, double> function, double x, double y)
    {
        var best = function(x, y);
        var step = 0.5;
        (double X, double Y)[] moves = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)];
        for (var round = 0; round < 120 && step > 1e-6; round++)
        {
            var before = best;
            foreach (var move in moves)
            {
                if (function(x + step * move.X, y + step * move.Y) is var value && value > best)
                {
                    best = value;
                    x = x + step * move.X;
                    y = y + step * move.Y;
                }
            }
            step = best > before ? Math.Min(1.5 * step, 0.5) : step / 4;
        }
        return best;
    }

    private static double LogProbability(LifeDistribution member, double from, double to)
    {
        var (a, b) = (member.TailsAt(from), member.TailsAt(to));
        var (near, far) = a.LogSurvival.First < b.LogCdf.First ? (a.LogSurvival, b.LogSurvival) : (b.LogCdf, a.LogCdf);
        return near.First + Math.Log(1 - Math.Exp(far.First - near.First));
    }
}
