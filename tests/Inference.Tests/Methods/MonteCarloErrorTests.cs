using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Methods.Draws;
using MathNet.Numerics.Statistics;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class MonteCarloErrorTests
{
    [Theory]
    [InlineData(Method.Pivotal, 2000)]
    [InlineData(Method.Pivotal, 100_000)]
    [InlineData(Method.Fiducial, 10_000)]
    [InlineData(Method.BayesHpd, 10_000)]
    [InlineData(Method.BootstrapPercentile, 500)]
    [InlineData(Method.BootstrapT, 500)]
    public void The_stated_error_is_the_spread_over_seeds(Method method, int draws)
    {
        var options = Ask(method, Quantity.Reliability(0.3), Quantity.Parameter("alpha"), Quantity.FutureFailure()) with
        {
            Draws = draws,
            Resamples = draws,
        };
        var runs = Enumerable
            .Range(0, 120)
            .Select(seed => Rows(new("unit-gompertz"), Sample.Complete(Flood), options with { Seed = seed }))
            .ToArray();
        for (var row = 0; row < 3; row++)
        {
            // From 120 seeds a standard deviation is known to about 7%.
            Assert.InRange(
                runs.Select(run => run[row].MonteCarloError!.Lower).RootMeanSquare()
                    / runs.Select(run => run[row].Lower).StandardDeviation(),
                0.7,
                1.45);
            Assert.InRange(
                runs.Select(run => run[row].MonteCarloError!.Upper).RootMeanSquare()
                    / runs.Select(run => run[row].Upper).StandardDeviation(),
                0.7,
                1.45);
        }
    }

    [Fact]
    public void Selected_quantiles_are_those_of_a_sort()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 300; trial++)
        {
            var values = Enumerable
                .Range(0, 1 + random.Next(trial * 30 + 1))
                .Select(i =>
                    (trial % 3) switch
                    {
                        0 => random.NextDouble(),
                        1 => random.Next(4),
                        _ => i + random.NextDouble(),
                    })
                .ToArray();
            var probability = trial % 10 == 0 ? trial % 20 / 10 : random.NextDouble();
            var expected = values.QuantileCustom(probability, QuantileDefinition.R7);
            Assert.Equal(
                expected,
                new DrawnValues(values, 8, wantsErrors: trial % 2 == 0).Quantile(probability).Value,
                1e-9);
        }
    }
}
