using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Checks;

/// <summary>
/// Lists every fault of a request that can be seen without fitting anything. Paths are those of the JSON request.
/// </summary>
internal static class RequestChecks
{
    public static List<Fault> Check(IntervalRequest request)
    {
        var faults = new FaultList();
        switch (request)
        {
            case LifetimeRequest lifetime:
                var support = StructureChecks.Check(lifetime.Model, "", faults);
                Check(support, lifetime.Sample, "", faults);
                CheckEstimator(request.Options.Estimator, lifetime.Model, faults);
                CheckLifetimeQuantities(request.Options, Analysed.Of(lifetime.Model, ""), support, faults);
                break;
            case StressStrengthRequest pair:
                CheckSide(pair.Strength, "/strength", faults);
                CheckSide(pair.Stress, "/stress", faults);
                CheckEstimator(
                    request.Options.Estimator,
                    pair.CommonShape,
                    faults,
                    pair.Strength.Model,
                    pair.Stress.Model);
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
                CheckEstimator(
                    request.Options.Estimator,
                    StructureChecks.ModelOf(lifetime.Population.Truth, []),
                    faults);
                CheckLifetimeQuantities(request.Options, Analysed.Of(lifetime.Population, ""), support, faults);
                break;
            case StressStrengthStudyRequest pair:
                Check(pair.Strength, "/strength", faults);
                Check(pair.Stress, "/stress", faults);
                Model[] sides =
                [
                    StructureChecks.ModelOf(pair.Strength.Truth, []),
                    StructureChecks.ModelOf(pair.Stress.Truth, []),
                ];
                StructureChecks.CheckPlain(sides[0], "/strength", faults);
                StructureChecks.CheckPlain(sides[1], "/stress", faults);
                CheckEstimator(request.Options.Estimator, pair.CommonShape, faults, sides);
                if (pair is { Nested: true, Strength.Design.Cells: not null })
                {
                    faults.Add(
                        "/strength/design/cells",
                        "A nested study repeats one strength test. Leave out cells or nested.");
                }

                OptionChecks.Check(pair.System, "/system", faults);
                CheckPair(
                    request.Options,
                    Analysed.Of(pair.Strength, "strength."),
                    Analysed.Of(pair.Stress, "stress."),
                    pair.CommonShape,
                    faults);
                if (pair is { Nested: true, Strength.Design.Groups: > 1 and var groups })
                {
                    faults.Add(
                        "/strength/design/groups",
                        $"A nested study has one strength group for each stress failure, not {groups}. "
                            + $"Leave out groups or nested.");
                }

                break;
        }

        OptionChecks.Check(request.Options, faults);
        OptionChecks.CheckAtLeast(request.Replications, 1, "replications", "/replications", faults);
        return faults.ToList();
    }

    /// <summary>A fully specified model at <paramref name="path"/>, and its <c>design</c>.</summary>
    public static SupportChecks? Check(Distribution truth, Design design, string path, FaultList faults)
    {
        var support = truth.IsPlain
            ? ModelChecks.Check(truth, path, faults)
            : StructureChecks.Check(StructureChecks.ModelOf(truth, truth.Parameters), path, faults, "parameters");
        PlanChecks.Check(design, $"{path}/design", faults);
        support?.Check(design, $"{path}/design");
        return support;
    }

    private static SupportChecks? Check(Population population, string path, FaultList faults)
    {
        var support = Check(population.Truth, population.Design, path, faults);
        if (population.Truth.IsPlain)
        {
            ModelChecks.CheckKnown(population.Truth, population.Known, population.Priors, path, faults);
        }
        else if (population.Priors.Count > 0)
        {
            faults.Add(
                $"{path}/priors",
                "Priors are for the Bayes methods, which take one family alone. Leave them out.");
        }

        return support;
    }

    private static void Check(SupportChecks? support, Sample sample, string path, FaultList faults)
    {
        support?.Check(sample, $"{path}/sample");
        SampleChecks.Check(sample, $"{path}/sample", faults);
    }

    private static void CheckEstimator(Estimator estimator, Model model, FaultList faults) =>
        CheckEstimator(estimator, commonShape: false, faults, model);

