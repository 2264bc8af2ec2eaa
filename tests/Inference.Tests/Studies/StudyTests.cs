using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Studies;

public class StudyTests
{
    private static readonly Population Weibull = new(
        Oracle.Distribution("weibull", ("shape", 2), ("scale", 100)),
        new(new TypeIIPlan(10, 5)));
    private static readonly Population Exponential = new(
        Oracle.Distribution("exponential", ("rate", 0.5)),
        new(new TypeIIPlan(8, 5)));

    [Fact]
    public void Every_column_matches_the_theory_of_an_exponential_mean()
    {
        const int Replications = 20_000;
        var options = new IntervalOptions
        {
            Methods = [Method.Pivotal, Method.Wald],
            Quantities = [Quantity.Mean() with { Exceeds = 1 }],
        };
        var result = Analysis.Run(
            new LifetimeStudyRequest(Exponential) { Options = options, Replications = Replications });
        var (exact, wald) = (result.Rows[0], result.Rows[1]);
        var width = 10 / ChiSquared.InvCDF(10, 0.025) - 10 / ChiSquared.InvCDF(10, 0.975);

        // The estimate is 2·χ²(10)/10.
        Oracle.Near(2, exact.Truth!.Value, 1e-12);
        Oracle.Near(0.95, exact.Coverage!.Value, 0, 4 * exact.CoverageError!.Value);
        Oracle.Near(Math.Sqrt(0.95 * 0.05 / Replications), exact.CoverageError.Value, 0.06);
        Oracle.Near(2 * width, exact.MeanLength!.Value, 0.013);
        Oracle.Near(0.2 * ChiSquared.InvCDF(10, 0.5) * width, exact.MedianLength!.Value, 0.017);
        Oracle.Near(0, exact.Bias!.Value, 0, 0.026);
        Oracle.Near(0.8, exact.MeanSquaredError!.Value, 0.05);
        Oracle.Near(0.5, exact.BiasOfMean!.Value, 0, 0.032);
        Oracle.Near(1 - ChiSquared.CDF(10, ChiSquared.InvCDF(10, 0.95) / 2), exact.RejectionRate!.Value, 0, 0.015);
        Oracle.Near(ChiSquared.CDF(10, 10 / (1 + 1.959964 / Math.Sqrt(5))), wald.MissedAbove!.Value, 0, 0.01);
        Assert.Equal(0, wald.MissedBelow);
        Assert.Equal(exact.Bias, wald.Bias);
        Oracle.Near(
            2 * Enumerable.Range(4, 5).Sum(running => 1.0 / running),
            result.Design!.MeanDuration!.Value,
            0.014);
        Assert.Equal(5, result.Design.MeanFailures);
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("lognormal")]
    [InlineData("log-logistic")]
    [InlineData("inverse-weibull")]
    public void Limits_that_are_called_exact_hold_both_tails_with_five_failures(string family)
    {
        var population = new Population(PreciseMember.Typical(family), new(new ProgressivePlan([2, 0, 0, 0, 3])));
        var options = Ask(Method.Fiducial, Quantity.Quantile(0.1), Quantity.FutureFailure(1, 3)) with
        {
            Draws = 1000,
            Levels = [0.9],
        };
        foreach (
            var row in Analysis
                .Run(new LifetimeStudyRequest(population) { Options = options, Replications = 2500 })
                .Rows)
        {
            Oracle.Near(0.05, row.MissedBelow!.Value, 0, 4 * Math.Sqrt(0.0475 / 2500));
            Oracle.Near(0.05, row.MissedAbove!.Value, 0, 4 * Math.Sqrt(0.0475 / 2500));
            Assert.Equal(0, row.Unusable);
        }
    }

