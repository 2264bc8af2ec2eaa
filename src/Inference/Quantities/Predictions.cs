using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Quantities;

/// <summary>A future observation.</summary>
internal abstract class Prediction(Quantity quantity, Support range) : Measure(quantity, range)
{
    public override bool IsTime => true;

    /// <summary>The value that has, under one model, the probability that this value has under another.</summary>
    public abstract Vec Transfer(in Vec value, in Member from, in Member to);
}

/// <summary>The k-th of m new failures is the quantile at a Beta(k, m − k + 1) value.</summary>
internal sealed class FutureFailure(Quantity quantity, Family family, int rank, int units) : Prediction(quantity, family.Support)
{
    private readonly QuantileTable logits = QuantileTable.LogitOfBeta(rank, units - rank + 1.0);

    public override bool IsEquivariant => true;

    public override Vec At(in Draw draw)
    {
        var tails = StandardLaw.Logistic.TailsAt(logits.At(draw.Future), default);
        return draw.First.Quantile(tails.LogCdf, tails.LogSurvival);
    }

    public override Vec Transfer(in Vec value, in Member from, in Member to)
    {
        var tails = from.TailsAt(value);
        return to.Quantile(tails.LogCdf, tails.LogSurvival);
    }
}

/// <summary>A unit of a given age lives until its cumulative hazard has grown by a unit exponential value.</summary>
internal sealed class RemainingLife(Quantity quantity, Family family, double age) : Prediction(quantity, new(0, family.Support.Upper - age))
{
    private readonly QuantileTable logExponentials = QuantileTable.LogOfGamma(1);

    public override Vec At(in Draw draw) => After(draw.First, Exp(logExponentials.At(draw.Future)));

    public override Vec Transfer(in Vec value, in Member from, in Member to) => After(to, Max(from.LogSurvival(age) - from.LogSurvival(age + value), 0));

    private Vec After(in Member member, in Vec growth)
    {
        var spent = -member.LogSurvival(age);
        var remaining = Max(member.AtCumulativeHazard(spent + growth) - age, 0);

        // So far into the tail the sum would lose the growth, and the hazard no longer changes over what is left.
        var far = spent > 1e7;
        return far.Any ? Select(far, growth * Exp(-member.TailsAt(age).LogHazard), remaining) : remaining;
    }
}
