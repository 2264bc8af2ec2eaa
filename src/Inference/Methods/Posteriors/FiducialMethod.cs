using Lifebound.Domain.Requests;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Chains;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary><c>fiducial</c>: tabulated where there is one shape, or else the model's invariant posterior.</summary>
internal static class FiducialMethod
{
    public static readonly MethodRule Rule = new([Method.Fiducial], Start)
    {
        Obstacle = (method, situation) => situation.Traits.WhyNoPosterior(method),
        IsExact = situation => situation.Traits.IsConditional(situation.Estimand),
        Work = size => size.HasOneShape ? Work(size) : ChainMethod.JeffreysRule.Work(size),
    };

    /// <summary>A table visits each row at some hundreds of points.</summary>
    public static double Work(WorkSize size) =>
        size.OfDraws + (size.Rows * size.RowCost * (size.RowCost > 1 ? 10 : 1));

    private static IIntervalMethod Start(MethodContext context) =>
        context.Model is IShapeProfile
            ? new PosteriorMethod(context, isFiducial: true)
            : new ChainMethod(context, Method.Fiducial);
}
