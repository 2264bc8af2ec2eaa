using Lifebound.Domain.Requests;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// A quick test that the family plainly does not fit, for any model and censoring. Under the model, the share of the
/// total time on test that has gone by at each failure is uniform; the statistic is Anderson and Darling's.
/// </summary>
internal static class Misfit
{
    /// <summary>The 0.1% point for known parameters. Fitting them only lowers the statistic.</summary>
    private const double Critical = 6;

    /// <summary>With the shape fitted as well, this is passed about as seldom.</summary>
    private const double CriticalWithShape = 3.5;

    /// <summary>
    /// A large sample detects even a harmless misfit, so the statistic must also reach this for each failure.
    /// </summary>
    private const double LeastEach = 0.01;

    private const int LeastFailures = 6;

    public static bool IsPlain(LifeModel model, int sample)
    {
        if (model.Samples[sample].Failures < LeastFailures || model.Estimator == Estimator.RankRegression)
        {
            return false;
        }

        var residuals = Residual.Of(model, sample);
        var statistic = Statistic(residuals, out var failures);
        var fitsShape = model.Structure.Components.Any(each =>
            each.Sample == sample && each.Model.ShapeIsFree && each.LocationIsFree && each.Family.Limit is null);
        return statistic > Math.Max(fitsShape ? CriticalWithShape : Critical, LeastEach * failures);
    }

    private static double Statistic(List<Residual> residuals, out double failures)
    {
        var events = new List<(double At, double Change, double Failed)>(2 * residuals.Count);
        var running = 0.0;
        foreach (var each in residuals)
        {
            events.Add((each.Exit, -each.Count, each.HasFailed ? each.Count : 0));
            running += each.Entry > 0 ? 0 : each.Count;
            if (each.Entry > 0)
            {
                events.Add((each.Entry, each.Count, 0));
            }
        }

        events.Sort((a, b) => a.At.CompareTo(b.At));
        var total = residuals.Sum(each => each.Exposure);
        var shares = new List<(double Share, double Count)>();
        var exposure = 0.0;
        var now = 0.0;
        foreach (var (at, change, failed) in events)
        {
            exposure += running * (at - now);
            running += change;
            now = at;

            // A failure that ends the test always has the whole of the time behind it.
            if (failed > 0 && exposure < total * (1 - 1e-9))
            {
                shares.Add((Math.Max(exposure / total, 1e-12), failed));
            }
        }

        var count = failures = shares.Sum(each => each.Count);
        var below = 0.0;
        var sum = 0.0;
        foreach (var (share, weight) in shares)
        {
            var rank = (2 * below) + weight;
            sum += weight * ((rank * Math.Log(share)) + (((2 * count) - rank) * Math.Log(1 - share)));
            below += weight;
        }

        return -count - (sum / count);
    }
}
