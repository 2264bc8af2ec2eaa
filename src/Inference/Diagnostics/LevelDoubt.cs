using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>The cases in which no method here has a theorem for its level, and the audit shows it to fail.</summary>
internal static class LevelDoubt
{
    private const int FewestToCompare = 3;
    private const int FewestToPredict = 7;
    private const double LeastShareToPredict = 0.2;

    /// <summary>Words that say why; null where the level holds.</summary>
    public static string? Of(FittedModel model) =>
        OfExtension(model) ?? OfEstimator(model) ?? OfComparison(model) ?? OfPrediction(model);

    private static string? OfExtension(FittedModel model)
    {
        var isFree = model.Structure.Parameters[^1].Known is null;
        return model.Structure.Extension switch
        {
            Extension.Mixture =>
                "a mixture's likelihood has several peaks, and the limits may miss one that lies far from the fit",
            Extension.Threshold when isFree =>
                "a threshold is not a regular parameter, least of all with few failures or a shape near or under 1",
            Extension.LimitedPopulation when isFree && HasFailuresToCome(model) =>
                "the failures had not levelled off when the test ended, so a small fraction with short lives is hard "
                    + "to tell from a large one with long lives",
            _ => null,
        };
    }

    private static bool HasFailuresToCome(FittedModel model) =>
        Math.Exp(model.Estimate.Lives[0].LogSurvival(model.Data[0].Duration).First) > 0.2;

    private static string? OfEstimator(FittedModel model) =>
        model.Estimator == Estimator.RankRegression && !Array.TrueForAll(model.Traits, each => each.IsFailureCensored)
            ? "bootstrap limits for a rank regression are exact only where the test ended at a failure, whereas "
                + "calibrated-likelihood holds on any design"
            : null;

    private static string? OfComparison(FittedModel model) =>
        model.Structure is { Components.Length: > 1, Source.CommonShape: false }
        && Array.Exists(model.Estimands, each => each.Quantity.Versus is not null)
        && 2 * model.Traits[0].FailuresPerParameter < FewestToCompare
            ? "two failures say next to nothing about a group's own shape, so share one shape or fix it if you can"
            : null;

    /// <summary>Only in a location-scale family, watched from new, is the prior of a shape known to be right.</summary>
    private static string? OfPrediction(FittedModel model)
    {
        var traits = model.Traits[0];
        var predictions = model.Estimands.OfType<Prediction>().ToList();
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
