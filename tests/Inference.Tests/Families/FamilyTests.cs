using Lifebound.Domain.Censoring;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Families;

/// <summary>
/// The one harness for every family. A new family adds its formula and a member to Oracles/precise.py.
/// </summary>
public class FamilyTests
{
    public static TheoryData<string, int> Members =>
        [.. PreciseMember.All.Select((member, index) => (member.Model.Family, index))];

    [Fact]
    public void Every_family_is_in_the_harness() =>
        Assert.Empty(
            FamilyCatalog.All.Select(family => family.Name)
                .Except(PreciseMember.All.Select(member => member.Model.Family)));

    [Theory]
    [MemberData(nameof(Members))]
    public void Both_tails_and_the_density_match_mpmath(string family, int index)
    {
        var member = DistributionAt(index);
        foreach (var point in PreciseMember.All[index].Points)
        {
            var (x, what) = (point[0], $"{family} at {point[0]}");
            var tails = member.TailsAt(x);
            Oracle.Near(point[1], tails.LogCdf.First, 1e-9, 0, what);
            Oracle.Near(point[2], tails.LogSurvival.First, 1e-9, 0, what);
            Oracle.Near(point[2], member.LogSurvival(x).First, 1e-9, 0, what);
            Oracle.Near(Math.Exp(point[1]), member.Cdf(x, out var survival).First, 1e-9, 0, what);
            Oracle.Near(Math.Exp(point[2]), survival.First, 1e-9, 0, what);
            Oracle.Near(point[3], member.LogDensity(x).First, 0, 1e-9, what);
            Oracle.Near(point[3] - point[2], tails.LogHazard.First, 0, 1e-9, what);
            Oracle.Near(point[3] - point[1], tails.LogReversedHazard.First, 0, 1e-9, what);
        }
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void Quantiles_return_to_their_points(string family, int index)
    {
        foreach (var point in PreciseMember.All[index].Points)
        {
            Oracle.Near(point[0], DistributionAt(index).Quantile(point[1], point[2]).First, 1e-9, 0, family);
            Oracle.Near(point[0], DistributionAt(index).AtCumulativeHazard(-point[2]).First, 1e-9, 0, family);
        }
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void The_ends_of_the_support_hold_no_probability(string family, int index)
    {
        var member = DistributionAt(index);
        var (lower, upper) = member.Family.Support;
        foreach (
            var (x, expected) in new[]
            {
                (double.NegativeInfinity, 0),
                (lower - 1, 0),
                (lower, 0),
                (upper, 1),
                (upper + 1, 1),
            })
        {
            Oracle.Near(expected, member.Cdf(x, out var survival).First, 0, 0, $"{family} at {x}");
            Assert.Equal(1 - expected, survival.First);
            Assert.Equal(Math.Log(expected), member.TailsAt(x).LogCdf.First);
            Assert.Equal(Math.Log(1 - expected), member.LogSurvival(x).First);
            Assert.Equal(double.NegativeInfinity, member.LogDensity(x).First);
        }
        Assert.Equal(lower, member.Quantile(0).First);
        Assert.Equal(upper, member.Quantile(1).First);
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void The_slope_in_the_shape_matches_a_difference(string name, int index)
    {
        var family = DistributionAt(index).Family;
        var shape = DistributionAt(index).Shape;
        foreach (var point in PreciseMember.All[index].Points.Where(_ => family.ShapeParameter is not null))
        {
            var y = family.Axis.Forward(point[0]);
            var change =
                family.Transform(y, Shape.FromLog(shape.Log + 1e-5))
                - family.Transform(y, Shape.FromLog(shape.Log - 1e-5));
            Oracle.Near(
                change.First / 2e-5,
                family.ShapeSlope(y, shape, family.Transform(y, shape)).First,
                1e-7,
                1e-8,
                $"{name} at {point[0]}");
        }
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void The_mean_matches_quadrature(string family, int index) =>
        Oracle.Near(
            PreciseMember.All[index].Mean ?? double.PositiveInfinity,
            DistributionAt(index).Mean().First,
            1e-7,
            0,
            family);

    [Theory]
    [MemberData(nameof(Members))]
    public void The_sampler_follows_the_distribution_function(string family, int index)
    {
        var member = DistributionAt(index);
        var random = new RandomStream(index);
        var data = new LifeData();
        TestDesign.Of(new Design(new CompletePlan(5), Groups: 2000)).At(member).Run(ref random, data);
        Oracle.Uniform(data.Failures.Select(x => member.Cdf(x, out _).First), family);
    }

    private static LifeDistribution DistributionAt(int index) =>
        FamilyCatalog.DistributionOf(PreciseMember.All[index].Model);
}
