using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>The models whose likelihood is so irregular that no method here has a theorem for its level.</summary>
internal static class LevelDoubt
{
    private const int FewestToPredict = 5;
    private const double LeastShareToPredict = 0.05;

    /// <summary>Words that say why; null where the level holds.</summary>
    public static string? Of(FittedModel model) =>
        model.Structure.Extension switch
        {
            Extension.Mixture =>
                "a mixture's likelihood has several peaks, and the limits may miss one that lies far from the fit",
            Extension.Threshold when model.Structure.Parameters[^1].Known is null =>
                "a threshold is not a regular parameter, least of all with few failures or a shape near or under 1",
            Extension.LimitedPopulation
                when model.Structure.Parameters[^1].Known is null
                    && Math.Exp(model.Estimate.Lives[0].LogSurvival(model.Data[0].Duration).First) > 0.2 =>
                "the failures had not levelled off when the test ended, so a small fraction with short lives "
                    + "is hard to tell from a large one with long lives",
            _ when model.Estimator == Estimator.RankRegression
                    && !Array.TrueForAll(model.Traits, each => each.IsFailureCensored) =>
                "bootstrap limits for a rank regression are exact only where the test ended at a failure, "
                    + "whereas calibrated-likelihood holds on any design",
            _ when model.Traits[0].Failures < FewestToPredict
                    && model.Estimands.Any(each => each is Prediction)
                    && model.Structure.Components.Any(each =>
                        each.Model.ShapeIsFree && !(each.IsLinear && IsWatchedFromNew(model))
                    ) => "with so few failures, a prediction from these data rests largely on the prior for its shape",
            _ when model.Traits[0].Failures < LeastShareToPredict * model.Traits[0].Units
                    && model.Estimands.Any(each => each is Prediction { IsCount: false })
                    && model.Structure.Components.Any(each =>
                        each.Family.Limit is not null && each.Model.ShapeIsFree) =>
                "with so small a share failed, a prediction in this family rests largely on the prior for its shape",
            _ => null,
        };

    private static bool IsWatchedFromNew(FittedModel model) =>
        model.Traits[0] is { HasIntervals: false, HasLateEntry: false };
}
