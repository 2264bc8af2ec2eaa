using Lifebound.Domain;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Curves;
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
        var positions = Observe(new() { Failures = [5100, 15000, 40000], Suspensions = [new(9500), new(22000)] })
            .Positions;

        double[] ranks = [1, (6 * 2 + 2 * 3) / 8.0, (2 * 3 + 3 * 4 + 3 * 5) / 8.0];
        Assert.Equal(ranks.Select(rank => (rank - 0.3) / 5.4), positions.Select(point => point.Y),
            (a, b) => Math.Abs(a - b) < 1e-12);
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

        Assert.InRange(observed.Positions.Count, 100, KaplanMeier.MostPoints);
        Assert.InRange(observed.Staircase.Count, 200, (2 * KaplanMeier.MostPoints) + 2);
        Assert.Equal(1 - 0.12345, observed.Survival(12_345), 1e-9);
        Assert.Equal([1, 2, 3, 99_998, 99_999, 100_000],
            observed.Positions.Take(3).Concat(observed.Positions.TakeLast(3)).Select(point => point.X));
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("gamma")]
    [InlineData("chen")]
    [InlineData("lognormal")]
    [InlineData("generalized-logistic")]
    public void A_fit_is_a_straight_line_on_its_own_paper(string family)
    {
        var fit = FittedLife.Of(new LifetimeRequest(new(family), Five));

        double Gap(double x) => fit.Paper.Up(fit.Curve().Cdf(x)) - fit.Paper.Across(x);
        Assert.All(Five.Groups[0].Failures, x => Assert.Equal(Gap(50), Gap(x), 1e-7));
        Assert.Equal(50, fit.Paper.ValueAcross(fit.Paper.Across(50)), 1e-7);
    }

    [Theory]
    [InlineData(Side.TwoSided, 0.05)]
    [InlineData(Side.Lower, 0.1)]
    public void The_band_of_an_exponential_life_is_the_chi_squared_interval(Side side, double tail)
    {
        var request = new LifetimeRequest(new("exponential"), Five) { Options = new() { Levels = [0.9], Side = side } };

        var band = FittedLife.Of(request).Limits.Of([Quantity.Reliability(100)], Method.Auto, Run)!;

        var point = Assert.Single(band.Points);
        Assert.Equal(Math.Exp(-ChiSquared.InvCDF(10, 1 - tail) / 6), point.Lower, 1e-7);
        Assert.Equal(Math.Exp(-ChiSquared.InvCDF(10, tail) / 6), point.Upper, 1e-7);
    }

    [Theory]
    [InlineData(Method.Pivotal)]
    [InlineData(Method.Fiducial)]
    [InlineData(Method.BayesHpd)]
    [InlineData(Method.LikelihoodRatio)]
    [InlineData(Method.BootstrapT)]
    [InlineData(Method.CalibratedLikelihood)]
    public void A_band_passes_through_the_limits_of_the_table(Method method)
    {
        var options =
            new IntervalOptions { Quantities = [Quantity.Reliability(40)], Methods = [method], Resamples = 500 };
        var request = new LifetimeRequest(new("weibull"), Five) { Options = options };

        var row = Analysis.Run(request, Run).Intervals[0];
        Quantity[] along = [Quantity.Reliability(20), Quantity.Reliability(40)];
        var point = FittedLife.Of(request).Limits.Of(along, method, Run)!.Points[1];

        Assert.Equal(row.Lower!.Value, point.Lower, 0.01);
        Assert.Equal(row.Upper!.Value, point.Upper, 0.01);
    }

    [Fact]
    public void The_law_of_the_reliability_of_two_exponentials_follows_from_an_f_ratio()
    {
        var request = new StressStrengthRequest(
            new(new("exponential"), Five), new(new("exponential"), Sample.Complete(5, 15, 40)));

        var truth = FittedLife.Of(request)
            .Strength.Limits.ConfidenceCurve(Quantity.SystemReliability(), Method.Pivotal, Run);

        // The odds R/(1 − R) are the ratio of the sample means, 60/20, times an F(6, 10) variable.
        Assert.True(truth[0].Y > 0.99 && truth[^1].Y < 0.01);
        Assert.All(
            truth, point => Assert.Equal(1 - FisherSnedecor.CDF(6, 10, point.X / (1 - point.X) / 3), point.Y, 0.005));
    }

    [Fact]
    public void A_calibrated_confidence_curve_of_two_exponentials_is_close_to_the_exact_one()
    {
        var request = new StressStrengthRequest(
            new(new("exponential"), Five), new(new("exponential"), Sample.Complete(5, 15, 40)));
        var limits = FittedLife.Of(request).Strength.Limits;

        var curve = limits.ConfidenceCurve(Quantity.SystemReliability(), Method.CalibratedLikelihood, Run);

        // A share of 2,000 replays has a standard error of at most 0.011.
        Assert.Equal(33, curve.Count);
        Assert.All(
            curve, point => Assert.Equal(1 - FisherSnedecor.CDF(6, 10, point.X / (1 - point.X) / 3), point.Y, 0.04));
    }

    [Fact]
    public void A_cheaper_method_stands_in_for_one_that_would_take_too_long()
    {
        var limits = FittedLife.Of(new LifetimeRequest(new("weibull"), Five)).Limits;
        Band? Within(double work) => limits.Of([Quantity.Mean()], Method.CalibratedLikelihood, Run, work);

        Assert.True(Within(1e9) is { IsStandIn: false, Points: [{ Method: Method.CalibratedLikelihood }] });
        Assert.True(Within(1e4) is { IsStandIn: true, Points: [{ Method: Method.LikelihoodRatio }] });
        Assert.Null(Within(0));
    }

    [Fact]
    public void A_calibrated_curve_lies_far_closer_to_the_calibrated_limits_than_the_plain_likelihood_ratio_does()
    {
        var sample = new Sample(new SampleGroup { Failures = [12, 31, 47, 80], Suspensions = [new(100, 8)] });
        var limits = FittedLife.Of(new LifetimeRequest(new("weibull"), sample)).Limits;
        Quantity[] points = [.. Enumerable.Range(1, 10).Select(i => Quantity.Quantile(0.04 * i))];

        var each = limits.Of(points, Method.CalibratedLikelihood, Run)!.Points;
        double Distance(Band band) =>
            band.Points.Zip(
                each, (a, b) => Math.Abs(Math.Log(a.Lower / b.Lower)) + Math.Abs(Math.Log(a.Upper / b.Upper))).Sum();

        var plain = Distance(limits.Along(points, Method.LikelihoodRatio, Run)!);
        Assert.InRange(Distance(limits.Along(points, Method.CalibratedLikelihood, Run)!), 0, 0.25 * plain);
    }

    [Fact]
    public void Late_entry_gives_the_estimate_of_survfit()
    {
        double[] times = [3, 7, 12, 15, 17, 20], entries = [0, 0, 2, 0, 7, 0];
        var estimate = Observe(new()
        {
            Records =
            [
                .. times.Zip(entries, (time, entry) => new UnitRecord { Time = time, Failed = true, Entry = entry }),
                new() { Time = 9, Failed = false, Count = 5 },
                new() { Time = 19, Failed = false, Count = 4, Entry = 4 },
                new() { Time = 12, Failed = false, Count = 2, Entry = 10 },
            ],
        });

        double[] survfit = [0.9, 0.8307692308, 0.7476923077, 0.6408791209, 0.5340659341, 0];
        Assert.Equal(survfit, times.Select(estimate.Survival), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_regression_has_the_curve_and_the_residuals_of_survreg()
    {
        static Dictionary<string, Condition> At(double volts) => new() { ["volts"] = volts };
        var sample = new Sample(
        [
            new SampleGroup { At = At(20), Failures = [790, 1390, 2090], Suspensions = [new(2500)] },
            new SampleGroup { At = At(30), Failures = [310, 520, 700, 940] },
            new SampleGroup { At = At(40), Failures = [120, 210, 350, 400] },
        ]);

        var fit = FittedLife.Of(new LifetimeRequest(new("weibull") { Terms = [new("volts", Relation.Power)] }, sample));

        Assert.Equal(6205.5136, fit.Curve(new() { At = At(10) }).Quantile(0.1), 0.01);
        Assert.Equal([20, 30, 40], fit.Cells.Select(cell => cell.At["volts"].Number!.Value));
        var cancellation = TestContext.Current.CancellationToken;
        Assert.Equal(
            [0.08504066, 0.37392852, 1.44502841, 2.05751470],
            fit.Residuals(fit.Cells[2], cancellation).Estimate(1, cancellation).Positions.Select(point => point.X),
            (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Contains("volts", Assert.Throws<RefusedException>(() => fit.Curve()).Faults[0].Detail);
    }

    [Fact]
    public void Each_mode_has_the_curve_of_survreg_with_the_others_suspended()
    {
        static IEnumerable<UnitRecord> Failed(string mode, params double[] times) =>
            times.Select(time => new UnitRecord { Time = time, Failed = true, Mode = mode });
        UnitRecord[] running =
            [new() { Time = 9, Failed = false, Count = 5 }, new() { Time = 19, Failed = false, Count = 4 }];
        var units =
            new SampleGroup { Records = [.. Failed("seal", 3, 7, 12), .. Failed("wear", 15, 17, 20), .. running] };
        var modes = new Dictionary<string, Model> { ["seal"] = new("weibull"), ["wear"] = new("lognormal") };

        var fit = FittedLife.Of(new LifetimeRequest(new("weibull") { Modes = modes }, new(units)));

        Assert.Equal(0.7780792, fit.Curve(new() { Mode = "seal" }).Survival(16), 1e-6);
        Assert.Equal(0.9017729, fit.Curve(new() { Without = ["seal"] }).Survival(16), 1e-6);
        Assert.Equal(0.7780792 * 0.9017729, fit.Curve().Survival(16), 1e-6);
        Assert.Equal(
            6.0 / 7, fit.ObservedMode("wear").Estimate(1, TestContext.Current.CancellationToken).Survival(16), 1e-12);
    }

    [Fact]
    public void Exponential_components_give_the_known_laws_in_series_and_in_parallel()
    {
        var component = LifeCurve.Of(new Distribution("exponential", new Dictionary<string, double> { ["rate"] = 2 }));
        var series = component.InSystem(new SystemLayout(3, 3));
        var parallel = component.InSystem(new SystemLayout(1, 3));

        Assert.Equal(6 * Math.Exp(-3), series.Density(0.5), 1e-10);
        Assert.Equal(Math.Log(2) / 6, series.Quantile(0.5), 1e-7);
        Assert.Equal(6 * Math.Exp(-1) * Math.Pow(1 - Math.Exp(-1), 2), parallel.Density(0.5), 1e-10);
        Assert.Equal(-Math.Log(1 - Math.Cbrt(0.9)) / 2, parallel.Quantile(0.9), 1e-7);
    }

    private static KaplanMeier Observe(SampleGroup test) =>
        ObservedLife.Of(new Sample(test)).Estimate(1, TestContext.Current.CancellationToken);
}
