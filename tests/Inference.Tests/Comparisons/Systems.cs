using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Comparisons;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Comparisons;

internal static class Systems
{
    public static Distribution Exponential(double rate) => Oracle.Distribution("exponential", ("rate", rate));

    public static Distribution Weibull(double shape, double scale) =>
        Oracle.Distribution("weibull", ("shape", shape), ("scale", scale));

    public static Distribution Located(string family, double mu, double sigma) =>
        Oracle.Distribution(family, ("mu", mu), ("sigma", sigma));

    public static KnownSystem Parallel(params IEnumerable<Distribution> components) => new(1, [.. components]);

    public static ComparisonResult Compare(Distribution stress, params KnownSystem[] systems) =>
        SystemComparison.Run(new(stress, systems), new() { Threads = 1 });

    public static SystemPair Pair(KnownSystem first, KnownSystem second) =>
        Compare(Exponential(1), first, second).Pairs.Single();

    public static SystemPair Pair(Distribution first, Distribution second) => Pair(Parallel(first), Parallel(second));

    /// <summary>A letter for each order, as listed: greater, less, equal, neither, or a dash for none.</summary>
    public static string Letters(this StochasticOrders o) =>
        string.Concat(
            new[]
            {
                o.Usual,
                o.HazardRate,
                o.ReversedHazardRate,
                o.LikelihoodRatio,
                o.MeanResidualLife,
                o.Dispersive,
                o.ConvexTransform,
                o.Star,
                o.Superadditive,
            }.Select(order => order?.ToString()[0] ?? '-'));

    public static double Between(this Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());
}
