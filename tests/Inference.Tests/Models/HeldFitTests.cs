using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Requests;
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
