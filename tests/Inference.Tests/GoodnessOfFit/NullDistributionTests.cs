using Lifebound.Domain.Censoring;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;

namespace Lifebound.Inference.Tests.GoodnessOfFit;

/// <summary>
/// The samples come from MathNet's samplers and are censored by hand, so the bootstrap's own replay is on trial too.
/// </summary>
public class NullDistributionTests(ITestOutputHelper output)
{
    private const int Samples = 600,
        Resamples = 39;

    [Theory]
    [InlineData("weibull", "complete")]
    [InlineData("lognormal", "type-ii")]
    [InlineData("weibull", "type-i")]
    [InlineData("weibull", "progressive")]
    [InlineData("gamma", "complete")]
    [InlineData("weibull", "random")]
    [InlineData("weibull", "rounded")]
    [InlineData("weibull", "inspections")]
    [InlineData("weibull", "current-status")]
    public void P_values_are_uniform_under_the_true_family(string family, string censoring)
    {
        var random = new Random(1);
        double Life() =>
            family switch
            {
                "weibull" => Weibull.Sample(random, 2, 10),
                "lognormal" => LogNormal.Sample(random, 2, 0.6),
                _ => Gamma.Sample(random, 3, 0.3),
            };

        var tests = Enumerable
            .Range(0, Samples)
            .Select(seed => new FitsRequest(new(Observe(censoring, Life, random)))
            {
                Candidates = [new(family)],
                Resamples = Resamples,
                Seed = seed,
            })
            .Where(request => FitRanking.Check(request).Count == 0)
            .Select(request => FitRanking.Run(request, new() { Threads = 1 }).Fits[0].Tests)
            .ToList();
        (string Name, Func<FitTests, FitTest?> Of, int Sides)[] kinds =
        [
            ("KS", t => t.KolmogorovSmirnov, 1),
            ("AD", t => t.AndersonDarling, 1),
            ("Moran", t => t.Moran, 1),
            ("Gini", t => t.Gini, 2),
        ];

        // A simulated p-value is uniform on a lattice; spreading each over its cell makes it continuous.
        var results = kinds
            .Take(censoring is "inspections" or "current-status" ? 2 : 4)
            .Select(kind =>
                (
                    kind.Name,
                    P: tests
                        .Select(kind.Of)
                        .Where(test => test?.PValue is not null)
                        .Select(test =>
                            test!.PValue!.Value - kind.Sides * random.NextDouble() / (test.Resamples!.Value + 1))
                        .ToList()))
            .Select(each => (each.Name, each.P, Size: each.P.Count(p => p <= 0.05) / (double)each.P.Count))
            .ToList();
        output.WriteLine(
            $"{family}, {censoring}: {string.Join(", ", results.Select(each => $"{each.Name} {each.Size:P1}"))}");
        foreach (var (name, p, size) in results)
        {
            Assert.InRange(p.Count, 0.98 * Samples, Samples);
            Oracle.Uniform(p, name);
            Oracle.Near(0.05, size, 0, 3.5 * Math.Sqrt(0.05 * 0.95 / p.Count), $"size of {name}");
        }
    }

    private static SampleGroup Observe(string censoring, Func<double> life, Random random)
    {
        List<double> x = [.. Enumerable.Range(0, censoring is "complete" ? 12 : 30).Select(_ => life()).Order()];
        switch (censoring)
        {
            case "type-ii":
                return new() { Failures = x[..10], Censoring = new TypeIIPlan(30) };
            case "type-i":
                return new() { Failures = x.FindAll(time => time <= 8), Censoring = new TypeIPlan(30, 8) };
            case "progressive":
                for (var failure = 0; failure < 10; failure++)
                {
                    x.RemoveAt(random.Next(failure + 1, x.Count));
                    x.RemoveAt(random.Next(failure + 1, x.Count));
                }
                return new() { Failures = x, Censoring = new ProgressivePlan([.. Enumerable.Repeat(2, 10)]) };
            case "random":
                var units = x.ConvertAll(time => (Life: time, Loss: 22 * random.NextDouble()))
                    .ToLookup(unit => unit.Life < unit.Loss);
                return new()
                {
                    Failures = [.. units[true].Select(unit => unit.Life)],
                    Suspensions = [.. units[false].Select(unit => new Suspension(unit.Loss))],
                };
            case "rounded":
                return new() { Failures = x.ConvertAll(time => time < 0.5 ? 0.5 : Math.Round(time + 0.5) - 0.5) };
            case "inspections":
                return new()
                {
                    Intervals = x.ConvertAll(time =>
                        2.5 * Math.Floor(time / 2.5) is var from && from < 15
                            ? new FailureInterval(from, from + 2.5)
                            : new(15, null)),
                };
            case "current-status":
                return new()
                {
                    Intervals = x.ConvertAll(time =>
                        2 * random.Next(1, 9) is var look && time <= look
                            ? new FailureInterval(null, look)
                            : new(look, null)),
                };
            default:
                return new() { Failures = x };
        }
    }
}
