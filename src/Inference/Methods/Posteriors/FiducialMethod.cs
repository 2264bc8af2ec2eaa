using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// <c>fiducial</c>: tabulated for the fast model, and the posterior under the prior 1/σ for any location-scale one.
/// </summary>
internal static class FiducialMethod
{
    public static readonly MethodRule Rule = new([Method.Fiducial], context =>
        context.Model is ShapeRateModel
            ? new PosteriorMethod(context, isFiducial: true)
            : new ChainMethod(context, model => new InvariantPrior(model)))
    {
        Obstacle = (_, situation) =>
            situation.NeedsAFailure()
            ?? (situation.IsShapeRate
                || (situation.Structure.Extension is null
                    && Array.TrueForAll(situation.Structure.Components, each => each.IsLinear))
                    ? null
                    : "with terms, modes or late entry it is for location-scale families, and it takes no extension"),
        IsExact = IsConditional,
        Work = Work,
    };

    /// <summary>A table visits each row at some hundreds of points.</summary>
    public static double Work(WorkSize size) =>
        ((double)size.Options.Draws * size.Quantities) + (size.Rows * size.RowCost * (size.RowCost > 1 ? 10 : 1));

    /// <summary>
    /// Lawless's conditional limits, and their like with the shape known: the model is then a group of shifts.
    /// </summary>
    public static bool IsConditional(Situation situation)
    {
        var structure = situation.Structure;
        var estimand = situation.Estimand;
        if (!situation.IsFailureCensored || structure.Modes.Length > 0 || structure.Extension is not null)
        {
            return false;
        }

        if (situation.Specification.CommonShape || estimand.Sample is null || structure.HasTerms)
        {
            return estimand.IsEquivariant
                && Array.TrueForAll(structure.Components, each => each is { IsLinear: true, LocationIsFree: true });
        }

        var model = situation.Specification.Models[estimand.Sample.Value];
        return model.RateIsFree
            && (model.ShapeIsFree
                    ? model.Family.IsLocationScale && estimand.IsEquivariant
                    : estimand is not (RemainingLife or FailureCount));
    }

    /// <summary>Flat in the coefficients and in ln σ.</summary>
    private sealed class InvariantPrior(FittedModel model) : IChainPrior
    {
        /// <summary>The likelihood must fall off in every direction, and have a failure to spare for σ.</summary>
        public bool IsProper =>
            !Array.Exists(model.Peak.Directions, GeneralFit.IsEndless)
            && model.Data.Sum(data => data.FailureCount) >= model.Peak.Likelihood.Size;

        public Vec LogDensity(ReadOnlySpan<Vec> point)
        {
            Vec sum = 0;
            foreach (var frame in model.Peak.Likelihood.Frames)
            {
                var locations = frame.Component.SlopeCount + (frame.InterceptIndex < 0 ? 0 : 1);
                sum -=
                    frame.ShapeIndex < 0
                        ? 0
                        : (locations + (frame.Component.SharesShape ? 0 : 1)) * Log(point[frame.ShapeIndex]);
            }

            return sum;
        }
    }
}
