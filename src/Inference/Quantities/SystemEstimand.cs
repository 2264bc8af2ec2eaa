using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Lifebound.Inference.StressStrength;

namespace Lifebound.Inference.Quantities;

/// <summary>A system's reliability or failure probability. The first sample is the strength.</summary>
internal sealed class SystemEstimand(Quantity quantity, SystemIntegral integral, bool sharesScale)
    : Estimand(quantity, Support.Unit)
{
    public static readonly QuantityRule Rule = new(QuantityKind.FailureProbability) { ForSystem = Bind };

    private readonly bool isFailure = quantity.Kind == QuantityKind.FailureProbability;

    public override int? Sample => null;

    /// <summary>With one σ it is a function of the gap between the two locations over σ.</summary>
    public override bool IsEquivariant => sharesScale;

    public override double Cost => 400;

    public override Estimand Complement =>
        field ??= new SystemEstimand(
            isFailure ? Quantity.SystemReliability() : Quantity.FailureProbability(),
            integral,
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
        return new SystemEstimand(quantity, integral, sharesTransform && strength.IsLinear);
    }

    public override Vec At(Draw draw)
    {
        var reliability = integral.Reliability(draw.Lives[0], draw.Lives[1], out var failure);
        return isFailure ? failure : reliability;
    }

    /// <summary>The normal score of the probability, from whichever of the two keeps its digits.</summary>
    public override DrawFunction HeldAt(double value)
    {
        var held = Gaussian.Quantile(value);
        return draw =>
        {
            var reliability = integral.Reliability(draw.Lives[0], draw.Lives[1], out var failure);
            return (isFailure ? Gaussian.Score(failure, reliability) : Gaussian.Score(reliability, failure)) - held;
        };
    }

    protected override DrawFunction? RoughlyNear(Draw draw)
    {
        if (integral.HasClosedForm)
        {
            return null;
        }

        var isOverStress = integral.IsStressNarrower(draw.Lives[0], draw.Lives[1]);
        return near =>
        {
            var reliability = integral.Roughly(near.Lives[0], near.Lives[1], isOverStress, out var failure);
            return isFailure ? Gaussian.Score(failure, reliability) : Gaussian.Score(reliability, failure);
        };
    }
}
