using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>The reasons to refuse a method or a check of coverage, for any model.</summary>
internal static class MethodRefusals
{
    /// <param name="triesPosteriors">Whether to find out now if a method's distribution exists for these data.</param>
    public static List<Fault> Of(FittedModel model, bool triesPosteriors = true)
    {
        using var engine = new IntervalEngine(new(model, new RunOptions { Cancellation = model.Cancellation }, null));
        return Of(model.Specification, model.Traits, method =>
            triesPosteriors && engine.MethodFor(method) is IMayNotExist { Exists: false }
                ? "these data say too little for its distribution to exist"
                    + (method == Method.Fiducial ? "" : " without proper priors on both parameters")
                : null);
    }

    /// <summary>
    /// A fault for each method asked for that some quantity does not allow. It names the methods that all allow.
    /// </summary>
    /// <param name="more">A further obstacle to a method that its rule allows.</param>
    public static List<Fault> Of(Specification specification, ModelTraits traits, Func<Method, string?>? more = null)
    {
        var (estimands, options) = specification;
        if (options.Estimator != Estimator.MaximumLikelihood && !traits.HasOtherEstimators)
        {
            return [new("/estimator", $"{options.Estimator.Name()} is not for {traits.Name}. Use maximum-likelihood.")];
        }

        string? Against(Method method, Estimand estimand) =>
            method == Method.Auto
                ? (AutoRule.Candidates(new(options, traits, estimand)).Any() ? null : "no method does")
                : MethodCatalog.Obstacle(method, new(options, traits, estimand)) ?? more?.Invoke(method);
        var faults = new List<Fault>();
        foreach (var (index, method) in options.Methods.Index())
        {
            if (estimands.FirstOrDefault(estimand => Against(method, estimand) is not null) is { } estimand)
            {
                var others = string.Join(", ", MethodCatalog.Concrete.Prepend(Method.Auto)
                    .Where(other => estimands.All(each => Against(other, each) is null))
                    .Select(other => other.Name()));
                var wayOut = others.Length > 0
                    ? $"Use one of: {others}."
                    : "Ask for other quantities, or give more data.";
                faults.Add(new(
                    $"/methods/{index}",
                    $"'{method.Name()}' does not apply to {estimand.Quantity.Kind.Name()} of {traits.Name} here: "
                        + $"{Against(method, estimand)}. {wayOut}"));
            }
        }

        return faults;
    }

    public static Fault? OfVerify(FittedModel model)
    {
        var reason = model.Traits.WhyNoTruth
            ?? (model.Estimands.All(model.Identifies)
                ? null
                : "a quantity has no estimate, so there is no value for its limits to hold")
            ?? (model.Traits.IsTooLargeToReplay ? "the sample is too large to replay" : null);
        return reason is not null ? new("/verify", $"Coverage cannot be simulated here: {reason}. Leave verify out.")
            : model.CanReplayEstimate ? null
            : new(
                "/verify",
                "At this fit the test would give far more failures than were seen, so a replay would say nothing about "
                    + "it. Check the fit, or leave out verify.");
    }
}
