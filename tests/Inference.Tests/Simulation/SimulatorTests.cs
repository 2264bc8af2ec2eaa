using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Statistics;

namespace Lifebound.Inference.Tests.Simulation;

public class SimulatorTests
{
    private const int Runs = 20_000;
    private static readonly int[] Removals = [2, 0, 1, 0, 3];
    private static readonly LifeDistribution Weibull = FamilyCatalog.DistributionOf(
        Oracle.Distribution("weibull", ("shape", 2), ("scale", 1)));

    private static readonly Dictionary<string, CensoringPlan> Plans = new()
    {
        ["complete"] = new CompletePlan(6),
        ["type-i"] = new TypeIPlan(6, 0.7),
        ["type-ii"] = new TypeIIPlan(9, 4),
        ["progressive"] = new ProgressivePlan(Removals),
        ["hybrid, all three endings"] = new ProgressiveHybridPlan(Removals, 3, 0.7),
        ["hybrid, mostly overtime"] = new ProgressiveHybridPlan(Removals, 4, 0.2),
        ["hybrid, no least number"] = new ProgressiveHybridPlan(Removals, 0, 0.4),
        ["random"] = new RandomPlan(8, 0.4),
    };

    /// <summary>What two simulations must agree on.</summary>
    private static readonly Func<LifeData, double>[] Summaries =
    [
        data => data.UnitCount,
        data => data.Failures.Count,
        data => data.Failures.Count * data.Failures.Count,
        data => data.Failures.Sum(),
        data => data.Suspensions.Sum(row => row.At * row.Count),
        data => data.Duration,
        data => data.Duration == 0.7 ? 1 : 0,
        data => data.Duration > 0.7 ? 1 : 0,
    ];

