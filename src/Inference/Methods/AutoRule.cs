using Lifebound.Domain.Requests;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods;

/// <summary>What <c>auto</c> picks: the first of a list that applies and gives a law. The coverage benchmark settles the lists.</summary>
internal static class AutoRule
{
    /// <summary>From here on the likelihood ratio is as good as a tabulated law, at a fraction of its time and memory.</summary>
    private const int ManyFailures = 2000;

    private static readonly Method[] PivotalOrLikelihood = [Method.Pivotal, Method.LikelihoodRatio, Method.Fiducial];
    private static readonly Method[] Pivotal = [Method.Pivotal, Method.Fiducial, Method.LikelihoodRatio, Method.BootstrapT];
    private static readonly Method[] Fiducial = [Method.Fiducial, Method.Pivotal, Method.LikelihoodRatio, Method.BootstrapT];
    private static readonly Method[] Midpoint = [Method.FiducialMidpoint, .. Pivotal];
    private static readonly Method[] Likelihood = [Method.LikelihoodRatio, Method.Fiducial, Method.BootstrapT, Method.Pivotal];

    public static ReadOnlySpan<Method> Candidates(Question question, ReadOnlySpan<DataTraits> traits, Measure measure)
    {
        var (first, last) = (measure.Sample ?? 0, measure.Sample ?? 1);
        var model = question.Models[first];
        if (traits[0].HasIntervals || traits[^1].HasIntervals)
        {
            return Likelihood;
        }
        var isFailureCensored = traits[first].IsFailureCensored && traits[last].IsFailureCensored;
        if (Math.Min(traits[first].Failures, traits[last].Failures) >= ManyFailures && measure is not Prediction)
        {
            return isFailureCensored ? PivotalOrLikelihood : Likelihood;
        }

        if (isFailureCensored || (model.ShapeIsFree && !model.Family.IsRegular))
        {
            // The pivot for the shape makes no use of a known rate.
            return model is { ShapeIsFree: true, RateIsFree: false } || question.Models[last] is { ShapeIsFree: true, RateIsFree: false } ? Fiducial : Pivotal;
        }

        // Only the pivot can put a shape's limit at zero.
        return measure.IsShape && model.HasLimit && MethodRules.PivotObstacle(model, traits[first]) is null ? Pivotal : Midpoint;
    }
}
