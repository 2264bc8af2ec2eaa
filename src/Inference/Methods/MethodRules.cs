using Lifebound.Domain.Requests;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>Which methods apply to which models, data and quantities.</summary>
internal static class MethodRules
{
    /// <summary>A simulation costs a step for each failure, or for each unit when units are resampled.</summary>
    public const double MostSimulated = 2e6;

    public static IReadOnlyList<Method> Concrete { get; } =
    [.. Enum.GetValues<Method>().Where(method => method != Method.Auto)];

    public static bool IsBootstrap(this Method method) =>
        method is Method.BootstrapPercentile or Method.BootstrapBasic or Method.BootstrapT;

    /// <summary>Why the method does not apply; null where it does.</summary>
    public static string? Obstacle(
        Method method,
        Specification specification,
        ReadOnlySpan<DataTraits> traits,
        Estimand estimand)
    {
        if (estimand is Prediction && method is Method.Wald or Method.WaldTransformed or Method.LikelihoodRatio)
        {
            return "it gives limits for functions of the parameters, not for a future observation";
        }
        if (method == Method.LikelihoodRatio
            && estimand.Sample is null
            && !specification.CommonShape
            && Array.TrueForAll(specification.Models, model => model is { ShapeIsFree: true, RateIsFree: false }))
        {
            return "it needs a free rate or scale on at least one side";
        }
        for (var i = 0; i < traits.Length; i++)
        {
            var hasSpacing = traits[i].HasSpacing || (specification.CommonShape && traits[^(i + 1)].HasSpacing);
            if (specification.Models[i].FreeParameters.Count > 0
                && Obstacle(
                    method,
                    specification.Models[i],
                    traits[i] with
                    {
                        HasSpacing = hasSpacing,
                    },
                    estimand,
                    specification.Options.Resampling)
                    is { } obstacle)
            {
                return obstacle;
            }
        }
        return null;
    }

    public static string? PivotObstacle(BoundModel model, in DataTraits traits) =>
        !model.Family.IsCommonForm ? "the family does not have the form exp(-rate H(x)) on which the pivots rest"
        : traits.HasIntervals ? "the pivots need exact failure times, and the sample has intervals"
        : model.Family.IsReversed && traits.HasSuspensions
            ? "the family is a reversed one, which has no pivot under right censoring"
        : model.ShapeIsFree && !model.Family.IsRegular
            ? "the family's pivots are not monotone in its shape, so the shape must be fixed"
        : model.ShapeIsFree && !traits.HasSpacing
            ? "the pivot for the shape needs two distinct failure times in one test"
        : null;

    private static string? Obstacle(
        Method method,
        BoundModel model,
        in DataTraits traits,
        Estimand estimand,
        Resampling resampling)
    {
        var hasNoFailures = traits.Failures == 0 && model.RateIsFree;
        return method switch
        {
            Method.Pivotal or Method.FPivot => hasNoFailures && estimand is not Prediction
                ? null
                : PivotObstacle(model, traits),
            Method.Bayes or Method.BayesHpd => hasNoFailures && model.RatePrior is null
                ? "with no failures it needs a prior on the rate or scale"
                : null,
            _ when hasNoFailures => "it needs at least one failure",
            Method.FiducialMidpoint when traits.HasIntervals =>
                "it needs exact failure times, and the sample has intervals",
            Method.FiducialMidpoint when model.ShapeIsFree && !traits.HasSpacing =>
                "it needs two distinct failure times in one test",
            _ when method.IsBootstrap()
                    && (resampling == Resampling.Nonparametric || traits.HasIntervals ? traits.Units : traits.Failures)
                        > MostSimulated =>
                "the sample is too large to resample, and large enough for the asymptotic methods",
            _ => null,
        };
    }
}
