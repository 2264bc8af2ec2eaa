using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Models;

/// <summary>Thresholds, limited populations, mixtures and rank regression.</summary>
public class ExtensionTests
{
    private static readonly Distribution Weibull = Oracle.Distribution("weibull", ("shape", 2), ("scale", 100));

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.1)]
    [InlineData(3)]
    public void A_threshold_and_its_limits_never_pass_the_first_failure(double shape)
    {
        var truth = Oracle.Distribution("weibull", ("shape", shape), ("scale", 100), ("threshold", 200)) with
        {
            Extension = Extension.Threshold,
        };
        for (var seed = 0; seed < 6; seed++)
        {
            var sample = Analysis.Simulate(truth, new(new CompletePlan(15)), seed);
            var options = Ask(Method.LikelihoodRatio, Quantity.Parameter("threshold")) with
            {
                Methods = [Method.LikelihoodRatio, Method.CalibratedLikelihood, Method.WaldTransformed],
                Resamples = 100,
            };

            var result = Run(Extended(Extension.Threshold), sample, options);

            var first = sample.Groups[0].Failures.Min();
            Assert.All(result.Intervals, row =>
                Assert.True(
                    row.Estimate < first
                        && !(row.Lower < 0 || row.Upper > first)
                        && (row.Method == Method.WaldTransformed || row.Upper >= row.Estimate),
                    $"{seed}: {row}"));
            Assert.Contains(result.Warnings, warning => warning.Code == "approximate-level");
            Assert.Equal(
                result.Fit.Estimator == Estimator.MaximumSpacing,
                result.Warnings.Any(warning => warning.Code == "spacing-fit"));
        }
    }

    [Theory]
    [InlineData(Method.LikelihoodRatio)]
    [InlineData(Method.CalibratedLikelihood)]
    public void Long_before_a_sure_threshold_the_reliability_is_one(Method method)
    {
        var truth = Oracle.Distribution("weibull", ("shape", 1.6), ("scale", 50), ("threshold", 100));
        var sample = Analysis.Simulate(truth with { Extension = Extension.Threshold }, new(new CompletePlan(60)));
        var options = Ask(method, Quantity.Reliability(30), Quantity.Hazard(30)) with { Resamples = 100 };

        var rows = Rows(Extended(Extension.Threshold), sample, options);

        Assert.Equal((1, 1), (rows[0].Lower, rows[0].Upper));
        Assert.InRange(rows[1].Upper!.Value, 0, 1e-6);
    }

    [Fact]
    public void A_threshold_that_is_estimated_at_zero_keeps_a_real_upper_limit()
    {
        var options = Ask(Method.Auto, Quantity.Parameter("threshold")) with { Resamples = 200 };
        var row = Rows(Extended(Extension.Threshold), Sample.Complete(1, 20, 30, 33, 35, 36, 38, 39, 40), options)[0];
        Assert.InRange(row.Upper!.Value, 0.9, 1);
    }

    [Fact]
    public void A_threshold_that_is_fixed_after_a_failure_is_refused()
    {
        var model = Fixing("weibull", "threshold", 20) with { Extension = Extension.Threshold };
        Assert.Equal(
            "/fixed/threshold",
            Assert.Single(Analysis.Check(new LifetimeRequest(model, Sample.Complete(Bearings)))).Path);
    }

    [Fact]
    public void Where_every_unit_failed_the_fraction_has_about_the_bound_of_a_success_run()
    {
        var sample = Analysis.Simulate(Weibull, new(new CompletePlan(25)));
        var options = Ask(Method.Auto, Quantity.Parameter("fraction"), Quantity.Mean()) with { Resamples = 800 };

        var rows = Rows(Extended(Extension.LimitedPopulation), sample, options);

        Oracle.Near(Math.Pow(0.025, 1.0 / 25), rows[0].Lower!.Value, 0, 0.03);
        Assert.NotNull(rows[1].Reason);
    }

    [Fact]
    public void A_mixture_never_puts_a_component_on_a_single_point()
    {
        for (var seed = 0; seed < 8; seed++)
        {
            double[] times =
            [
                .. Analysis.Simulate(Weibull, new(new CompletePlan(14)), seed).Groups[0].Failures,
                400,
                400,
            ];
            var fit = Run(
                Extended(Extension.Mixture),
                Sample.Complete(times),
                Ask(Method.Wald, Quantity.Quantile(0.5))).Fit.Parameters;
            Assert.True(fit["first.shape"] < 400 && !(fit["second.shape"] > 400), $"{seed}: {string.Join(' ', fit)}");
        }
    }

    [Theory]
    [InlineData(Extension.Threshold, "threshold", 0)]
    [InlineData(Extension.LimitedPopulation, "fraction", 1)]
    public void A_fit_at_the_edge_is_the_plain_family(Extension extension, string name, double edge)
    {
        var sample = Sample.Complete(20, 55, 71, 80, 86, 91, 95, 99, 103, 108);
        var options = Ask(Method.LikelihoodRatio, Quantity.Quantile(0.1));

        var result = Run(Extended(extension), sample, options);
        var plain = Run(new("weibull"), sample, options);

        Assert.Equal(edge, result.Fit.Parameters[name]);
        Oracle.Near(plain.Intervals[0].Estimate!.Value, result.Intervals[0].Estimate!.Value, 1e-6);
        Assert.Equal(1, result.ExtensionTest!.PValue);
        Assert.Contains(result.Warnings, warning => warning.Code == "fit-at-edge");
    }

    [Fact]
    public void A_limited_population_has_no_mean_and_no_quantile_beyond_its_fraction()
    {
        var options = Ask(
            Method.LikelihoodRatio,
            Quantity.Mean(),
            Quantity.Quantile(0.5),
            Quantity.Parameter("fraction"));

        var result = Run(Extended(Extension.LimitedPopulation), Censored(Bearings, new TypeIPlan(100, 1000)), options);

        Assert.All(result.Intervals.Take(2), row =>
            Assert.True(row is { Estimate: null, Lower: null, Upper: null, Reason: not null }));
        Assert.True(result.ExtensionTest!.PValue < 0.01);

        // The failures are long over, so the fraction has the likelihood-ratio limits of 10 successes in 100 trials.
        static double Drop(double p) => (10 * Math.Log(0.1 / p)) + (90 * Math.Log(0.9 / (1 - p)));
        Oracle.Near(1.9207294, Drop(result.Intervals[2].Lower!.Value), 1e-4);
        Oracle.Near(1.9207294, Drop(result.Intervals[2].Upper!.Value), 1e-4);
    }

    [Theory]
    [InlineData(Extension.Threshold)]
    [InlineData(Extension.LimitedPopulation)]
    public void The_test_of_an_extension_keeps_its_size(Extension extension)
    {
        var rejected = Enumerable
            .Range(0, 150)
            .Count(seed =>
                Run(
                    Extended(extension),
                    Analysis.Simulate(Weibull, new(new TypeIPlan(16, 130)), seed),
                    Ask(Method.Wald, Quantity.Quantile(0.1)) with
                    {
                        Seed = ~seed,
                    }).ExtensionTest!.PValue <= 0.2);

        // Three standard errors are 15 samples.
        Assert.InRange(rejected, 15, 45);
    }

    [Fact]
    public void A_rank_regression_is_the_least_squares_line_through_Benards_ranks()
    {
        var options = Ask(Method.Auto, Quantity.Quantile(0.1)) with { Estimator = Estimator.RankRegression };
        double[] scores = [.. Bearings.Select((_, i) => Math.Log(-Math.Log(1 - ((i + 0.7) / 10.4))))];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(scores, [.. Bearings.Select(time => Math.Log(time))]);

        var result = Run(new("weibull"), Sample.Complete(Bearings), options);

        Oracle.Near(1 / slope, result.Fit.Parameters["shape"]!.Value, 1e-10);
        Oracle.Near(Math.Exp(intercept), result.Fit.Parameters["scale"]!.Value, 1e-10);
        Assert.Equal(Method.BootstrapT, result.Intervals[0].Method);
        Assert.Equal(
            "/estimator",
            Analysis
                .Check(new LifetimeRequest(new("weibull"), Typical("weibull", "intervals", 1)) { Options = options })[0]
                .Path);
    }

    [Fact]
    public void The_limits_of_a_rank_regression_hold_both_tails_with_five_failures()
    {
        var options = Ask(Method.Auto, Quantity.Quantile(0.1)) with
        {
            Estimator = Estimator.RankRegression,
            Levels = [0.8],
            Resamples = 199,
        };
        var study = new LifetimeStudyRequest(new(Weibull, new(new TypeIIPlan(10, 5))))
        {
            Options = options,
            Replications = 1000,
        };

        var row = Analysis.Run(study).Rows[0];

        Oracle.Near(0.1, row.MissedBelow!.Value, 0, 4 * Math.Sqrt(0.09 / 1000));
        Oracle.Near(0.1, row.MissedAbove!.Value, 0, 4 * Math.Sqrt(0.09 / 1000));
    }

    private static Model Extended(Extension extension) => new("weibull") { Extension = extension };
}
