using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The fiducial law with a continuity correction. A withdrawal between failures is like one at the failure before it or
/// at the one after; taken at its own time it pulls the law of a shape one way, and moved back it pulls the other.
/// </summary>
internal sealed class MidpointFiducialMethod : IIntervalMethod, IDisposable
{
    private readonly Problem observed, moved;
    private readonly PosteriorMethod fiducial;
    private bool? isFitted;

    public MidpointFiducialMethod(MethodContext context)
    {
        observed = context.Problem;
        var question = observed.Question with { Options = context.Options with { Estimator = Estimator.MaximumLikelihood } };
        moved = new(question, [.. observed.Data.Select(_ => new LifeData())], observed.Plans);
        fiducial = new(context with { Problem = moved }, isFiducial: true);
    }

    public void Reset(RandomStream random)
    {
        fiducial.Reset(random);
        isFitted = null;
    }

    public ConfidenceLaw? LawOf(Measure measure, Method method) => (isFitted ??= Fit()) ? fiducial.LawOf(measure, method) : null;

    public void Dispose() => fiducial.Dispose();

    private bool Fit()
    {
        for (var i = 0; i < moved.Data.Length; i++)
        {
            observed.Data[i].CopyWithMidpoints(moved.Data[i]);
        }
        return moved.Fit();
    }
}
