using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>
/// The tabulated distributions against closed forms, and against the plain Markov chains that the papers use.
/// </summary>
public class PosteriorTests
{
    private const int Steps = 60_000;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void Normal_fiducial_limits_are_the_t_and_chi_square_ones(int n)
    {
        var x = Bearings[..n];
        double mean = x.Average(),
            sd = Math.Sqrt(x.Sum(value => (value - mean) * (value - mean)) / (n - 1));
        var options = Ask(
            Method.Fiducial,
            Quantity.Parameter("mu"),
            Quantity.Parameter("sigma"),
            Quantity.FutureFailure()) with
        {
            Draws = 400_000,
        };
        var rows = Rows(new("normal"), Sample.Complete(x), options);

        Oracle.Near(0.025, StudentT.CDF(mean, sd / Math.Sqrt(n), n - 1, rows[0].Lower!.Value), 0, 3e-4);
        Oracle.Near(0.975, StudentT.CDF(mean, sd / Math.Sqrt(n), n - 1, rows[0].Upper!.Value), 0, 3e-4);
        Oracle.Near(0.975, ChiSquared.CDF(n - 1, (n - 1) * Math.Pow(sd / rows[1].Lower!.Value, 2)), 0, 5e-5);
        Oracle.Near(0.025, ChiSquared.CDF(n - 1, (n - 1) * Math.Pow(sd / rows[1].Upper!.Value, 2)), 0, 5e-5);
        Oracle.Near(0.025, StudentT.CDF(mean, sd * Math.Sqrt(1 + 1.0 / n), n - 1, rows[2].Lower!.Value), 0, 6e-4);
        Assert.All(rows, row => Assert.True(row.Exact));
    }

    [Fact]
    public void A_normal_prior_on_a_location_gives_the_conjugate_posterior()
    {
        var model = Fixing("normal", "sigma", 10) with
        {
            Priors = new Dictionary<string, Prior> { ["mu"] = new NormalPrior(30, 4) },
        };
        var row = Rows(model, Sample.Complete(Bearings), Ask(Method.Bayes, Quantity.Parameter("mu")))[0];
        double precision = 1.0 / 16 + 10.0 / 100,
            mean = (30.0 / 16 + Bearings.Sum() / 100) / precision;
        Oracle.Near(mean, row.Mean!.Value, 1e-4);
        Oracle.Near(mean + 1.959964 / Math.Sqrt(precision), row.Upper!.Value, 1e-4);
    }

    [Fact]
    public void The_shortest_interval_of_a_gamma_posterior_has_equal_density_at_its_ends()
    {
        var model = new Model("exponential")
        {
            Priors = new Dictionary<string, Prior> { ["rate"] = new GammaPrior(2, 50) },
        };
        var row = Rows(model, Sample.Complete(Bearings[..3]), Ask(Method.BayesHpd, Quantity.Parameter("rate")))[0];
        var posterior = new Gamma(5, 50 + Bearings[..3].Sum());
        Oracle.Near(
            0.95,
            posterior.CumulativeDistribution(row.Upper!.Value) - posterior.CumulativeDistribution(row.Lower!.Value),
            0,
            1e-4);
        Oracle.Near(posterior.Density(row.Lower.Value), posterior.Density(row.Upper.Value), 0.04);
    }

    [Fact]
    public void Gompertz_Bayes_agrees_with_the_sampler_of_Ma_et_al()
    {
        int[] removals = [1, 0, 0, 2, 0, 0, 0, 0, 0, 3];
        double Exposure(double eta) =>
            Bearings.Select((x, j) => (1 + removals[j]) * (Math.Exp(eta * x) - 1) / eta).Sum();
        var chain = Chain(
            [0.05, 0.002],
            [0.25, 0],
            p => Math.Log(p[0]) - 20 * p[0] + p[0] * Bearings.Sum() - p[1] * Exposure(p[0]),
            (p, random) => Gamma.Sample(random, 10 + 1.5, Exposure(p[0]) + 300));
        var model = new Model("gompertz")
        {
            Priors = new Dictionary<string, Prior>
            {
                ["eta"] = new GammaPrior(2, 20),
                ["alpha"] = new GammaPrior(1.5, 300),
            },
        };
        Agree(chain, model, Censored(Bearings, new ProgressivePlan(removals)), Method.Bayes, "eta", "alpha");
    }

