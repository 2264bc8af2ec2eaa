using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Comparisons;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using static Lifebound.Inference.Tests.Comparisons.Systems;

namespace Lifebound.Inference.Tests.Comparisons;

public class ComparisonTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 6)]
    [InlineData(1, 1000)]
    [InlineData(400, 1000)]
    [InlineData(1000, 1000)]
    public void Like_components_under_their_own_law_hold_by_rank(int required, int count)
    {
        var truth = Weibull(3, 50);
        var system = Compare(truth, new KnownSystem(required, [.. Enumerable.Repeat(truth, count)])).Systems.Single();
        Oracle.Near(required / (count + 1.0), system.FailureProbability, 1e-7);
        Oracle.Near(1 - required / (count + 1.0), system.Reliability, 1e-7);
    }

    [Fact]
    public void Unequal_components_match_a_sum_over_all_states()
    {
        double[] rates = [0.1, 0.5, 1, 2, 7];
        for (var required = 1; required <= rates.Length; required++)
        {
            // Inclusion and exclusion over the sets of components that hold; all of a set hold with chance 3/(3 + Σ
            // rate).
            var expected = Enumerable
                .Range(1, 31)
                .Select(set => rates.Where((_, i) => (set >> i & 1) == 1).ToArray())
                .Where(set => set.Length >= required)
                .Sum(set =>
                    Math.Pow(-1, set.Length - required)
                    * SpecialFunctions.Binomial(set.Length - 1, required - 1)
                    * 3
                    / (3 + set.Sum()));
            Oracle.Near(
                expected,
                Compare(Exponential(3), new KnownSystem(required, [.. rates.Select(Exponential)]))
                    .Systems[0]
                    .Reliability,
                1e-8);
        }
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(0.7)]
    [InlineData(2000)]
    public void The_density_of_an_order_statistic_keeps_its_digits_far_out(double x)
    {
        var strength = new SystemStrength(
            new(3, [.. Enumerable.Repeat(Exponential(1), 7)]),
            TestContext.Current.CancellationToken);
        Oracle.Near(
            Math.Log(105) + 4 * Math.Log(x < 1e-9 ? x : 1 - Math.Exp(-x)) - 3 * x,
            strength.At(x).LogDensity.First,
            1e-12);
    }

    /// <summary>The letters follow from the closed forms of each pair.</summary>
    [Fact]
    public void Known_pairs_get_their_known_orders()
    {
        Assert.Equal("GGGGGGEEE", Pair(Exponential(1), Exponential(1.001)).Orders.Letters());
        Assert.Equal("GGGGGGEEE", Pair(Weibull(8, 1e9), Weibull(8, 1e-9)).Orders.Letters());
        Assert.Equal("NNNNLNLLL", Pair(Weibull(2.1, 1), Weibull(2, 1.3)).Orders.Letters());
        Assert.Equal(
            "GGGGGGLLL",
            Pair(Oracle.Distribution("gamma", ("shape", 3), ("scale", 1)), Exponential(1)).Orders.Letters());
        Assert.Equal(
            "EEEEEEEEE",
            Pair(Oracle.Distribution("gamma", ("shape", 1), ("scale", 2)), Weibull(1, 2)).Orders.Letters());
        Assert.Equal(
            "EEEEEEEEE",
            Pair(new KnownSystem(2, [Exponential(1), Exponential(2)]), Parallel(Exponential(3))).Orders.Letters());
        Assert.Equal("LLLLLEE--", Pair(Located("normal", 1e5, 1), Located("normal", 1e5 + 100, 1)).Orders.Letters());
        Assert.Equal("NNNNGGE--", Pair(Located("normal", 0, 2), Located("normal", 0, 1)).Orders.Letters());
        Assert.Equal("NNNNNGE--", Pair(Located("normal", -0.001, 2), Located("normal", 0, 1)).Orders.Letters());
        Assert.Equal(
            "GGGG-GEEE",
            Pair(Located("log-logistic", 1, 1.5), Located("log-logistic", 0, 1.5)).Orders.Letters());

        // With equal means, a rising hazard leaves less residual life than the exponential, though the hazards cross.
        Assert.Equal("NNNNLNLLL", Pair(Weibull(2, 2 / Math.Sqrt(Math.PI)), Exponential(1)).Orders.Letters());

        // The map between these quantiles is concave but for a bend far below the grid.
        var heavy = Oracle.Distribution("inverse-weibull", ("shape", 2.5), ("scale", 10));
        Assert.EndsWith(
            "NNN",
            Pair(Oracle.Distribution("gamma", ("shape", 700), ("scale", 0.01)), heavy).Orders.Letters());

        // Dykstra, Kochar and Rojo (1997): unequal exponential components in parallel, against like ones with the mean
        // rate.
        Assert.Equal(
            "GGGGGGGGG",
            Pair(Parallel(Exponential(1), Exponential(3)), Parallel(Exponential(2), Exponential(2))).Orders.Letters());

        // Unlike supports: the uniform's reversed hazard 1/x is the higher up to 1, and zero after.
        var uniform = Oracle.Distribution("unit-gamma-gompertz", ("alpha", 1), ("beta", 1), ("mu", 1));
        Assert.Equal("LLNNLLLLL", Pair(uniform, Exponential(0.5)).Orders.Letters());
    }

    [Fact]
    public void A_witness_can_be_checked_by_hand()
    {
        var witness = Pair(Weibull(2, 1), Exponential(1)).Witnesses["hazardRate"];
        Assert.True(witness.Greater.At[0] < 0.5 && witness.Less.At[0] > 0.5);
        Assert.All([witness.Greater, witness.Less], point =>
            Oracle.Near(-Math.Log(2 * point.At[0]), point.First!.Value, 1e-9));

        var residual = Pair(Weibull(2, 2), Exponential(1)).Witnesses["meanResidualLife"];
        Assert.All([residual.Greater, residual.Less], point =>
            Oracle.Near(
                Math.Log(Math.Sqrt(Math.PI) * SpecialFunctions.Erfc(point.At[0] / 2)) + point.At[0] * point.At[0] / 4,
                point.First!.Value,
                0,
                1e-8));
    }

    [Fact]
    public void Random_systems_keep_the_implications_between_orders()
    {
        var random = new Random(1);
        KnownSystem Draw(int count) =>
            new(
                random.Next(1, count + 1),
                [.. Enumerable.Range(0, count).Select(_ => random.GetItems([.. PreciseMember.All], 1)[0].Model)]);
        for (var trial = 0; trial < 150; trial++)
        {
            var a = Draw(random.Next(1, 5));
            var b = Draw(random.Next(1, 5));
            var pairs = Compare(Exponential(1), a, b, a with { Components = [.. a.Components.Reverse()] }).Pairs;
            var letters = pairs[0].Orders.Letters();
            var what = $"trial {trial}: {pairs[0].Orders.Letters()}";
            Assert.True(
                pairs[1].Orders.Letters().All(letter => letter is 'E' or '-') && letters[0] != '-',
                $"{what}, {pairs[1].Orders.Letters()}");
            Assert.True(
                letters.Replace('G', 'x').Replace('L', 'G').Replace('x', 'L') == pairs[2].Orders.Letters(),
                $"{what}, swapped {pairs[2].Orders.Letters()}");
            Assert.Equal(letters.Count(letter => letter == 'N'), pairs[0].Witnesses.Count);
            foreach (var (stronger, weaker) in new[] { (3, 1), (3, 2), (1, 0), (2, 0), (6, 7) })
            {
                Assert.True(
                    letters[stronger] == 'N' || letters[weaker] == '-' || letters[weaker] == letters[stronger],
                    what);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 5.0, 1, 0.3 }, new[] { 2.1, 2.1, 2.1 }, Ordering.Greater)]
    [InlineData(new[] { 0.2, 0.1 }, new[] { 0.3, 0.0 }, Ordering.Less)]
    [InlineData(new[] { 1.0, 2 }, new[] { 2.0, 1 }, Ordering.Equal)]
    [InlineData(new[] { 1.0, 5 }, new[] { 3.0, 4 }, Ordering.Neither)]
    [InlineData(new[] { 1.0, 4, 4 }, new[] { 2.0, 2, 5 }, Ordering.Neither)]
    public void Majorization_needs_equal_totals_and_ordered_partial_sums(
        double[] first,
        double[] second,
        Ordering expected) => Assert.Equal(expected, Majorization.Of(first, second));

    [Fact]
    public void Every_member_is_accepted_and_a_constant_is_not()
    {
        Assert.All(PreciseMember.All, member =>
            Assert.Empty(SystemComparison.Check(new(member.Model, [Parallel(member.Model)]))));
        Assert.Equal(
            "/stress/parameters",
            SystemComparison.Check(new(Located("normal", 1, 1e-20), [Parallel(Exponential(1))])).Single().Path);
        Assert.Equal(
            "/systems/0/required",
            SystemComparison.Check(new(Exponential(1), [new(2, [Exponential(1)])])).Single().Path);
    }
}
