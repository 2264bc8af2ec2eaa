using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary><c>pivotal</c> and <c>f-pivot</c>: closed forms and roots where they exist, and generalized limits otherwise.</summary>
internal sealed class PivotalMethod(MethodContext context, bool usesF) : DrawingMethod(context)
{
    private PivotLaw[]? laws;
    private bool isLoaded;

    public override void Reset(RandomStream random)
    {
        base.Reset(random);
        isLoaded = false;
    }

    public PivotLaw PivotOf(int sample) => Laws()[Math.Min(sample, Problem.Likelihood.Groups.Length - 1)];

    public override ConfidenceLaw? LawOf(Measure measure, Method method)
    {
        if (measure.Sample is { } sample && !Problem.Models[sample].ShapeIsFree && measure is not Prediction)
        {
            return new KnownShapeLaw(Problem, measure, sample) { IsExact = Problem.Traits[sample].IsFailureCensored };
        }
        if (measure is { IsShape: true, Sample: { } shaped })
        {
            var pivot = PivotOf(shaped);
            Warn(pivot, method);
            var isExact = Problem.Traits[shaped].IsFailureCensored && (!Problem.SharesShape || Problem.Traits[1 - shaped].IsFailureCensored);
            return new ExactShapeLaw(pivot) { IsExact = isExact && !pivot.IsIrregular };
        }

        foreach (var law in Laws())
        {
            law.Tabulate();
            Warn(law, method);
        }
        var leaning = (Leaning(measure, method, isUpper: false), Leaning(measure, method, isUpper: true));
        return ValuesOf(measure, method, Laws()) is not { } values ? null : new DrawnLaw(values, measure)
        {
            Leaning = leaning,
            IsHeavy = IsHeavy(measure),
            IsExact = (measure is FutureFailure || (measure is RemainingLife && !Problem.Models[0].Family.IsReversed))
                && !Problem.Models[0].ShapeIsFree && Problem.Traits[0].IsFailureCensored,
        };
    }

    private PivotLaw[] Laws()
    {
        laws ??= [.. Problem.Likelihood.Groups.Select(group => new PivotLaw(group, usesF))];
        for (var i = 0; i < laws.Length && !isLoaded; i++)
        {
            laws[i].Load(Problem.Data, Problem.Likelihood.Fits[laws[i].Group.First]);
        }
        isLoaded = true;
        return laws;
    }

    /// <summary>
    /// With λ known and a timed end, the limit that a high θ sets takes one more failure. A high rate shortens a life
    /// and so lowers a prediction or a strength; on the stress side it raises the reliability.
    /// </summary>
    private DrawnValues? Leaning(Measure measure, Method method, bool isUpper)
    {
        var lowersWithFirst = measure.Quantity.Kind != Domain.Quantities.QuantityKind.FailureProbability;
        var sample = isUpper == lowersWithFirst ? 1 : 0;
        if (sample >= Problem.Models.Length || !measure.DependsOn(sample) || Problem.Models[sample].ShapeIsFree
            || !Problem.Traits[sample].HasTimedEnd || PivotOf(sample).LevelLaw(0) is not { } level)
        {
            return null;
        }
        (level.Count, IsDrawn) = (level.Count + 1, false);
        var values = ValuesOf(measure, method, Laws(), copy: true);
        (level.Count, IsDrawn) = (level.Count - 1, false);
        return values;
    }

    private void Warn(PivotLaw law, Method method)
    {
        var (model, first) = (law.Group.Model, law.Group.First);
        if (Context.Warnings is not { } warnings || !model.ShapeIsFree)
        {
            return;
        }
        law.Tabulate();
        var shape = (Problem.SharesShape ? "" : Problem.Question.PrefixOf(first)) + model.Family.ShapeParameter?.Name;
        double atZero = Gaussian.Cdf(law.Shapes.LeastScore), atInfinity = Gaussian.Cdf(-law.Shapes.GreatestScore);
        if (atZero >= 1e-4)
        {
            var limit = model.Family.Limit is { } simpler ? $", where {model.Family.Name} becomes {simpler}" : "";
            warnings.Add(WarningCodes.NoRoot, $"For {100 * atZero:G3}% of its values the {method.Name()} pivot has no root, and those take {shape} = 0{limit}. A limit that is infinite as a result is null.");
        }
        if (atInfinity >= 1e-4)
        {
            warnings.Add(WarningCodes.NoRoot, $"For {100 * atInfinity:G3}% of its values the {method.Name()} pivot has no root, and those take {shape} as infinite. A limit that is infinite as a result is null.");
        }
        if (law.IsIrregular)
        {
            warnings.Add(WarningCodes.PivotNotMonotone, $"The {method.Name()} pivot is not monotone in {shape} for these groups, so its first root is taken and the limits are not exact. Prefer pivotal.");
        }
    }
}
