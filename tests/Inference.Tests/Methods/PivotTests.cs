using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Pivots;

using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class PivotTests
{
    /// <summary>H and θ as the manual gives them, with no care for overflow.</summary>
    private static readonly Dictionary<
        string,
        (Func<double, double, double> H, Func<double, double, double> Theta)
    > Plain = new()
    {
        ["weibull"] = (Math.Pow, (shape, scale) => Math.Pow(scale, -shape)),
        ["inverse-weibull"] = ((x, k) => Math.Pow(x, -k), (shape, scale) => Math.Pow(scale, shape)),
        ["gompertz"] = ((x, eta) => (Math.Exp(eta * x) - 1) / eta, (_, alpha) => alpha),
        ["chen"] = ((x, beta) => Math.Exp(Math.Pow(x, beta)) - 1, (_, theta) => theta),
        ["generalized-inverted-exponential"] = ((x, lambda) => -Math.Log(1 - Math.Exp(-lambda / x)), (_, beta) => beta),
        ["generalized-exponential"] = ((x, lambda) => -Math.Log(1 - Math.Exp(-lambda * x)), (_, alpha) => alpha),
        ["generalized-logistic"] = ((x, sigma) => Math.Log(1 + Math.Exp(-x / sigma)), (_, alpha) => alpha),
        ["unit-gompertz"] = ((x, beta) => Math.Pow(x, -beta) - 1, (_, alpha) => alpha),
    };

    public static TheoryData<string, int> Tables =>
        [.. Plain.Keys.SelectMany(family => new[] { 3, 8, 60 }.Select(units => (family, units)))];

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_tabulated_draw_solves_the_plain_equations(string family, int units)
    {
        var (h, theta) = Plain[family];
        var compared = 0;
        for (var seed = 0; seed < 10; seed++)
        {
            var sample = Analysis.Simulate(PreciseMember.Typical(family), new(new CompletePlan(units)), seed);
            var problem = (ShapeRateModel)Binding.Fit(
                new LifetimeRequest(new(family), sample), TestContext.Current.CancellationToken);
            var sampler = new PivotSampler(problem.Likelihood.Groups[0], usesF: false);
            sampler.Load(problem.Data, problem.Likelihood.Fits[0]);
            sampler.Tabulate();
            double[] scores = [.. Enumerable.Range(0, 64).Select(i => (i - 31.5) / 10)],
                others = [.. scores.Select(score => 2 * Math.Sin(9 * score))];
            double[] t = [.. scores],
                offsets = [.. others];
            sampler.Draw(t, offsets, offsets, new int[64], new double[64], new double[64]);

            for (var i = 0; i < t.Length; i++)
            {
                var lambda = Math.Exp(t[i]);
                var values = sample.Groups[0].Failures.Select(x => h(x, lambda)).Order().ToArray();
                if (scores[i] < sampler.Shapes.LeastScore + 0.01
                    || t[i] < -12
                    || values[0] < 1e-9
                    || !double.IsFinite(values[^1]))
                {
                    continue;
                }
                var sums = values.Select((value, k) => values.Take(k).Sum() + (units - k) * value).ToArray();
                var score = Normal.InvCDF(
                    0,
                    1,
                    ChiSquared.CDF(2 * units - 2, 2 * sums.Sum(sum => Math.Log(sums[^1] / sum))));
                var rate = problem.Models[0].Family.RateValue(Shape.FromLog(t[i]), offsets[i]).First;
                var allowed = 1.5e-4 * Math.Exp(scores[i] * scores[i] / 6);
                Oracle.Near(
                    family == "generalized-logistic" ? -scores[i] : scores[i],
                    score,
                    0,
                    allowed,
                    $"W at seed {seed}");
                Oracle.Near(
                    others[i],
                    Normal.InvCDF(0, 1, ChiSquared.CDF(2 * units, 2 * theta(lambda, rate) * sums[^1])),
                    0,
                    allowed,
                    $"2θS at seed {seed}");
                compared++;
            }
        }
        Assert.InRange(compared, 150, 640);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_exponential_rate_has_the_textbook_chi_square_limits(bool isTimed)
    {
        var sample = Censored(Bearings, isTimed ? new TypeIPlan(23, 55) : new TypeIIPlan(23));
        var exposure = Bearings.Sum() + 13 * (isTimed ? 55 : Bearings[^1]);
        var rows = Rows(
            new("exponential"),
            sample,
            Ask(Method.Pivotal, Quantity.Parameter("rate"), Quantity.Mean() with { Exceeds = 70 }));

        Oracle.Near(ChiSquared.InvCDF(20, 0.025) / 2 / exposure, rows[0].Lower!.Value, 1e-7);
        Oracle.Near(ChiSquared.InvCDF(isTimed ? 22 : 20, 0.975) / 2 / exposure, rows[0].Upper!.Value, 1e-7);
        Oracle.Near(10 / exposure, rows[0].Mean!.Value, 1e-7);
        Oracle.Near(1 / rows[0].Upper!.Value, rows[1].Lower!.Value, 1e-12);
        Oracle.Near(1 - ChiSquared.CDF(isTimed ? 22 : 20, 2 * exposure / 70), rows[1].PValue!.Value, 1e-6);
        Assert.Equal(!isTimed, rows[0].Exact);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_exponential_prediction_has_the_textbook_limits(bool isTimed)
    {
        var sample = Censored(Bearings, isTimed ? new TypeIPlan(23, 55) : new TypeIIPlan(23));
        var exposure = Bearings.Sum() + 13 * (isTimed ? 55 : Bearings[^1]);
        var row = Rows(new("exponential"), sample, Ask(Method.Pivotal, Quantity.FutureFailure()))[0];

        // P(Y > y) = (1 + y/T)^−d.
        Oracle.Near(exposure * (Math.Pow(0.975, -1.0 / (isTimed ? 11 : 10)) - 1), row.Lower!.Value, 0.01);
        Oracle.Near(exposure * (Math.Pow(0.025, -0.1) - 1), row.Upper!.Value, 0.01);
    }

    [Theory]
    [InlineData("lognormal", "sigma")]
    [InlineData("gamma", "shape")]
    [InlineData("inverse-weibull", "shape")]
    [InlineData("weibull", "shape")]
    public void With_no_failures_any_family_gives_the_success_run_bound(string family, string shape)
    {
        var sample = new Sample(new SampleGroup { Suspensions = [new(1000, 22)] });
        var row = Rows(
            Fixing(family, shape, 1.5),
            sample,
            Ask(Method.Auto, Quantity.Reliability(1000)) with
            {
                Side = Side.Lower,
                Levels = [0.9],
            })[0];
        Oracle.Near(Math.Pow(0.1, 1.0 / 22), row.Lower!.Value, 1e-7);
        Assert.Equal(1, row.Estimate);
    }

    [Fact]
    public void A_pivot_with_no_root_takes_the_limit_and_says_so()
    {
        var request = new LifetimeRequest(new("unit-gompertz"), Sample.Complete(0.2, 0.45, 0.6, 0.7, 0.82, 0.9))
        {
            Options = Ask(
                Method.Pivotal,
                Quantity.Parameter("beta"),
                Quantity.Parameter("alpha"),
                Quantity.Reliability(0.5)),
        };
        var result = Analysis.Run(request);
        Assert.Equal(0, result.Intervals[0].Lower);
        Assert.Null(result.Intervals[1].Upper);
        Assert.InRange(result.Intervals[2].Lower!.Value, 0.1, 0.7);
        Assert.Contains(result.Warnings, warning => warning.Code == "no-root");
    }

    [Theory]
    [InlineData(Method.Pivotal)]
    [InlineData(Method.FPivot)]
    public void The_joint_region_holds_its_level(Method method)
    {
        const int Replications = 1500;
        var truth = Oracle.Distribution("chen", ("beta", 0.6), ("theta", 0.1));
        var held = Enumerable
            .Range(0, Replications)
            .Count(seed =>
            {
                var sample = Analysis.Simulate(truth, new(new ProgressivePlan([1, 0, 2, 0, 1]), Groups: 2), seed);
                var options = Ask(method, Quantity.Parameter("beta")) with { Levels = [0.8] };
                var region = Analysis
                    .Run(
                        new LifetimeRequest(new Model("chen"), sample) { Options = options, JointRegion = true },
                        OneThread)
                    .Regions![0];
                var slice = region.Boundary.MinBy(each => Math.Abs(each.Shape - 0.6))!;
                return region.ShapeLower < 0.6 && region.ShapeUpper > 0.6 && slice.Lower < 0.1 && slice.Upper > 0.1;
            });
        Oracle.Near(0.8, (double)held / Replications, 0, 4 * Math.Sqrt(0.16 / Replications));
    }
}
