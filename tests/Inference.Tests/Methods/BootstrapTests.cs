using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class BootstrapTests
{
    private static readonly LifetimeRequest Weibull = new(new("weibull"), Censored(Bearings, new TypeIIPlan(23)))
    {
        Options = new() { Methods = [Method.BootstrapPercentile, Method.BootstrapBasic, Method.BootstrapT] },
    };

    [Fact]
    public void Each_form_has_its_closed_form_for_an_exponential_mean()
    {
        // The resampled mean is the estimate times G = χ²(20)/20, and its standard error is itself over √10.
        var rows = Rows(
            new("exponential"),
            Weibull.Sample,
            Weibull.Options with
            {
                Quantities = [Quantity.Mean()],
                Resamples = 40_000,
            });
        double mean = rows[0].Estimate!.Value,
            high = ChiSquared.InvCDF(20, 0.975) / 20;
        Oracle.Near(mean * high, rows[0].Upper!.Value, 0, 4 * rows[0].MonteCarloError!.Upper!.Value);
        Oracle.Near(mean * (2 - high), rows[1].Lower!.Value, 0, 4 * rows[1].MonteCarloError!.Lower!.Value);
        Oracle.Near(mean / high, rows[2].Lower!.Value, 0, 4 * rows[2].MonteCarloError!.Lower!.Value);
    }

    [Fact]
    public void The_studentized_prediction_of_a_normal_value_is_the_t_limit()
    {
        var row = Rows(
            new("normal"),
            Sample.Complete(Bearings),
            Ask(Method.BootstrapT, Quantity.FutureFailure()) with
            {
                Resamples = 20_000,
            })[0];
        double mean = Bearings.Average(),
            sd = Math.Sqrt(Bearings.Sum(x => (x - mean) * (x - mean)) / 9);
        Oracle.Near(
            StudentT.InvCDF(mean, sd * Math.Sqrt(1.1), 9, 0.975),
            row.Upper!.Value,
            0,
            4 * row.MonteCarloError!.Upper!.Value);
    }

    [Fact]
    public void Resampling_units_gives_the_law_of_a_plain_resampled_mean()
    {
        var options = Ask(Method.BootstrapPercentile, Quantity.Parameter("mu")) with
        {
            Resampling = Resampling.Nonparametric,
            Resamples = 20_000,
        };
        var row = Rows(new("normal"), Sample.Complete(Bearings), options)[0];
        var random = new Random(3);
        var below = Enumerable.Range(0, 20_000).Count(_ => random.GetItems(Bearings, 10).Average() < row.Lower);
        Oracle.Near(0.025, below / 20_000.0, 0, 4 * Math.Sqrt(2 * 0.025 / 20_000));
    }

    [Theory]
    [InlineData("weibull", 10)]
    [InlineData("weibull", 2)]
    [InlineData("smallest-extreme-value", 6)]
    public void Refits_in_lanes_match_the_general_refits(string family, int failures)
    {
        // A hybrid plan whose time never comes gives the same resamples, but takes the general path.
        int[] removals = [.. Enumerable.Range(0, failures).Select(j => 7 * j % 4)];
        var inLanes = Rows(
            new(family),
            Censored(Bearings[..failures], new ProgressivePlan(removals)),
            Weibull.Options with
            {
                Resamples = 203,
            });
        var general = Rows(
            new(family),
            Censored(Bearings[..failures], new ProgressiveHybridPlan(removals, 0, 1e9)),
            Weibull.Options with
            {
                Resamples = 203,
            });
        foreach (var (a, b) in general.Zip(inLanes))
        {
            Oracle.Near(a.Lower!.Value, b.Lower!.Value, 0, 1e-4 * (a.Upper!.Value - a.Lower.Value));
            Oracle.Near(a.Upper.Value, b.Upper!.Value, 0, 1e-4 * (a.Upper.Value - a.Lower.Value));
        }
    }

    [Fact]
    public void The_inverse_Weibull_bootstrap_mirrors_the_Weibull_one()
    {
        var direct = Rows(new("weibull"), Sample.Complete(Bearings), Ask(Method.BootstrapT, Quantity.Reliability(30)))[
            0
        ];
        var reversed = Rows(
            new("inverse-weibull"),
            Sample.Complete([.. Bearings.Select(x => 1 / x)]),
            Ask(Method.BootstrapT, Quantity.Reliability(1 / 30.0)))[0];
        Oracle.Near(1 - direct.Upper!.Value, reversed.Lower!.Value, 0, 1e-5);
        Oracle.Near(1 - direct.Lower!.Value, reversed.Upper!.Value, 0, 1e-5);
    }

    [Fact]
    public void Threads_do_not_change_the_result_and_progress_adds_up()
    {
        long done = 0;
        var spread = Analysis.Run(Weibull, new() { Threads = 5, Progress = units => Interlocked.Add(ref done, units) });
        Assert.Equal(Analysis.Run(Weibull, OneThread).Intervals, spread.Intervals);
        Assert.Equal(Analysis.Split(Weibull, null).ProgressTotal, done);
    }

    [Fact]
    public void It_stops_when_canceled()
    {
        using var source = new CancellationTokenSource();
        var batches = 0;
        var run = new RunOptions
        {
            Threads = 1,
            Cancellation = source.Token,
            Progress = _ =>
            {
                batches++;
                source.Cancel();
            },
        };
        Assert.Throws<OperationCanceledException>(() => Analysis.Run(Weibull, run));
        Assert.Equal(1, batches);
    }

    [Fact]
    public void Resamples_with_no_fit_are_counted()
    {
        var result = Analysis.Run(Weibull with { Sample = Censored([20, 45], new TypeIPlan(30, 50)) });
        var warning = Assert.Single(result.Warnings, each => each.Code == "resamples-without-fit");

        // Nothing fails in about (28/30)^30 of them.
        Assert.InRange(
            int.Parse(warning.Message.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture),
            190,
            320);
    }
}
