using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

/// <summary>
/// One row: our work through the public API, checks and fit included, and a peer's script for the same.
/// </summary>
/// <param name="Units">
/// What our time is divided by. The peer prints its own seconds for one unit, and then its answer.
/// </param>
/// <param name="Input">The samples that the peer reads.</param>
/// <param name="Answer">Ours for those samples; <paramref name="Work"/> where absent.</param>
/// <param name="Tolerance">
/// How far the answers may differ, relative to ours; it allows for the peer's Monte Carlo error.
/// </param>
internal sealed record Workload(
    string Name,
    string Title,
    string Peer,
    string Script,
    double Target,
    double Units,
    Floor Floor,
    Func<double[][]> Input,
    Func<double[]> Work,
    double Tolerance,
    Func<double[]>? Answer = null);

internal static class Workloads
{
    /// <summary>Susquehanna flood maxima (Dumonceaux and Antle 1973).</summary>
    public static readonly double[] Flood =
    [
        0.26,
        0.27,
        0.3,
        0.32,
        0.32,
        0.34,
        0.38,
        0.38,
        0.39,
        0.4,
        0.41,
        0.42,
        0.42,
        0.42,
        0.45,
        0.48,
        0.49,
        0.61,
        0.65,
        0.74,
    ];

    public static readonly Distribution TypicalWeibull = DistributionOf("weibull", ("shape", 2), ("scale", 100));

    private static readonly Distribution UnitGompertz = DistributionOf("unit-gompertz", ("alpha", 0.02), ("beta", 4));
    private static readonly Sample Twenty = Analysis.Simulate(TypicalWeibull, new(new CompletePlan(20)));
    private static readonly Sample Strength = Analysis.Simulate(
        DistributionOf("generalized-logistic", ("sigma", 1.2), ("alpha", 3)),
        new(new CompletePlan(19)),
        2);
    private static readonly Sample Stress = Analysis.Simulate(
        DistributionOf("generalized-logistic", ("sigma", 0.75), ("alpha", 2.4)),
        new(new CompletePlan(15)),
        3);
    private static readonly Sample[] Slice =
    [
        .. Enumerable.Range(1, 10).Select(seed => Analysis.Simulate(UnitGompertz, new(new CompletePlan(15)), seed)),
    ];
    private static readonly Lazy<Sample> Million = new(() =>
        Shuffled(Analysis.Simulate(TypicalWeibull, new(new RandomPlan(1_000_000, 0.3)))));

    private static readonly Lazy<LifetimeRequest> MillionWithTerms = new(() => Regressions.FiveTerms(1_000_000));

    /// <summary>The first cell of Wang and Jiang's table 1.</summary>
    public static LifetimeStudyRequest StudyCell { get; } =
        new(new(UnitGompertz, new(new CompletePlan(15))))
        {
            Options = Ask(Method.Pivotal, Quantity.Parameter("alpha")) with { Draws = 5000 },
            Replications = 5000,
        };

