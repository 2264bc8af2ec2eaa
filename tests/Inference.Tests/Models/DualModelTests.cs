using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Intervals;
using Lifebound.Inference.Likelihoods;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Studies;
using Lifebound.Inference.Tests.Oracles;
using Lifebound.Inference.Trials;
using MathNet.Numerics.Distributions;

namespace Lifebound.Inference.Tests.Models;

/// <summary>A model that is no life gets every general method, each of which has a closed form here.</summary>
public class DualModelTests
{
    private const double Score = 1.6448536269514722;

    [Fact]
    public void Wald_limits_are_those_of_the_textbook()
    {
        var rows = Rows(40, 6, Method.Wald, Method.WaldTransformed);

        Oracle.Near(0.15, rows[0].Estimate!.Value, 1e-6);
        Oracle.Near(0.15 + (Score * Math.Sqrt(0.15 * 0.85 / 40)), rows[0].Upper!.Value, 1e-6);
        var logitError = Math.Sqrt((1.0 / 6) + (1.0 / 34));
        Oracle.Near(1 / (1 + (34.0 / 6 * Math.Exp(Score * logitError))), rows[1].Lower!.Value, 1e-6);
    }

    [Theory]
    [InlineData(40, 6)]
    [InlineData(12, 11)]
    [InlineData(1e9, 3)]
    public void Likelihood_ratio_limits_lose_half_the_square_of_the_score(double trials, double failures)
    {
        double LogLikelihood(double p) =>
            (failures * Math.Log(p)) + ((trials - failures) * MathNet.Numerics.SpecialFunctions.Log1p(-p));

        var row = Rows(trials, failures, Method.LikelihoodRatio)[0];

        Assert.All(new[] { row.Lower!.Value, row.Upper!.Value }, limit =>
            Oracle.Near(Score * Score / 2, LogLikelihood(failures / trials) - LogLikelihood(limit), 1e-5));
    }

    [Theory]
    [InlineData(29, 0)]
    [InlineData(1e7, 0)]
    [InlineData(10, 10)]
    [InlineData(40, 1)]
    [InlineData(40, 6)]
    [InlineData(12, 11)]
    [InlineData(1e6, 3)]
    public void The_default_limits_are_Clopper_and_Pearsons(double trials, double failures)
    {
        var row = Rows(trials, failures, Method.Auto)[0];

        // The chance of so few failures at the upper limit, and of so many at the lower.
        double AtMost(double count, double p) =>
            count < 0 ? 0 : count == trials ? 1 : Binomial.CDF(p, (int)trials, count);
        var error = 4 * Math.Sqrt(0.05 * 0.95 / 20_000);
        Assert.Equal(Method.CalibratedLikelihood, row.Method);
        Oracle.Near(failures / trials, row.Estimate!.Value, 1e-5);
        Oracle.Near(failures == trials ? 1 : 0.05, AtMost(failures, row.Upper!.Value), 0, error);
        Oracle.Near(failures == 0 ? 1 : 0.05, 1 - AtMost(failures - 1, row.Lower!.Value), 0, error);
    }

    [Fact]
    public void The_percentile_bootstrap_gives_the_binomial_quantiles()
    {
        var rows = Rows(40, 6, Method.BootstrapPercentile, Method.BootstrapBasic, Method.BootstrapT);

        // Of 40 trials at 0.15, at most 2 fail with chance 0.049, at most 9 with 0.933 and at most 10 with 0.970.
        Assert.InRange(40 * rows[0].Lower!.Value, 1.99, 3.01);
        Oracle.Near(10.0 / 40, rows[0].Upper!.Value, 1e-3);
        Oracle.Near(0.3 - (10.0 / 40), rows[1].Lower!.Value, 1e-3);
        Assert.InRange(rows[2].Upper!.Value, rows[0].Upper!.Value, 0.5);
    }

    [Fact]
    public void Verify_finds_the_coverage_that_the_binomial_sum_gives()
    {
        var model = Fitted(40, 6, Method.Wald, Method.CalibratedLikelihood);
        bool WaldHolds(int k) => Math.Abs((k / 40.0) - 0.15) <= Score * Math.Sqrt(k / 40.0 * (1 - (k / 40.0)) / 40);
        var wald = Enumerable.Range(1, 39).Where(WaldHolds).Sum(k => Binomial.PMF(0.15, 40, k))
            / (1 - Binomial.PMF(0.15, 40, 0));

        Assert.Null(MethodRefusals.OfVerify(model));
        var rows = IntervalRun.Split(model, new(4000), table => table.Compute()).Run(null);

        Oracle.Near(wald, rows[0].SimulatedCoverage!.Value, 0, 4 * rows[0].SimulatedCoverageError!.Value);
        Assert.InRange(rows[1].SimulatedCoverage!.Value, 0.9, 0.97);
    }

