using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Models;

/// <summary>Late entry, competing modes and forecasts.</summary>
public class FieldDataTests
{
    private static readonly Model TwoModes = new("weibull")
    {
        Modes = new Dictionary<string, Model> { ["shock"] = new("weibull"), ["wear"] = new("lognormal") },
    };

    private static readonly UnitRecord[] ByMode =
    [
        .. new[] { 3.0, 11, 29, 48, 70 }.Select(time => Failure(time) with { Mode = "shock" }),
        .. new[] { 52.0, 61, 66, 74, 79, 88 }.Select(time => Failure(time) with { Mode = "wear" }),
        new()
        {
            Time = 90,
            Failed = false,
            Count = 4,
        },
    ];

    [Theory]
    [MemberData(nameof(Families), MemberType = typeof(Methods.Cases))]
    public void Late_entry_divides_each_unit_by_its_chance_of_being_seen(string family)
    {
        var truth = PreciseMember.Typical(family);
        var times = Typical(family, "intervals", 1)
            .Groups[0]
            .Intervals.Select(each => each.To)
            .OfType<double>()
            .Order()
            .ToArray();
        var lives = Analysis.Simulate(truth, new(new CompletePlan(60)), 2).Groups[0].Failures;
        var seen = lives
            .Select((life, i) => Failure(life) with { Entry = i % 2 == 0 ? null : Math.Abs(times[1]) })
            .Where(record => !(record.Time <= record.Entry))
            .ToArray();

        var fit = Run(ModelOf(truth), Records(seen), Ask(Method.Wald, Quantity.Quantile(0.5))).Fit;

        double Plain(IReadOnlyDictionary<string, double> parameters)
        {
            var life = Inference.Families.FamilyCatalog.DistributionOf(truth with { Parameters = parameters });
            return seen.Sum(each =>
                life.LogDensity(each.Time!.Value).First - (each.Entry is { } entry ? life.LogSurvival(entry).First : 0)
            );
        }

        Assert.True(fit.LogLikelihood >= Plain(truth.Parameters));
        if (fit.Parameters.Values.All(value => value is not (null or 0)))
        {
            var estimates = fit.Parameters.ToDictionary(each => each.Key, each => each.Value!.Value);
            Oracle.Near(Plain(estimates), fit.LogLikelihood!.Value, 0, 1e-7);
            foreach (var name in fit.StandardErrors.Keys)
            {
                Assert.True(
                    Plain(new Dictionary<string, double>(estimates) { [name] = 1.002 * estimates[name] })
                        < fit.LogLikelihood,
                    name);
                Assert.True(
                    Plain(new Dictionary<string, double>(estimates) { [name] = 0.998 * estimates[name] })
                        < fit.LogLikelihood,
                    name);
            }
        }
    }

    [Theory]
    [InlineData(Method.Pivotal)]
    [InlineData(Method.FPivot)]
    [InlineData(Method.Bayes)]
    [InlineData(Method.FiducialMidpoint)]
    public void A_method_that_cannot_allow_for_late_entry_is_refused(Method method)
    {
        var sample = Records([.. Bearings.Select(time => Failure(time) with { Entry = 15 })]);
        var request = new LifetimeRequest(new("weibull"), sample) { Options = Ask(method, Quantity.Quantile(0.1)) };
        Assert.Contains("late entry", Assert.Single(Analysis.Check(request)).Detail);
    }

    [Theory]
    [InlineData("weibull")]
    [InlineData("lognormal")]
    [InlineData("gamma")]
    public void A_large_fleet_that_entered_late_and_seldom_fails_has_a_fit(string family)
    {
        var truth = PreciseMember.Typical(family);
        Design Cohort(double before) =>
            new(new TypeIPlan(1_000_000, QuantileOf(truth, 3 * before))) { Entry = QuantileOf(truth, before) };
        var sample = Analysis.Simulate(truth, Design.OfCells(Cohort(1e-5), Cohort(1e-4)));

        var row = Rows(
            new(family),
            sample,
            Ask(Method.LikelihoodRatio, Quantity.Quantile(1e-3)) with
            {
                Levels = [0.999],
            })[0];

        Assert.InRange(QuantileOf(truth, 1e-3), row.Lower!.Value, row.Upper!.Value);
        Assert.InRange(row.Upper.Value / row.Lower.Value, 1, 2.5);
    }

