using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Asymptotic;

/// <summary>Inverts the signed root of the profile likelihood ratio, taken as standard normal.</summary>
internal sealed class LikelihoodRatioMethod(MethodContext context) : IIntervalMethod
{
    public void Reset(RandomStream random)
    {
    }

    public ConfidenceLaw LawOf(Measure measure, Method method) => new RegionLaw(new(context.Problem, measure), context, measure);

    private sealed class RegionLaw(LikelihoodRegion region, MethodContext context, Measure measure) : ConfidenceLaw
    {
        public override Limit At(in Tail tail)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            return new(region.Extreme(tail.Score));
        }

        public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
        {
            var limits = base.Interval(coverage);
            if (region.WasOpen)
            {
                context.Warnings?.Add(WarningCodes.OpenLikelihood, $"At level {coverage.Level} the likelihood does not rule out any extreme of the shape, so the likelihood-ratio limits of {measure.Quantity.Kind.Name()} rest on its limiting values.");
            }
            return limits;
        }
    }
}
