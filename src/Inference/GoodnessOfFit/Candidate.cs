using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>One model's attempt at a sample.</summary>
internal static class Candidate
{
    /// <summary>The model with a finite fit; or null, with the reason.</summary>
    /// <param name="plainData">The sample with its conditions and modes unread, which every plain model shares.</param>
    public static (LifeModel? Model, string Reason) Fit(
        Model model, Sample sample, Lazy<LifeData> plainData, CancellationToken cancellation)
    {
        // The checks of a caller's own candidates have passed, so a fault of the model is a default's that does not
        // suit.
        var faults = new FaultList();
        var support = StructureChecks.Check(model, "", faults);
        if (faults.Count > 0)
        {
            var fault = faults.ToList()[0];
            return (null, fault.Path == "/fixed" ? $"{fault.Detail} List it under candidates to do so." : fault.Detail);
        }

        support?.Check(sample, "/sample");
        LifeModel? fitted = null;
        var refusals = Binding.FaultsOf(() =>
        {
            Binding.Refuse(faults.ToList());
            LifeData? data = null;
            var structure = StructureChecks.IsPlain(model)
                ? LifeStructure.Of(model)
                : Binding.Read(model, sample, "", faults, out data);
            fitted = Binding.Fit(new([], new()), structure, [sample], [data ?? plainData.Value], cancellation);
        });
        var reason = fitted is null ? $"{refusals[0].Path}: {refusals[0].Detail}" : WhyNoFit(fitted, sample);
        return (reason.Length == 0 ? fitted : null, reason);
    }

    private static string WhyNoFit(LifeModel fitted, Sample sample)
    {
        var model = fitted.Structure.Models[0];
        var hasEstimate = fitted.Unfitted is null && (fitted.Samples[0].Failures > 0 || !model.RateIsFree);
        return hasEstimate && double.IsFinite(2 * fitted.LogLikelihood(0)) ? ""
            : fitted.Samples[0].Failures == 0
                ? "Nothing failed, so there is no finite estimate. For a bound, ask for intervals with the shape fixed."
            : fitted is { Unfitted: not null } and not IShapeProfile ? fitted.WhyUnfitted([sample]).Detail
            : model.ShapeIsFree
                ? $"The likelihood has no peak at a finite {model.Family.ShapeParameter!.Name}, as when the "
                    + $"failures are too few or all at one time. "
                    + $"Fix {model.Family.ShapeParameter.Name}, or add failures."
            : "The likelihood has no finite peak: no unit is known to have survived any time, or the fixed "
                + "values leave the data no probability.";
    }
}
