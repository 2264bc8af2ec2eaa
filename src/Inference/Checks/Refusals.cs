using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Methods.Tables;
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

    /// <summary>The request's model, fitted to its data.</summary>
    /// <exception cref="RefusedException">The request has faults, or its data give no estimate.</exception>
    public static LifeModel Fitted(IntervalRequest request, CancellationToken cancellation)
    {
        Binding.Refuse(RequestChecks.Check(request));
        var model = Binding.Fit(request, cancellation);
        var fault = OfEstimator(request.Options.Estimator, model.Samples)
            ?? (model.Unfitted is null ? null : model.WhyUnfitted(request.Samples()));
        return fault is null ? model : throw new RefusedException([fault]);
    }

    /// <summary>Like <see cref="Fitted"/>, for a model that can also give all that the request asks.</summary>
    public static LifeModel Accepted(IntervalRequest request, CancellationToken cancellation)
    {
        var model = Fitted(request, cancellation);
        var triesPosteriors = model is not IShapeProfile || model.Data.Sum(data => data.RowCount) <= MostRowsToTry;
        var faults = MethodRefusals.Of(model, triesPosteriors);
        foreach (var (i, quantity) in (request.Options.Quantities ?? []).Index())
        {
            var family = model.Structure.Models[0].Family;
            var at = (quantity.Time ?? 0) + (quantity.Age ?? 0);
            if ((quantity.Kind == QuantityKind.Hazard || quantity.Age is not null)
                && family.Support.Contains(at)
                && family.Axis.Forward(at).First >= family.AxisSupport.Upper)
            {
                faults.Add(new($"/quantities/{i}", InvariantText.Of(
                    $"At {at} the baseline's reliability is below the range of a double, so this cannot be computed. "
                    + $"Ask about an earlier time.")));
            }

            if (model.Estimands[i] is FailureCount { Size: 0 })
            {
                faults.Add(new(
                    $"/quantities/{i}/fleet",
                    "The sample has no suspended units, so none is left to fail. List the units at risk under fleet."));
            }
        }

        if (request.JointRegion && RegionObstacle(model) is { } obstacle)
        {
            faults.Add(new("/jointRegion", $"There is no joint region here: {obstacle}. Leave jointRegion out."));
        }

        if (request.Verify is not null && MethodRefusals.OfVerify(model) is { } unverifiable)
        {
            faults.Add(unverifiable);
        }

        Binding.Refuse(faults);
        return model;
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

    private static string? RegionObstacle(FittedModel fitted) =>
        fitted is not IShapeProfile profile
            ? DrawingMethod.NeedsOneShape
            : profile.Models
                .Select((model, i) => model.FreeParameters.Count < 2
                    ? $"{model.Family.Name} has fewer than two free parameters"
                    : PivotalMethod.PivotObstacle(model, profile.Samples[i]))
                .FirstOrDefault(obstacle => obstacle is not null);
}
