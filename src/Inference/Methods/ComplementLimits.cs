using Lifebound.Inference.Methods.Draws;

namespace Lifebound.Inference.Methods;

/// <summary>The law of a probability near 1, from that of its complement, whose differences still have digits.</summary>
internal sealed class ComplementLimits(ConfidenceLimits rest) : ConfidenceLimits
{
    public override int Draws => rest.Draws;

    public override double Mean => 1 - rest.Mean;

    public override double Median => 1 - rest.Median;

    public override Limit At(in Tail tail)
    {
        var limit = rest.At(new Tail(1 - tail.Probability, -tail.Score, !tail.IsUpper));
        return limit with { Value = 1 - limit.Value };
    }

    public override double PValue(double bound) => 1 - rest.PValue(Math.BitDecrement(1 - bound));
}