    [Fact]
    public void Generalized_logistic_fiducial_agrees_with_the_sampler_of_Li_et_al()
    {
        double[] x = [-1.66, -0.25, -0.04, 0.27, 1.02, 1.42, 1.87, 2.49, 3.48, 4.29];
        static double Cdf(double at, double sigma, double alpha) => Math.Pow(1 + Math.Exp(-at / sigma), -alpha);
        var chain = Chain(
            [1.2, 2],
            [0.4, 0],
            p => Fiducial(Cdf, x, [], p),
            (p, random) => Gamma.Sample(random, x.Length, x.Sum(at => Math.Log(1 + Math.Exp(-at / p[0])))));
        Agree(chain, new("generalized-logistic"), Sample.Complete(x), Method.Fiducial, "sigma", "alpha");
    }

    [Fact]
    public void Censored_gamma_fiducial_agrees_with_a_plain_sampler()
    {
        static double Cdf(double at, double shape, double scale) =>
            SpecialFunctions.GammaLowerRegularized(shape, at / scale);
        var chain = Chain([4, 10], [0.3, 0.3], p => Fiducial(Cdf, Bearings[..6], [50, 50, 50], p), null);
        Agree(chain, new("gamma"), Censored(Bearings[..6], new TypeIPlan(9, 50)), Method.Fiducial, "shape", "scale");
    }

    [Fact]
    public void Censored_reversed_fiducial_agrees_with_a_plain_sampler()
    {
        static double Cdf(double at, double lambda, double alpha) => Math.Pow(1 - Math.Exp(-lambda * at), alpha);
        var chain = Chain([0.05, 6], [0.25, 0.5], p => Fiducial(Cdf, Bearings[..6], [50, 50, 50], p), null);
        Agree(
            chain,
            new("generalized-exponential"),
            Censored(Bearings[..6], new TypeIPlan(9, 50)),
            Method.Fiducial,
            "lambda",
            "alpha");
    }

    [Fact]
    public void Weibull_Bayes_on_intervals_agrees_with_a_plain_sampler()
    {
        FailureInterval[] rows = [new(null, 100, 2), new(100, 200, 3), new(150, 400, 2), new(400, null, 4)];
        double LogPosterior(double[] p) =>
            Gamma.PDFLn(3, 2, p[0])
            + Gamma.PDFLn(4, 0.01, p[1])
            + rows.Sum(row =>
                row.Count * Math.Log(Weibull.CDF(p[0], p[1], row.To ?? 1e300) - Weibull.CDF(p[0], p[1], row.From ?? 0))
            );
        var model = new Model("weibull")
        {
            Priors = new Dictionary<string, Prior>
            {
                ["shape"] = new GammaPrior(3, 2),
                ["scale"] = new GammaPrior(4, 0.01),
            },
        };
        Agree(
            Chain([1.3, 380], [0.6, 0.5], LogPosterior, null),
            model,
            new(new SampleGroup { Intervals = rows }),
            Method.Bayes,
            "shape",
            "scale");
    }

    [Fact]
    public void The_midpoint_law_is_the_fiducial_law_of_the_moved_withdrawals()
    {
        SampleGroup observed = new()
        {
            Failures = [30, 10, 20],
            Suspensions = [new(5), new(20), new(26, 2), new(50, 4)],
        };
        var moved = observed with { Suspensions = [new(5), new(20), new(23, 2), new(40, 4)] };
        var corrected = Rows(
            new("lognormal"),
            new(observed),
            Ask(Method.FiducialMidpoint, Quantity.Parameter("sigma")))[0];
        var plain = Rows(new("lognormal"), new(moved), Ask(Method.Fiducial, Quantity.Parameter("sigma")))[0];
        Oracle.Near(plain.Lower!.Value, corrected.Lower!.Value, 1e-3);
        Oracle.Near(plain.Upper!.Value, corrected.Upper!.Value, 5e-3);
    }

