using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Intervals;

/// <summary>What a caller should know about one row of limits.</summary>
internal sealed class RowWarnings(MethodContext context, Func<Estimand, double, string?>? beyondData)
{
    /// <summary>The standard errors below its level at which a simulated coverage counts as low.</summary>
    public const double CoverageMargin = 2.5;

    private readonly FittedModel model = context.Model;
    private readonly WarningLog warnings = context.Warnings!;
    private readonly Side side = context.Options.Side;

    public static string Describe(Quantity quantity)
    {
        var at = quantity.Time ?? quantity.Probability ?? quantity.Age;
        var conditions = quantity.At is { Count: > 0 } given
            ? $" ({string.Join(", ", given.Select(each => $"{each.Key} {each.Value}"))})"
            : "";
        var mode = quantity.Mode is null ? "" : $" of {quantity.Mode}";
        var name = $"{(quantity.Versus is null ? "" : "compared ")}{quantity.Name ?? quantity.Kind.Name()}";
        return InvariantText.Of($"{name}{mode}{(at is null ? "" : " at ")}{at}{conditions}");
    }

    /// <summary>Why the quantity has no estimate, if it has none for want of information.</summary>
    public string? ReasonOf(Estimand estimand) =>
        model.WhyUndefined(estimand) ?? (model.Identifies(estimand) ? null : model.WhyUnidentified);

    public void Add(in RowLimits limits, Estimand estimand, Method asked, double level)
    {
        var quantity = Describe(estimand.Quantity);
        var method = limits.Method.Name();
        var situation = context.SituationOf(estimand);
        if (asked == Method.Auto
            && limits is { HasLimits: true, IsExact: false }
            && AutoRule.StoodInFor(limits.Method, situation) is { } usual)
        {
            var cause = MethodCatalog.Obstacle(usual, situation) ?? "it gives no limits on these data";
            warnings.Add(
                WarningCodes.ApproximateLevel,
                $"For {quantity}, {method} stands in for {usual.Name()}, because {cause}. "
                    + $"With few failures its limits can miss more often than they state.");
        }

        if (ReasonOf(estimand) is { } reason)
        {
            warnings.Add(WarningCodes.NotIdentified, $"The data give no estimate of {quantity}. {reason}");
        }
        else if (beyondData?.Invoke(estimand, limits.Estimate) is { } words)
        {
            warnings.Add(
                WarningCodes.Extrapolation,
                $"The {quantity} {words}. It rests on the model holding that far, which the data cannot show.");
        }

        if (limits.HasLimits)
        {
            OfLimits(limits, estimand, level, method, quantity);
        }
        else if (model.WhyUndefined(estimand) is null)
        {
            warnings.Add(
                WarningCodes.NoInterval,
                $"{method} gives no limits for {quantity} on these data: "
                    + $"its estimate, standard error or distribution is not finite, or too few resamples have a fit. "
                    + $"Try another method.");
        }
    }

    public void Add(StudyRow verified, Method method, int replications)
    {
        var level = verified.Level;
        var tried = replications - verified.Unusable;
        var quantity = Describe(verified.Quantity);
        if (verified.Coverage is { } coverage
            && coverage < level - (CoverageMargin * Math.Sqrt(level * (1 - level) / tried)))
        {
            warnings.Add(
                WarningCodes.LowCoverage,
                $"In simulations of this test, the {100 * level:G6}% {method.Name()} interval for {quantity} "
                    + $"held the truth only {100 * coverage:F1}% of the time.");
        }

        if (verified.Unusable > 0.05 * tried)
        {
            warnings.Add(
                WarningCodes.UnusableReplications,
                $"{verified.Unusable} simulations of this test gave no {method.Name()} interval for {quantity}; "
                    + $"its coverage is that of the others.");
        }
    }

    private void OfLimits(in RowLimits limits, Estimand estimand, double level, string method, string quantity)
    {
        var lower = limits.Lower.Value;
        var upper = limits.Upper.Value;
        double[] wanted =
            side == Side.Lower ? [lower]
            : side == Side.Upper ? [upper]
            : [lower, upper];
        if (wanted.Any(limit => limit < estimand.Range.Lower || limit > estimand.Range.Upper))
        {
            warnings.Add(
                WarningCodes.LimitOutOfRange,
                $"A {method} limit for {quantity} lies outside the values that it can take; it is not clipped. "
                    + $"The method does not suit a sample like this one.");
        }
        else if (wanted.Any(double.IsInfinity))
        {
            warnings.Add(
                WarningCodes.InfiniteLimit,
                $"A {method} limit for {quantity} is infinite: the data do not bound it at this level.");
        }
        else if (side == Side.TwoSided && lower == estimand.Range.Lower && upper == estimand.Range.Upper)
        {
            warnings.Add(
                WarningCodes.NotIdentified,
                $"The {method} limits for {quantity} span every value that it can take: "
                    + $"at this level the data say nothing about it.");
        }

        if (estimand is { IsTime: true, Range.Lower: 0 } && side != Side.Upper && lower == 0 && limits.Estimate > 0)
        {
            warnings.Add(
                WarningCodes.OpenLikelihood,
                $"The {method} lower limit for {quantity} is 0: at this level the data rule out no short life.");
        }

        if (!model.Identifies(estimand))
        {
            warnings.Add(
                WarningCodes.ApproximateLevel,
                $"{model.Traits.UnsureLimit} can miss somewhat more often than it states. "
                    + $"For a cautious one, raise the level.");
        }

        var isCount = estimand is Prediction { IsCount: true };

        // A limit for less than half of the misses lies on its own side of the middle.
        var isOuter = side == Side.TwoSided ? level >= 0.5 : level >= 0.75;
        if (lower == upper
            && !limits.IsExact
            && limits.Method is not (Method.Pivotal or Method.FPivot)
            && estimand.Quantity.Time != 0
            && !isCount)
        {
            warnings.Add(
                WarningCodes.EmptyInterval,
                $"The {method} limits for {quantity} are equal. Unless the quantity is certain, it lies too far "
                    + $"out for the method or for a double.");
        }
        else if (isOuter
            && lower < upper
            && (limits.Estimate < lower - (isCount ? 1 : 0) || limits.Estimate > upper + (isCount ? 1 : 0)))
        {
            var cause = MethodCatalog.RuleOf(limits.Method).SetsTimeAside(context.SituationOf(estimand))
                ? "The method sets aside time run after the last failure, and here that time matters, which "
                    + "suggests that the family fits badly. Check the fit, and compare likelihood-ratio."
                : "With so few failures the estimate can be badly biased, which the limits allow for; "
                    + "or the family fits badly. Check the fit, and rely on the limits rather than the estimate.";
            warnings.Add(
                WarningCodes.EstimateOutsideLimits,
                $"The {method} limits for {quantity} exclude its estimate. {cause}");
        }

        if (limits.Draws > 0 && limits.Draws * Math.Min(level, 1 - level) < (side == Side.TwoSided ? 20 : 10))
        {
            var effect =
                limits.Method == Method.CalibratedLikelihood ? "it varies much from seed to seed" : "it runs narrow";
            warnings.Add(
                WarningCodes.FewDraws,
                $"At level {level}, fewer than ten of the {limits.Draws} {method} values lie beyond a limit, so "
                    + $"{effect}. Raise {MethodCatalog.RuleOf(limits.Method).SizeOption}.");
        }
    }
}
