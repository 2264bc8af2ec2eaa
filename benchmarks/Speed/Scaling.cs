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
    public static void Run()
    {
        Console.WriteLine("| work | time | against | time | ratio | target |\n|---|--:|---|--:|--:|--:|");
        Row("study cell, one core", () => Analysis.Run(StudyCell, Timing.OneThread), "two cores", () => Analysis.Run(StudyCell, new() { Threads = 2 }), "≥ 1.7");
        Row("the machine's own limit: bare `exp`, one core", () => BareWork(1), "two cores", () => BareWork(2), "");

        var flood = new LifetimeRequest(new("unit-gompertz"), Sample.Complete(Flood));
        var censored = new LifetimeRequest(new("weibull"), Analysis.Simulate(TypicalWeibull, new(new TypeIIPlan(20, 10))));
        foreach (var request in new[] { flood, censored, censored with { Model = new("lognormal") } })
        {
            Row($"`verify` with 2,000 replications, {request.Model.Family}", () => Analysis.Run(request with { Verify = new() }, Timing.OneThread),
                "the default request", () => Analysis.Run(request, Timing.OneThread), "≤ 300");
        }

        Distribution[] general =
        [
            DistributionOf("lognormal", ("mu", 4), ("sigma", 0.5)), DistributionOf("log-logistic", ("mu", 4), ("sigma", 0.3)), DistributionOf("gamma", ("shape", 3), ("scale", 30)),
            StudyCell.Population.Truth, DistributionOf("generalized-logistic", ("sigma", 1), ("alpha", 2)),
        ];
        foreach (var truth in general)
        {
            Row($"study, 10 of 20 failed, {truth.Family}", () => Study(truth), "weibull", () => Study(TypicalWeibull), "≤ 20");
        }

        foreach (var method in new[] { Method.Pivotal, Method.Fiducial, Method.LikelihoodRatio })
        {
            var (small, large) = (Sized(100_000, method), Sized(1_000_000, method));
            Row($"{method}, a million rows", () => Analysis.Run(large, Timing.OneThread), "100,000 rows", () => Analysis.Run(small, Timing.OneThread), "about 10");
        }
    }

    /// <summary>Shares nothing and allocates nothing, so it shows what two cores can give; two threads of one core give less than 2.</summary>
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
        new(new("weibull"), Analysis.Simulate(TypicalWeibull, new(new RandomPlan(units, 0.3)))) { Options = Ask(method, Quantity.Quantile(0.1)) };

    private static void Study(Distribution truth) =>
        Analysis.Run(new LifetimeStudyRequest(new(truth, new(new TypeIIPlan(20, 10)))) { Replications = 300 }, Timing.OneThread);

    private static void Row(string work, Action first, string against, Action second, string target)
    {
        // In turns, since the speed of a shared machine drifts.
        var turns = Enumerable.Range(0, 3).Select(_ => (First: Timing.Of(first, 0.3), Second: Timing.Of(second, 0.3)));
        var (a, b) = turns.OrderBy(turn => turn.First / turn.Second).ElementAt(1);
        Console.WriteLine($"| {work} | {Timing.Show(a)} | {against} | {Timing.Show(b)} | {a / b:G3} | {target} |");
    }
}
