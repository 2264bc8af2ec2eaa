using CsCheck;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class PropertyTests
{
    private static readonly string[] EveryFamily = [.. Cases.Families.Select(row => row.Data)];

    private static readonly string[] ScaleFamilies =
    [
        "weibull",
        "exponential",
        "lognormal",
        "normal",
        "log-logistic",
        "smallest-extreme-value",
        "gamma",
        "gompertz",
        "generalized-inverted-exponential",
        "inverse-weibull",
        "generalized-exponential",
        "generalized-logistic",
    ];

    [Fact]
    public void A_change_of_time_unit_rescales_the_limits() => ForAll(ScaleFamilies, (request, random) =>
        {
            var factor = Math.Pow(10, random.Next(-9, 10) + random.NextDouble());
            var scaled = request with
            {
                Sample = Censored(
                    [.. request.Sample.Groups[0].Failures.Select(x => x * factor)],
                    request.Sample.Groups[0].Censoring!),
            };
            Same(Run(request), Run(scaled), factor, 2e-4);
        });

    [Fact]
    public void The_order_of_the_failures_does_not_matter() => ForAll(EveryFamily, (request, random) =>
        {
            var options = request.Options with { Resampling = (Resampling)random.Next(2) };
            var shuffled = Censored(
                [.. request.Sample.Groups[0].Failures.OrderBy(_ => random.Next())],
                request.Sample.Groups[0].Censoring!);
            Same(
                Run(request with { Options = options }),
                Run(request with { Options = options, Sample = shuffled }),
                1,
                1e-5);
        });

    [Fact]
    public void Type_II_and_its_progressive_form_agree() => ForAll(EveryFamily, (request, _) =>
        {
            var failures = request.Sample.Groups[0].Failures;
            var plan = (TypeIIPlan)request.Sample.Groups[0].Censoring!;
            var progressive = new ProgressivePlan([
                .. Enumerable.Repeat(0, failures.Count - 1),
                plan.Units - failures.Count,
            ]);
            Same(Run(request), Run(request with { Sample = Censored(failures, progressive) }), 1, 1e-9);
        });

    [Fact]
    public void A_higher_level_gives_a_wider_interval() => ForAll(EveryFamily, (request, random) =>
        {
            var level = 0.5 + 0.4 * random.NextDouble();
            var rows = Run(
                request with
                {
                    Options = request.Options with
                    {
                        Levels = [level, level + 0.08],
                        Quantities = [Quantity.Quantile(0.2)],
                    },
                });
            Assert.True(rows[1].Upper - rows[1].Lower > rows[0].Upper - rows[0].Lower, $"{rows[0]} against {rows[1]}");
        });

    [Fact]
    public void The_p_value_at_a_lower_bound_is_one_minus_its_level() => ForAll(EveryFamily, (request, _) =>
        {
            var options = request.Options with
            {
                Side = Side.Lower,
                Levels = [0.9],
                Quantities = [Quantity.Quantile(0.3)],
            };
            var bound = Run(request with { Options = options })[0].Lower;
            var tested = Run(
                request with
                {
                    Options = options with { Quantities = [Quantity.Quantile(0.3) with { Exceeds = bound }] },
                })[0];
            Oracle.Near(0.1, tested.PValue!.Value, 0, tested.MonteCarloError is null ? 1e-4 : 0.011);
        });

    /// <summary>
    /// Runs a property on Type-II samples, with any family and any method that applies. Each case has a fixed seed.
    /// </summary>
    private static void ForAll(string[] families, Action<LifetimeRequest, Random> property)
    {
        var cases = Gen.Select(
            Gen.Int[0, families.Length - 1].Select(index => families[index]),
            Gen.Enum<Method>(),
            Gen.Int[8, 20],
            Gen.Int[0, 6],
            Gen.Int[0, 1_000_000]);
        var source = new PCG(1, 2026);
        var tried = 0;
        for (var i = 0; i < 120; i++)
        {
            var (family, method, failures, survivors, seed) = cases.Generate(source, null, out _);
            var truth = PreciseMember.Typical(family);
            var request = new LifetimeRequest(
                ModelOf(truth),
                Analysis.Simulate(truth, new(new TypeIIPlan(failures + survivors, failures)), seed))
            {
                Options = Ask(method, Quantity.Quantile(0.2), Quantity.Quantile(0.6)) with
                {
                    Draws = 2000,
                    Resamples = 200,
                },
            };
            if (Analysis.Check(request).Count == 0)
            {
                var error = Record.Exception(() => property(request, new Random(seed)));
                Assert.True(
                    error is null,
                    $"{family}, {method}, {failures} of {failures + survivors}, seed {seed}: {error?.Message}");
                tried++;
            }
        }
        Assert.InRange(tried, 90, 120);
    }

    private static IReadOnlyList<IntervalRow> Run(LifetimeRequest request) =>
        Analysis.Run(request, OneThread).Intervals;

    private static void Same(
        IReadOnlyList<IntervalRow> expected,
        IReadOnlyList<IntervalRow> actual,
        double factor,
        double ofWidth)
    {
        foreach (var (a, b) in expected.Zip(actual))
        {
            var allowed = ofWidth * (a.Upper!.Value - a.Lower!.Value);
            Oracle.Near(a.Lower.Value, b.Lower!.Value / factor, 0, allowed, "lower");
            Oracle.Near(a.Upper.Value, b.Upper!.Value / factor, 0, allowed, "upper");
        }
    }
}
