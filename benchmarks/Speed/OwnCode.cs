using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Numerics;
using static Lifebound.Benchmarks.Speed.Workloads;

namespace Lifebound.Benchmarks.Speed;

/// <summary>
/// Each piece of code that does for one kind of model what the engine does for all, beside the engine. It stays only
/// while its row shows that it pays.
/// </summary>
internal static class OwnCode
{
    private const int Units = 60;

    public static IEnumerable<(string Title, Action General, Action Own)> Rows()
    {
        var weibull = Fit(TypicalWeibull);
        var pair = Binding.Fit(new StressStrengthRequest(Side(150), Side(100)));
        yield return Derivatives("a Weibull", weibull);
        yield return Derivatives("a threshold", Fit(
            DistributionOf("weibull", ("shape", 3), ("scale", 10), ("threshold", 25)), Extension.Threshold));
        yield return Derivatives("a mixture", Fit(
            DistributionOf(
                "weibull",
                ("first.shape", 3),
                ("first.scale", 10),
                ("second.shape", 6),
                ("second.scale", 40),
                ("fraction", 0.4)),
            Extension.Mixture));
        yield return Profile("a Gompertz B10 life", Fit(DistributionOf("gompertz", ("eta", 0.05), ("alpha", 0.01))));
        yield return Profile("a stress-strength reliability", pair);
        yield return (
            "2,000 refits of a Weibull",
            () => new PeakRefits(weibull).Run(new(1), Timing.OneThread),
            () => weibull.NewRefits().Run(new(1), Timing.OneThread));
    }

    private static ModelledSample Side(double scale) => new(
        new("weibull"),
        Analysis.Simulate(DistributionOf("weibull", ("shape", 5), ("scale", scale)), new(new CompletePlan(Units))));

    private static LifeModel Fit(Distribution truth, Extension? extension = null)
    {
        var sample = Analysis.Simulate(truth with { Extension = extension }, new(new CompletePlan(Units)));
        return Binding.Fit(new LifetimeRequest(new(truth.Family) { Extension = extension }, sample)
        {
            Options = Ask(Method.Auto, Quantity.Quantile(0.1)),
        });
    }

    private static (string, Action, Action) Derivatives(string of, LifeModel model)
    {
        var likelihood = model.Peak.Parts[0].Fork();
        var general = new WholeTerms(likelihood);
        likelihood.Load(LaneSample.Repeated(model.Data[0]));
        general.Load(likelihood.Sample);
        var (gradient, information) = (new Vec[likelihood.Size], new Vec[likelihood.Size * likelihood.Size]);
        return (
            $"derivatives of {of}",
            () => general.Add(model.Peak.Point, gradient, information),
            () => likelihood.At(model.Peak.Point, gradient, information));
    }

    private static (string, Action, Action) Profile(string of, LifeModel model) => (
        $"a likelihood-ratio limit of {of}",
        () => model.Hold(model.Estimands[0]).Extreme(-1.96),
        () => model.ProfileLimits(model.Estimands[0]).Extreme(-1.96));
}
