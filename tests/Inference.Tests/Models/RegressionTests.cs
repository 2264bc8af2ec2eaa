using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Models;

public class RegressionTests
{
    private static readonly Case[] Cases = Oracle.Read<Case>("regression");
    private static readonly Model Hot = new("weibull") { Terms = [new("celsius", Relation.Arrhenius)] };
    private static readonly Model ByDesign = new("lognormal") { Terms = [new("design", Relation.Category)] };

    public static TheoryData<string, string> Fits => [.. Cases.Select(each => (each.Family, each.Censoring))];

    [Theory]
    [MemberData(nameof(Fits))]
    public void Fits_and_Wald_limits_match_survreg(string family, string censoring)
    {
        var expected = Cases.Single(each => (each.Family, each.Censoring) == (family, censoring));
        static Dictionary<string, Condition> Under(double celsius, double volts, string supplier) =>
            new()
            {
                ["celsius"] = celsius,
                ["volts"] = volts,
                ["supplier"] = supplier,
            };
        var records = expected.Count.Select(
            (count, i) =>
            {
                var record = new UnitRecord
                {
                    Count = count,
                    At = Under(expected.Celsius[i], expected.Volts[i], expected.Supplier[i]),
                };
                return expected.To[i] is null || expected.From[i] == expected.To[i]
                    ? record with
                    {
                        Time = expected.From[i],
                        Failed = expected.To[i] is not null,
                    }
                    : record with
                    {
                        From = expected.From[i],
                        To = expected.To[i],
                    };
            });
        var model = new Model(family)
        {
            Terms =
            [
                new("celsius", Relation.Arrhenius),
                new("volts", Relation.Power),
                new("supplier", Relation.Category),
            ],
        };
        var b10 = Quantity.Quantile(0.1) with { At = Under(55, expected.Volts.Min(), "b") };

        var result = Run(model, Records([.. records]), Ask(Method.WaldTransformed, b10));

        Oracle.Near(expected.LogLikelihood, result.Fit.LogLikelihood!.Value, 0, 1e-7);
        foreach (var (i, name) in ((string[])["intercept", "celsius", "volts", "supplier=b", "supplier=c"]).Index())
        {
            Oracle.Near(
                expected.Coefficients[i],
                result.Fit.Parameters[name]!.Value,
                0,
                1e-4 * expected.Errors[i],
                name);
            Oracle.Near(expected.Errors[i], result.Fit.StandardErrors[name]!.Value, 1e-4, 0, name);
        }

        var sigma = result.Fit.Parameters.GetValueOrDefault("sigma")
            ?? (1 / result.Fit.Parameters.GetValueOrDefault("shape"))
            ?? 1;
        Oracle.Near(expected.Scale, sigma, 1e-5);
        Oracle.Near(expected.B10[0], result.Intervals[0].Lower!.Value, 2e-4);
        Oracle.Near(expected.B10[1], result.Intervals[0].Upper!.Value, 2e-4);
    }

    [Theory]
    [InlineData(Method.Fiducial)]
    [InlineData(Method.CalibratedLikelihood)]
    public void The_ratio_of_two_lognormal_designs_has_the_limits_of_the_t_test(Method method)
    {
        double[] old = [41, 63, 70, 95],
            improved = [88, 120, 131, 190, 260];
        var ratio = Quantity.Quantile(0.1) with { At = At("design", "new"), Versus = At("design", "old") };
        var sample = new Sample([
            new() { Failures = old, At = ratio.Versus },
            new() { Failures = improved, At = ratio.At },
        ]);

        var row = Run(ByDesign, sample, Ask(method, ratio) with { Resamples = 8000 }).Intervals[0];

        double[] a = [.. old.Select(time => Math.Log(time))],
            b = [.. improved.Select(time => Math.Log(time))];
        var reach =
            StudentT.InvCDF(0, 1, 7, 0.975)
            * Math.Sqrt(((3 * a.Variance()) + (4 * b.Variance())) / 7 * ((1.0 / 4) + (1.0 / 5)));
        Oracle.Near(Math.Exp(b.Mean() - a.Mean() - reach), row.Lower!.Value, 0, 4 * row.MonteCarloError!.Lower!.Value);
        Oracle.Near(Math.Exp(b.Mean() - a.Mean() + reach), row.Upper!.Value, 0, 4 * row.MonteCarloError.Upper!.Value);
    }

    [Fact]
    public void A_temperature_gives_the_same_fit_in_any_unit()
    {
        double EnergyIn(TemperatureUnit unit, Func<double, double> convert) =>
            Run(
                Hot with
                {
                    Terms = [new("celsius", Relation.Arrhenius) { Unit = unit }],
                },
                new([Cell(convert(120), 510, 840, 1300), Cell(convert(170), 60, 135, 150, 240)]),
                Ask(Method.Wald, Quantity.Parameter("celsius")))
                .Intervals[0]
                .Estimate!.Value;

        var energy = EnergyIn(TemperatureUnit.Celsius, celsius => celsius);

        Oracle.Near(energy, EnergyIn(TemperatureUnit.Kelvin, celsius => celsius + 273.15), 1e-8);
        Oracle.Near(energy, EnergyIn(TemperatureUnit.Fahrenheit, celsius => (1.8 * celsius) + 32), 1e-8);
    }

