using Lifebound.Benchmarks.Audit;
using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Methods.Calibration;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>The short cuts by which a calibration saves time must leave its limits where they were.</summary>
public class DefaultReplaysTests
{
    private const Method Calibrated = Method.CalibratedLikelihood;

    private static readonly Distribution TwoModes = new(
        "weibull",
        new Dictionary<string, double> { ["a.shape"] = 1.5, ["a.scale"] = 900, ["b.shape"] = 3, ["b.scale"] = 700 })
    {
        Modes = new Dictionary<string, Model> { ["a"] = new("weibull"), ["b"] = new("weibull") },
    };

    private static readonly Model ByModes = new("weibull") { Modes = TwoModes.Modes };

    [Fact]
    public void Limits_from_the_moments_of_few_replays_centre_on_the_chi_square_ones_with_their_stated_error()
    {
        var freedom = Flood.Length - 1;
        var rows = Enumerable.Range(0, 100)
            .Select(seed => Ask(Calibrated, Quantity.Parameter("sigma")) with { Seed = seed })
            .Select(options => Rows(new("normal"), Sample.Complete(Flood), options)[0])
            .ToList();

        foreach (var (share, values, errors) in new[]
        {
            (0.975, rows.Select(row => row.Lower), rows.Select(row => row.MonteCarloError!.Lower)),
            (0.025, rows.Select(row => row.Upper), rows.Select(row => row.MonteCarloError!.Upper)),
        })
        {
            var exact = Math.Sqrt(freedom * Flood.Variance() / ChiSquared.InvCDF(freedom, share));
            Oracle.Near(exact, values.Mean(), 0, 4 * values.StandardDeviation() / Math.Sqrt(rows.Count));
            Assert.InRange(errors.RootMeanSquare() / values.StandardDeviation(), 0.7, 1.4);
        }
    }

    [Fact]
    public void Scores_that_are_skewed_or_tied_are_not_taken_as_normal()
    {
        double[] Scores(Func<double, double> quantile) =>
            [.. Enumerable.Range(0, 400).Select(i => quantile((i + 0.5) / 400))];

        var normal = TrialLimit.ByMoments(Scores(share => Normal.InvCDF(0.2, 1.1, share)), 2, 0.025);

        Oracle.Near(Normal.InvCDF(0.2, 1.1, 0.975), normal!.Critical, 0, 0.005);
        Assert.Null(TrialLimit.ByMoments(Scores(share => Gamma.InvCDF(8, 3, share)), 2, 0.025));
        Assert.Null(TrialLimit.ByMoments(Scores(share => Math.Round(4 * Normal.InvCDF(0, 1, share)) / 4), 2, 0.025));
    }

    [Fact]
    public void Threads_do_not_change_how_many_replays_the_work_allows()
    {
        var request = new LifetimeRequest(new("gamma"), Censored(Bearings[..3], new TypeIPlan(30, 35)));

        Assert.Equal(
            Analysis.Run(request, OneThread).Intervals, Analysis.Run(request, new() { Threads = 3 }).Intervals);
    }

    [Fact]
    public void Modes_with_finely_rounded_times_get_the_limits_of_the_exact_times()
    {
        var exact = Analysis.Simulate(TwoModes, new(new TypeIPlan(40, 700)), 3);
        var rounded = new Sample(exact.Groups[0] with { Resolution = 2 });
        var options = Ask(Calibrated, Quantity.Quantile(0.1), Quantity.Parameter("b.shape")) with { Resamples = 4000 };

        foreach (var (wanted, row) in Rows(ByModes, exact, options).Zip(Rows(ByModes, rounded, options)))
        {
            Oracle.Near(wanted.Lower!.Value, row.Lower!.Value, 0, 4 * wanted.MonteCarloError!.Lower!.Value);
            Oracle.Near(wanted.Upper!.Value, row.Upper!.Value, 0, 4 * wanted.MonteCarloError.Upper!.Value);
        }
    }

    [Fact]
    public void Modes_are_calibrated_apart_only_where_their_intervals_are_narrow()
    {
        bool AreApart(params double[] looks)
        {
            var sample = Analysis.Simulate(TwoModes, new(new InspectionPlan(2000, looks)), 3);
            var model = Binding.Fit(new LifetimeRequest(ByModes, sample));
            return model.WorkingPeak != model.Peak;
        }

        Assert.True(AreApart([.. Enumerable.Range(1, 45).Select(i => 20.0 * i)]));
        Assert.False(AreApart(450, 900));
    }

    /// <summary>Replays that missed the far peak of this family scored too little, and the limit missed 11%.</summary>
    [Fact]
    public void A_family_with_two_peaks_keeps_its_level_on_five_units()
    {
        var truth = new Distribution(
            "unit-gamma-gompertz", new Dictionary<string, double> { ["mu"] = 4.6, ["alpha"] = 0.52, ["beta"] = 2.4 });
        var study = new LifetimeStudyRequest(new(truth, new(new CompletePlan(5))))
        {
            Options = Ask(Calibrated, Quantity.Parameter("beta")) with { Levels = [0.9], Resamples = 199 },
            Replications = 1000,
        };

        Assert.InRange(Analysis.Run(study).Rows[0].Coverage!.Value, 0.9 - 0.02, 0.97);
    }

