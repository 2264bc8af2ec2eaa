using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

/// <summary>Three-parameter Weibull fits to 60 failures, beside SciPy's <c>weibull_min.fit</c>.</summary>
internal static class ThresholdFits
{
    private const int Samples = 1000;

    /// <summary>Returns 1 if SciPy finds a higher proper maximum in any sample.</summary>
    public static int Run()
    {
        var random = new Random(1);
        var requests = new List<LifetimeRequest>();
        var ours = new List<double>();
        for (var seed = 0; requests.Count < Samples; seed++)
        {
            var shape = 1.3 + (3.7 * random.NextDouble());
            var scale = Math.Pow(10, 4 * random.NextDouble());
            var truth = Workloads.DistributionOf(
                "weibull",
                ("shape", shape),
                ("scale", scale),
                ("threshold", scale * (0.5 + (2 * random.NextDouble()))));
            var sample = Analysis.Simulate(
                truth with
                {
                    Extension = Extension.Threshold,
                },
                new(new CompletePlan(60)),
                seed);
            var request = new LifetimeRequest(new("weibull") { Extension = Extension.Threshold }, sample)
            {
                Options = Workloads.Ask(Method.Wald, Quantity.Parameter("threshold")),
            };

            // SciPy also allows a threshold below zero, so a maximum there is no proper one of the same model.
            if (Analysis.Run(request, Timing.OneThread).Fit is { Estimator: Estimator.MaximumLikelihood } fit
                && fit.Parameters["threshold"] > 0)
            {
                requests.Add(request);
                ours.Add(fit.LogLikelihood!.Value);
            }
        }

        // A check reads the request and fits it, and finds no limits.
        double Own() => Timing.Of(() => requests.ForEach(request => Analysis.Check(request))) / Samples;
        var before = Own();
        var peer = SideBySide.RunPeer(
            "threshold.py",
            [.. requests.Select(request => request.Sample.Groups[0].Failures.ToArray())]);
        var seconds = (before + Own()) / 2;

        // After its time, the peer prints each fit's log-likelihood, shape and threshold.
        var fits = peer[1..]
            .Chunk(3)
            .Zip(ours, (theirs, own) => (Gain: theirs[0] - own, IsProper: theirs[1] > 1 && theirs[2] >= 0))
            .ToList();
        var beaten = fits.Count(fit => fit is { IsProper: true, Gain: > 1e-6 });
        Console.WriteLine(
            $"ours {Timing.Show(seconds)}, SciPy {Timing.Show(peer[0])}: {peer[0] / seconds:F0}× (target 50×)");
        Console.WriteLine(
            $"Of {Samples} samples with a proper maximum, SciPy's log-likelihood is higher in {beaten} and "
                + $"lower by over 0.01 in "
                + $"{fits.Count(fit => fit.Gain < -0.01)}. In "
                + $"{fits.Count(fit => fit is { IsProper: false, Gain: > 1e-6 })} it is higher at an improper point.");
        return Math.Sign(beaten);
    }
}
