using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using static Lifebound.Benchmarks.Speed.Workloads;

namespace Lifebound.Benchmarks.Coverage;

/// <summary>The populations and designs of the coverage table.</summary>
internal static class Cells
{
    public static readonly int[] Failures = [5, 10, 30];
    public static readonly string[] Schemes = ["complete", "type-ii", "progressive", "type-i", "progressive-hybrid", "random"];

    public static readonly Distribution[] Truths =
    [
        TypicalWeibull,
        Law("exponential", ("rate", 0.01)),
        Law("lognormal", ("mu", 4), ("sigma", 0.5)),
        Law("normal", ("mu", 100), ("sigma", 15)),
        Law("log-logistic", ("mu", 4), ("sigma", 0.3)),
        Law("smallest-extreme-value", ("mu", 100), ("sigma", 10)),
        Law("gamma", ("shape", 3), ("scale", 30)),
        Law("gompertz", ("eta", 0.02), ("alpha", 0.002)),
        Law("chen", ("beta", 0.4), ("theta", 0.01)),
        Law("generalized-inverted-exponential", ("lambda", 160), ("beta", 3)),
        Law("inverse-weibull", ("shape", 2), ("scale", 50)),
        Law("generalized-exponential", ("lambda", 0.03), ("alpha", 4)),
        Law("generalized-logistic", ("sigma", 1), ("alpha", 2)),
        Law("unit-gompertz", ("beta", 4), ("alpha", 0.02)),
        Law("unit-gamma-gompertz", ("alpha", 3), ("beta", 2), ("mu", 2)) with { Baseline = Law("exponential", ("rate", 2)) },
    ];

    public static Model ModelOf(Distribution truth) =>
        new(truth.Family) { Baseline = truth.Baseline, Fixed = truth.Baseline is null ? [] : truth.Parameters.Where(pair => pair.Key == "mu").ToDictionary() };

    /// <summary>Censored designs have twice as many units as failures; under a timed or random end that is the mean.</summary>
    public static Population PopulationOf(Distribution truth, string scheme, int failures)
    {
        int[] removals = [.. Enumerable.Repeat(1, failures)];
        CensoringPlan plan = scheme switch
        {
            "complete" => new CompletePlan(failures),
            "type-ii" => new TypeIIPlan(2 * failures, failures),
            "progressive" => new ProgressivePlan(removals),
            "type-i" => new TypeIPlan(2 * failures, Quantile(truth, 0.5)),
            "progressive-hybrid" => new ProgressiveHybridPlan(removals, (int)Math.Round(0.6 * failures), Quantile(truth, 0.7)),
            _ => new RandomPlan(2 * failures, 0.5),
        };
        return new(truth, new(plan));
    }

    /// <summary>The shape (for the exponential, its rate), the B10 life, and the reliability where it is 0.7.</summary>
    public static Quantity[] QuantitiesOf(Distribution truth)
    {
        var family = FamilyCatalog.Bind(truth);
        return [Quantity.Parameter((family.ShapeParameter ?? family.RateParameter).Name), Quantity.Quantile(0.1), Quantity.Reliability(Quantile(truth, 0.3))];
    }

    /// <summary>A stress of the same family and shape, whose median is the strength's 0.2 quantile.</summary>
    public static Distribution StressFor(Distribution strength)
    {
        var member = FamilyCatalog.DistributionOf(strength);
        var family = member.Family;
        var shift = family.Standard.Quantile(Math.Log(0.5), Math.Log(0.5), member.Shape) - family.Standard.Quantile(Math.Log(0.2), Math.Log(0.8), member.Shape);
        var parameters = strength.Parameters.ToDictionary();
        parameters[family.RateParameter.Name] = family.RateValue(member.Shape, member.Offset + shift).First;
        return strength with { Parameters = parameters };
    }

    private static double Quantile(Distribution truth, double probability) => FamilyCatalog.DistributionOf(truth).Quantile(probability).First;
}
