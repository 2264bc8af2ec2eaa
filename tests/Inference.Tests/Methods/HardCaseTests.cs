using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>Limits that are infinite, within rounding of 1, or at odds with the fit.</summary>
public class HardCaseTests
{
    [Theory]
    [InlineData("inverse-weibull", 3.0, false)]
    [InlineData("inverse-weibull", 1.0, true)]
    [InlineData("log-logistic", 4.0, false)]
    [InlineData("log-logistic", 1.5, true)]
    public void A_likelihood_ratio_mean_is_unbounded_when_the_region_holds_a_distribution_with_no_mean(
        string family,
        double spread,
        bool fitHasAMean)
    {
        var sample = Sample.Complete([.. new[] { -0.9, -0.4, 0, 0.3, 1.2 }.Select(y => 10 * Math.Exp(spread * y))]);
        var spreadName = family == "log-logistic" ? "sigma" : "shape";
        var rows = Rows(
            new(family),
            sample,
            Ask(Method.LikelihoodRatio, Quantity.Mean(), Quantity.Parameter(spreadName)));

        // The mean is infinite for a sigma of 1 or more, or a shape of 1 or less.
        Assert.True(family == "log-logistic" ? rows[1].Upper > 1 : rows[1].Lower < 1, $"{rows[1]}");
        Assert.Equal(fitHasAMean, rows[0].Estimate is not null);
        Assert.Null(rows[0].Upper);
    }

    [Fact]
    public void A_likelihood_ratio_mean_has_its_lower_limit_although_its_estimate_is_infinite()
    {
        double[] x = [1.5, 3, 7, 22, 140];
        var result = Analysis.Run(
            new LifetimeRequest(new("inverse-weibull"), Sample.Complete(x))
            {
                Options = Ask(Method.LikelihoodRatio, Quantity.Mean()),
            });
        var profile = Enumerable
            .Range(1, 4000)
            .Select(i => 1 + i / 2000.0)
            .Max(k =>
            {
                var scale = result.Intervals[0].Lower!.Value / SpecialFunctions.Gamma(1 - 1 / k);
                return x.Sum(at => Math.Log(k / at) + k * Math.Log(scale / at) - Math.Pow(scale / at, k));
            });
        Assert.Null(result.Intervals[0].Estimate);
        Oracle.Near(1.9207294, result.Fit.LogLikelihood!.Value - profile, 0, 1e-3);
    }

    [Fact]
    public void A_rate_that_is_infinite_at_the_limit_has_no_likelihood_ratio_upper_limit() =>
        Assert.Null(
            Rows(
                new("unit-gompertz"),
                Sample.Complete(0.2, 0.45, 0.6, 0.7, 0.82, 0.9),
                Ask(Method.LikelihoodRatio, Quantity.Parameter("alpha")))[0].Upper);

    [Fact]
    public void A_reliability_that_rounds_to_one_keeps_its_logit_limit()
    {
        double[] x = [94, 99, 101, 106];
        var row = Rows(new("normal"), Sample.Complete(x), Ask(Method.WaldTransformed, Quantity.Reliability(60)))[0];
        double z = 40 / Math.Sqrt(18.5),
            fails = SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;
        var error = Math.Sqrt((1 + z * z / 2) / 4) * Math.Exp(-z * z / 2) / Constants.Sqrt2Pi / fails;
        Assert.Equal(1, row.Estimate);
        Oracle.Near(-Math.Log(fails) - 1.959964 * error, SpecialFunctions.Logit(row.Lower!.Value), 2e-3);
    }

    [Theory]
    [InlineData(Method.WaldTransformed)]
    [InlineData(Method.BootstrapT)]
    [InlineData(Method.Fiducial)]
    public void A_reliability_and_its_failure_probability_have_matching_limits(Method method)
    {
        var request = new StressStrengthRequest(
            new(new("normal"), Sample.Complete(94, 99, 101, 106)),
            new(new("normal"), Sample.Complete(48, 50, 53)))
        {
            Options = Ask(method, Quantity.SystemReliability(), Quantity.FailureProbability()),
        };
        var rows = Analysis.Run(request).Intervals;
        Oracle.Near(1 - rows[1].Upper!.Value, rows[0].Lower!.Value, 0, 1e-9);
    }

    [Fact]
    public void A_long_quiet_end_is_kept_by_auto_and_flagged_under_the_pivot()
    {
        double[] early = [.. Enumerable.Range(1, 20).Select(i => (double)i)];
        var sample = Censored(early, new TypeIPlan(520, 1000));
        var mean = Rows(new("exponential"), sample, Ask(Method.Auto, Quantity.Mean()))[0];
        var conservative = Rows(new("exponential"), sample, Ask(Method.Pivotal, Quantity.Mean()))[0];
        Oracle.Near(conservative.Lower!.Value, mean.Lower!.Value, 0.1);
        Oracle.Near(conservative.Upper!.Value, mean.Upper!.Value, 0.1);

        var pivotal = Analysis.Run(
            new LifetimeRequest(new("weibull"), sample) { Options = Ask(Method.Pivotal, Quantity.Reliability(1000)) });
        Assert.Contains(pivotal.Warnings, warning => warning.Code == "estimate-outside-limits");
    }

    [Theory]
    [InlineData("weibull", true)]
    [InlineData("inverse-weibull", false)]
    public void Remaining_life_with_a_known_shape_is_exact_in_a_direct_family_only(string family, bool isExact) =>
        Assert.Equal(
            isExact,
            Rows(
                Fixing(family, "shape", 2),
                Sample.Complete(Bearings),
                Ask(Method.Pivotal, Quantity.RemainingLife(30)))[0].Exact);

    [Fact]
    public void A_quantile_has_a_mean_once_its_scale_is_held_in()
    {
        var priors = new Dictionary<string, Prior> { ["scale"] = new GammaPrior(5, 0.1) };
        double? MeanOf(Model model) =>
            Rows(model, Sample.Complete(Bearings), Ask(Method.Bayes, Quantity.Quantile(0.1)))[0].Mean;
        Assert.Null(MeanOf(new("weibull")));
        Assert.InRange(MeanOf(new Model("weibull") { Priors = priors }) ?? 0, 20, 32);
        Assert.InRange(MeanOf(Fixing("weibull", "scale", 45)) ?? 0, 20, 32);
    }

    [Fact]
    public void With_no_failures_a_reversed_family_has_a_hazard_of_zero()
    {
        var sample = new Sample(new SampleGroup { Suspensions = [new(100, 10)] });
        var row = Rows(
            Fixing("inverse-weibull", "shape", 2),
            sample,
            Ask(Method.Auto, Quantity.Hazard(80) with { Exceeds = 1e-4 }))[0];
        Assert.Equal((0, 0, 1), (row.Estimate, row.Lower, row.PValue));
    }

    [Fact]
    public void A_hazard_beyond_the_reach_of_a_baseline_is_refused()
    {
        var model = Fixing("unit-gamma-gompertz", "mu", 3) with
        {
            Baseline = Oracle.Distribution("weibull", ("shape", 1.5), ("scale", 2)),
        };
        var request = new LifetimeRequest(model, Sample.Complete(0.5, 1.1, 1.3, 2.4, 0.8))
        {
            Options = Ask(Method.Auto, Quantity.Hazard(3), Quantity.Hazard(300)),
        };
        Assert.Equal("/quantities/1", Assert.Single(Analysis.Check(request)).Path);
    }
}