    [Fact]
    public void Each_mode_is_fitted_with_the_others_as_suspensions()
    {
        var b10 = Quantity.Quantile(0.1);
        var rows = Rows(
            TwoModes,
            Records(ByMode),
            Ask(Method.LikelihoodRatio, b10 with { Mode = "wear" }, b10 with { Without = ["shock"] }));
        var alone = Records([.. ByMode.Select(record => record with { Failed = record.Mode == "wear", Mode = null })]);

        var expected = Rows(new("lognormal"), alone, Ask(Method.LikelihoodRatio, b10))[0];

        Assert.All(rows, row =>
        {
            Oracle.Near(expected.Lower!.Value, row.Lower!.Value, 1e-5);
            Oracle.Near(expected.Upper!.Value, row.Upper!.Value, 1e-5);
        });
    }

    [Fact]
    public void The_whole_unit_and_a_share_match_plain_integrals()
    {
        var options = Ask(
            Method.Wald,
            Quantity.Reliability(60),
            Quantity.Quantile(0.3),
            Quantity.Mean(),
            Quantity.ModeShare("shock", 80));
        var result = Run(TwoModes, Records(ByMode), options);
        double Fitted(string name) => result.Fit.Parameters[name]!.Value;
        var shock = new Weibull(Fitted("shock.shape"), Fitted("shock.scale"));
        var wear = new LogNormal(Fitted("wear.mu"), Fitted("wear.sigma"));
        double Survival(double time) =>
            (1 - shock.CumulativeDistribution(time)) * (1 - wear.CumulativeDistribution(time));
        var byShock = Integrate.OnClosedInterval(
            time => shock.Density(time) * (1 - wear.CumulativeDistribution(time)),
            1e-12,
            80);
        double[] estimates = [.. result.Intervals.Select(row => row.Estimate!.Value)];

        Oracle.Near(Survival(60), estimates[0], 1e-9);
        Oracle.Near(0.7, Survival(estimates[1]), 1e-9);
        Oracle.Near(Integrate.OnClosedInterval(Survival, 1e-12, 500), estimates[2], 1e-5);
        Oracle.Near(byShock / (1 - Survival(80)), estimates[3], 1e-4);
        Assert.Contains(result.Warnings, warning => warning.Code == "independent-modes");
    }

    [Fact]
    public void A_failure_between_inspections_counts_the_chance_that_its_mode_struck_first()
    {
        UnitRecord[] found =
        [
            .. ByMode.Select(record =>
                record.Mode is null
                    ? record
                    : new()
                    {
                        From = 15 * Math.Floor(record.Time!.Value / 15),
                        To = 15 * Math.Ceiling(record.Time!.Value / 15),
                        Mode = record.Mode,
                    }),
        ];
        var fit = Run(TwoModes, Records(found), Ask(Method.Wald, Quantity.Quantile(0.1))).Fit;
        var shock = new Weibull(fit.Parameters["shock.shape"]!.Value, fit.Parameters["shock.scale"]!.Value);
        var wear = new LogNormal(fit.Parameters["wear.mu"]!.Value, fit.Parameters["wear.sigma"]!.Value);
        double Chance(UnitRecord record, IContinuousDistribution own, IContinuousDistribution other) =>
            Integrate.OnClosedInterval(
                time => own.Density(time) * (1 - other.CumulativeDistribution(time)),
                record.From!.Value + 1e-12,
                record.To!.Value);

        var expected = found.Sum(record =>
            record.Count
            * Math.Log(
                record.Mode switch
                {
                    "shock" => Chance(record, shock, wear),
                    "wear" => Chance(record, wear, shock),
                    _ => (1 - shock.CumulativeDistribution(90)) * (1 - wear.CumulativeDistribution(90)),
                }));

        Oracle.Near(expected, fit.LogLikelihood!.Value, 0, 1e-3);
    }

