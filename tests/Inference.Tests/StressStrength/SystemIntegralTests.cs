using Lifebound.Domain.Systems;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.StressStrength;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Lifebound.Inference.Tests.StressStrength;

public class SystemIntegralTests
{
    private static readonly SystemLayout[] Layouts =
    [
        new(),
        new(),
        new(1, 6),
        new(3, 6),
        new(20, 20),
        new(90, 150),
        new(500, 1000),
        new(1, 1000),
        new(1000, 1000),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_pairs_of_families_match_a_slow_adaptive_integral(int seed)
    {
        var random = new Random(seed);
        var rare = 0;
        for (var trial = 0; trial < 50; trial++)
        {
            var layout = Layouts[random.Next(Layouts.Length)];
            var strength = RandomMembers(random);
            var stress = RandomMembers(random);
            var reliability = new SystemIntegral(
                strength.Family,
                stress.Family,
                layout,
                sharesTransform: false).Reliability(strength, stress, out var failure);
            for (var lane = 0; lane < Vec.Lanes; lane += 3)
            {
                var what = $"trial {trial}, lane {lane}: {strength.Family.Name} against {stress.Family.Name}, {layout}";
                var expected = Slow(strength.Lane(lane), stress.Lane(lane), layout);
                Oracle.Near(1 - expected, reliability[lane], 0, 1e-7, what);
                Oracle.Near(expected, failure[lane], 2e-5, 1e-17, what);
                rare += expected is > 1e-14 and < 1e-5 ? 1 : 0;
            }
        }
        Assert.InRange(rare, 4, 150);
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("unit-gompertz")]
    public void The_closed_form_for_a_common_shape_matches_the_integral(string name)
    {
        var family = FamilyCatalog.Find(name)!;
        LifeDistribution strength = new(family, Shape.FromLog(0.5), 2 - Vec.Indices),
            stress = new(family, 0.5, 0.3);
        foreach (var layout in Layouts)
        {
            new SystemIntegral(family, family, layout, sharesTransform: true).Reliability(
                strength,
                stress,
                out var failure);
            for (var lane = 0; lane < Vec.Lanes; lane++)
            {
                Oracle.Near(Slow(strength.Lane(lane), stress, layout), failure[lane], 1e-7, 1e-17, $"{layout}");
            }
        }
    }

    [Theory]
    [InlineData(0.01, 1e-12)]
    [InlineData(1, 1e-12)]
    [InlineData(100, 1e-12)]
    [InlineData(1000, 0.2)]
    public void A_lognormal_pair_has_its_closed_form_through_the_general_rule(double spreadRatio, double expected)
    {
        var gap = -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, expected) * 0.01 * double.Hypot(1, spreadRatio);
        LifeDistribution strength = new(new Lognormal(), Math.Log(0.01), -gap / 0.01),
            stress = new(new Lognormal(), Math.Log(0.01 * spreadRatio), 0);
        new SystemIntegral(strength.Family, stress.Family, new(), sharesTransform: false).Reliability(
            strength,
            stress,
            out var failure);
        Oracle.Near(expected, failure.First, 1e-6);
    }

    [Fact]
    public void Supports_that_barely_overlap_give_certainty()
    {
        LifeDistribution unit = FamilyCatalog.DistributionOf(PreciseMember.Typical("unit-gompertz")),
            far = FamilyCatalog.DistributionOf(Oracle.Distribution("normal", ("mu", 100), ("sigma", 1)));
        Assert.Equal(
            1,
            new SystemIntegral(far.Family, unit.Family, new(), sharesTransform: false)
                .Reliability(far, unit, out _)
                .First);
        Assert.Equal(
            0,
            new SystemIntegral(unit.Family, far.Family, new(), sharesTransform: false)
                .Reliability(unit, far, out _)
                .First);
    }

    /// <summary>
    /// Eight members of one family, from narrow to heavy-tailed, with medians scattered where all supports meet.
    /// </summary>
    private static LifeDistribution RandomMembers(Random random)
    {
        var family = FamilyCatalog.Bind(
            PreciseMember.Typical(FamilyCatalog.All[random.Next(FamilyCatalog.All.Count)].Name));
        Vec Uniform() => Vec.Load([.. Enumerable.Range(0, Vec.Lanes).Select(_ => random.NextDouble())]);
        var steepness = 4.5 * Uniform() - 1.2;
        var shape = Shape.FromLog(
            family.ShapeParameter is null ? 0
            : family.ShapeIsScale ? -steepness
            : steepness);
        var median = family.Axis.Forward(0.05 + 0.9 * Uniform());
        return new(
            family,
            shape,
            family.Standard.Quantile(-Constants.Ln2, -Constants.Ln2, shape) - family.Transform(median, shape));
    }

    /// <summary>
    /// The failure probability by Gauss-Kronrod over the logit of the stress's probability, cut at the system's own
    /// quantiles.
    /// </summary>
    private static double Slow(LifeDistribution strength, LifeDistribution stress, SystemLayout layout)
    {
        double Integrand(double logit)
        {
            double logCdf = -VecMath.Softplus(-logit).First,
                logSurvival = logCdf - logit;
            var fails = strength.Cdf(stress.Quantile(logCdf, logSurvival), out _).First;
            return SpecialFunctions.BetaRegularized(layout.Components - layout.Required + 1, layout.Required, fails)
                * Math.Exp(logCdf + logSurvival);
        }

        var steps = Enumerable
            .Range(-60, 121)
            .Select(i => stress.TailsAt(strength.Quantile(SpecialFunctions.Logistic(Math.Sinh(i / 15.0)))))
            .Concat([stress.TailsAt(strength.Family.Support.Lower), stress.TailsAt(strength.Family.Support.Upper)])
            .Select(tails => (tails.LogCdf - tails.LogSurvival).First);
        var cuts = steps
            .Where(cut => Math.Abs(cut) < 48)
            .Concat(Enumerable.Range(-24, 49).Select(i => 2.0 * i))
            .Distinct()
            .Order()
            .ToArray();
        return cuts.Zip(cuts.Skip(1), (from, to) =>
                GaussKronrodRule.Integrate(Integrand, from, to, out _, out _, 1e-9, 5, 15))
            .Sum();
    }
}
