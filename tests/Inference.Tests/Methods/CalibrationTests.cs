using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class CalibrationTests
{
    private const Method Calibrated = Method.CalibratedLikelihood;

    private static readonly LifetimeRequest Timed = new(new("weibull"), Censored(Bearings[..6], new TypeIPlan(14, 47)))
    {
        Options = Ask(Calibrated, Quantity.Quantile(0.1)) with { Resamples = 1000 },
    };

    [Fact]
    public void A_normal_sample_gets_the_t_and_chi_square_limits_and_the_t_tests_p_value()
    {
        var x = Bearings[..5];
        var error = x.StandardDeviation() / Math.Sqrt(5);
        var options = Ask(Calibrated, Quantity.Mean() with { Exceeds = 24 }, Quantity.Parameter("sigma")) with
        {
            Resamples = 20_000,
        };

        var rows = Rows(new("normal"), Sample.Complete(x), options);

        Agrees(
            x.Mean() - (StudentT.InvCDF(0, 1, 4, 0.975) * error),
            x.Mean() + (StudentT.InvCDF(0, 1, 4, 0.975) * error),
            rows[0]);
        Agrees(
            Math.Sqrt(4 * x.Variance() / ChiSquared.InvCDF(4, 0.975)),
            Math.Sqrt(4 * x.Variance() / ChiSquared.InvCDF(4, 0.025)),
            rows[1]);
        Oracle.Near(StudentT.CDF(0, 1, 4, (24 - x.Mean()) / error), rows[0].PValue!.Value, 0, 0.007);
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(1, 20)]
    [InlineData(4, 11)]
    [InlineData(30, 400)]
    public void Go_or_no_go_data_get_Clopper_and_Pearsons_bound(int failed, int units)
    {
        var sample = new Sample(
            new SampleGroup
            {
                Intervals = failed == 0 ? [] : [new(null, 100, failed)],
                Censoring = new InspectionPlan(units, [100]),
            });
        var options = Ask(Calibrated, Quantity.Reliability(100)) with
        {
            Side = Side.Lower,
            Levels = [0.9],
            Resamples = 20_000,
        };

        var row = Rows(Fixing("weibull", "shape", 2), sample, options)[0];

        Oracle.Near(0.1, Binomial.CDF(1 - row.Lower!.Value, units, failed), 0, 0.009);
    }

    [Fact]
    public void The_stated_error_is_the_spread_over_seeds()
    {
        var rows = Enumerable
            .Range(0, 80)
            .Select(seed => Rows(Timed.Model, Timed.Sample, Timed.Options with { Seed = seed })[0])
            .ToArray();

        // From 80 seeds a standard deviation is known to about 8%.
        Assert.InRange(
            rows.Select(row => row.MonteCarloError!.Lower).RootMeanSquare()
                / rows.Select(row => row.Lower).StandardDeviation(),
            0.7,
            1.45);
        Assert.InRange(
            rows.Select(row => row.MonteCarloError!.Upper).RootMeanSquare()
                / rows.Select(row => row.Upper).StandardDeviation(),
            0.7,
            1.45);
    }

    [Fact]
    public void Threads_do_not_change_the_limits_and_a_cancelled_run_stops()
    {
        using var source = new CancellationTokenSource();
        long done = 0;

        var spread = Analysis.Run(Timed, new() { Threads = 3, Progress = units => Interlocked.Add(ref done, units) });

        Assert.Equal(Analysis.Run(Timed, OneThread).Intervals, spread.Intervals);
        Assert.Equal(Analysis.Split(Timed, null).ProgressTotal, done);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Analysis.Run(Timed, new() { Cancellation = source.Token, Progress = _ => source.Cancel() }));
    }

    [Fact]
    public void The_test_at_the_truth_accepts_just_where_the_limits_hold_it()
    {
        var compared = 0;
        var missed = 0;
        foreach (
            var design in Enumerable.Range(0, 50).Select(number => AuditDesign.Draw(7, number) with { Level = 0.6 }))
        {
            if (design.Kind is "prediction" or "forecast" or "stress-strength" or "extension"
                || design.Request(0, Calibrated) is not LifetimeRequest request
                || Analysis.Check(request).Count > 0)
            {
                continue;
            }

            var score = Analysis.Score(request, design.Scenario.Truth, OneThread)[0];
            var row = Analysis.Run(request, OneThread).Intervals[0];
            var isAtALimit =
                Math.Abs(score.Truth - row.Lower ?? double.NaN) < row.MonteCarloError?.Lower
                || Math.Abs(score.Truth - row.Upper ?? double.NaN) < row.MonteCarloError?.Upper;
            var expected =
                score.Truth < row.Lower ? Placement.Below
                : score.Truth > row.Upper ? Placement.Above
                : Placement.Within;
            Assert.True(isAtALimit || expected == score.Placement, $"{design.Title}: {score}, but {row}");
            compared++;
            missed += expected == Placement.Within ? 0 : 1;
        }

        Assert.InRange(missed, 5, compared - 5);
    }

    [Theory]
    [InlineData("weibull", 1)]
    [InlineData("weibull", 2)]
    [InlineData("lognormal", 3)]
    [InlineData("exponential", 4)]
    [InlineData("gompertz", 5)]
    [InlineData("inverse-weibull", 6)]
    public void The_same_units_get_much_the_same_limits_however_they_are_written(string family, int seed)
    {
        var truth = PreciseMember.Typical(family);
        var random = new Random(seed);
        var end = QuantileOf(truth, 0.15 + (0.4 * random.NextDouble()));
        var (count, units) = (random.Next(3, 9), random.Next(4, 9));
        var groups = Analysis.Simulate(truth, new(new TypeIPlan(units, end), count), seed);
        double[] failures = [.. groups.Groups.SelectMany(group => group.Failures)];
        var listed = new SampleGroup
        {
            Failures = failures,
            Suspensions = [new(end, (count * units) - failures.Length)],
        };
        Sample[] forms =
        [
            groups,
            new(listed),
            new(listed with { Failures = failures[1..], Intervals = [new(0.999 * failures[0], 1.001 * failures[0])] }),
            Writing.Unplanned(groups),
        ];
        var options = Ask(
            Method.Auto,
            Quantity.Quantile(0.1),
            Quantity.Reliability(0.8 * end),
            Quantity.FutureFailure(1, 10)) with
        {
            Levels = [0.8],
            Draws = 20_000,
            Resamples = 1500,
        };

        var expected = Rows(ModelOf(truth), Censored(failures, new TypeIPlan(count * units, end)), options);

        foreach (var (first, other) in forms.SelectMany(form => expected.Zip(Rows(ModelOf(truth), form, options))))
        {
            var allowed = 0.08 * (first.Upper - first.Lower)!.Value;
            Oracle.Near(first.Lower!.Value, other.Lower!.Value, 0, allowed, $"{first.Quantity.Kind}");
            Oracle.Near(first.Upper!.Value, other.Upper!.Value, 0, allowed, $"{first.Quantity.Kind}");
        }
    }

    [Fact]
    public void A_test_that_ended_at_a_failure_is_known_by_a_narrow_interval_or_after_an_early_entry()
    {
        double[] failures = [31, 58, 77, 90, 124];
        var listed = new SampleGroup { Suspensions = [new(124, 5)] };
        UnitRecord Entered(double time, int count) =>
            new() { Time = time, Failed = count == 1, Count = count, Entry = 1e-6 };
        SampleGroup[] forms =
        [
            listed with { Failures = failures[..4], Intervals = [new(123.999, 124)] },
            listed with { Intervals = [.. failures.Select(time => new FailureInterval(time - 0.01, time + 0.01))] },
            new() { Records = [.. failures.Select(time => Entered(time, 1)), Entered(124, 5)] },
        ];
        var options = Ask(Method.Auto, Quantity.Quantile(0.1)) with { Levels = [0.9], Resamples = 4000 };

        var exact = Rows(new("weibull"), Censored(failures, new TypeIIPlan(10)), options)[0];

        Assert.All(forms, form =>
            Agrees(exact.Lower!.Value, exact.Upper!.Value, Rows(new("weibull"), new(form), options)[0]));
    }

    [Fact]
    public void The_midpoint_correction_does_not_add_up_over_groups()
    {
        var truth = PreciseMember.Typical("weibull");
        var end = QuantileOf(truth, 0.2);
        var groups = Analysis.Simulate(truth, new(new TypeIPlan(10, end), 50), 1);
        var pooled = Censored([.. groups.Groups.SelectMany(group => group.Failures)], new TypeIPlan(500, end));
        var options = Ask(Method.FiducialMidpoint, Quantity.Mean()) with { Draws = 20_000 };

        var (one, many) = (Rows(new("weibull"), pooled, options)[0], Rows(new("weibull"), groups, options)[0]);

        var allowed = 0.05 * (one.Upper - one.Lower)!.Value;
        Oracle.Near(one.Lower!.Value, many.Lower!.Value, 0, allowed);
        Oracle.Near(one.Upper!.Value, many.Upper!.Value, 0, allowed);
    }

    [Fact]
    public void A_reliability_within_rounding_of_one_has_a_lower_limit()
    {
        var row = Rows(Timed.Model, Timed.Sample, Timed.Options with { Quantities = [Quantity.Reliability(1e-5)] })[0];
        Assert.InRange(1 - row.Lower!.Value, 1e-13, 1e-4);
    }

    /// <summary>
    /// A slice of the audit: one design of each place. Alone each is a weak check, so they are also pooled.
    /// </summary>
    [Fact]
    public void Auto_holds_in_a_slice_of_the_audit()
    {
        var tallies = Enumerable
            .Range(0, 25)
            .AsParallel()
            .Select(number => AuditDesign.Draw(5, number).Run(Method.Auto, 120))
            .ToList();
        var answered = tallies.FindAll(tally => tally.HasVerdict);
        var expected = answered.Sum(tally => tally.Answered * (1 - tally.Design.Level));

        Assert.All(tallies, tally => Assert.False(tally.Fails, $"{tally}"));
        Assert.InRange(
            answered.Sum(tally => tally.Answered * (tally.Below + tally.Above)),
            0.7 * expected,
            expected + (3 * Math.Sqrt(expected)));
        Assert.InRange(tallies.Sum(tally => tally.Unanswered), 0, 25 * 120 / 10);
    }

    [Fact]
    public void The_audit_fails_Wald_limits()
    {
        var scenario = Scenario.Of(
            PreciseMember.Typical("weibull"),
            new("5 of 10", new(new TypeIIPlan(10, 5))),
            Quantity.Quantile(0.1));
        Assert.True(
            new AuditDesign(0, "single", scenario, 0.95, Side.TwoSided, 1).Run(Method.WaldTransformed, 120).Fails);
    }

    private static void Agrees(double lower, double upper, IntervalRow row)
    {
        Oracle.Near(lower, row.Lower!.Value, 0, 4 * row.MonteCarloError!.Lower!.Value);
        Oracle.Near(upper, row.Upper!.Value, 0, 4 * row.MonteCarloError.Upper!.Value);
    }
}
