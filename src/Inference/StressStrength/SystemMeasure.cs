using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.StressStrength;

/// <summary>A system's reliability or failure probability. The first sample is the strength.</summary>
internal sealed class SystemMeasure(Quantity quantity, SystemIntegral integral) : Measure(quantity, Support.Unit)
{
    public override int? Sample => null;

    public override Measure Complement =>
        field ??= new SystemMeasure(Quantity.Kind == QuantityKind.FailureProbability ? Quantity.SystemReliability() : Quantity.FailureProbability(), integral);

    public override Vec At(in Draw draw)
    {
        var reliability = integral.Reliability(draw.First, draw.Second, out var failure);
        return Quantity.Kind == QuantityKind.FailureProbability ? failure : reliability;
    }
}
