using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Intervals;

/// <summary>Turns requests that have passed their structural checks into the engine's terms.</summary>
internal static class Problems
{
    public static Question Ask(Model model, IntervalOptions options)
    {
        var bound = new BoundModel(model);
        return new([bound], CommonShape: false, Measures.ForLifetime(options.Quantities, bound), options);
    }

    public static Question Ask(Model strength, Model stress, SystemLayout system, bool commonShape, IntervalOptions options)
    {
        BoundModel[] models = [new(strength), new(stress)];
        return new(models, commonShape, Measures.ForSystem(options.Quantities, models[0], models[1], system, commonShape), options);
    }

    /// <summary>The problem with its fits; <see cref="Problem.Unfitted"/> says whether they exist.</summary>
    public static Problem Fitted(IntervalRequest request)
    {
        (Question Question, Sample[] Samples) asked = request switch
        {
            LifetimeRequest life => (Ask(life.Model, life.Options), [life.Sample]),
            StressStrengthRequest pair =>
                (Ask(pair.Strength.Model, pair.Stress.Model, pair.System, pair.CommonShape, pair.Options), [pair.Strength.Sample, pair.Stress.Sample]),
            _ => throw new ArgumentException("Unknown kind of request.", nameof(request)),
        };
        var problem = new Problem(asked.Question, [.. asked.Samples.Select(LifeData.From)], [.. asked.Samples.Select(SamplePlan.Of)]);
        problem.Fit();
        return problem;
    }

    public static Sample SampleOf(this IntervalRequest request, int sample) => request switch
    {
        StressStrengthRequest pair => (sample == 0 ? pair.Strength : pair.Stress).Sample,
        _ => ((LifetimeRequest)request).Sample,
    };
}
