using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Likelihoods;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Tests.Models;

public class HeldFitTests
{
    /// <summary>
    /// The true parameters keep to a quantity held at its true value, so a climb from them must not beat the fit. A
    /// missed peak would reject the truth, and no calibration could make up for it.
    /// </summary>
    [Fact]
    public void A_held_fit_is_nearly_always_as_good_as_the_peak_nearest_the_truth()
    {
        var shortfalls = Enumerable.Range(0, 1000)
            .Select(number => AuditDesign.Draw(9, number))
            .Select(design => (design.Title, Score: Shortfall(design)))
            .Where(each => each.Score is not null)
            .ToList();

        var missed = shortfalls.FindAll(each => each.Score > 0.15);
        Assert.InRange(shortfalls.Count, 700, 1000);
        Assert.True(missed.Count <= 2, string.Join('\n', missed));
    }

    /// <summary>
    /// A search follows one peak, and must still end where a fit from every start has the wanted score.
    /// </summary>
    [Fact]
    public void A_limit_of_the_likelihood_ratio_has_its_score_on_the_highest_peak()
    {
        var limits = (
            from number in Enumerable.Range(0, 500)
            let design = AuditDesign.Draw(9, number)
            let request = design.Request(0, Method.LikelihoodRatio)
            where Analysis.Check(request).Count == 0
            let model = Binding.Fit(request)
            where model.WhyUndefined(model.Estimands[0]) is null
            from score in (double[])[-2.2, 2.2]
            let limit = model.Hold(model.Estimands[0]).Extreme(score)
            let profile = model.Hold(model.Estimands[0])
            where profile.Range.Contains(limit) && !IsAsGoodAsEndless(profile, limit)
            let found = profile.At(limit)?.Score ?? score
            select (design.Title, limit, Short: Math.Abs(score) - Math.Abs(found))).ToList();

        var tooNear = limits.FindAll(each => each.Short > 0.01);
        Assert.InRange(limits.Count, 600, 1000);
        Assert.True(tooNear.Count == 0, string.Join('\n', tooNear));
    }

    [Fact]
    public void The_upper_limit_of_a_hazard_rises_smoothly_with_its_score_under_late_entry()
    {
        double[] times = [60.686, 43.385, 93.622, 101.814, 56.538, 113.555, 92.403, 103.805, 73.229, 61.138];
        double[] entries = [8.8, 13, 19.7, 34.9, 31.9, 30, 14.1, 26.9, 13, 15.7];
        var units =
            times.Select((time, i) => new UnitRecord { Time = time, Failed = i is not (4 or 6), Entry = entries[i] });
        var sample = Methods.Cases.Records([.. units]);
        var options = Methods.Cases.Ask(Method.LikelihoodRatio, Quantity.Hazard(33.4), Quantity.Hazard(46.8));
        var request = new LifetimeRequest(new("weibull"), sample) { Options = options };
        var model = Binding.Fit(request, TestContext.Current.CancellationToken);

        foreach (var estimand in model.Estimands)
        {
            foreach (var score in Enumerable.Range(0, 20).Select(step => 1.6 + (0.05 * step)))
            {
                Assert.Equal(score, model.Hold(estimand).Find(score, 2e-3, out _)!.Score, 2e-3);
            }
        }
    }

    /// <summary>A mean that runs to infinity loses its digits on the way, and the search may stop there.</summary>
    private static bool IsAsGoodAsEndless(Profile profile, double limit) =>
        profile.Estimand.Quantity.Kind == QuantityKind.Mean && limit > 1e4 * profile.Estimate;

    /// <summary>By how much the signed root is too large; null where the design has none.</summary>
    private static double? Shortfall(AuditDesign design)
    {
        var request = design.Request(0, Method.CalibratedLikelihood);
        if (Analysis.Check(request).Count > 0)
        {
            return null;
        }

        var model = Binding.Fit(request);
        var (estimand, peak) = (model.Estimands[0], model.Peak);
        if (estimand is Prediction || model.WhyUndefined(estimand) is not null || peak.Structure != model.Structure)
        {
            return null;
        }

        var truth = model.Structure.DrawOf(
            model.Structure.Parameters.ToDictionary(each => each.Name, each => design.Scenario.Truth[each.Name]));
        var value = estimand.At(truth).First;
        var profile = model.Hold(estimand);
        if (!profile.Range.Contains(value) || profile.At(value) is not { } held)
        {
            return null;
        }

        var optimizer = peak.Optimizer;
        peak.Likelihood.Locate(truth.Values, optimizer.Point);
        var constraint = new Constraint(peak.Likelihood, estimand.HeldAt(value), optimizer.Point);
        optimizer.Start();
        var height = optimizer.Climb(1e-8, constraint).First;
        return Math.Abs(held.Score) - Math.Sqrt(2 * Math.Max(peak.Value - height, 0));
    }
}
