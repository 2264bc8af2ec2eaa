using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Families;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>Data and short ways to ask for intervals.</summary>
internal static class Cases
{
    /// <summary>Susquehanna flood maxima (Dumonceaux and Antle 1973).</summary>
    public static readonly double[] Flood =
    [
        0.26,
        0.27,
        0.3,
        0.32,
        0.32,
        0.34,
        0.38,
        0.38,
        0.39,
        0.4,
        0.41,
        0.42,
        0.42,
        0.42,
        0.45,
        0.48,
        0.49,
        0.61,
        0.65,
        0.74,
    ];

    /// <summary>The first ten of Lieblein and Zelen's (1956) ball bearings, in millions of revolutions.</summary>
    public static readonly double[] Bearings = [17.88, 28.92, 33, 41.52, 42.12, 45.6, 48.4, 51.84, 51.96, 54.12];

    public static TheoryData<string> Families => [.. FamilyCatalog.All.Select(family => family.Name)];

    public static RunOptions OneThread { get; } = new() { Threads = 1 };

    public static IntervalOptions Ask(Method method, params Quantity[] quantities) =>
        new() { Methods = [method], Quantities = quantities };

    public static IReadOnlyList<IntervalRow> Rows(Model model, Sample sample, IntervalOptions options) =>
        Run(model, sample, options).Intervals;

    public static LifetimeResult Run(Model model, Sample sample, IntervalOptions options) =>
        Analysis.Run(new LifetimeRequest(model, sample) { Options = options }, OneThread);

    public static Sample Records(params UnitRecord[] records) => new(new SampleGroup { Records = records });

    public static Dictionary<string, Condition> At(string variable, Condition value) => new() { [variable] = value };

    public static Model Fixing(string family, string name, double value) =>
        new(family) { Fixed = new Dictionary<string, double> { [name] = value } };

    public static Sample Censored(IReadOnlyList<double> failures, CensoringPlan plan) =>
        new(new SampleGroup { Failures = failures, Censoring = plan });

    /// <summary>The model to be fitted to data from this distribution: only its constants are fixed.</summary>
    public static Model ModelOf(Distribution truth) =>
        new(truth.Family)
        {
            Baseline = truth.Baseline,
            Fixed = FamilyCatalog
                .Bind(truth)
                .Parameters.Where(each => each.Role == ParameterRole.Constant)
                .ToDictionary(each => each.Name, each => truth.Parameters[each.Name]),
        };

    public static double QuantileOf(Distribution truth, double probability) =>
        FamilyCatalog.DistributionOf(truth).Quantile(probability).First;

    /// <summary>
    /// A sample of a family's everyday member under each kind of censoring that the method table lists.
    /// </summary>
    public static Sample Typical(string family, string censoring, long seed)
    {
        var truth = PreciseMember.Typical(family);
        int[] removals = [2, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3];
        CensoringPlan plan = censoring switch
        {
            "type-ii" => new TypeIIPlan(20, 12),
            "progressive" => new ProgressivePlan(removals),
            "type-i" => new TypeIPlan(20, QuantileOf(truth, 0.6)),
            "progressive-hybrid" => new ProgressiveHybridPlan(removals, 6, QuantileOf(truth, 0.55)),
            "suspensions" => new RandomPlan(20, 0.4),
            _ => new CompletePlan(censoring == "intervals" ? 40 : 15),
        };
        var sample = Analysis.Simulate(truth, new(plan), seed);
        if (censoring != "intervals")
        {
            return sample;
        }
        double[] looks = [.. new[] { 0.1, 0.25, 0.4, 0.6, 0.8 }.Select(probability => QuantileOf(truth, probability))];
        var rounds = sample.Groups[0].Failures.CountBy(time => looks.Count(look => look < time));
        return new(
            new SampleGroup
            {
                Intervals =
                [
                    .. rounds.Select(round => new FailureInterval(
                        round.Key > 0 ? looks[round.Key - 1] : null,
                        round.Key < looks.Length ? looks[round.Key] : null,
                        round.Value)),
                ],
            });
    }
}
