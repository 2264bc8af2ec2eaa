using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>One model's attempt at a sample.</summary>
internal static class Candidate
{
    /// <summary>The fitter, holding a finite fit; or null, with the reason.</summary>
    public static Fitter? Fit(Model model, Sample sample, LifeData data, out string reason)
    {
        // The checks of a caller's own candidates have passed, so a fault of the model is a default's missing constant.
        var faults = new FaultList();
        var support = ModelChecks.Check(model, "", faults);
        if (faults.Count > 0)
        {
            reason = $"{faults.ToList()[0].Detail} List it under candidates to do so.";
            return null;
        }
        support?.Check(sample, "/sample");
        if (faults.Count > 0)
        {
            reason = $"{faults.ToList()[0].Path}: {faults.ToList()[0].Detail}";
            return null;
        }

        var bound = new BoundModel(model);
        var fitter = new Fitter([bound], commonShape: false, Estimator.MaximumLikelihood);
        var isFitted = fitter.Fit([data]) && double.IsFinite(2 * fitter.Objective);
        reason = isFitted ? ""
            : data.FailureCount == 0 ? "Nothing failed, so there is no finite estimate. For a bound, ask for intervals with the shape fixed."
            : bound.ShapeIsFree ? $"The likelihood has no peak at a finite {bound.Family.ShapeParameter!.Name}, as when the failures are too few or all at one time. Fix {bound.Family.ShapeParameter.Name}, or add failures."
            : "The likelihood has no finite peak: no unit is known to have survived any time, or the fixed values leave the data no probability.";
        return isFitted ? fitter : null;
    }
}
