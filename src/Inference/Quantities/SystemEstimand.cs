using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Lifebound.Inference.StressStrength;

namespace Lifebound.Inference.Quantities;

/// <summary>A system's reliability or failure probability. The first sample is the strength.</summary>
internal sealed class SystemEstimand(
    Quantity quantity, SystemIntegral integral, LifeSlot strength, LifeSlot stress, bool sharesScale)
    : Estimand(quantity, Support.Unit)
{
    public static readonly QuantityRule Rule =
        new(QuantityKind.FailureProbability) { Measure = Measure.Probability, ForSystem = Bind };

    private readonly bool isFailure = quantity.Kind == QuantityKind.FailureProbability;

    public override int? Sample => null;

    /// <summary>With one σ it is a function of the gap between the two locations over σ.</summary>
    public override bool IsEquivariant => sharesScale;

    public override double Cost => 400;

    public override double HoldingCost => integral.RoughCost;

    public override double LeastHeld => integral.HasClosedForm ? 0 : SystemIntegral.LeastSound;

    public override Estimand Complement => field ??= new SystemEstimand(
        isFailure ? Quantity.SystemReliability() : Quantity.FailureProbability(),
        integral,
        strength,
        stress,
        sharesScale);

    public static Estimand Bind(Quantity quantity, Scope scope)
    {
        var strength = scope.Structure.Components[0];
        var stress = scope.Structure.Components[1];
        var sharesTransform =
            stress.SharesShape
            || (strength.Family == stress.Family
                && strength.Model.FixedLogShape is { } shape
                && shape == stress.Model.FixedLogShape);
        var integral = new SystemIntegral(strength.Family, stress.Family, scope.Layout!, sharesTransform);
        var sharesScale = sharesTransform && strength.IsLinear;
        return new SystemEstimand(quantity, integral, strength.Slot, stress.Slot, sharesScale);
    }

    public override Vec At(Draw draw)
    {
        var reliability = integral.Reliability(strength.In(draw), stress.In(draw), out var failure);
        return isFailure ? failure : reliability;
    }

    public override DrawFunction HeldAt(double value)
    {
        var held = Gaussian.Quantile(value);
        return draw => Score(draw) - held;
    }

    /// <summary>The coarse rule over the variable that comes nearer the whole integral, if either is near.</summary>
    protected override DrawFunction? RoughlyNear(Draw draw)
    {
        if (integral.HasClosedForm)
        {
            return null;
        }

        DrawFunction Over(bool overStress) =>
            near => Score(integral.Roughly(strength.In(near), stress.In(near), overStress, out var failure), failure);
        var whole = Score(draw).First;
        return new[] { Over(overStress: true), Over(overStress: false) }
            .Select(rough => (Rough: rough, Error: Math.Abs(rough(draw).First - whole)))
            .Where(each => each.Error < 0.1)
            .OrderBy(each => each.Error)
            .Select(each => each.Rough)
            .FirstOrDefault();
    }

    private Vec Score(Draw draw) =>
        Score(integral.Reliability(strength.In(draw), stress.In(draw), out var failure), failure);

    /// <summary>The normal score of the probability, from whichever of the two keeps its digits.</summary>
    private Vec Score(in Vec reliability, in Vec failure) =>
        isFailure ? Gaussian.Score(failure, reliability) : Gaussian.Score(reliability, failure);
}