    [Theory]
    [InlineData(0.02, Placement.Below)]
    [InlineData(0.2, Placement.Within)]
    [InlineData(0.4, Placement.Above)]
    public void The_audit_places_a_truth(double truth, Placement expected)
    {
        var values = new Dictionary<string, double> { [PassFail.ChanceOfFailure] = truth };

        Assert.Equal(expected, Scoring.Of(Fitted(40, 6, Method.Auto), values, new())[0].Placement);
    }

    [Theory]
    [InlineData(6, Method.Pivotal, "calibrated-likelihood")]
    [InlineData(6, Method.Jeffreys, "no such distribution")]
    [InlineData(0, Method.Wald, "needs both a failure and a success")]
    public void A_method_that_needs_more_is_refused_with_the_way_out(double failures, Method method, string words) =>
        Assert.Contains(words, Assert.Single(MethodRefusals.Of(Fitted(40, failures, method))).Detail);

    [Fact]
    public void A_product_of_trials_that_share_their_chance_is_their_sum()
    {
        var whole = Fitted(50, 9, Method.Auto).Peak;
        var product = new Peak(new ProductLikelihood([new PassFail(20, 0), new PassFail(30, 9)], shared: 1));

        product.Climb();

        Oracle.Near(whole.Value, product.Value, 1e-10);
        Oracle.Near(whole.ErrorOf(0), product.ErrorOf(0), 1e-4);
    }

    [Fact]
    public void A_refusal_gives_the_models_own_reason()
    {
        var byRanks = new Specification([PassFail.Reliability], new() { Estimator = Estimator.RankRegression });

        Assert.Contains("both a failure and a success", MethodRefusals.OfVerify(Fitted(10, 10, Method.Auto))!.Detail);
        Assert.Equal("/estimator", Assert.Single(MethodRefusals.Of(byRanks, new PassFail(40, 6).Traits)).Path);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e6)]
    public void A_normal_mean_gets_Students_limits_in_any_unit(double unit)
    {
        var values = Array.ConvertAll(NormalReadings.Example, value => value * unit);
        var readings = new NormalReadings(values);
        var options = new IntervalOptions { Methods = [Method.Auto, Method.LikelihoodRatio], Resamples = 20_000 };
        var model = new DualModel(new([new ParameterEstimand(readings.Parameters[0])], options), readings);
        var (n, mean) = (values.Length, values.Average());
        var squares = values.Sum(value => (value - mean) * (value - mean));

        Assert.True(model.Fit());
        var rows = IntervalRun.Split(model, verify: null, table => table.Compute()).Run(null);

        var reach = StudentT.InvCDF(0, 1, n - 1, 0.975) * Math.Sqrt(squares / (n - 1) / n);
        Oracle.Near(mean, rows[0].Estimate!.Value, 1e-6);
        Oracle.Near(mean - reach, rows[0].Lower!.Value, 0, 4 * rows[0].MonteCarloError!.Lower!.Value);
        Oracle.Near(mean + reach, rows[0].Upper!.Value, 0, 4 * rows[0].MonteCarloError!.Upper!.Value);
        var ratioReach = Math.Sqrt(squares / n * (Math.Exp(ChiSquared.InvCDF(1, 0.95) / n) - 1));
        Oracle.Near(mean - ratioReach, rows[1].Lower!.Value, 1e-6);
    }

    private static DualModel Fitted(double trials, double failures, params Method[] methods)
    {
        var options = new IntervalOptions { Methods = methods, Levels = [0.9], Resamples = 20_000 };
        var model = new DualModel(new([PassFail.FailureProbability], options), new PassFail(trials, failures));
        Assert.True(model.Fit());
        return model;
    }

    private static IntervalRow[] Rows(double trials, double failures, params Method[] methods)
    {
        var model = Fitted(trials, failures, methods);
        Assert.Empty(MethodRefusals.Of(model));
        return IntervalRun.Split(model, verify: null, table => table.Compute()).Run(null);
    }
}
