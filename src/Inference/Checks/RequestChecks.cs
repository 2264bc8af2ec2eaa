using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Checks;

/// <summary>Lists every fault of a request that can be seen without fitting anything. Paths are those of the JSON request.</summary>
internal static class RequestChecks
{
    public static List<Fault> Check(IntervalRequest request)
    {
        var faults = new FaultList();
        switch (request)
        {
            case LifetimeRequest lifetime:
                var support = Check(lifetime.Model, lifetime.Sample, "", faults);
                CheckLifetimeQuantities(request.Options, Analysed.Of(lifetime.Model, ""), support, faults);
                break;
            case StressStrengthRequest pair:
                CheckSide(pair.Strength, "/strength", faults);
                CheckSide(pair.Stress, "/stress", faults);
                OptionChecks.Check(pair.System, "/system", faults);
                CheckPair(
                    request.Options,
                    Analysed.Of(pair.Strength.Model, "strength."),
                    Analysed.Of(pair.Stress.Model, "stress."),
                    pair.CommonShape,
                    faults);
                break;
        }

        OptionChecks.Check(request.Options, faults);
        if (request.Verify is { } verify)
        {
            OptionChecks.CheckAtLeast(verify.Replications, 1, "replications", "/verify/replications", faults);
        }

        return faults.ToList();
    }

    public static List<Fault> Check(StudyRequest request)
    {
        var faults = new FaultList();
        switch (request)
        {
            case LifetimeStudyRequest lifetime:
                var support = Check(lifetime.Population, "", faults);
                CheckLifetimeQuantities(request.Options, Analysed.Of(lifetime.Population, ""), support, faults);
                break;
            case StressStrengthStudyRequest pair:
                Check(pair.Strength, "/strength", faults);
                Check(pair.Stress, "/stress", faults);
                OptionChecks.Check(pair.System, "/system", faults);
                CheckPair(
                    request.Options, Analysed.Of(pair.Strength, "strength."), Analysed.Of(pair.Stress, "stress."), pair.CommonShape, faults);
                if (pair is { Nested: true, Strength.Design.Groups: > 1 and var groups })
                {
                    faults.Add(
                        "/strength/design/groups",
                        $"A nested study has one strength group for each stress failure, not {groups}. Leave out groups or nested.");
                }

                break;
        }

        OptionChecks.Check(request.Options, faults);
        OptionChecks.CheckAtLeast(request.Replications, 1, "replications", "/replications", faults);
        return faults.ToList();
    }

    /// <summary>A model at <paramref name="path"/>, and its <c>sample</c>.</summary>
    public static SupportChecks? Check(Model model, Sample sample, string path, FaultList faults)
    {
        var support = ModelChecks.Check(model, path, faults);
        support?.Check(sample, $"{path}/sample");
        SampleChecks.Check(sample, $"{path}/sample", faults);
        return support;
    }

    /// <summary>A fully specified model at <paramref name="path"/>, and its <c>design</c>.</summary>
    public static SupportChecks? Check(Distribution truth, Design design, string path, FaultList faults)
    {
        var support = ModelChecks.Check(truth, path, faults);
        PlanChecks.Check(design, $"{path}/design", faults);
        support?.Check(design, $"{path}/design");
        return support;
    }

    private static SupportChecks? Check(Population population, string path, FaultList faults)
    {
        var support = Check(population.Truth, population.Design, path, faults);
        ModelChecks.CheckKnown(population.Truth, population.Known, population.Priors, path, faults);
        return support;
    }

    private static void CheckSide(ModelledSample side, string path, FaultList faults)
    {
        if (SampleChecks.IsEmpty(side.Sample) && Analysed.Of(side.Model, "") is null or { Free.Count: 0 })
        {
            ModelChecks.Check(side.Model, path, faults);
        }
        else
        {
            Check(side.Model, side.Sample, path, faults);
        }
    }

    private static void CheckLifetimeQuantities(IntervalOptions options, Analysed? model, SupportChecks? support, FaultList faults)
    {
        foreach (var (i, quantity) in (options.Quantities ?? []).Index())
        {
            var path = $"/quantities/{i}";
            QuantityChecks.CheckForLifetime(quantity, path, faults);
            support?.Check(quantity, path);
            if (model is not null)
            {
                CheckParameterName(quantity, [model], path, faults);
            }
        }
    }

    private static void CheckPair(IntervalOptions options, Analysed? strength, Analysed? stress, bool commonShape, FaultList faults)
    {
        foreach (var (i, quantity) in (options.Quantities ?? []).Index())
        {
            QuantityChecks.CheckForSystem(quantity, $"/quantities/{i}", faults);
            if (strength is not null && stress is not null)
            {
                CheckParameterName(quantity, [strength, stress], $"/quantities/{i}", faults);
            }
        }

        if (commonShape && strength is not null && stress is not null && WhyNoCommonShape(strength, stress) is { } reason)
        {
            faults.Add("/commonShape", reason);
        }
    }

    private static string? WhyNoCommonShape(Analysed strength, Analysed stress)
    {
        var family = strength.Family;
        if (family.Name != stress.Family.Name)
        {
            return $"The strength is {family.Name} and the stress is {stress.Family.Name}, so they have no shape in common. "
                + "Use one family for both, or leave out commonShape.";
        }

        if (family.Parameters.Where(each => each.Role == ParameterRole.Shape).Select(each => each.Name).FirstOrDefault() is not { } shape)
        {
            return $"{family.Name} has no shape parameter. Leave out commonShape.";
        }

        if (!strength.Free.Contains(shape) || !stress.Free.Contains(shape))
        {
            return $"A common {shape} is estimated from both samples, but it is held at a known value. "
                + "Hold it at the same value on both sides and leave out commonShape, or let both sides estimate it.";
        }

        return Distribution.AreSame(strength.Baseline, stress.Baseline)
            ? null
            : $"The two sides have different baselines, so {shape} does not mean the same in both. "
                + "Use one baseline, or leave out commonShape.";
    }

    private static void CheckParameterName(Quantity quantity, Analysed[] models, string path, FaultList faults)
    {
        if (quantity is not { Kind: QuantityKind.Parameter, Name: var name }
            || models.Any(model => model.Free.Any(each => model.Prefix + each == name)))
        {
            return;
        }

        var names = models.SelectMany(model => model.Family.Parameters.Select(each => model.Prefix + each.Name)).ToList();
        faults.Add($"{path}/name", names.Contains(name!)
            ? $"{name} is held at a known value, so it has no interval. Leave out this quantity, or let {name} be estimated."
            : Spelling.Unknown(
                name ?? "", models is [var only] ? $"a parameter of {only.Family.Name}" : "a parameter of either side", names));
    }

    /// <summary>A model as the analysis sees it, whether it comes from a request or a study. Null stands for an unknown family.</summary>
    private sealed record Analysed(Family Family, List<string> Free, Distribution? Baseline, string Prefix)
    {
        public static Analysed? Of(Model model, string prefix) => Of(model.Family, model.Fixed.Keys, model.Baseline, prefix);

        public static Analysed? Of(Population population, string prefix) =>
            Of(population.Truth.Family, population.Known, population.Truth.Baseline, prefix);

        private static Analysed? Of(string name, IEnumerable<string> held, Distribution? baseline, string prefix) =>
            FamilyCatalog.Find(name) is { } family ? new(family, ModelChecks.FreeParameters(family, held), baseline, prefix) : null;
    }
}
