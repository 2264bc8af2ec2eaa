using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Families;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.GoodnessOfFit;

public class FitRankingTests
{
    /// <summary>Millions of revolutions to failure (Lieblein and Zelen 1956).</summary>
    private static readonly Sample Bearings = Sample.Complete(
        17.88,
        28.92,
        33.00,
        41.52,
        42.12,
        45.60,
        48.40,
        51.84,
        51.96,
        54.12,
        55.56,
        67.80,
        68.64,
        68.64,
        68.88,
        84.12,
        93.12,
        98.64,
        105.12,
        105.84,
        127.92,
        128.04,
        173.40);

    private static readonly Model UnitExponential = new("exponential")
    {
        Fixed = new Dictionary<string, double> { ["rate"] = 1 },
    };

    /// <summary>From R's fitdistrplus::gofstat.</summary>
    [Theory]
    [InlineData("weibull", 0.1510412, 0.3285099, 231.3839182, 233.6549066)]
    [InlineData("lognormal", 0.0897371, 0.1886450, 230.2571087, 232.5280971)]
    [InlineData("gamma", 0.1229250, 0.2152963, 230.0596377, 232.3306261)]
    public void Statistics_of_a_complete_sample_match_R(
        string family,
        double distance,
        double squared,
        double aic,
        double bic)
    {
        var fit = Fit(Bearings, new(family));
        Oracle.Near(distance, fit.Tests.KolmogorovSmirnov!.Statistic!.Value, 0, 5e-6);
        Oracle.Near(squared, fit.Tests.AndersonDarling!.Statistic!.Value, 0, 5e-6);
        Oracle.Near(aic, fit.Aic, 0, 1e-6);
        Oracle.Near(aic + 12.0 / 20, fit.Aicc!.Value, 0, 1e-6);
        Oracle.Near(bic, fit.Bic, 0, 1e-6);
    }

    /// <summary>From scipy.stats.kstwo.</summary>
    [Theory]
    [InlineData(1, 0.7, 0.6)]
    [InlineData(3, 0.3, 0.886222222)]
    [InlineData(5, 0.55, 0.05969625)]
    [InlineData(15, 0.14081069, 0.887921155)]
    [InlineData(30, 0.3, 0.00685224336)]
    [InlineData(100, 0.06, 0.842884796)]
    [InlineData(100, 0.21, 0.000239473452)]
    [InlineData(140, 0.1, 0.113536573)]
    [InlineData(2000, 0.02, 0.395313363)]
    [InlineData(2001, 0.02, 0.395004743)]
    [InlineData(100000, 0.003, 0.328456333)]
    [InlineData(100000, 0.007, 0.000110377473)]
    public void The_nominal_p_value_matches_SciPy(int n, double distance, double expected) =>
        Oracle.Near(expected, Kolmogorov.UpperTail(n, distance), n > 2000 ? 1e-3 : 1e-7, 0);

    [Fact]
    public void Moran_and_Gini_are_the_textbook_statistics_of_a_complete_sample()
    {
        double[] x = [0.1, 0.25, 0.7, 0.8, 2.2],
            u = [0, .. x.Select(time => 1 - Math.Exp(-time)), 1];
        double[] spacings = [.. x.Select((time, i) => (5 - i) * (time - (i > 0 ? x[i - 1] : 0)))];
        var tests = Fit(Sample.Complete(x), UnitExponential).Tests;
        Oracle.Near(-u.Zip(u.Skip(1), (a, b) => Math.Log(b - a)).Sum(), tests.Moran!.Statistic!.Value, 1e-12);
        Oracle.Near(
            spacings.Sum(a => spacings.Sum(b => Math.Abs(a - b))) / (2 * 4 * spacings.Sum()),
            tests.Gini!.Statistic!.Value,
            1e-12);
    }

    [Fact]
    public void The_distances_of_a_type_i_sample_run_to_its_end_time()
    {
        double[] x = [0.05, 0.2, 0.3];
        var tests = Fit(
            new(new SampleGroup { Failures = x, Censoring = new TypeIPlan(10, 1.5) }),
            UnitExponential).Tests;
        var (end, nodes) = (1 - Math.Exp(-1.5), 1_000_000);
        var integral = Enumerable
            .Range(0, nodes)
            .Select(i => (i + 0.5) * end / nodes)
            .Sum(u => Math.Pow(x.Count(time => time <= -Math.Log(1 - u)) / 10.0 - u, 2) / (u * (1 - u)) * end / nodes);
        Oracle.Near(end - 0.3, tests.KolmogorovSmirnov!.Statistic!.Value, 1e-12);
        Oracle.Near(10 * integral, tests.AndersonDarling!.Statistic!.Value, 1e-5);
        Assert.Null(tests.KolmogorovSmirnov.NominalPValue);
    }

