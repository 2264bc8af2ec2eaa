using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Data;
using MathNet.Numerics.Distributions;

namespace Lifebound.Inference.Tests.Curves;

public sealed class CurveTests
{
    private static readonly Sample Five = Sample.Complete(12, 31, 47, 80, 130);
    private static readonly RunOptions Run = new() { Threads = 1 };

    [Fact]
    public void A_complete_sample_is_plotted_close_to_the_medians_of_its_order_statistics()
    {
        var positions = Observe(Five.Groups[0]).Positions;

        Assert.Equal(Five.Groups[0].Failures, positions.Select(point => point.X));
        Assert.All(positions, (point, i) => Assert.Equal(Beta.InvCDF(i + 1, 5 - i, 0.5), point.Y, 0.002));
    }

    [Fact]
    public void A_rank_after_suspensions_is_the_mean_over_every_order_in_which_the_units_could_have_failed()
    {
        // In the pattern F S F S F, eight orders are possible. The second failure is second in six and third in two;
        // the last is third in two, fourth in three and fifth in three.
        var positions = Observe(new() { Failures = [5100, 15000, 40000], Suspensions = [new(9500), new(22000)] }).Positions;

        double[] ranks = [1, (6 * 2 + 2 * 3) / 8.0, (2 * 3 + 3 * 4 + 3 * 5) / 8.0];
        Assert.Equal(ranks.Select(rank => (rank - 0.3) / 5.4), positions.Select(point => point.Y), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Inspections_are_plotted_at_the_share_found_failed_so_far()
    {
        var observed = Observe(new() { Intervals = [new(null, 10, 2), new(10, 20, 5)], Suspensions = [new(20, 13)] });

        Assert.Equal([(10, 0.1), (20, 0.35)], observed.Positions.Select(point => (point.X, Math.Round(point.Y, 6))));
        Assert.Equal(0.65, Assert.Single(observed.Suspensions).Y, 1e-6);
    }

    [Fact]
    public void A_huge_sample_is_thinned_but_keeps_its_tails()
    {
        var observed = Observe(new() { Failures = [.. Enumerable.Range(1, 100_000).Select(i => (double)i)] });

        Assert.InRange(observed.Positions.Count, 100, PlottingPositions.MostPoints);
        Assert.InRange(observed.Steps.Count, 100, PlottingPositions.MostPoints);
        Assert.Equal([1, 2, 3, 99_998, 99_999, 100_000], observed.Positions.Take(3).Concat(observed.Positions.TakeLast(3)).Select(point => point.X));
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("gamma")]
    [InlineData("chen")]
    [InlineData("lognormal")]
    [InlineData("generalized-logistic")]
    public void A_fit_is_a_straight_line_on_its_own_paper(string family)
    {
        var curve = LifeCurve.Fit([new(family)], [LifeData.From(Five)])[0];

        double Gap(double x) => curve.Up(curve.Cdf(x)) - curve.Across(x);
        Assert.All(Five.Groups[0].Failures, x => Assert.Equal(Gap(50), Gap(x), 1e-7));
        Assert.Equal(50, curve.ValueAcross(curve.Across(50)), 1e-7);
    }

    [Theory]
    [InlineData(Side.TwoSided, 0.05)]
    [InlineData(Side.Lower, 0.1)]
    public void The_band_of_an_exponential_life_is_the_chi_squared_interval(Side side, double tail)
    {
        var request = new LifetimeRequest(new("exponential"), Five) { Options = new() { Levels = [0.9], Side = side } };

        var band = PlotLimits.BandOf(request, Method.Pivotal, [10, 100], time => Quantity.Reliability(time), Run);

        Assert.Equal(2, band.Points.Count);
        Assert.All(band.Points, point =>
        {
            Assert.Equal(Math.Exp(-point.X * ChiSquared.InvCDF(10, 1 - tail) / 600), point.Lower, 1e-7);
            Assert.Equal(Math.Exp(-point.X * ChiSquared.InvCDF(10, tail) / 600), point.Upper, 1e-7);
        });
    }

    [Theory]
    [InlineData(Method.Pivotal)]
    [InlineData(Method.Fiducial)]
    [InlineData(Method.BayesHpd)]
    [InlineData(Method.LikelihoodRatio)]
    [InlineData(Method.BootstrapT)]
    public void A_band_passes_through_the_limits_of_the_table(Method method)
    {
        var options = new IntervalOptions { Quantities = [Quantity.Reliability(40)], Methods = [method], Resamples = 500 };
        var request = new LifetimeRequest(new("weibull"), Five) { Options = options };

        var row = Analysis.Run(request, Run).Intervals[0];
        var point = PlotLimits.BandOf(request, method, [20, 40], time => Quantity.Reliability(time), Run).Points[1];

        Assert.Equal(row.Lower!.Value, point.Lower, 0.01);
        Assert.Equal(row.Upper!.Value, point.Upper, 0.01);
    }

    [Fact]
    public void The_law_of_the_reliability_of_two_exponentials_follows_from_an_f_ratio()
    {
        var request = new StressStrengthRequest(new(new("exponential"), Five), new(new("exponential"), Sample.Complete(5, 15, 40)));

        var law = PlotLimits.LawOf(request, Method.Pivotal, Quantity.SystemReliability(), Run);

        // The odds R/(1 − R) are the ratio of the sample means, 60/20, times an F(6, 10) variable.
        Assert.True(law[0].Y > 0.99 && law[^1].Y < 0.01);
        Assert.All(law, point => Assert.Equal(1 - FisherSnedecor.CDF(6, 10, point.X / (1 - point.X) / 3), point.Y, 0.005));
    }

    [Fact]
    public void Only_a_sample_with_many_failures_gets_the_cheap_band()
    {
        var few = new Sample(new SampleGroup { Failures = [1, 2, 3], Suspensions = [new(4, 1_000_000)] });
        var many = Sample.Complete([.. Enumerable.Range(1, PlotLimits.ManyFailures + 1).Select(i => (double)i)]);

        Assert.Equal(Method.Fiducial, PlotLimits.Affordable(new LifetimeRequest(new("weibull"), few), Method.Fiducial));
        Assert.Equal(Method.WaldTransformed, PlotLimits.Affordable(new LifetimeRequest(new("weibull"), many), Method.Fiducial));
    }

    [Fact]
    public void Exponential_components_give_the_known_laws_in_series_and_in_parallel()
    {
        var component = LifeCurve.Of(new Distribution("exponential", new Dictionary<string, double> { ["rate"] = 2 }));
        SystemCurve series = new(component, new SystemLayout(3, 3)), parallel = new(component, new SystemLayout(1, 3));

        Assert.Equal(6 * Math.Exp(-3), series.Density(0.5), 1e-10);
        Assert.Equal(Math.Log(2) / 6, series.Quantile(0.5), 1e-7);
        Assert.Equal(6 * Math.Exp(-1) * Math.Pow(1 - Math.Exp(-1), 2), parallel.Density(0.5), 1e-10);
        Assert.Equal(-Math.Log(1 - Math.Cbrt(0.9)) / 2, parallel.Quantile(0.9), 1e-7);
    }

    private static ObservedLife Observe(SampleGroup test) => new(LifeData.From(new Sample(test)), TestContext.Current.CancellationToken);
}