    /// <summary>Half of the replays score next to nothing here, and by their order the limit missed 15%.</summary>
    [Fact]
    public void A_value_on_a_level_stretch_of_the_likelihood_is_not_rejected()
    {
        var truth = new Distribution(
            "generalized-logistic", new Dictionary<string, double> { ["sigma"] = 12.3, ["alpha"] = 0.5 });
        var study = new LifetimeStudyRequest(new(truth, new(new TypeIPlan(1400, -120))))
        {
            Options = Ask(Calibrated, Quantity.Reliability(16.6, -13.4)) with { Levels = [0.9], Resamples = 199 },
            Replications = 600,
        };

        Assert.InRange(Analysis.Run(study).Rows[0].Coverage!.Value, 0.9 - 0.025, 1);
    }

    /// <summary>Replays that stayed on the ridge of a late entry scored too little, and this limit missed 3%.</summary>
    [Fact]
    public void Replays_leave_the_ridge_of_a_late_entry()
    {
        var design = AuditDesign.Draw(122526, 994);

        var tally = design.Run(Method.Auto, 1000);

        Assert.Matches("^unit-gompertz .* late cohorts .* 0.99 two-sided$", design.Title);
        Assert.InRange(tally.Below, 0, 0.012);
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("chen")]
    public void Failures_that_could_all_have_come_at_the_last_look_give_no_shape(string family)
    {
        var sample = new Sample(new SampleGroup
        {
            Intervals = [new(0.6, 2.1, 5)],
            Censoring = new InspectionPlan(25, [0.6, 2.1]),
        });

        var refusal = Assert.Throws<RefusedException>(() => Run(new(family), sample, new()));

        Assert.Contains("under 'fixed'", refusal.Faults[0].Detail);
    }

    [Fact]
    public void A_thinned_design_keeps_every_unit_of_a_rare_level_and_the_number_of_the_rest()
    {
        var random = new Random(4);
        UnitRecord Unit(int i) => new()
        {
            Time = 100 + (400 * random.NextDouble()),
            Failed = i % 100 == 0,
            At = new Dictionary<string, Condition>
            {
                ["load"] = random.NextDouble(),
                ["lot"] = i % 300 == 7 ? "b" : "a",
            },
        };
        var terms = new Model("weibull") { Terms = [new("load", Relation.Linear), new("lot", Relation.Category)] };
        var request = new LifetimeRequest(terms, Records([.. Enumerable.Range(0, 3000).Select(Unit)]));
        var model = Binding.Fit(request, TestContext.Current.CancellationToken);
        var cells = model.Structure.Cells;

        var cohorts = ThinnedCohorts.Of(model.Designs[0].Condensed, cells, model.Data[0]);

        Assert.InRange(cohorts.Length, 200, 300);
        Assert.Equal(3000, cohorts.Sum(cohort => cohort.Units));
        Assert.Equal(10, cohorts.Count(cohort => cells[cohort.Cell][cells.IndexOf("lot")] == 1));
    }

    [Fact]
    public void An_interpolated_band_lies_within_a_fiftieth_of_its_width_of_the_limits_at_each_point()
    {
        var truth = Oracle.Distribution("gamma", ("shape", 3), ("scale", 30));
        var sample = Analysis.Simulate(truth, new(new TypeIPlan(500, 120)));
        var limits = FittedLife.Of(new LifetimeRequest(new("gamma"), sample)).Limits;
        Quantity[] points = [.. Enumerable.Range(1, 50).Select(i => Quantity.Hazard(4.0 * i))];

        var along = limits.Along(points, Method.LikelihoodRatio)!.Points;

        foreach (var (own, drawn) in limits.Of(points, Method.LikelihoodRatio)!.Points.Zip(along))
        {
            Oracle.Near(own.Lower, drawn.Lower, 0, 0.02 * (own.Upper - own.Lower));
            Oracle.Near(own.Upper, drawn.Upper, 0, 0.02 * (own.Upper - own.Lower));
        }
    }

    [Fact]
    public void A_fleet_of_unlike_units_is_thinned_with_no_change_in_its_count()
    {
        var random = new Random(4);
        (double Age, double Load)[] units =
            [.. Enumerable.Range(0, 3000).Select(_ => (500 * random.NextDouble(), 3 * random.NextDouble()))];
        var model = new Model("weibull")
        {
            Terms = [new("load", Relation.Linear)],
            Fixed = new Dictionary<string, double> { ["intercept"] = 8.5, ["load"] = -0.8, ["shape"] = 2 },
        };
        var sample = Records(
            [.. units.Select(unit => new UnitRecord { Time = unit.Age, Failed = false, At = At("load", unit.Load) })]);
        var chances = Array.ConvertAll(units, unit =>
            1 - Math.Exp(
                (Math.Pow(unit.Age, 2) - Math.Pow(unit.Age + 300, 2)) / Math.Exp(2 * (8.5 - (0.8 * unit.Load)))));
        var reach = 1.96 * Math.Sqrt(chances.Sum(chance => chance * (1 - chance)));

        var row = Rows(model, sample, Ask(Method.Auto, Quantity.FailureCount(300)))[0];

        Oracle.Near(chances.Sum(), row.Estimate!.Value, 1e-9, 0);
        Oracle.Near(chances.Sum() - reach, row.Lower!.Value, 0, 2);
        Oracle.Near(chances.Sum() + reach, row.Upper!.Value, 0, 2);
    }
}
