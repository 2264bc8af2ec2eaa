using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Methods.Tables;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary>
/// <c>pivotal</c> and <c>f-pivot</c>: closed forms and roots where they exist, and generalized limits otherwise.
/// </summary>
internal sealed class PivotalMethod(MethodContext context, bool usesF) : DrawingMethod(context)
{
    public static readonly MethodRule Rule = new([Method.Pivotal], context => new PivotalMethod(context, usesF: false))
    {
        Obstacle = Obstacle,
        IsExact = IsExact,
        SetsTimeAside = situation => situation.Traits is IShapeTraits traits && traits.Samples.Index().Any(each =>
            each.Item.HasTimedEnd
            && situation.Estimand.DependsOn(each.Index)
            && traits.Structure.Models[each.Index].ShapeIsFree),
    };

    public static readonly MethodRule FRule = Rule with
    {
        Names = [Method.FPivot],
        Start = context => new PivotalMethod(context, usesF: true),
    };

    private PivotSampler[]? samplers;
    private bool isLoaded;

    /// <summary>Why one sample has no pivots; null where it has.</summary>
    public static string? PivotObstacle(BoundModel model, in DataTraits traits) =>
        !model.Family.IsCommonForm ? "the family does not have the form exp(-rate H(x)) on which the pivots rest"
        : traits.HasIntervals ? "the pivots need exact failure times, and the sample has intervals"
        : model.Family.IsReversed && traits.HasSuspensions
            ? "the family is a reversed one, which has no pivot under right censoring"
        : model.ShapeIsFree && !model.Family.IsRegular
            ? "the family's pivots are not monotone in its shape, so the shape must be fixed"
        : model.ShapeIsFree && !traits.HasSpacing
            ? "the pivot for the shape needs two distinct failure times in one test"
        : null;

    public override void Reset(RandomStream random)
    {
        base.Reset(random);
        isLoaded = false;
    }

    public PivotSampler PivotOf(int sample) => Samplers()[Math.Min(sample, Model.Likelihood.Groups.Length - 1)];

    public override ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        if (estimand.Sample is { } sample && !Model.Models[sample].ShapeIsFree && estimand is not Prediction)
        {
            return new KnownShapeLimits(Model, estimand, sample) { IsExact = Model.Samples[sample].IsFailureCensored };
        }
        if (estimand is { IsShape: true, Sample: { } shaped })
        {
            var pivot = PivotOf(shaped);
            Warn(pivot, method);
            var isExact =
                Model.Samples[shaped].IsFailureCensored
                && (!Model.Structure.CommonShape || Model.Samples[1 - shaped].IsFailureCensored);
            return new ExactShapeLimits(pivot) { IsExact = isExact && !pivot.IsIrregular };
        }

        foreach (var sampler in Samplers())
        {
            sampler.Tabulate();
            Warn(sampler, method);
        }
        var conservative = (
            Conservative(estimand, method, isUpper: false),
            Conservative(estimand, method, isUpper: true));
        return ValuesOf(estimand, method, Samplers()) is not { } values
            ? null
            : new DrawnLimits(values, estimand)
            {
                Conservative = conservative,
                IsHeavy = IsHeavy(estimand),
                IsExact =
                    (estimand is FutureFailure || (estimand is RemainingLife && !Model.Models[0].Family.IsReversed))
                    && !Model.Models[0].ShapeIsFree
                    && Model.Samples[0].IsFailureCensored,
            };
    }

    private static string? Obstacle(Method method, Situation situation) => ObstacleIn(situation, (model, traits) =>
        traits.Failures == 0 && model.RateIsFree && situation.Estimand is not Prediction
            ? null
            : PivotObstacle(model, traits));

    /// <summary>
    /// With no failures its bound is Clopper and Pearson's. With the shape free it ignores the spread between groups
    /// and any known rate, so that there it is exact only in name.
    /// </summary>
    private static bool IsExact(Situation situation)
    {
        if (situation.Estimand.Sample is not { } sample
            || situation.Traits is not IShapeTraits { HasShapeProfile: true } traits)
        {
            return false;
        }

        var model = traits.Structure.Models[sample];
        var estimand = situation.Estimand;
        if (!model.ShapeIsFree)
        {
            return traits.Samples[sample].Failures == 0
                || (traits.IsFailureCensored(estimand) && estimand is not Prediction { IsCount: true });
        }

        return traits.IsFailureCensored(estimand)
            && model.RateIsFree
            && traits.Samples[sample].Groups == 1
            && !traits.Structure.CommonShape
            && (estimand.IsShape || (model.Family.IsLocationScale && estimand.IsEquivariant));
    }

    private PivotSampler[] Samplers()
    {
        samplers ??= [.. Model.Likelihood.Groups.Select(group => new PivotSampler(group, usesF))];
        for (var i = 0; i < samplers.Length && !isLoaded; i++)
        {
            samplers[i].Load(Model.Data, Model.Likelihood.Fits[samplers[i].Group.First]);
        }
        isLoaded = true;
        return samplers;
    }

    /// <summary>
    /// With λ known and a timed end, the limit that a high θ sets takes one more failure. A high rate shortens a life
    /// and so lowers a prediction or a strength; on the stress side it raises the reliability.
    /// </summary>
    private DrawnValues? Conservative(Estimand estimand, Method method, bool isUpper)
    {
        var lowersWithFirst =
            estimand.Quantity.Kind is not (QuantityKind.FailureProbability or QuantityKind.FailureCount);
        var sample = isUpper == lowersWithFirst ? 1 : 0;
        if (sample >= Model.Models.Length
            || !estimand.DependsOn(sample)
            || Model.Models[sample].ShapeIsFree
            || !Model.Samples[sample].HasTimedEnd
            || PivotOf(sample).InterceptSampler(0) is not { } intercept)
        {
            return null;
        }
        intercept.Count = intercept.Count + 1;
        IsDrawn = false;
        var values = ValuesOf(estimand, method, Samplers(), copy: true);
        intercept.Count = intercept.Count - 1;
        IsDrawn = false;
        return values;
    }

    private void Warn(PivotSampler sampler, Method method)
    {
        var model = sampler.Group.Model;
        var first = sampler.Group.First;
        if (Context.Warnings is not { } warnings || !model.ShapeIsFree)
        {
            return;
        }
        sampler.Tabulate();
        var shape = (Model.Structure.CommonShape ? "" : Model.Structure.PrefixOf(first))
            + model.Family.ShapeParameter?.Name;
        double atZero = Gaussian.Cdf(sampler.Shapes.LeastScore);
        double atInfinity = Gaussian.Cdf(-sampler.Shapes.GreatestScore);
        if (atZero >= 1e-4)
        {
            var limit = model.Family.Limit is { } simpler ? $", where {model.Family.Name} becomes {simpler}" : "";
            warnings.Add(
                WarningCodes.NoRoot,
                $"For {100 * atZero:G3}% of its values the {method.Name()} pivot has no root, and those take "
                    + $"{shape} = 0{limit}. A limit that is infinite as a result is null.");
        }
        if (atInfinity >= 1e-4)
        {
            warnings.Add(
                WarningCodes.NoRoot,
                $"For {100 * atInfinity:G3}% of its values the {method.Name()} pivot has no root, and those "
                    + $"take {shape} as infinite. A limit that is infinite as a result is null.");
        }
        if (sampler.IsIrregular)
        {
            warnings.Add(
                WarningCodes.PivotNotMonotone,
                $"The {method.Name()} pivot is not monotone in {shape} for these groups, so its first root is "
                    + $"taken and the limits are not exact. Prefer pivotal.");
        }
    }
}