    [Theory]
    [InlineData("lognormal", "sigma")]
    [InlineData("weibull", "shape")]
    [InlineData("exponential", "rate")]
    public void Auto_holds_both_tails_when_a_timed_test_expects_five_failures(string family, string parameter)
    {
        var truth = PreciseMember.Typical(family);
        var options = Ask(Method.Auto, Quantity.Parameter(parameter), Quantity.Reliability(QuantileOf(truth, 0.3))) with
        {
            Resamples = 199,
        };
        var request = new LifetimeStudyRequest(new(truth, new(new TypeIPlan(10, QuantileOf(truth, 0.5)))))
        {
            Options = options,
            Replications = 5000,
        };
        Assert.All(Analysis.Run(request).Rows, row =>
        {
            Assert.InRange(
                row.Coverage!.Value,
                0.94 - 2 * row.CoverageError!.Value,
                0.965 + 2 * row.CoverageError.Value);
            Assert.InRange(Math.Max(row.MissedBelow!.Value, row.MissedAbove!.Value), 0, 0.04);
        });
    }

    [Fact]
    public void The_result_is_the_same_however_the_chunks_are_run()
    {
        var options = new IntervalOptions
        {
            Methods = [Method.Auto, Method.Bayes, Method.BootstrapT],
            Draws = 200,
            Resamples = 40,
        };
        var request = new StressStrengthStudyRequest(Weibull, Exponential)
        {
            Options = options,
            Replications = 180,
            Nested = true,
        };
        var backwards = Enumerable
            .Range(0, Analysis.Split(request).ChunkCount)
            .Reverse()
            .Select(chunk => Analysis.Split(request).RunChunk(chunk, OneThread))
            .ToList();
        backwards.Reverse();
        var pieced = Analysis.Split(request).Finish(backwards, OneThread);

        Assert.True(backwards.Count > 2);
        Assert.Equal(
            Analysis.Run(request, new() { Threads = 3 }).Rows.Select(row => row with { Picks = null }),
            pieced.Rows.Select(row => row with { Picks = null }));
        Assert.Equal(25, pieced.Strength!.MeanFailures);
    }

    [Fact]
    public void Replications_with_no_interval_are_counted_and_shown()
    {
        var population = Exponential with { Design = new(new TypeIPlan(4, 0.5)) };
        var options = new IntervalOptions
        {
            Methods = [Method.Wald, Method.Pivotal],
            Quantities = [Quantity.Parameter("rate")],
        };
        var result = Analysis.Run(new LifetimeStudyRequest(population) { Options = options, Replications = 4000 });
        Oracle.Near(Math.Exp(-1), result.Rows[0].Unusable / 4000.0, 0, 0.03);
        Assert.Equal(0, result.Rows[1].Unusable);
        Assert.Contains("wald", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public void A_method_that_no_sample_of_the_design_allows_is_refused()
    {
        var population = new Population(PreciseMember.Typical("unit-gompertz"), Weibull.Design);
        var fault = Assert.Single(
            Analysis.Check(
                new LifetimeStudyRequest(population) { Options = new() { Methods = [Method.Wald, Method.Pivotal] } }));
        Assert.Equal("/methods/1", fault.Path);
    }

    [Fact]
    public void Verify_passes_the_pivot_and_warns_about_Wald()
    {
        var request = new LifetimeRequest(new("weibull"), Censored(Bearings[..5], new TypeIIPlan(10)))
        {
            Options = new()
            {
                Methods = [Method.Pivotal, Method.WaldTransformed],
                Quantities = [Quantity.Quantile(0.1)],
            },
            Verify = new(4000),
        };
        var result = Analysis.Run(request);
        Oracle.Near(
            0.95,
            result.Intervals[0].SimulatedCoverage!.Value,
            0,
            4 * result.Intervals[0].SimulatedCoverageError!.Value);

        // R's survreg covers 81% here.
        Oracle.Near(0.81, result.Intervals[1].SimulatedCoverage!.Value, 0, 0.03);
        Assert.Contains(
            "wald-transformed",
            Assert.Single(result.Warnings, warning => warning.Code == "low-coverage").Message);
    }

    [Fact]
    public void Verify_replays_suspensions_and_inspections()
    {
        foreach (var censoring in new[] { "suspensions", "intervals" })
        {
            var request = new LifetimeRequest(new("lognormal"), Typical("lognormal", censoring, 4))
            {
                Options = Ask(Method.Auto, Quantity.Quantile(0.3)),
                Verify = new(1000),
            };
            Assert.InRange(Analysis.Run(request).Intervals[0].SimulatedCoverage!.Value, 0.915, 0.98);
        }
    }
}