    /// <remarks>
    /// A flood draw takes λ, H at the anchor, H at the time and the reliability: 5 exponentials and 2 logarithms.
    /// </remarks>
    public static IReadOnlyList<Workload> All { get; } =
    [
        new(
            "pivotal",
            "pivotal interval, flood data, 100,000 draws",
            "R, `uniroot` for each draw",
            "pivotal.R",
            2000,
            1,
            new(5e5, 2e5, 2e5),
            () => [Flood],
            () => OnFlood(Method.Pivotal),
            0.005),
        new(
            "numpy",
            "the same",
            "NumPy, pivot tabulated",
            "pivotal.py",
            5,
            1,
            new(5e5, 2e5, 2e5),
            () => [Flood],
            () => OnFlood(Method.Pivotal),
            0.005),
        new(
            "bootstrap",
            "Weibull bootstrap, n = 20, each refit",
            "`survreg.fit` in a loop",
            "bootstrap.R",
            50,
            10_000,
            new(5 * 20, 2 * 20, 20),
            () =>
                [
                    [.. Twenty.Groups[0].Failures],
                ],
            () =>
                LimitsOf(
                    new(new("weibull"), Twenty)
                    {
                        Options = Ask(Method.BootstrapPercentile, Quantity.Quantile(0.1)) with { Resamples = 10_000 },
                    }),
            0.03),
        new(
            "million",
            "censored Weibull fit, a million rows",
            "`survreg`",
            "million.R",
            50,
            1,
            new(4e6, 1e6, 0),
            () =>
                [
                    [.. Million.Value.Groups[0].Failures],
                    [.. Million.Value.Groups[0].Suspensions.Select(row => row.Time)],
                ],
            () =>
                LimitsOf(
                    new(new("weibull"), Million.Value) { Options = Ask(Method.WaldTransformed, Quantity.Quantile(0.1)) }
                ),
            1e-6),
        new(
            "fiducial",
            "fiducial interval, each effective draw",
            "Metropolis within Gibbs in R",
            "fiducial.R",
            500,
            100_000,
            new(5, 2, 2),
            () => [Flood],
            () => OnFlood(Method.Fiducial),
            0.01),
        new(
            "system",
            "stress-strength, separate shapes, 100,000 draws",
            "R, `uniroot` and `integrate`",
            "stress-strength.R",
            300,
            1,
            new(30 * 5e5, 30 * 3e5, 4e5),
            () =>
                [
                    [.. Strength.Groups[0].Failures],
                    [.. Stress.Groups[0].Failures],
                ],
            OnSystem,
            0.02),
        new(
            "study",
            "coverage study cell, 5,000 by 5,000",
            "the R script",
            "study.R",
            2000,
            1,
            new(25e6 * 3, 25e6, 25e6 * 2),
            () => [.. Slice.Select(sample => sample.Groups[0].Failures.ToArray())],
            () => [Analysis.Run(StudyCell, Timing.OneThread).Rows[0].MedianLength ?? double.NaN],
            0.1,
            OnSlice),
        new(
            "motorettes",
            "calibrated B10 interval, motorettes, by default",
            "plain bootstrap, `survreg.fit`",
            "motorettes.R",
            50,
            1,
            new(2400 * 21 * 7, 2400 * 17 * 3, 2400 * 21),
            Regressions.MotoretteColumns,
            () => [Analysis.Run(Regressions.Motorettes, Timing.OneThread).Intervals[0].Estimate ?? double.NaN],
            1e-5),
        new(
            "regression",
            "Weibull fit, a million rows, five terms",
            "`survreg`",
            "regression.R",
            20,
            1,
            new(6e6, 1e6, 0),
            () => Regressions.ColumnsOf(MillionWithTerms.Value),
            () => LimitsOf(MillionWithTerms.Value),
            1e-5),
    ];

    public static Distribution DistributionOf(string family, params (string Name, double Value)[] parameters) =>
        new(family, parameters.ToDictionary());

    public static IntervalOptions Ask(Method method, params Quantity[] quantities) =>
        new() { Methods = [method], Quantities = quantities };

    private static double[] OnFlood(Method method) =>
        LimitsOf(
            new(new("unit-gompertz"), Sample.Complete(Flood)) { Options = Ask(method, Quantity.Reliability(0.3)) });

    private static double[] OnSystem()
    {
        var request = new StressStrengthRequest(
            new(new("generalized-logistic"), Strength),
            new(new("generalized-logistic"), Stress))
        {
            Options = Ask(Method.Pivotal, Quantity.SystemReliability()),
        };
        return Pair(Analysis.Run(request, Timing.OneThread).Intervals[0]);
    }

    /// <summary>The geometric mean of each limit over the samples that the peer analyses.</summary>
    private static double[] OnSlice()
    {
        var limits = Array.ConvertAll(Slice, sample =>
            LimitsOf(new LifetimeRequest(new("unit-gompertz"), sample) { Options = StudyCell.Options }));
        return
        [
            Math.Exp(limits.Average(pair => Math.Log(pair[0]))),
            Math.Exp(limits.Average(pair => Math.Log(pair[1]))),
        ];
    }

    private static double[] LimitsOf(LifetimeRequest request) =>
        Pair(Analysis.Run(request, Timing.OneThread).Intervals[0]);

    private static double[] Pair(IntervalRow row) => [row.Lower ?? double.NaN, row.Upper ?? double.NaN];

    /// <summary>Field data do not come in time order.</summary>
    private static Sample Shuffled(Sample sample)
    {
        var random = new Random(1);
        var failures = sample.Groups[0].Failures.ToArray();
        var suspensions = sample.Groups[0].Suspensions.ToArray();
        random.Shuffle(failures);
        random.Shuffle(suspensions);
        return new(new SampleGroup { Failures = failures, Suspensions = suspensions });
    }
}