    [Fact]
    public void An_improper_posterior_is_refused_with_the_methods_that_apply()
    {
        var sample = new Sample(new SampleGroup { Failures = [40], Suspensions = [new(90, 5)] });
        var fault = Assert.Single(
            Analysis.Check(
                new LifetimeRequest(new("weibull"), sample) { Options = Ask(Method.Fiducial, Quantity.Quantile(0.1)) })
        );
        Assert.Equal("/methods/0", fault.Path);
        Assert.Contains("likelihood-ratio", fault.Detail);
        Assert.NotNull(Rows(new("weibull"), sample, Ask(Method.Auto, Quantity.Quantile(0.1)))[0].Lower);
    }

    /// <summary>
    /// The log of the likelihood times Hannig's Jacobian, with every derivative taken by differences.
    /// </summary>
    private static double Fiducial(
        Func<double, double, double, double> cdf,
        double[] failures,
        double[] suspensions,
        double[] p)
    {
        const double Step = 1e-5;
        var terms = Array.ConvertAll(failures, x =>
        {
            var density = (cdf(x + Step, p[0], p[1]) - cdf(x - Step, p[0], p[1])) / Step;
            return (
                Density: density,
                First: (cdf(x, p[0] * (1 + Step), p[1]) - cdf(x, p[0] * (1 - Step), p[1])) / p[0] / density,
                Second: (cdf(x, p[0], p[1] * (1 + Step)) - cdf(x, p[0], p[1] * (1 - Step))) / p[1] / density);
        });
        var jacobian = terms.Sum(a => terms.Sum(b => Math.Abs(a.First * b.Second - a.Second * b.First)));
        return terms.Sum(term => Math.Log(term.Density))
            + suspensions.Sum(x => Math.Log(1 - cdf(x, p[0], p[1])))
            + Math.Log(jacobian);
    }

    /// <summary>
    /// Metropolis within Gibbs: a random walk on the log of each parameter, or a direct draw of the second.
    /// </summary>
    private static List<double[]> Chain(
        double[] start,
        double[] steps,
        Func<double[], double> logDensity,
        Func<double[], Random, double>? gibbs)
    {
        var (random, chain, current) = (new Random(1), new List<double[]>(), start);
        for (var step = -2000; step < Steps; step++)
        {
            for (var i = 0; i < (gibbs is null ? 2 : 1); i++)
            {
                double[] proposed = [.. current];
                proposed[i] *= Math.Exp(Normal.Sample(random, 0, steps[i]));
                var logOdds = logDensity(proposed) - logDensity(current) + Math.Log(proposed[i] / current[i]);
                current = Math.Log(random.NextDouble()) < logOdds ? proposed : current;
            }
            current = gibbs is null ? current : [current[0], gibbs(current, random)];
            if (step >= 0)
            {
                chain.Add(current);
            }
        }
        return chain;
    }

    /// <summary>
    /// The chain must spend the stated share of its time below each limit, to four standard errors by batch means.
    /// </summary>
    private static void Agree(List<double[]> chain, Model model, Sample sample, Method method, params string[] names)
    {
        var rows = Rows(model, sample, Ask(method, [.. names.Select(Quantity.Parameter)]) with { Levels = [0.8] });
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (share, limit) in new[] { (0.1, row.Lower), (0.5, row.Median), (0.9, row.Upper) })
            {
                var batches = chain
                    .Chunk(Steps / 30)
                    .Select(batch => batch.Average(p => p[i] < limit ? 1.0 : 0))
                    .ToArray();
                var error =
                    MathNet.Numerics.Statistics.Statistics.StandardDeviation(batches) / Math.Sqrt(batches.Length);
                Assert.InRange(error, 0, 0.025);
                Oracle.Near(share, batches.Average(), 0, 4 * error, $"{names[i]} at {share}");
            }
        }
    }
}
