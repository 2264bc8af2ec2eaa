using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Comparisons.Systems;

namespace Lifebound.Inference.Tests.Comparisons;

/// <summary>
/// The results of Pakdaman et al. on parallel unit gamma Gompertz systems, on random parameters: where each holds, and
/// where it fails.
/// </summary>
public class PakdamanTests
{
    private const int Trials = 40;
    private readonly Random random = new(1);

    [Fact]
    public void Result_3_1_holds_for_mu_above_one_but_not_by_way_of_the_reversed_hazard()
    {
        var results = Repeat(() => UnequalAlphas(random.Between(1.05, 20), Rising(), faster: 1));
        results.AddRange(Repeat(() => UnequalAlphas(random.Between(1.05, 20), [0.7, 0.7, 0.7], faster: 1)));
        Assert.All(results, AssertFirstIsStronger);
        Assert.Contains(results, result => result.Pairs[0].Orders.ReversedHazardRate == Ordering.Neither);
    }

    [Fact]
    public void Result_3_1_is_reversed_for_mu_below_one_and_equal_betas() =>
        Assert.All(Repeat(() => UnequalAlphas(random.Between(0.05, 0.95), [0.7, 0.7, 0.7], faster: 1)), result =>
        {
            Assert.Equal(
                (Ordering.Greater, Ordering.Less),
                (result.Pairs[0].Majorization["alpha"], result.Pairs[0].Orders.Usual));
            Assert.True(result.Systems[0].Reliability < result.Systems[1].Reliability);
        });

    [Fact]
    public void Result_3_2_holds_for_any_mu() => Assert.All(Repeat(() => UnequalBetas(faster: 1)), result =>
        {
            AssertFirstIsStronger(result);
            Assert.Equal(
                (Ordering.Greater, Ordering.Greater),
                (result.Pairs[0].Majorization["beta"], result.Pairs[0].Orders.ReversedHazardRate));
        });

    [Fact]
    public void Result_3_3_holds_for_mu_above_one_and_can_fail_below()
    {
        Assert.All(
            Repeat(() => UnequalAlphas(random.Between(1.05, 20), Rising(), random.Between(1, 2))),
            AssertFirstIsStronger);
        Assert.Contains(
            Repeat(() => UnequalAlphas(random.Between(0.05, 0.95), [0.7, 0.7, 0.7], random.Between(1, 1.1))),
            result => result.Systems[0].Reliability < result.Systems[1].Reliability);
    }

    [Fact]
    public void Result_3_4_holds_for_any_mu() =>
        Assert.All(Repeat(() => UnequalBetas(random.Between(1, 2))), AssertFirstIsStronger);

    [Fact]
    public void Results_4_1_and_4_2_hold()
    {
        for (var trial = 0; trial < Trials; trial++)
        {
            var baseline = Weibull(random.Between(0.5, 4), random.Between(0.1, 10));
            KnownSystem Balanced(double mu, double[] betas) =>
                System([.. betas.Select(_ => 1 / betas.Sum())], betas, mu, baseline);
            var result = Compare(
                baseline,
                Balanced(random.Between(0.05, 0.95), Rising()),
                Parallel(baseline),
                Balanced(random.Between(1.05, 20), Rising()));
            Assert.All(result.Pairs, pair => Assert.StartsWith("GGGGG", pair.Orders.Letters()));
            Assert.True(result.Systems[0].Reliability > 0.5 && result.Systems[2].Reliability < 0.5);
        }
    }

    [Fact]
    public void Result_4_3_holds()
    {
        for (var trial = 0; trial < Trials; trial++)
        {
            // Against Gompertz, superadditivity first fails at ln S = −2ᵏ(2ᵏ − 2)·α/η, which must stay within a
            // double's reach.
            var first = Weibull(random.Between(0.5, 3), random.Between(0.2, 5));
            var second = (trial % 3) switch
            {
                0 => Weibull(first.Parameters["shape"], random.Between(0.2, 5)),
                1 => Weibull(first.Parameters["shape"] * random.Between(1.5, 3), random.Between(0.2, 5)),
                _ => Oracle.Distribution(
                    "gompertz",
                    ("eta", random.Between(0.3, 3)),
                    ("alpha", random.Between(0.1, 3))),
            };
            var alpha = random.Between(0.3, 3);
            var betas = Rising();
            var mu = random.Between(0.1, 10);
            var systems = Pair(
                System([alpha, alpha, alpha], betas, mu, first),
                System([alpha, alpha, alpha], betas, mu, second));
            Assert.Equal(Pair(first, second).Orders.Letters()[5..], systems.Orders.Letters()[5..]);
        }
    }

    private static void AssertFirstIsStronger(ComparisonResult result)
    {
        Assert.Equal(Ordering.Greater, result.Pairs[0].Orders.Usual);
        Assert.True(result.Systems[0].Reliability > result.Systems[1].Reliability);
    }

    private static List<ComparisonResult> Repeat(Func<ComparisonResult> trial) =>
        [.. Enumerable.Range(0, Trials).Select(_ => trial())];

    private static KnownSystem System(double[] alphas, double[] betas, double mu, Distribution baseline) =>
        Parallel(
            alphas.Zip(betas, (alpha, beta) =>
                Oracle.Distribution("unit-gamma-gompertz", ("alpha", alpha), ("beta", beta), ("mu", mu)) with
                {
                    Baseline = baseline,
                }));

    /// <param name="faster">
    /// The second system's baseline rate over the first's; above 1, that baseline is the weaker.
    /// </param>
    private ComparisonResult UnequalAlphas(double mu, double[] betas, double faster)
    {
        var alphas = Rising();
        return Compare(
            Exponential(random.Between(0.3, 3)),
            System(alphas, betas, mu, Exponential(1)),
            System(Evener(alphas), betas, mu, Exponential(faster)));
    }

    private ComparisonResult UnequalBetas(double faster)
    {
        var alphas = Rising();
        var betas = Rising();
        var mu = random.Between(0.05, 20);
        return Compare(
            Exponential(random.Between(0.3, 3)),
            System(alphas, betas, mu, Exponential(1)),
            System(alphas, Evener(betas), mu, Exponential(faster)));
    }

    private double[] Rising() => [.. Enumerable.Range(0, 3).Select(_ => random.Between(0.3, 4)).Order()];

    /// <summary>Moves each value towards the mean, which gives a vector that the first majorizes.</summary>
    private double[] Evener(double[] values)
    {
        var share = random.Between(0.2, 1);
        return [.. values.Select(value => value + share * (values.Average() - value))];
    }
}
