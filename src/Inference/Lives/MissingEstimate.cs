using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Lives;

/// <summary>Says why a well-formed sample has no estimate, and the way out.</summary>
internal static class MissingEstimate
{
    /// <summary>A shared shape fails for both samples at once; the cause lies with one that has no failures.</summary>
    public static Fault Of(ShapeRateModel model, Sample[] samples)
    {
        var sample = model is { Structure.CommonShape: true, Samples: [{ Failures: > 0 }, { Failures: 0 }] }
            ? 1
            : model.Unfitted!.Value;
        return new(PathOf(model, samples, sample), Why(model, sample));
    }

    public static Fault Of(GeneralModel model, Sample[] samples)
    {
        var structure = model.Structure;
        foreach (var component in structure.Components)
        {
            var own = model.Peak.Parts[component.Sample].Sample;
            var side = structure.Side(component.Sample);
            var defect = (Defect)Estimability.DefectOf(side, component, own, out var column).First;
            if (defect != Defect.None)
            {
                var path = component.Mode is { } mode
                    ? FaultList.Member("/modes", structure.Modes[mode])
                    : PathOf(model, samples, component.Sample);
                return new(path, Why(defect, structure, component, column));
            }
        }

        var sample = model.Unfitted!.Value;
        var late = model.Samples[sample].HasLateEntry
            ? " Units that all entered late can leave the early life unknown."
            : "";
        return new(
            PathOf(model, samples, sample),
            "The likelihood has no single finite maximum for these data: they are too few for the model, too close "
                + $"together, or unlike the family.{late} Add data, try another family, or give the shape under "
                + "'fixed'.");
    }

    private static string PathOf(LifeModel model, Sample[] samples, int sample)
    {
        var data = model.Data[sample];
        var field =
            samples[sample].IsGrouped ? "groups"
            : samples[sample].Groups[0].Records.Count > 0 ? "records"
            : data.Failures.Count == 0 && samples[sample].Groups[0].Intervals.Count > 0 ? "intervals"
            : "failures";
        return $"{model.Structure.PathOf(sample)}/sample/{field}";
    }

    private static string Why(Defect defect, LifeStructure structure, Component component, int column)
    {
        var shape = component.Family.ShapeParameter?.Name;
        var whose =
            component.Mode is { } mode ? $" by the mode {Spelling.Quote(structure.Modes[mode])}"
            : component.Takes is not null ? $" at {component.Prefix[..^1]}"
            : "";
        var wayOut =
            component.Mode is not null ? $"Give its {shape} under its 'fixed', or merge it with another mode."
            : component.Takes is not null ? $"Leave out commonShape, or give {component.Prefix}{shape} under 'fixed'."
            : $"Add failures, or give {shape} under 'fixed'.";
        return defect switch
        {
            Defect.OneStress when component.Covariates!.Free[column].Name is var name =>
                $"Failures{whose} came at fewer than two values of {Spelling.Quote(name)}, so the data cannot "
                    + $"say how life depends on it. Give that coefficient under 'fixed', such as a known activation "
                    + $"energy, or add failures at another stress.",
            Defect.TooFewFailures when shape is null || !component.Model.ShapeIsFree =>
                $"Nothing failed{whose}, so there is no estimate. Give at least one failure.",
            Defect.TooFewFailures => $"Too few units failed{whose} to estimate {shape}. {wayOut}",
            _ => $"No unit is known to have outlived a failure{whose}, so the lives could all be equal and "
                + $"{shape} has no estimate. {wayOut}",
        };
    }

    private static string Why(ShapeRateModel fitted, int sample)
    {
        var model = fitted.Models[sample];
        var data = fitted.Data[sample];
        var observed = fitted.Likelihood.Samples[sample].Data;
        var shape = model.Family.ShapeParameter?.Name;
        var fixShape = model.ShapeIsFree ? $", or give {shape} under 'fixed'" : "";
        if (!observed.IsPossible)
        {
            return $"A value lies so far into a tail of {model.Family.Name} or its baseline that it has no "
                + $"probability in double precision. Check the units and the baseline.";
        }

        if (data.FailureCount == 0)
        {
            return fitted.Models.Length > 1
                    ? "Nothing failed, so this side has no estimate. Give at least one failure, or fix all of "
                        + "its parameters."
                : fitted.Likelihood.Fits[0].Status == FitStatus.NoFailures
                    ? "Nothing failed, so there is no line to fit. Use maximum-likelihood, which gives a bound."
                : $"Nothing failed, so {shape} cannot be estimated. Give {shape} under 'fixed' to get a bound "
                    + $"from the time run, or add failures.";
        }

        if (observed.Failures.Count + observed.Intervals.Count + observed.Suspensions.Count == 0)
        {
            return "Every unit had failed by its first inspection, so the likelihood has no maximum. "
                + "Add units that were seen working.";
        }

        if (data.Intervals.Count == 0
            && data.Failures.Min() == data.Failures.Max()
            && data.Duration == data.Failures[0]
            && model.ShapeIsFree)
        {
            return InvariantText.Of(
                $"Every failure is at {data.Failures[0]} and no unit ran longer, so the likelihood grows "
                    + $"without bound and {shape} has no estimate. Add a failure at another time{fixShape}.");
        }

        var hasLikelihood = fitted.Estimator != Estimator.MaximumLikelihood && fitted.Likelihood.Fits[sample].IsFinite;
        return hasLikelihood && fitted.Estimator == Estimator.RankRegression
            ? $"A line needs failures at two different times. Use maximum-likelihood{fixShape}."
            : $"The {(hasLikelihood ? "product of spacings" : "likelihood")} of {model.Family.Name} has no single "
                + $"finite maximum for these data: they are too few, too close together, or unlike the family. "
                + $"Add data, try another family{fixShape}.";
    }
}
