using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Quantities;

internal sealed class ReliabilityMeasure(Quantity quantity, Family family, double time, double? age, bool isComplement = false)
    : Measure(quantity, Support.Unit)
{
    private readonly double end = family.Axis.Forward(time + (age ?? 0)).First, start = family.Axis.Forward(age ?? 0).First;

    public override bool IsEquivariant => age is null;

    public override Measure Complement => field ??= new ReliabilityMeasure(Quantity, family, time, age, !isComplement);

    public override Vec At(in Draw draw)
    {
        ref readonly var member = ref draw.First;
        if (age is null)
        {
            var cdf = family.Law.Cdf(member.Standardize(end), member.Shape, out var survival);
            return isComplement ? cdf : survival;
        }

        // Where no unit can reach the age, none survives any longer.
        var logSurvival = family.Law.LogSurvival(member.Standardize(end), member.Shape);
        var toAge = family.Law.LogSurvival(member.Standardize(start), member.Shape);
        var survives = Decay(time == 0 ? 0 : Select(toAge <= double.NegativeInfinity, double.PositiveInfinity, Max(toAge - logSurvival, 0)), out var fails);
        return isComplement ? fails : survives;
    }
}

internal sealed class HazardMeasure(Quantity quantity, double time) : Measure(quantity, Support.Positive)
{
    public override Vec At(in Draw draw) => Exp(draw.First.TailsAt(time).LogHazard);
}

internal sealed class QuantileMeasure(Quantity quantity, Family family, double probability) : Measure(quantity, family.Support)
{
    private readonly double? standard = family.Law.UsesShape ? null : family.Law.Quantile(Log(probability), Log1P(-probability), default).First;

    public override bool IsTime => true;

    public override bool IsEquivariant => true;

    public override Vec At(in Draw draw) => standard is { } z ? draw.First.At(z) : draw.First.Quantile(probability);
}

internal sealed class MeanMeasure(Quantity quantity, Family family) : Measure(quantity, family.Support)
{
    public override bool IsTime => true;

    public override bool IsEquivariant => family.Axis == Axis.Identity;

    public override Vec At(in Draw draw) => draw.First.Mean();
}
