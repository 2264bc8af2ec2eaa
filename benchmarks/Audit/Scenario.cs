using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Audit;

/// <summary>A way to observe units, and the form in which a caller writes down what was seen.</summary>
internal sealed record Observation(string Title, Design Design)
{
    public Func<Sample, Random, Sample> Write { get; init; } = (sample, _) => sample;

    public Sample Simulate(Distribution truth, int seed)
    {
        var random = new Random(seed);
        return Writing.Anyhow(Write(Analysis.Simulate(truth, Design, seed), random), random);
    }
}

/// <summary>A true model, a test of it and one question.</summary>
/// <param name="Truth">The true value of each parameter, as a quantity would name it.</param>
/// <param name="Request">The request for the sample with this seed.</param>
internal sealed record Scenario(
    string Title,
    IReadOnlyDictionary<string, double> Truth,
    Quantity Quantity,
    Func<int, IntervalRequest> Request)
{
    /// <param name="known">The parameters that the analyst fixes at their true values.</param>
    public static Scenario Of(Distribution truth, Observation observation, Quantity quantity, params string[] known)
    {
        var model = Populations.ModelOf(truth, known);
        var title = $"{Populations.Describe(truth, known)}; {observation.Title}";
        return new(title, truth.Parameters, quantity, seed => new LifetimeRequest(
            model,
            observation.Simulate(truth, seed)));
    }
}