    [Theory]
    [InlineData("before entry", "/sample/records/0/")]
    [InlineData("until too early", "/sample/records/0/until")]
    [InlineData("suspended with a mode", "/sample/records/0/mode")]
    [InlineData("no mode", "/sample/records/0/mode")]
    [InlineData("too few", "/modes/wear")]
    public void Bad_records_are_refused_with_a_pointer(string what, string path)
    {
        UnitRecord[] records = what switch
        {
            "before entry" => [ByMode[0] with { Entry = 4 }, .. ByMode],
            "until too early" => [ByMode[0] with { Until = 2 }, .. ByMode],
            "suspended with a mode" => [ByMode[0] with { Failed = false }, .. ByMode],
            "no mode" => [ByMode[0] with { Mode = null }, .. ByMode],
            _ => ByMode[..6],
        };
        Assert.StartsWith(path, Assert.Single(Analysis.Check(new LifetimeRequest(TwoModes, Records(records)))).Path);
    }

    [Fact]
    public void A_count_has_the_quantiles_of_the_exact_convolution()
    {
        var random = new Random(1);
        for (var fleet = 0; fleet < 60; fleet++)
        {
            var most = Math.Pow(random.NextDouble(), 3);
            var moments = default(CountMoments);
            double[] exact = [1];
            for (var cohort = random.Next(1, 8); cohort > 0; cohort--)
            {
                var units = random.Next(1, 150);
                var chance = most * random.NextDouble();
                moments.Add(units, chance);
                var sum = new double[exact.Length + units];
                foreach (
                    var (own, probability) in Enumerable
                        .Range(0, units + 1)
                        .Select(k => (k, Binomial.PMF(chance, units, k))))
                {
                    for (var k = 0; k < exact.Length; k++)
                    {
                        sum[own + k] += probability * exact[k];
                    }
                }

                exact = sum;
            }

            foreach (var level in new[] { 0.01, 0.05, 0.5, 0.95, 0.99 })
            {
                var count = (int)moments.Quantile(Normal.InvCDF(0, 1, level)).First;
                var slack = 0.03 * Math.Min(level, 1 - level);
                Assert.InRange(level, exact[..count].Sum() - slack, exact[..(count + 1)].Sum() + slack);
            }
        }
    }

    [Fact]
    public void An_exponential_forecast_counts_to_the_end_of_the_warranty_and_from_the_day_of_shipping()
    {
        var sample = new Sample(
            new SampleGroup { Failures = [2, 5, 9, 14], Suspensions = [new(10, 300), new(20, 100)] });
        var year = Quantity.FailureCount(12);
        var result = Run(
            new("exponential"),
            sample,
            Ask(Method.Auto, year, year with { MaxAge = 24 }, year with { Fleet = [new(-3, 1000)] }));
        static double Chance(double time) => 1 - Math.Exp(-time * 4 / 5030);

        Oracle.Near(400 * Chance(12), result.Intervals[0].Estimate!.Value, 1e-8);
        Oracle.Near((300 * Chance(12)) + (100 * Chance(4)), result.Intervals[1].Estimate!.Value, 1e-8);
        Oracle.Near(1000 * Chance(9), result.Intervals[2].Estimate!.Value, 1e-8);
        Oracle.Near(400 * Chance(12), result.Forecast!.Sum(period => period.Expected!.Value), 1e-8);

        // Under Jeffreys's prior the count is nearly negative binomial, with 4½ successes.
        var count = new NegativeBinomial(4.5, 5030 / (5030 + (1000 * 9.0)));
        var upper = Enumerable.Range(0, 100).First(k => count.CumulativeDistribution(k) >= 0.975);
        Assert.InRange(result.Intervals[2].Upper!.Value, upper - 1, upper);
    }

    private static UnitRecord Failure(double time) => new() { Time = time, Failed = true };
}