    [Fact]
    public void With_known_parameters_the_simulated_p_value_is_the_nominal_one()
    {
        var test = Fit(
            Sample.Complete(0.4, 0.55, 0.93, 1.31, 1.7, 2.9),
            UnitExponential,
            resamples: 20_000).Tests.KolmogorovSmirnov!;
        Oracle.Near(test.NominalPValue!.Value, test.PValue!.Value, 0, 4 * test.MonteCarloError!.Value);
    }

    [Fact]
    public void Every_family_is_ranked_or_skipped_alike_on_any_number_of_threads()
    {
        var request = new FitsRequest(Bearings) { Resamples = 99 };
        var progress = 0L;
        var result = FitRanking.Run(
            request,
            new() { Threads = 3, Progress = units => Interlocked.Add(ref progress, units) });
        Assert.Equal(FitRanking.Split(request, null).ProgressTotal, progress);
        Assert.Equal(["unit-gompertz", "unit-gamma-gompertz"], result.Skipped.Select(skip => skip.Family));
        Assert.Equal(FamilyCatalog.All.Count - 2, result.Fits.Count);
        Assert.Equal(result.Fits.OrderBy(fit => fit.Aicc), result.Fits);
        Oracle.Near(1, result.Fits.Sum(fit => fit.Weight), 1e-12);
        Assert.Equal(
            result.Fits.Select(fit => fit.Tests),
            FitRanking.Run(request, new() { Threads = 1 }).Fits.Select(fit => fit.Tests));
        Assert.Contains(result.Warnings, warning => warning.Code == "ties");

        var exponential = result.Fits.Single(fit => fit.Family == "exponential").Tests;
        Assert.True(exponential.AndersonDarling!.PValue <= 0.02 && result.Fits[0].Tests.AndersonDarling!.PValue > 0.5);
    }

    [Fact]
    public void A_tiny_sample_is_ranked_by_AIC_and_not_tested()
    {
        var result = FitRanking.Run(new(Sample.Complete(3, 8)) { Candidates = [new("weibull"), new("exponential")] });
        Assert.Equal(Criterion.Aic, result.RankedBy);
        Assert.Equal(["ranked-by-aic", "few-failures"], result.Warnings.Select(warning => warning.Code));
        var weibull = result.Fits.Single(fit => fit.Family == "weibull");
        Assert.Equal((null, new FitTests(null, null, null, null)), (weibull.Aicc, weibull.Tests));
    }

    [Fact]
    public void A_large_sample_has_p_values_only_on_request()
    {
        var random = new Random(1);
        var request = new FitsRequest(
            Sample.Complete([.. Enumerable.Range(0, 20_000).Select(_ => random.NextDouble())]))
        {
            Candidates = [new("weibull")],
        };
        Assert.Contains(FitRanking.Run(request).Warnings, warning => warning.Code == "no-p-values");
        Assert.Equal(1 / 21.0, FitRanking.Run(request with { Resamples = 20 }).Fits[0].Tests.AndersonDarling!.PValue);
    }

    [Fact]
    public void A_fit_that_would_fail_a_whole_fleet_is_not_simulated()
    {
        var fit = Fit(
            new(new SampleGroup { Failures = [1, 2, 3], Suspensions = [new(5, 1_000_000_000)] }),
            UnitExponential,
            resamples: 99);
        Assert.Equal((null, "no-p-values"), (fit.Tests.KolmogorovSmirnov!.PValue, fit.Warnings.Single().Code));
    }

    [Fact]
    public void Overlapping_intervals_give_distances_but_no_p_values()
    {
        var sample = new Sample(
            new SampleGroup { Intervals = [new(1, 3), new(2, 5), new(4, 6), new(5.5, 9), new(7, 12)] });
        var result = FitRanking.Run(new(sample) { Candidates = [new("weibull")] });
        Assert.True(
            result.Fits[0].Tests is { KolmogorovSmirnov: { Statistic: > 0, PValue: null }, Moran: null, Gini: null });
        Assert.Contains(result.Warnings, warning => warning.Code == "no-p-values");
    }

    [Fact]
    public void A_sample_that_nothing_fits_is_refused()
    {
        var request = new FitsRequest(new Sample(new SampleGroup { Suspensions = [new(100, 20)] }));
        Assert.Contains("Nothing failed", FitRanking.Check(request).Single(fault => fault.Path == "/sample").Detail);
        Assert.Throws<RefusedException>(() => FitRanking.Run(request));
    }

    private static RankedFit Fit(Sample sample, Model model, int resamples = 0) =>
        FitRanking.Run(new(sample) { Candidates = [model], Resamples = resamples }).Fits.Single();
}
