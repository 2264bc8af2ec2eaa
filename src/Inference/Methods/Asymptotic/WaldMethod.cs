using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Asymptotic;

/// <summary>
/// Observed information and the delta method, on the quantity's own scale or on its log or logit scale.
/// </summary>
internal sealed class WaldMethod(MethodContext context) : IIntervalMethod
{
    public static readonly MethodRule Rule = new([Method.Wald, Method.WaldTransformed], each => new WaldMethod(each))
    {
        Obstacle = (_, situation) =>
            situation.NeedsAFunctionOfTheParameters()
            ?? situation.Traits.WhyNoEstimate
            ?? (situation.Options.Estimator == Estimator.RankRegression
                ? "rank regression gives no standard errors"
                : null),
        Work = size => size.Rows,
        PreferComplement = [Method.Wald, Method.WaldTransformed],
    };

    public void Reset(RandomStream random) { }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        var model = context.Model;
        var estimate = estimand.At(model.Estimate).First;
        var error = model.StandardError(estimand);
        return double.IsFinite(estimate + error) && model.IsRegular(estimand)
            ? new WaldLimits(
                estimate,
                error,
                method == Method.WaldTransformed && error > 0 ? estimand.Range : Support.Real)
            : null;
    }

    /// <param name="range">The range that the transform stretches over the whole line.</param>
    private sealed class WaldLimits(double estimate, double error, Support range) : ConfidenceLimits
    {
        private readonly double linkedError =
            error * (double.IsFinite(range.Lower) ? 1 / (estimate - range.Lower) + 1 / (range.Upper - estimate) : 1);

        public override Limit At(in Tail tail) =>
            new(range.Contains(estimate) ? range.Unlink(Link(estimate) + (tail.Score * linkedError)) : estimate);

        public override double PValue(double bound) =>
            error == 0 || !range.Contains(bound) || !range.Contains(estimate)
                ? (estimate <= bound ? 1 : 0)
                : Gaussian.Cdf((Link(bound) - Link(estimate)) / linkedError);

        private double Link(double x) => range.Link(x).First;
    }
}
