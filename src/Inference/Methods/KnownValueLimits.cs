using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>A quantity that depends on no free parameter.</summary>
internal sealed class KnownValueLimits(Estimand estimand, Draw known) : ConfidenceLimits
{
    public override double Median => estimand.At(known).First;

    public override double Mean => estimand is Prediction ? double.NaN : Median;

    public override Limit At(in Tail tail) => new(estimand.At(known.WithFuture(tail.Score)).First);
}
