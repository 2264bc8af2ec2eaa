using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>
/// A quantity under some conditions against the same under others: a ratio, or for a probability a difference.
/// </summary>
internal sealed class Comparison(Estimand first, Estimand second, LifeStructure structure)
    : Estimand(first.Quantity, RangeOf(first))
{
    private readonly bool isDifference = IsProbability(first);

    /// <summary>On a log axis, a ratio of times is a linear function of the coefficients.</summary>
    private readonly Component? linear =
        first.IsTime && structure.Components is [{ IsLinear: true } only] && only.Family.Axis == Axis.Logarithmic
            ? only
            : null;

    public override bool IsEquivariant => linear is not null && first.IsEquivariant;

    public override double Cost => 2 * first.Cost;

    public override double HoldingCost => first.HoldingCost + second.HoldingCost;

    public override Vec At(Draw draw)
    {
        if (linear is not null)
        {
            return Exp(Gap(draw) / linear.Precision(draw.Values));
        }

        // Two reliabilities near 1 differ by the few digits that their complements keep.
        return !isDifference ? first.At(draw) / second.At(draw)
            : first.Complement is { } a && second.Complement is { } b ? b.At(draw) - a.At(draw)
            : first.At(draw) - second.At(draw);
    }

    public override DrawFunction HeldAt(double value) =>
        linear is null ? base.HeldAt(value) : draw => Gap(draw) - (Math.Log(value) * linear.Precision(draw.Values));

    /// <summary>As a divisor nears zero, the values that the data allow split into two endless stretches.</summary>
    public override string? WhyUndefined(FittedModel model) =>
        Range == Support.Real
        && model.Identifies(second)
        && (first.EstimateAt(model.Estimate) <= 0 || second.EstimateAt(model.Estimate) < 4 * model.StandardError(second)
        )
            ? "Under this family a life at these conditions may be zero or negative, so a ratio has no meaning. "
                + "Use a family of positive lives, such as lognormal or weibull."
            : null;

    private static bool IsProbability(Estimand estimand) => estimand.IsBounded && !estimand.IsTime;

    private static Support RangeOf(Estimand first) =>
        IsProbability(first) ? new(-1, 1)
        : first.Range.Lower >= 0 ? Support.Positive
        : Support.Real;

    private static Vec OffsetOf(Estimand life, Draw draw) =>
        ((FamilyPopulation)((IOfPopulation)life).Population).DistributionAt(draw).Offset;

    private Vec Gap(Draw draw) => OffsetOf(second, draw) - OffsetOf(first, draw);
}
