using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>Data on which the search for a calibrated limit, or its replays, can go astray.</summary>
public class CalibrationEdgeTests
{
    private static readonly IntervalOptions FailureBound = Ask(Method.Auto, Quantity.FailureProbability()) with
    {
        Side = Side.Upper,
        Resamples = 400,
    };

    [Fact]
    public void Limits_are_found_where_hardly_any_replay_has_an_estimate()
    {
        var sample = new Sample(
            new SampleGroup { Intervals = [new(null, 100), new(100, 200, 1000)], Suspensions = [new(200)] });

        var row = Rows(new("weibull"), sample, Ask(Method.Auto, Quantity.Quantile(0.5)))[0];

        // All but two of the units failed between these ages.
        Assert.InRange(row.Lower!.Value, 100, row.Estimate!.Value);
        Assert.InRange(row.Upper!.Value, row.Estimate.Value, 200);
    }

    [Fact]
    public void A_difference_of_reliabilities_holds_when_one_group_has_few_failures()
    {
        var parameters = new Dictionary<string, double>
        {
            ["design=a.shape"] = 1.5,
            ["design=a.scale"] = 100,
            ["design=b.shape"] = 1.5,
            ["design=b.scale"] = 130,
        };
        var design = Design.OfCells([
            new(new TypeIIPlan(20, 2)) { At = At("design", "a") },
            new(new TypeIIPlan(20, 12)) { At = At("design", "b") },
        ]);
        var scenario = Scenario.Of(
            new("weibull", parameters) { Terms = [new("design", Relation.Category)], CommonShape = false },
            new("2 and 12 of 20", design),
            Quantity.Reliability(50) with { At = At("design", "b"), Versus = At("design", "a") });
        var audited = new AuditDesign(0, "comparison", scenario, 0.9, Side.TwoSided, 1);

        Assert.Equal("holds", audited.Run(Method.Auto, 150).Verdict);
        Assert.Contains(audited.WarningsOf(0, Method.Wald)!, each => each.Code == WarningCodes.ApproximateLevel);
    }

    [Fact]
    public void A_late_entry_fit_that_ran_off_allows_the_lives_that_fit_nearly_as_well()
    {
        UnitRecord Seen(double entry, double time) => new() { Entry = entry, Time = time, Failed = time < 56 };
        var sample = Records([
            .. new[] { 41.7, 43.7, 49.2, 56.5, 56.5 }.Select(time => Seen(41.2, time)),
            .. new[] { 45, 47.4, 47.7, 52, 59.2 }.Select(time => Seen(43.6, time)),
        ]);
        var rival = new Model("inverse-weibull")
        {
            Fixed = new Dictionary<string, double> { ["shape"] = 5, ["scale"] = 35 },
        };
        var options = Ask(Method.LikelihoodRatio, Quantity.Reliability(1.5, 30)) with { Levels = [0.8] };

        var result = Run(new("inverse-weibull"), sample, options);

        // The rival lies inside the likelihood region, whose depth is half of χ²(0.8) = 1.64.
        var known = Run(rival, sample, options);
        Assert.InRange(result.Fit.LogLikelihood!.Value - known.Fit.LogLikelihood!.Value, 0, 0.82);
        Assert.InRange(result.Intervals[0].Upper!.Value, known.Intervals[0].Estimate!.Value, 1);
        Assert.Superset(
            new HashSet<string> { WarningCodes.NotIdentified, WarningCodes.Extrapolation },
            result.Warnings.Select(each => each.Code).ToHashSet());
    }

    [Theory]
    [InlineData("weibull", "normal")]
    [InlineData("normal", "weibull")]
    [InlineData("weibull", "weibull")]
    [InlineData("normal", "normal")]
    public void A_strength_far_above_its_stress_has_a_small_bound(string strength, string stress)
    {
        var row = BoundOf(
            new(new(strength), Sample.Complete([98, 100, 101, 103, 104.5, 96, 99.2, 102])),
            new(new(stress), Sample.Complete([9, 10, 11, 12.4, 10.5, 8.2, 9.6, 11.3])));

        Assert.InRange(row.Upper!.Value, row.Estimate!.Value, 1e-15);
    }

    [Fact]
    public void A_hazard_of_a_hundred_zeros_has_an_upper_limit()
    {
        var sample = Censored([96, 98, 99.2, 100, 101], new TypeIPlan(10, 101.5));

        var row = Rows(new("weibull"), sample, Ask(Method.Auto, Quantity.Hazard(0.01)))[0];

        Assert.InRange(row.Estimate!.Value, 0, 1e-100);
        Assert.InRange(row.Upper!.Value, row.Estimate.Value, 1e-20);
    }

    /// <summary>Under a constant stress the bound is that of the noncentral t, which fiducial gives.</summary>
    [Fact]
    public void A_series_system_under_a_steady_stress_gets_the_exact_bound()
    {
        var steady = new Model("normal") { Fixed = new Dictionary<string, double> { ["mu"] = 8, ["sigma"] = 0.01 } };
        var request = new StressStrengthRequest(
            new(new("normal"), Sample.Complete([14.1, 15.3, 13.2, 14.8, 13.9])),
            new(steady, new(new SampleGroup())))
        {
            System = new SystemLayout { Components = 4, Required = 4 },
            Options = FailureBound with { Methods = [Method.CalibratedLikelihood, Method.Fiducial], Resamples = 8000 },
        };

        var rows = Analysis.Run(request, OneThread).Intervals;

        Assert.InRange(rows[0].Upper!.Value / rows[1].Upper!.Value, 0.5, 2);
    }

    [Fact]
    public void Sides_in_different_units_are_warned_of()
    {
        var sample = Sample.Complete(Bearings);
        var request = new StressStrengthRequest(
            new(new("normal"), sample with { TimeUnit = "kN" }),
            new(new("normal"), sample with { TimeUnit = "lbf" }))
        {
            Options = FailureBound,
        };

        Assert.Contains(Analysis.Run(request, OneThread).Warnings, each => each.Code == WarningCodes.UnitsDiffer);
    }

    private static IntervalRow BoundOf(ModelledSample strength, ModelledSample stress) =>
        Analysis.Run(new StressStrengthRequest(strength, stress) { Options = FailureBound }, OneThread).Intervals[0];
}
