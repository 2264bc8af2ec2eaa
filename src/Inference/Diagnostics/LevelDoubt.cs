using Lifebound.Domain.Requests;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>The cases in which no method here has a theorem for its level, and the audit shows it to fail.</summary>
internal static class LevelDoubt
{
    private const int FewestToCompare = 3;
    private const int FewestToPredict = 7;
    private const double LeastShareToPredict = 0.2;

    /// <summary>Words that say why; null where the level holds.</summary>
    public static string? Of(LifeModel model, RowLimits[] rows)
    {
        var uncalibrated = rows.Index()
            .Where(row => row.Item.Method != Method.CalibratedLikelihood)
            .Select(row => model.Estimands[model.Specification.Row(row.Index).Estimand]);
        return model.Structure.Extension?.Doubt(model)
            ?? OfEstimator(model)
            ?? OfComparison(model)
            ?? OfPrediction(model, [.. uncalibrated.OfType<Prediction>()]);
    }

    private static string? OfEstimator(LifeModel model) =>
        model.Estimator == Estimator.RankRegression && !Array.TrueForAll(model.Samples, each => each.IsFailureCensored)
            ? "bootstrap limits for a rank regression are exact only where the test ended at a failure, whereas "
                + "calibrated-likelihood holds on any design"
            : null;

    private static string? OfComparison(LifeModel model) =>
        model.Structure is { Components.Length: > 1, Source.CommonShape: false }
        && Array.Exists(model.Estimands, each => each.Quantity.Versus is not null)
        && 2 * model.Samples[0].FailuresPerParameter < FewestToCompare
            ? "two failures say next to nothing about a group's own shape, so share one shape or fix it if you can"
            : null;

    /// <summary>Only in a location-scale family, watched from new, is the prior of a shape known to be right.</summary>
    private static string? OfPrediction(LifeModel model, List<Prediction> predictions)
    {
        var traits = model.Samples[0];
        var free = Array.FindAll(model.Structure.Components, each => each.Model.ShapeIsFree);
        if (predictions.Count == 0 || free.Length == 0)
        {
            return null;
        }

        var isCurved = !Array.TrueForAll(free, each => each.IsLinear);
        var hasModes = model.Structure.Modes.Length > 1;
        var fewest = hasModes ? 2 * traits.FailuresPerParameter : traits.Failures;
        if (fewest < FewestToPredict && (isCurved || hasModes || traits.HasIntervals || traits.HasLateEntry))
        {
            return $"with so few failures{(hasModes ? " by one mode" : "")}, a prediction rests largely on the prior";
        }

        if (model.Data[0].IsOneShot)
        {
            return "units seen only once say little of the spread, so a prediction rests largely on the prior";
        }

        var looksFarAhead =
            traits.Failures < LeastShareToPredict * traits.Units && predictions.Exists(each => !each.IsCount);
        return isCurved && looksFarAhead
            ? "with so small a share failed, a prediction in this family rests largely on the prior"
            : null;
    }
}