    public static TheoryData<string> Names => [.. Plans.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_plan_matches_a_test_run_unit_by_unit(string name)
    {
        var random = new Random(1);
        var plain = Enumerable.Range(0, Runs).Select(_ => RunPlainly(Plans[name], random)).ToList();
        var tuned = Simulate(TestDesign.Of(new Design(Plans[name])).At(Weibull));
        Assert.All(Summaries, summary =>
        {
            var (expected, variance) = plain.Select(summary).MeanVariance();
            Oracle.Near(expected, tuned.Average(summary), 1e-12, 4.5 * Math.Sqrt(2 * variance / Runs));
        });
    }

    [Fact]
    public void A_hybrid_test_has_three_endings_and_reads_back_as_it_ran()
    {
        var plan = Plans["hybrid, all three endings"];
        var tests = Simulate(TestDesign.Of(new Design(plan)).At(Weibull));
        var endings = tests.ToLookup(data => Math.Sign(data.Duration - 0.7), data => data.Failures.Count);
        Assert.Equal([5], endings[-1].Distinct());
        Assert.Equal([3, 4], endings[0].Distinct().Order());
        Assert.Equal([3], endings[1].Distinct());
        foreach (var data in tests.Take(500))
        {
            var read = LifeData.From(new Sample(new SampleGroup { Failures = data.Failures, Censoring = plan }));
            Assert.Equal(ByTime(data), ByTime(read));
        }

        static IEnumerable<(double, double)> ByTime(LifeData data) =>
            data.Suspensions.GroupBy(row => row.At, (time, rows) => (time, rows.Sum(row => row.Count))).Order();
    }

    [Fact]
    public void The_exposure_of_a_progressive_test_is_gamma() =>
        Oracle.Uniform(
            Simulate(TestDesign.Of(new Design(Plans["progressive"])).At(Weibull))
                .Select(data =>
                    MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(
                        Removals.Length,
                        data.Failures.Sum(x => x * x) + data.Suspensions.Sum(row => row.Count * row.At * row.At))));

    [Fact]
    public void Inspections_are_replayed_with_multinomial_counts()
    {
        var sample = new SampleGroup { Intervals = [new(null, 0.5, 2), new(0.5, 1, 5)], Suspensions = [new(1, 3)] };
        var tests = Simulate(Designs.Of(new Sample(sample)).At(Weibull));
        Assert.All(tests, data => Assert.Equal((0, 10), (data.Failures.Count, data.UnitCount)));
        Oracle.Near(
            10 * (Math.Exp(-0.25) - Math.Exp(-1)),
            tests.Average(data => data.Intervals.Where(row => row.To == 1).Sum(row => row.Count)),
            0,
            0.05);
        Oracle.Near(10 * Math.Exp(-1), tests.Average(data => data.Suspensions.Sum(row => row.Count)), 0, 0.05);
    }

    [Fact]
    public void Units_with_their_own_inspections_keep_them()
    {
        var tests = Simulate(
            Designs.Of(new Sample(new SampleGroup { Intervals = [new(null, 0.5, 4), new(null, 1, 6)] })).At(Weibull));
        Assert.All(tests, data => Assert.Equal(10, data.UnitCount));
        Oracle.Near(10 - 4 * Math.Exp(-0.25) - 6 * Math.Exp(-1), tests.Average(data => data.FailureCount), 0, 0.05);
    }

    [Fact]
    public void Resampling_draws_every_unit_equally_often()
    {
        var sample = new SampleGroup
        {
            Failures = [1, 2],
            Suspensions = [new(3, 5)],
            Intervals = [new(1, 4, 3)],
        };
        var tests = Simulate(SampleSimulator.Resampling(LifeData.From(new Sample(sample))));
        Assert.All(tests, data => Assert.Equal(10, data.UnitCount));
        Oracle.Near(1, tests.Average(data => data.Failures.Count(x => x == 2)), 0, 0.03);
        Oracle.Near(3, tests.Average(data => data.Intervals.Sum(row => row.Count)), 0, 0.05);
    }

    private static List<LifeData> Simulate(SampleSimulator simulator)
    {
        var random = new RandomStream(1);
        var tests = Enumerable.Range(0, Runs).Select(_ => new LifeData()).ToList();
        tests.ForEach(data => simulator.Run(ref random, data));
        return tests;
    }

    /// <summary>Gives each unit a life, and follows the plan as an engineer would.</summary>
    private static LifeData RunPlainly(CensoringPlan plan, Random random)
    {
        double Life() => Math.Sqrt(-Math.Log(1 - random.NextDouble()));
        var data = new LifeData();
        if (plan is RandomPlan lost)
        {
            for (var unit = 0; unit < lost.Units; unit++)
            {
                var life = Life();
                var loss = Life() * Math.Sqrt(1 / lost.CensoredShare - 1);
                data.Failures.AddRange(life < loss ? [life] : []);
                data.Suspend(loss, life < loss ? 0 : 1);
            }
            return data;
        }

        var (units, removals, least, most, end) = plan switch
        {
            TypeIPlan p => (p.Units, new int[p.Units], 0, p.Units, p.EndTime),
            TypeIIPlan p => (p.Units, new int[p.Units], 0, p.StopAfter!.Value, double.PositiveInfinity),
            ProgressivePlan => (11, Removals, 0, 5, double.PositiveInfinity),
            ProgressiveHybridPlan p => (11, Removals, p.MinFailures, 5, p.EndTime),
            _ => (6, new int[6], 0, 6, double.PositiveInfinity),
        };
        var running = Enumerable.Range(0, units).Select(_ => Life()).Order().ToList();
        while (data.Failures.Count < most && (running[0] <= end || data.Failures.Count < least))
        {
            var time = running[0];
            var removed = removals[data.Failures.Count];
            running.RemoveAt(0);
            data.Failures.Add(time);
            data.Suspend(time, removed);
            for (var i = 0; i < removed; i++)
            {
                running.RemoveAt(random.Next(running.Count));
            }
        }
        data.Suspend(data.Failures.Count == most ? data.Failures[^1] : data.Failures.Append(end).Max(), running.Count);
        return data;
    }
}
