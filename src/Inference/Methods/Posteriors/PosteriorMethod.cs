using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary><c>fiducial</c>, or <c>bayes</c> and <c>bayes-hpd</c>.</summary>
internal sealed class PosteriorMethod(MethodContext context, bool isFiducial) : DrawingMethod(context)
{
    /// <summary>By group, and by whether it needs the general path, which in a study can change from sample to sample.</summary>
    private readonly PosteriorLaw?[,] made = new PosteriorLaw?[2, 2];
    private readonly List<PosteriorLaw> laws = [];
    private bool? exists;

    /// <summary>Whether the law integrates for these data.</summary>
    public bool Exists => exists ??= Load();

    public override void Reset(RandomStream random)
    {
        base.Reset(random);
        exists = null;
    }

    public override ConfidenceLaw? LawOf(Measure measure, Method method) =>
        !Exists || ValuesOf(measure, method, laws) is not { } values ? null : new DrawnLaw(values, measure)
        {
            IsShortest = method == Method.BayesHpd,
            IsHeavy = IsHeavy(measure, usesPriors: !isFiducial),
            IsExact = isFiducial && IsConditional(measure),
        };

    /// <summary>Lawless's conditional limits, and their like with the shape known: the model is then a group of shifts.</summary>
    private bool IsConditional(Measure measure)
    {
        if (measure.Sample is not { } sample || Problem.SharesShape || !Problem.Traits[sample].IsFailureCensored)
        {
            return false;
        }
        var model = Problem.Models[sample];
        return model.RateIsFree && (model.ShapeIsFree ? model.Family.IsLocationScale && measure.IsEquivariant : measure is not RemainingLife);
    }

    private bool Load()
    {
        laws.Clear();
        for (var i = 0; i < Problem.Likelihood.Groups.Length; i++)
        {
            var group = Problem.Likelihood.Groups[i];
            var needsGrid = PosteriorLaw.NeedsGrid(group, isFiducial);
            laws.Add(made[i, needsGrid ? 1 : 0] ??= new(group, isFiducial, needsGrid));
            if (!laws[i].Load(Problem.Likelihood.Fits[group.First]))
            {
                return false;
            }
        }
        return true;
    }
}
