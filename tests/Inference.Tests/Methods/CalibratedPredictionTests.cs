using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>Predictions by the signed root, against the cases that have a closed form.</summary>
public class CalibratedPredictionTests
{
    private static readonly Quantity NextLife = Quantity.FutureFailure();

    [Fact]
    public void A_normal_sample_gets_Students_prediction_interval()
    {
        var x = Bearings[..5];
        var half = StudentT.InvCDF(0, 1, 4, 0.95) * x.StandardDeviation() * Math.Sqrt(1 + (1 / 5.0));

        var row = Row(new("normal"), Sample.Complete(x), NextLife);

        Agrees(x.Mean() - half, x.Mean() + half, row);
    }

    [Fact]
    public void A_lognormal_regression_gets_the_prediction_interval_of_least_squares()
    {
        double[] loads = [1, 1, 2, 2, 3, 3];
        double[] logs = [5.1, 4.6, 4.3, 3.7, 3.5, 3.1];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(loads, logs);
        var variance = loads.Zip(logs, (load, log) => Math.Pow(log - intercept - (slope * load), 2)).Sum() / 4;
        var half = StudentT.InvCDF(0, 1, 4, 0.95) * Math.Sqrt(variance * (1 + (1 / 6.0) + (Math.Pow(0.5 - 2, 2) / 4)));
        var sample = Records(
            [.. loads.Zip(logs, (x, y) => new UnitRecord { Time = Math.Exp(y), Failed = true, At = At("load", x) })]);

        var row = Row(
            new("lognormal") { Terms = [new("load", Relation.Linear)] },
            sample,
            NextLife with { At = At("load", 0.5) });

        Agrees(Math.Exp(intercept + (0.5 * slope) - half), Math.Exp(intercept + (0.5 * slope) + half), row);
    }

    /// <summary>The first of n new lives, or what remains of one, over the mean life seen is F(2, 2r) / n.</summary>
    [Theory]
    [InlineData(1, null)]
    [InlineData(6, null)]
    [InlineData(1, 40.0)]
    public void An_exponential_test_gets_the_F_limits(int units, double? age)
    {
        var failures = Bearings[..4];
        var mean = (failures.Sum() + (6 * failures[^1])) / 4;
        var quantity = age is null ? NextLife with { Units = units } : Quantity.RemainingLife(age.Value);

        var row = Row(new("exponential"), Censored(failures, new TypeIIPlan(10, 4)), quantity);

        Agrees(mean * FisherSnedecor.InvCDF(2, 8, 0.05) / units, mean * FisherSnedecor.InvCDF(2, 8, 0.95) / units, row);
    }

    /// <summary>
    /// After a test to the rth failure, a count of rare failures at a constant rate is negative binomial, and the
    /// limits from that law are exact but for the steps of a count.
    /// </summary>
    [Theory]
    [InlineData(3, 2.0)]
    [InlineData(3, 40.0)]
    [InlineData(8, 5.0)]
    public void A_count_at_a_constant_rate_gets_the_negative_binomial_limits(int failed, double exposures)
    {
        const int Fleet = 1_000_000;
        var failures = Bearings[..failed];
        var exposure = failures.Sum() + ((20 - failed) * failures[^1]);
        var quantity = Quantity.FailureCount(exposures * exposure / Fleet) with { Fleet = [new(0, Fleet)] };
        double Quantile(double probability) => Enumerable.Range(0, 10_000)
            .First(count => NegativeBinomial.CDF(failed, 1 / (1 + exposures), count) >= probability);

        var row = Row(new("exponential"), Censored(failures, new TypeIIPlan(20, failed)), quantity);

        Assert.True(double.IsInteger(row.Lower!.Value) && double.IsInteger(row.Upper!.Value));
        Oracle.Near(Quantile(0.05), row.Lower.Value, 0.03, 1);
        Oracle.Near(Quantile(0.95), row.Upper!.Value, 0.03, 1);
    }

    [Fact]
    public void A_fleet_that_cannot_fail_has_a_count_of_zero()
    {
        var quantity = Quantity.FailureCount(10) with { MaxAge = 20 };

        var row = Row(new("weibull"), Censored(Bearings[..3], new TypeIPlan(20, 35)), quantity);

        Assert.Equal<(double?, double?, double?)>((0, 0, 0), (row.Lower, row.Estimate, row.Upper));
    }

    [Fact]
    public void A_forecast_from_few_failures_is_calibrated_and_its_periods_add_up()
    {
        var options = Ask(Method.Auto, Quantity.FailureCount(24));

        var result = Run(new("gompertz"), Censored(Bearings[..3], new TypeIPlan(400, 35)), options);

        Assert.Equal(Method.CalibratedLikelihood, result.Intervals[0].Method);
        Assert.All(result.Forecast!, period => Assert.InRange(period.Upper!.Value, period.Lower!.Value, 397));
        Assert.All(result.Forecast!.Zip(result.Forecast!.Skip(1)), pair =>
        {
            Assert.True(pair.First.CumulativeLower <= pair.Second.CumulativeLower);
            Assert.True(pair.First.CumulativeUpper <= pair.Second.CumulativeUpper);
        });
    }

    private static IntervalRow Row(Model model, Sample sample, Quantity quantity) =>
        Rows(model, sample, Ask(Method.CalibratedLikelihood, quantity) with { Levels = [0.9], Resamples = 20_000 })[0];

    private static void Agrees(double lower, double upper, IntervalRow row)
    {
        Oracle.Near(lower, row.Lower!.Value, 0, 4 * row.MonteCarloError!.Lower!.Value);
        Oracle.Near(upper, row.Upper!.Value, 0, 4 * row.MonteCarloError.Upper!.Value);
        Assert.InRange(row.MonteCarloError.Upper.Value, 0, 0.02 * (upper - lower));
    }
}
