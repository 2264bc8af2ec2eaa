using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Methods.Tables;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The tabulated posteriors of the fast model: <c>bayes</c> and <c>bayes-hpd</c>, or the fiducial distribution.
/// </summary>
internal sealed class PosteriorMethod(MethodContext context, bool isFiducial) : DrawingMethod(context), IMayNotExist
{
    public static readonly MethodRule BayesRule = new(
        [Method.Bayes, Method.BayesHpd], context => new PosteriorMethod(context, isFiducial: false))
    {
        Obstacle = (_, situation) => ObstacleIn(situation, (model, traits) =>
            traits.Failures == 0 && model is { RateIsFree: true, RatePrior: null }
                ? "with no failures it needs a prior on the rate or scale"
                : null),
        Work = FiducialMethod.Work,
    };

    /// <summary>
    /// By group, and by whether it needs the general path, which in a study can change from sample to sample.
    /// </summary>
    private readonly PosteriorSampler?[,] made = new PosteriorSampler?[2, 2];
    private readonly List<PosteriorSampler> samplers = [];
    private bool? exists;

    /// <summary>Whether the distribution integrates for these data.</summary>
    public bool Exists => exists ??= Load();

    public override void Reset(RandomStream random)
    {
        base.Reset(random);
        exists = null;
    }

    public override ConfidenceLimits? LimitsOf(Estimand estimand, Method method) =>
        !Exists || ValuesOf(estimand, method, samplers) is not { } values
            ? null
            : new DrawnLimits(values, estimand)
            {
                IsShortest = method == Method.BayesHpd,
                IsHeavy = IsHeavy(estimand, usesPriors: !isFiducial),
                IsExact = isFiducial && Context.Model.Traits.IsConditional(estimand),
            };

    private bool Load()
    {
        samplers.Clear();
        for (var i = 0; i < Model.Likelihood.Groups.Length; i++)
        {
            var group = Model.Likelihood.Groups[i];
            var needsGrid = PosteriorSampler.NeedsGrid(group, isFiducial);
            samplers.Add(made[i, needsGrid ? 1 : 0] ??= new(group, isFiducial, needsGrid));
            if (!samplers[i].Load(Model.Likelihood.Fits[group.First]))
            {
                return false;
            }
        }
        return true;
    }
}
