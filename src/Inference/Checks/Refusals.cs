using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Methods.Posteriors;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Checks;

/// <summary>
/// The statistical reasons to refuse a well-formed request: no estimate, or a method that does not apply.
/// </summary>
internal static class Refusals
{
    /// <summary>
    /// Past this many rows a posterior is as good as certain to exist, and too slow to try at submission.
    /// </summary>
    private const int MostRowsToTry = 2000;

    public static List<Fault> Of(IntervalRequest request, FittedModel model)
    {
        var specification = model.Specification;
        if (OfEstimator(specification.Options.Estimator, model.Traits) is { } fault)
        {
            return [fault];
        }

        if (model.Unfitted is not null)
        {
            return [MissingEstimate.Of(model, request.Samples())];
        }

        using var engine = new IntervalEngine(new(model, new RunOptions { Cancellation = model.Cancellation }, null));
        var mayBeImproper = model is GeneralModel || model.Data.Sum(data => data.RowCount) <= MostRowsToTry;
        string? Improper(Method method) =>
            mayBeImproper && engine.MethodFor(method) is IMayNotExist { Exists: false }
                ? $"these data say too little for its distribution to "
                    + $"exist{(method == Method.Fiducial ? "" : " without proper priors on both parameters")}"
                : null;

        var faults = OfMethods(specification, model.Traits, Improper);
        foreach (var (i, quantity) in (specification.Options.Quantities ?? []).Index())
        {
            var family = specification.Models[0].Family;
            var at = (quantity.Time ?? 0) + (quantity.Age ?? 0);
            if ((quantity.Kind == QuantityKind.Hazard || quantity.Age is not null)
                && family.Support.Contains(at)
                && family.Axis.Forward(at).First >= family.AxisSupport.Upper)
            {
                faults.Add(
                    new(
                        $"/quantities/{i}",
                        InvariantText.Of(
                            $"At {at} the baseline's reliability is below the range of a double, so this cannot "
                                + $"be computed. Ask about an earlier time.")));
            }

            if (model.Estimands[i] is FailureCount { Size: 0 })
            {
                faults.Add(
                    new(
                        $"/quantities/{i}/fleet",
                        "The sample has no suspended units, so none is left to fail. "
                            + "List the units at risk under fleet."));
            }
        }

        if (request.JointRegion && RegionObstacle(model) is { } obstacle)
        {
            faults.Add(new("/jointRegion", $"There is no joint region here: {obstacle}. Leave jointRegion out."));
        }

        if (request.Verify is not null && VerifyObstacle(model) is { } reason)
        {
            faults.Add(new("/verify", $"Coverage cannot be simulated here: {reason}. Leave verify out."));
        }

        return faults;
    }

    public static Fault? OfEstimator(Estimator estimator, DataTraits[] traits) =>
        estimator == Estimator.MaximumLikelihood ? null
        : Array.Exists(traits, each => each.HasIntervals)
            ? new(
                "/estimator",
                $"{estimator.Name()} needs exact failure times, and the sample has intervals. Use maximum-likelihood.")
        : Array.Exists(traits, each => each.HasLateEntry)
            ? new("/estimator", $"{estimator.Name()} cannot allow for late entry. Use maximum-likelihood.")
        : null;

    /// <summary>
    /// A fault for each method asked for that some quantity does not allow. It names the methods that all allow.
    /// </summary>
    /// <param name="more">A further obstacle to a method that its rule allows.</param>
    public static List<Fault> OfMethods(
        Specification specification,
        DataTraits[] traits,
        Func<Method, string?>? more = null)
    {
        string? Against(Method method, Estimand estimand) =>
            method == Method.Auto
                ? (AutoRule.Candidates(new(specification, traits, estimand)).Any() ? null : "no method does")
                : MethodCatalog.Obstacle(method, new(specification, traits, estimand)) ?? more?.Invoke(method);

        var faults = new List<Fault>();
        foreach (var (index, method) in specification.Options.Methods.Index())
        {
            if (specification.Estimands.FirstOrDefault(estimand => Against(method, estimand) is not null) is
                { } estimand)
            {
                var others = MethodCatalog.Concrete.Prepend(Method.Auto)
                    .Where(other => specification.Estimands.All(each => Against(other, each) is null))
                    .Select(other => other.Name())
                    .ToList();
                var families = string.Join(" and ", specification.Models.Select(model => model.Family.Name).Distinct());
                var wayOut =
                    others.Count > 0
                        ? $"Use one of: {string.Join(", ", others)}."
                        : "Ask for other quantities, or give more data.";
                faults.Add(
                    new(
                        $"/methods/{index}",
                        $"'{method.Name()}' does not apply to {estimand.Quantity.Kind.Name()} of {families} "
                            + $"here: {Against(method, estimand)}. {wayOut}"));
            }
        }

        return faults;
    }

    private static string? RegionObstacle(FittedModel fitted) =>
        fitted is not ShapeRateModel
            ? Situation.NeedsPlain
            : fitted.Specification.Models.Select(
                    (model, i) =>
                        model.FreeParameters.Count < 2
                            ? $"{model.Family.Name} has fewer than two free parameters"
                            : PivotalMethod.PivotObstacle(model, fitted.Traits[i]))
                .FirstOrDefault(obstacle => obstacle is not null);

    private static string? VerifyObstacle(FittedModel model) =>
        model.Traits[0].Failures == 0 && model.Specification.Models[0].RateIsFree
            ? "nothing failed, so there is no fitted model to simulate from"
        : !model.Estimands.All(model.Identifies)
            ? "a quantity has no estimate, so there is no value for its limits to hold"
        : model.Traits.Any(traits => traits.Failures > MethodRule.MostSimulated) ? "the sample is too large to replay"
        : null;
}
