using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.GoodnessOfFit;

public class SurvivalEstimateTests
{
    /// <summary>Weeks in remission under 6-MP (Freireich et al. 1963).</summary>
    private static readonly LifeData Remission = LifeData.From(
        new Sample(
            new SampleGroup
            {
                Failures = [6, 6, 6, 7, 10, 13, 16, 22, 23],
                Suspensions =
                [
                    new(6),
                    new(9),
                    new(10),
                    new(11),
                    new(17),
                    new(19),
                    new(20),
                    new(25),
                    new(32, 2),
                    new(34),
                    new(35),
                ],
            }));

    [Fact]
    public void Kaplan_Meier_gives_the_published_steps()
    {
        var steps = SurvivalEstimate.Of(Remission, TestContext.Current.CancellationToken).Steps.ToArray();
        Assert.Equal([6, 7, 10, 13, 16, 22, 23, 35], steps.Select(step => step.From));
        Assert.Equal(
            [0.857, 0.807, 0.753, 0.690, 0.627, 0.538, 0.448, 0],
            steps.Select(step => Math.Round(step.After, 3)));
        Assert.Equal(double.PositiveInfinity, steps[^1].To);
    }

    [Fact]
    public void Turnbull_is_Kaplan_Meier_without_intervals() =>
        Assert.Equal(
            SurvivalEstimate
                .Of(Remission, TestContext.Current.CancellationToken)
                .Steps.ToArray()
                .Select(step => (step.From, step.To, Math.Round(step.After, 5))),
            new Turnbull(Remission)
                .Solve(TestContext.Current.CancellationToken)
                .Select(step => (step.From, step.To, Math.Round(step.After, 5))));

    [Fact]
    public void Turnbull_meets_the_conditions_for_a_maximum()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var data = new LifeData();
            for (var i = 0; i < 3 + 4 * trial; i++)
            {
                var (from, count) = (random.Next(60), random.Next(1, 4));
                data.Failures.AddRange(trial % 3 == 0 && i % 4 == 0 ? [random.Next(60)] : []);
                data.Suspend(random.Next(60), i % 2);
                data.Intervals.Add(
                    new(trial % 3 == 1 ? double.NegativeInfinity : from, from + random.Next(1, 25), count));
            }

            var steps = SurvivalEstimate.Of(data, TestContext.Current.CancellationToken).Steps.ToArray();
            var rows = data.Intervals.Concat(
                    data.Suspensions.Select(row => new CensoredInterval(row.At, double.PositiveInfinity, row.Count)))
                .Concat(data.Failures.Select(time => new CensoredInterval(time - 0.25, time, 1)))
                .Select(row =>
                    (
                        row,
                        Mass: steps
                            .Where(step => step.To > row.From && step.To <= row.To)
                            .Sum(step => step.Before - step.After)))
                .ToList();
            Oracle.Near(1, steps.Sum(step => step.Before - step.After), 1e-12);

            // No time at which more mass would raise the likelihood.
            Assert.All(Enumerable.Range(-1, 180).Select(i => i / 2.0), time =>
                Assert.InRange(
                    rows.Where(each => time > each.row.From && time <= each.row.To)
                        .Sum(each => each.row.Count / each.Mass) / data.UnitCount,
                    0,
                    1 + 1e-6));
        }
    }
}
