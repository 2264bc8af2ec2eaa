using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Tests whether groups pooled as one population are alike. The statistic is the deviance of each group's failures from
/// those that the pooled fit expects, and its distribution comes from replays, so the test keeps its size however small
/// the groups are.
/// </summary>
internal static class GroupDifference
{
    public const double Size = 0.01;

    private const int MostReplays = 499;
    private const int MostRowsToReplay = 3000;

    /// <summary>The p-value, where it is at most <see cref="Size"/>; otherwise null.</summary>
    public static double? Of(LifeModel model, int sample, RandomStream random)
    {
        var data = model.Data[sample];
        if (data.GroupCount < 2 || model.Structure.HasTerms || data.FailureCount < 2)
        {
            return null;
        }

        var observed = Deviance(model, sample);
        if (!(observed > 3))
        {
            return null;
        }

        if (data.RowCount > MostRowsToReplay
            || data.FailureCount > MostRowsToReplay
            || !model.CanReplayEstimate)
        {
            // The chi-square distribution needs some failures in each group.
            var tail = MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(
                (data.GroupCount - 1) / 2.0,
                observed / 2);
            return data.FailureCount >= 20 * data.GroupCount && tail <= Size ? tail : null;
        }

        LifeData[] replayed = [.. model.Data];
        replayed[sample] = new();
        var replay = model.With(replayed, options: model.Specification.Options);
        var simulator =
            SampleSimulator.Of(model.Designs[sample].Apart, model.Structure.PopulationsOf(sample), model.Estimate);
        var beyond = 1;
        var tried = 1;
        for (var i = 0; i < MostReplays && beyond <= Size * (MostReplays + 1); i++)
        {
            simulator.Run(ref random, replayed[sample]);
            if (replay.Fit())
            {
                tried++;
                beyond += Deviance(replay, sample) >= observed * (1 - 1e-9) ? 1 : 0;
            }
        }

        return beyond <= Size * tried ? (double)beyond / tried : null;
    }

    private static double Deviance(LifeModel model, int sample)
    {
        var data = model.Data[sample];
        var groups = Enumerable
            .Range(0, data.GroupCount)
            .Select(group => Residual.Of(model, sample, data.RowsOf(group)))
            .Select(rows =>
                (Failed: rows.Sum(each => each.HasFailed ? each.Count : 0), Expected: rows.Sum(each => each.Exposure)))
            .ToList();
        var scale = groups.Sum(each => each.Failed) / groups.Sum(each => each.Expected);
        return 2
            * groups.Sum(each => each.Failed > 0 ? each.Failed * Math.Log(each.Failed / (scale * each.Expected)) : 0);
    }
}