    [Fact]
    public void A_known_activation_energy_only_rescales_the_times_of_one_stress()
    {
        var factor = Math.Exp(0.7 * 11604.518 * ((1 / 328.15) - (1 / 398.15)));
        var known = Hot with { Fixed = new Dictionary<string, double> { ["celsius"] = 0.7 } };
        var b10 = Quantity.Quantile(0.1);

        var atUse = Run(
            known,
            new([Cell(125, Bearings)]),
            Ask(Method.LikelihoodRatio, b10 with { At = At("celsius", 55) })).Intervals[0];
        var onTest = Rows(new("weibull"), Sample.Complete(Bearings), Ask(Method.LikelihoodRatio, b10))[0];

        Oracle.Near(factor * onTest.Lower!.Value, atUse.Lower!.Value, 1e-5);
        Oracle.Near(factor * onTest.Upper!.Value, atUse.Upper!.Value, 1e-5);
    }

    [Fact]
    public void A_level_with_no_failures_gets_a_lower_limit_and_no_estimate()
    {
        var ratio = Quantity.Quantile(0.5) with { At = At("design", "new"), Versus = At("design", "old") };
        var sample = new Sample([
            new() { Failures = Bearings, At = ratio.Versus },
            new() { Suspensions = [new(60, 8)], At = ratio.At },
        ]);

        var result = Run(ByDesign, sample, Ask(Method.Auto, ratio) with { Resamples = 400 });

        Assert.Equal((null, null), (result.Intervals[0].Estimate, result.Intervals[0].Upper));
        Assert.InRange(result.Intervals[0].Lower!.Value, 1.2, 2.5);
        Assert.Contains(result.Warnings, warning => warning.Code == "not-identified");
    }

    [Fact]
    public void A_ratio_to_a_life_that_may_be_zero_is_not_given()
    {
        var model = new Model("normal") { Terms = [new("celsius", Relation.Linear)] };
        var ratio = Quantity.Quantile(0.1) with { At = At("celsius", 85), Versus = At("celsius", 125) };

        var row = Run(
            model,
            new([Cell(85, 510, 840, 1300), Cell(125, 60, 135, 350)]),
            Ask(Method.Auto, ratio)).Intervals[0];

        Assert.True(row is { Estimate: null, Lower: null, Upper: null, Reason: not null }, $"{row}");
    }

    [Fact]
    public void The_checks_of_the_model_keep_their_size_with_three_failures_in_each_cell()
    {
        var parameters = new Dictionary<string, double>
        {
            ["intercept"] = -12,
            ["celsius"] = 0.6,
            ["shape"] = 2,
        };
        var truth = new Distribution("weibull", parameters) { Terms = Hot.Terms };
        var design = Design.OfCells([
            .. new[] { 100.0, 130, 160 }.Select(celsius => new Design(new TypeIIPlan(6, 3))
            {
                At = At("celsius", celsius),
            }),
        ]);

        var results = Enumerable
            .Range(0, 400)
            .Select(seed =>
                Run(
                    Hot,
                    Analysis.Simulate(truth, design, seed),
                    Ask(Method.Wald, Quantity.Parameter("shape")) with
                    {
                        Seed = ~seed,
                    }))
            .ToList();

        // Four standard errors are 0.06. The chi-square distribution would reject about a quarter of the time.
        Assert.InRange(results.Count(each => each.CommonShapeTest!.PValue <= 0.1) / 400.0, 0.04, 0.16);
        Assert.InRange(results.Count(each => each.RelationTest!.PValue <= 0.1) / 400.0, 0.04, 0.16);
    }

    [Theory]
    [InlineData("one stress", "/sample/groups", "under 'fixed'")]
    [InlineData("collinear", "/terms", "twice")]
    [InlineData("unit without conditions", "/sample/groups/1/at", "Add it under at")]
    [InlineData("quantity without conditions", "/quantities/0/at", "celsius")]
    [InlineData("too cold", "/sample/groups/0/at/celsius", "absolute zero")]
    [InlineData("unknown level", "/quantities/0/at/design", "old")]
    public void Bad_input_is_refused_with_its_cause(string what, string path, string words)
    {
        var b10 = Quantity.Quantile(0.1) with { At = At("celsius", 55) };
        SampleGroup warm = Cell(120, 510, 840, 1300),
            hot = Cell(170, 60, 135, 150);
        SampleGroup Doubled(SampleGroup cell) =>
            cell with
            {
                At = new Dictionary<string, Condition>(cell.At!) { ["twice"] = 2 * cell.At!["celsius"].Number!.Value },
            };
        var (model, groups, quantity) = what switch
        {
            "one stress" => (Hot, (SampleGroup[])[warm with { Failures = [], Suspensions = [new(900, 5)] }, hot], b10),
            "collinear" => (
                Hot with
                {
                    Terms = [new("celsius", Relation.Linear), new("twice", Relation.Linear)],
                },
                [Doubled(warm), Doubled(hot)],
                Quantity.Parameter("shape")),
            "unit without conditions" => (Hot, [warm, hot with { At = null }], b10),
            "quantity without conditions" => (Hot, [warm, hot], Quantity.Quantile(0.1)),
            "too cold" => (Hot, [Cell(-300, 510, 840), hot], b10),
            _ => (
                ByDesign,
                [warm with { At = At("design", "old") }, hot with { At = At("design", "new") }],
                b10 with
                {
                    At = At("design", "odl"),
                }),
        };

        var fault = Assert.Single(
            Analysis.Check(new LifetimeRequest(model, new(groups)) { Options = Ask(Method.Auto, quantity) }));

        Assert.StartsWith(path, fault.Path);
        Assert.Contains(words, fault.Detail);
    }

    private static SampleGroup Cell(double celsius, params double[] failures) =>
        new() { Failures = failures, At = At("celsius", celsius) };

    private sealed record Case(
        string Family,
        string Censoring,
        double[] Celsius,
        double[] Volts,
        string[] Supplier,
        int[] Count,
        double?[] From,
        double?[] To,
        double[] Coefficients,
        double[] Errors,
        double Scale,
        double LogLikelihood,
        double[] B10);
}
