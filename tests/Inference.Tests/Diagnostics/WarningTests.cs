using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Diagnostics;

/// <summary>The warnings that say when not to trust the limits.</summary>
public class WarningTests
{
    private static readonly Distribution Weibull = Oracle.Distribution("weibull", ("shape", 1.5), ("scale", 1000));
    private static readonly IntervalOptions Shape = Ask(Method.Auto, Quantity.Parameter("shape")) with
    {
        Draws = 1000,
        Resamples = 400,
    };

    [Fact]
    public void Rounded_times_are_not_called_exact_and_are_not_verified_until_their_step_is_given()
    {
        var stated = Analysis.Simulate(Weibull, new(new CompletePlan(500)) { Resolution = 200, Rounded = Rounded.Up });
        var request = new LifetimeRequest(new("weibull"), Sample.Complete(stated.Groups[0].Failures))
        {
            Options = Shape,
            Verify = new(100),
        };

        var bare = Analysis.Run(request);
        var given = Analysis.Run(request with { Sample = stated });

        Assert.Equal(["coarse-times", "not-verified"], bare.Warnings.Select(warning => warning.Code));
        Assert.Equal((false, null), (bare.Intervals[0].Exact, bare.Intervals[0].SimulatedCoverage));
        Assert.Empty(given.Warnings);
        Assert.InRange(given.Intervals[0].SimulatedCoverage!.Value, 0.87, 1);
    }

    [Fact]
    public void A_life_far_beyond_the_test_is_an_extrapolation()
    {
        var sample = Censored([0.1, 0.15, 0.6, 2.5, 10, 43, 260], new TypeIPlan(4000, 1370));
        var result = Run(new("weibull"), sample, Ask(Method.LikelihoodRatio, Quantity.Quantile(0.1)));
        Assert.Contains(result.Warnings, warning => warning.Code == "extrapolation");
    }

    [Fact]
    public void Two_clusters_of_failures_are_a_poor_fit()
    {
        var sample = Sample.Complete([
            .. Bearings,
            .. Bearings.Select(time => 5000 + (10 * time)),
            .. Bearings.Select(time => 1.07 * time),
        ]);
        Assert.Contains(Run(new("weibull"), sample, Shape).Warnings, warning => warning.Code == "poor-fit");
    }

    [Fact]
    public void Sound_inspection_data_are_no_poor_fit_when_written_a_row_for_each_unit()
    {
        var counted = Analysis.Simulate(Weibull, new(new InspectionPlan(300, [400, 800, 1200])), 2).Groups[0];
        var failed = counted.Intervals
            .SelectMany(row => Enumerable.Repeat(new UnitRecord { From = row.From, To = row.To }, row.Count))
            .ToList();
        var running = Enumerable.Repeat(new UnitRecord { Time = 1200, Failed = false }, 300 - failed.Count);

        var warnings = Run(new("weibull"), Records([.. failed, .. running]), Shape).Warnings;

        Assert.DoesNotContain(warnings, warning => warning.Code == "poor-fit");
    }

    [Fact]
    public void Doubts_about_the_data_are_rare_where_the_data_are_sound()
    {
        string[] doubts = ["coarse-times", "groups-differ", "poor-fit", "shapes-differ", "relation-misfit"];
        var results = Enumerable
            .Range(0, 300)
            .Select(number => AuditDesign.Draw(9, number))
            .Where(design => design.Kind is "single" or "accelerated" or "late-entry" or "modes")
            .SelectMany(design => Enumerable.Range(0, 2).Select(sample => design.WarningsOf(sample, Method.Wald)))
            .OfType<IReadOnlyList<Domain.Results.Warning>>()
            .ToList();

        Assert.InRange(results.Count, 300, 360);
        Assert.InRange(
            results.Count(warnings => warnings.Any(each => doubts.Contains(each.Code))),
            0,
            0.03 * results.Count);
    }

    [Fact]
    public void The_tests_of_fit_keep_their_size_with_times_at_two_significant_digits()
    {
        var tests = Enumerable
            .Range(0, 100)
            .Select(seed =>
            {
                var times = Analysis.Simulate(Weibull, new(new CompletePlan(80)), seed).Groups[0].Failures;
                var sample = Sample.Complete([.. times.Select(time => double.Parse(time.ToString("G2", null), null))]);
                return FitRanking
                    .Run(
                        new(sample)
                        {
                            Candidates = [new("weibull")],
                            Resamples = 99,
                            Seed = seed,
                        },
                        OneThread)
                    .Fits[0]
                    .Tests;
            })
            .ToList();

        Assert.InRange(tests.Count(each => each.Gini!.PValue <= 0.05), 0, 12);
        Assert.InRange(tests.Count(each => each.AndersonDarling!.PValue <= 0.05), 0, 12);
    }
}