    private static void CheckEstimator(Estimator estimator, bool commonShape, FaultList faults, params Model[] models)
    {
        var isPlain = Array.TrueForAll(models, StructureChecks.IsPlain);
        if (estimator == Estimator.MaximumSpacing && !isPlain && LifeExtension.Of(models[0].Extension)?.Shifts != true)
        {
            faults.Add(
                "/estimator",
                "maximum-spacing is for one family, alone or with a threshold. Use maximum-likelihood.");
        }

        var hasPaper = Array.TrueForAll(models, model =>
            FamilyCatalog.Find(model.Family) is not { } family || Component.TakesTerms(family));
        if (estimator == Estimator.RankRegression && (!isPlain || !hasPaper || commonShape))
        {
            var takers = string.Join(", ", FamilyCatalog.All.Where(Component.TakesTerms).Select(each => each.Name));
            faults.Add(
                "/estimator",
                $"rank-regression fits one straight line to each sample, on the probability paper of: {takers}. "
                    + $"It takes no terms, modes, extension or common shape. Use maximum-likelihood.");
        }
    }

    private static void CheckSide(ModelledSample side, string path, FaultList faults)
    {
        if (SampleChecks.IsEmpty(side.Sample) && Analysed.Of(side.Model, "") is null or { Free.Count: 0 })
        {
            ModelChecks.Check(side.Model, path, faults);
        }
        else
        {
            Check(ModelChecks.Check(side.Model, path, faults), side.Sample, path, faults);
        }
    }

    private static void CheckLifetimeQuantities(
        IntervalOptions options,
        Analysed? model,
        SupportChecks? support,
        FaultList faults)
    {
        foreach (var (i, quantity) in (options.Quantities ?? []).Index())
        {
            var path = $"/quantities/{i}";
            QuantityCatalog.CheckForLifetime(quantity, path, faults);
            support?.Check(quantity, path);
            if (model is not null)
            {
                CheckParameterName(quantity, [model], path, faults);
            }
        }
    }

    private static void CheckPair(
        IntervalOptions options,
        Analysed? strength,
        Analysed? stress,
        bool commonShape,
        FaultList faults)
    {
        foreach (var (i, quantity) in (options.Quantities ?? []).Index())
        {
            QuantityCatalog.CheckForSystem(quantity, $"/quantities/{i}", faults);
            if (strength is not null && stress is not null)
            {
                CheckParameterName(quantity, [strength, stress], $"/quantities/{i}", faults);
            }
        }

        if (commonShape
            && strength is not null
            && stress is not null
            && WhyNoCommonShape(strength, stress) is { } reason)
        {
            faults.Add("/commonShape", reason);
        }
    }

    private static string? WhyNoCommonShape(Analysed strength, Analysed stress)
    {
        var family = strength.Family;
        if (family.Name != stress.Family.Name)
        {
            return $"The strength is {family.Name} and the stress is {stress.Family.Name}, so they have no shape "
                + $"in common. "
                + "Use one family for both, or leave out commonShape.";
        }

        if (family.Parameters.Where(each => each.Role == ParameterRole.Shape).Select(each => each.Name).FirstOrDefault()
            is not { } shape)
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
        var parameters = models.SelectMany(model =>
            model.Family.Parameters.Select(each => (model.Prefix + each.Name, model.Free.Contains(each.Name))));
        if (quantity is { Kind: QuantityKind.Parameter, Name: { } name }
            && NamedParameter.WhyNot(name, parameters, models is [var only] ? only.Family.Name : "either side")
                is { } detail)
        {
            faults.Add($"{path}/name", detail);
        }
    }

    /// <summary>
    /// A model as the analysis sees it, whether it comes from a request or a study. Null stands for an unknown family,
    /// or for names that only the data can give.
    /// </summary>
    private sealed record Analysed(Family Family, List<string> Free, Distribution? Baseline, string Prefix)
    {
        public static Analysed? Of(Model model, string prefix) =>
            StructureChecks.IsPlain(model) ? Of(model.Family, model.Fixed.Keys, model.Baseline, prefix) : null;

        public static Analysed? Of(Population population, string prefix) =>
            population.Truth.IsPlain
                ? Of(population.Truth.Family, population.Known, population.Truth.Baseline, prefix)
                : null;

        private static Analysed? Of(string name, IEnumerable<string> held, Distribution? baseline, string prefix) =>
            FamilyCatalog.Find(name) is { } family
                ? new(family, ModelChecks.FreeParameters(family, held), baseline, prefix)
                : null;
    }
}
