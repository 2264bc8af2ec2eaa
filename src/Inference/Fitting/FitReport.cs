using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Laws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Fitting;

/// <summary>A fit in the caller's terms, with what they should know about it.</summary>
internal static class FitReport
{
    /// <summary>The 95% point of χ²(1), halved.</summary>
    private const double PlausibleDrop = 1.92;

    /// <param name="estimates">The fitter of the chosen estimator.</param>
    /// <param name="likelihood">The maximum-likelihood fitter of the same data; it may be the same one.</param>
    /// <param name="prefix">What goes before a parameter's name in a warning, such as <c>strength.</c>.</param>
    public static FitSummary Summarize(Fitter estimates, Fitter likelihood, int sample, LifeData data, WarningLog warnings, string prefix = "")
    {
        BoundModel[] models = [.. estimates.Samples.Select(each => each.Model)];
        var (model, fit) = (models[sample], estimates.Fits[sample]);
        var atFit = Draw.AtFit(models, estimates.Fits);
        var delta = new DeltaMethod(models, estimates.Fits, estimates.Groups.Length < models.Length);
        var values = model.Family.Parameters.ToDictionary(parameter => parameter, parameter => new ParameterMeasure(sample, model, parameter).At(atFit).First);
        var free = model.FreeParameters.Select(parameter => new ParameterMeasure(sample, model, parameter)).ToList();

        // At a limit the shape has no information matrix, and a parameter that went there with it has none either.
        bool IsRegular(ParameterMeasure measure) =>
            fit.Status == FitStatus.Interior || (fit.Status == FitStatus.AtLimit && delta.StandardError(measure) > 0);

        Warn(estimates.GroupOf(sample), model, fit, values, warnings, prefix);
        return new(
            model.Family.Name,
            estimates == likelihood ? Estimator.MaximumLikelihood : Estimator.MaximumSpacing,
            values.ToDictionary(pair => pair.Key.Name, pair => pair.Value.OrNull()),
            (estimates == likelihood ? fit.Objective : LogLikelihood(likelihood.Samples[sample], fit.MemberOf(model))).OrNull(),
            model.FreeParameters.Zip(free).ToDictionary(pair => pair.First.Name, pair => IsRegular(pair.Second) ? delta.StandardError(pair.Second).OrNull() : null),
            [.. free.Select(row => free.Select(column => IsRegular(row) && IsRegular(column) ? (delta.Gradient(row) * delta.Gradient(column)).Sum().OrNull() : null).ToList())],
            (long)data.UnitCount,
            (long)data.FailureCount);
    }

    private static double LogLikelihood(Likelihood likelihood, in Member member)
    {
        likelihood.SetShapes(member.Shape);
        return likelihood.Data.RowCount == 0 ? 0 : likelihood.At(member.Offset + likelihood.AnchorScore, out _, out _).First;
    }

    private static void Warn(ShapeGroup group, BoundModel model, in Fit fit, Dictionary<Parameter, double> values, WarningLog warnings, string prefix)
    {
        var family = model.Family;
        var shape = prefix + family.ShapeParameter?.Name;
        var rate = prefix + family.RateParameter.Name;
        if (fit.Status == FitStatus.NoFailures)
        {
            warnings.Add(WarningCodes.NoFailures, $"Nothing failed, so the estimate is a life without end. Only the limits on the side of a shorter life say anything.");
            return;
        }
        if (fit.Status == FitStatus.AtLimit)
        {
            warnings.Add(WarningCodes.FitAtEdge, $"The best fit is the limit {shape} = 0, where {family.Name} becomes {family.Limit}. Estimates come from that law; standard errors and Wald limits treat {shape} as known, and so run narrow.");
            return;
        }

        if (fit.ShapeSd > 1)
        {
            warnings.Add(WarningCodes.FlatLikelihood, $"The likelihood is flat in {shape}: its standard error exceeds its estimate. Wald limits are not to be trusted; fix {shape} if it is known.");
        }
        else if (!family.IsRegular && model.ShapeIsFree && group.At(fit.LogShape).First - group.At(group.Range.Lower).First < PlausibleDrop)
        {
            warnings.Add(WarningCodes.FlatLikelihood, $"The likelihood is flat in {shape}: values near zero and very large ones fit almost as well as the estimate. Wald limits are not to be trusted; fix {shape} if it is known.");
        }
        var value = values[family.RateParameter];
        if (!double.IsFinite(value) || (value == 0 && !family.RateParameter.IsLocation))
        {
            warnings.Add(WarningCodes.ParameterOutOfRange, $"The estimate of {rate} lies outside the range of a double, and shows as 0 or null. Other quantities are computed from its logarithm and are not affected.");
        }
        if (group.Samples[0].Data.RowCount > 0 && Math.Abs(family.Score(fit.Anchor, Shape.FromLog(fit.LogShape)).First) > 1e8)
        {
            warnings.Add(WarningCodes.LowPrecision, $"The values agree in their first eight digits or more, so rounding affects {shape} and the limits. Subtract a constant from the data if the family allows it.");
        }
    }
}
