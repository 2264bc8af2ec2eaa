using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference;
using Lifebound.Inference.Numerics;
using static Lifebound.Benchmarks.Speed.Workloads;

namespace Lifebound.Benchmarks.Speed;

/// <summary>Our own work against our own work.</summary>
internal static class Scaling
{
    public static void Run(string[] parts)
    {
        Console.WriteLine("| work | cost | against | cost | ratio | target |\n|---|--:|---|--:|--:|--:|");
        (string Name, Action Print)[] all =
        [
            ("cores", Cores),
            ("calibration", Calibration),
            ("forecasts", Forecasts),
            ("families", Families),
            ("rows", Rows),
            ("own", Own),
        ];
        foreach (var part in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            part.Print();
        }
    }

    private static void Cores()
    {
        Row(
            "study cell, one core",
            () => Analysis.Run(StudyCell, Timing.OneThread),
            "two cores",
            () => Analysis.Run(StudyCell, new() { Threads = 2 }),
            "≥ 1.7");
        Row("the machine's own limit: bare `exp`, one core", () => BareWork(1), "two cores", () => BareWork(2), "");
    }

    private static void Calibration()
    {
        var pivotal = new LifetimeRequest(new("weibull"), Analysis.Simulate(TypicalWeibull, new(new CompletePlan(20))))
        {
            Options = Ask(Method.Pivotal, Quantity.Quantile(0.1)),
        };
        var calibrated = pivotal with { Options = Ask(Method.CalibratedLikelihood, Quantity.Quantile(0.1)) };
        Row("calibrated B10 interval, Weibull sample of 20", Work(calibrated), "pivotal", Work(pivotal), "≤ 10");
        Row(
            "`verify` on it, 2,000 replications",
            Work(calibrated with { Verify = new() }),
            "the interval",
            Work(calibrated),
            "≤ 100");
        Action Among(int units) =>
            Work(
                calibrated with
                {
                    Sample = new(
                        new SampleGroup { Failures = [31, 58, 77, 90, 94], Censoring = new TypeIPlan(units, 100) }),
                });
        MemoryRow(
            "calibrated interval, 5 failures in 100 million",
            Among(100_000_000),
            "in 1,000",
            Among(1000),
            "about 1");
    }

    private static void Forecasts()
    {
        double[] failures = [.. Enumerable.Range(1, 40).Select(i => 60 * Math.Sqrt(i / 41.0))];
        Action Fleet(int cohorts, int each) =>
            Work(
                new(
                    new("weibull"),
                    new(
                        new SampleGroup
                        {
                            Failures = failures,
                            Suspensions =
                            [
                                .. Enumerable.Range(1, cohorts).Select(i => new Suspension(60.0 * i / cohorts, each)),
                            ],
                        }))
                {
                    Options = Ask(Method.Auto, Quantity.FailureCount(12)),
                });
        Row("forecast, a million units in 60 cohorts", Fleet(60, 16_667), "a thousand units", Fleet(60, 17), "≤ 2");
        Row("forecast, 100,000 units of different ages", Fleet(100_000, 1), "10,000", Fleet(10_000, 1), "≤ 10");
    }

    private static void Families()
    {
        var censored = Typical(TypicalWeibull);
        Row("`verify` on a default Weibull request", Work(censored with { Verify = new() }), "it", Work(censored), "");
        Distribution[] general =
        [
            DistributionOf("lognormal", ("mu", 4), ("sigma", 0.5)),
            DistributionOf("log-logistic", ("mu", 4), ("sigma", 0.3)),
            DistributionOf("gamma", ("shape", 3), ("scale", 30)),
            StudyCell.Population.Truth,
            DistributionOf("generalized-logistic", ("sigma", 1), ("alpha", 2)),
        ];
        foreach (var truth in general)
        {
            var title = $"default request, 10 of 20 failed, {truth.Family}";
            Row(title, Work(Typical(truth)), "weibull", Work(censored), "");
        }
    }

    private static void Rows()
    {
        var few = Work(Regressions.FiveTerms(100_000));
        var many = Work(Regressions.FiveTerms(1_000_000));
        Row("five terms, a million rows", many, "100,000 rows", few, "about 10");
        MemoryRow("the same", many, "100,000 rows", few, "about 10");
        foreach (var method in new[] { Method.Pivotal, Method.Fiducial, Method.LikelihoodRatio })
        {
            var small = Sized(100_000, method);
            var large = Sized(1_000_000, method);
            Row(
                $"{method}, a million rows",
                () => Analysis.Run(large, Timing.OneThread),
                "100,000 rows",
                () => Analysis.Run(small, Timing.OneThread),
                "about 10");
        }
    }

    private static void Own()
    {
        foreach (var (title, general, own) in OwnCode.Rows())
        {
            Row($"{title}, by the engine", general, "its own code", own, "≥ 2");
        }
    }

    /// <summary>
    /// Shares nothing and allocates nothing, so it shows what two cores can give; two threads of one core give less
    /// than 2.
    /// </summary>
    private static void BareWork(int threads) => Workers.Run(200, new() { Threads = threads }, () =>
        {
            var values = new Vec[64];
            return _ =>
            {
                for (var i = 0; i < 400_000; i++)
                {
                    values[i % 64] = VecMath.Exp(-values[i % 64]);
                }
            };
        });

    private static LifetimeRequest Sized(int units, Method method) =>
        new(new("weibull"), Analysis.Simulate(TypicalWeibull, new(new RandomPlan(units, 0.3))))
        {
            Options = Ask(method, Quantity.Quantile(0.1)),
        };

    private static LifetimeRequest Typical(Distribution truth) =>
        new(new(truth.Family), Analysis.Simulate(truth, new(new TypeIIPlan(20, 10))));

    private static Action Work(LifetimeRequest request) => () => Analysis.Run(request, Timing.OneThread);

    private static void MemoryRow(string work, Action first, string against, Action second, string target)
    {
        static double Megabytes(Action action)
        {
            action();
            var before = GC.GetTotalAllocatedBytes(precise: true);
            action();
            return (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6;
        }

        var (a, b) = (Megabytes(first), Megabytes(second));
        Console.WriteLine($"| {work}, memory allocated | {a:G3} MB | {against} | {b:G3} MB | {a / b:G3} | {target} |");
    }

    private static void Row(string work, Action first, string against, Action second, string target)
    {
        var (a, b) = Timing.InTurns(first, second);
        Console.WriteLine($"| {work} | {Timing.Show(a)} | {against} | {Timing.Show(b)} | {a / b:G3} | {target} |");
    }
}
