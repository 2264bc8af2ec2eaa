using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Asymptotic;
using Lifebound.Inference.Methods.Bootstrap;
using Lifebound.Inference.Methods.Calibration;
using Lifebound.Inference.Methods.Chains;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Methods.Posteriors;

namespace Lifebound.Inference.Methods;

/// <summary>The methods by name.</summary>
internal static class MethodCatalog
{
    private static readonly MethodRule[] All =
    [
        PivotalMethod.Rule,
        PivotalMethod.FRule,
        FiducialMethod.Rule,
        PosteriorMethod.BayesRule,
        WaldMethod.Rule,
        LikelihoodRatioMethod.Rule,
        BootstrapMethod.Rule,
        MidpointFiducialMethod.Rule,
        CalibratedMethod.Rule,
        ChainMethod.JeffreysRule,
    ];

    private static readonly Dictionary<Method, MethodRule> ByName =
        All.SelectMany(rule => rule.Names, (rule, name) => (name, rule)).ToDictionary();

    public static IReadOnlyList<Method> Concrete { get; } = [.. ByName.Keys.Order()];

    public static MethodRule RuleOf(Method method) => ByName[method];

    /// <summary>Why the method does not apply; null where it does.</summary>
    public static string? Obstacle(Method method, in Situation situation) => ByName[method].Obstacle(method, situation);
}
