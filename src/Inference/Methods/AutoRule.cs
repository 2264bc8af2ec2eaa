using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>
/// What <c>auto</c> picks: an exact method where there is one; otherwise the calibrated likelihood, or for a prediction
/// the Jeffreys posterior; and the plain likelihood ratio once there are so many failures that it is as good. A line
/// fitted by rank regression gets the limits of that line, from the bootstrap.
/// </summary>
internal static class AutoRule
{
    /// <summary>
    /// The signed root's bias falls as one over the root of the failures, and is then a few hundredths.
    /// </summary>
    public const double ManyFailuresPerParameter = 150;

    /// <summary>The methods that apply, in order. A later one stands in where an earlier one gives no limits.</summary>
    public static IEnumerable<Method> Candidates(Situation situation) =>
        Ranked(situation).Distinct().Where(method => MethodCatalog.Obstacle(method, situation) is null);

    /// <summary>Whether the rule chose this method only because those that hold their level gave no limits.</summary>
    public static bool IsStandIn(Method method, Situation situation) =>
        Ranked(situation)
            .TakeWhile(each => each != method)
            .Any(each => each is Method.CalibratedLikelihood or Method.Jeffreys);

    private static IEnumerable<Method> Ranked(Situation situation)
    {
        var isPrediction = situation.Estimand is Prediction;
        if (situation.Options.Estimator == Estimator.RankRegression)
        {
            yield return Method.BootstrapT;
        }

        if (MethodCatalog.RuleOf(Method.Pivotal).IsExact(situation))
        {
            yield return Method.Pivotal;
        }

        if (!isPrediction && situation.Traits.EventsPerParameter(situation.Estimand) >= ManyFailuresPerParameter)
        {
            yield return Method.LikelihoodRatio;
        }

        if (MethodCatalog.RuleOf(Method.Fiducial).IsExact(situation))
        {
            yield return Method.Fiducial;
        }

        yield return isPrediction ? Method.Jeffreys : Method.CalibratedLikelihood;
        yield return isPrediction ? Method.Fiducial : Method.LikelihoodRatio;
        yield return isPrediction ? Method.BootstrapPercentile : Method.Fiducial;
    }
}
