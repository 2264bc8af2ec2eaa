using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>
/// What <c>auto</c> picks: an exact method where there is one, and otherwise the calibrated likelihood. Once there are
/// so many failures that it is as good, the plain likelihood ratio takes over, or for a prediction the Jeffreys
/// posterior. A line fitted by rank regression gets the limits of that line, from the bootstrap.
/// </summary>
internal static class AutoRule
{
    /// <summary>
    /// The signed root's bias falls as one over the root of the failures, and is then a few hundredths.
    /// </summary>
    public const double ManyFailuresPerParameter = 150;

    /// <summary>With fewer, the prior can decide a count. With more it holds as well, and is quicker.</summary>
    private const double FewFailuresPerParameter = 4;

    /// <summary>The methods that apply, in order. A later one stands in where an earlier one gives no limits.</summary>
    public static IEnumerable<Method> Candidates(Situation situation) =>
        Ranked(situation).Distinct().Where(method => MethodCatalog.Obstacle(method, situation) is null);

    /// <summary>
    /// The method that holds its level, where the rule chose this one only because that gave no limits; otherwise null.
    /// </summary>
    public static Method? StoodInFor(Method method, Situation situation) => Ranked(situation)
        .TakeWhile(each => each != method)
        .Cast<Method?>()
        .FirstOrDefault(each => each is Method.CalibratedLikelihood or Method.Jeffreys);

    private static IEnumerable<Method> Ranked(Situation situation)
    {
        var isPrediction = situation.Estimand is Prediction;
        var failures = situation.Traits.EventsPerParameter(situation.Estimand);
        var hasMany = failures >= ManyFailuresPerParameter;
        if (situation.Options.Estimator == Estimator.RankRegression)
        {
            yield return Method.BootstrapT;
        }

        if (MethodCatalog.RuleOf(Method.Pivotal).IsExact(situation))
        {
            yield return Method.Pivotal;
        }

        if (hasMany && !isPrediction)
        {
            yield return Method.LikelihoodRatio;
        }

        if (MethodCatalog.RuleOf(Method.Fiducial).IsExact(situation))
        {
            yield return Method.Fiducial;
        }

        var trustsPrior = situation.Estimand is Prediction { IsCount: true }
            ? failures >= FewFailuresPerParameter || situation.Traits.HasSoundPrior
            : hasMany;
        Method[] rest = !isPrediction ? [Method.CalibratedLikelihood, Method.LikelihoodRatio, Method.Fiducial]
            : trustsPrior ? [Method.Jeffreys, Method.Fiducial, Method.BootstrapPercentile]
            : [Method.CalibratedLikelihood, Method.Jeffreys, Method.Fiducial, Method.BootstrapPercentile];
        foreach (var method in rest)
        {
            yield return method;
        }
    }
}
