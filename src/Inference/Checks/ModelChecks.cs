using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Checks;

/// <summary>
/// Checks a model against its family. Each check gives the checks of its support, where that can be told.
/// </summary>
internal static class ModelChecks
{
    private const int MostBaselines = 4;

    public static SupportChecks? Check(Model model, string path, FaultList faults)
    {
        StructureChecks.CheckPlain(model, path, faults);
        if (Find(model.Family, path, faults) is not { } family)
        {
            return null;
        }

        CheckValues(family, model.Fixed, $"{path}/fixed", faults);
        foreach (
            var constant in family.Parameters.Where(each =>
                each.Role == ParameterRole.Constant && !model.Fixed.ContainsKey(each.Name)))
        {
            faults.Add(
                $"{path}/fixed",
                $"{family.Name} cannot estimate {constant.Name}. Give its value, as in \"fixed\": "
                    + $"{{\"{constant.Name}\": 2}}.");
        }

        CheckIdentified(family, model.Fixed, [.. model.Fixed.Keys], $"{path}/fixed", faults);
        CheckPriors(family, model.Priors, [.. model.Fixed.Keys], $"{path}/priors", faults);
        return CheckBaseline(family, model.Baseline, path, faults, depth: 0);
    }

    public static SupportChecks? Check(Distribution distribution, string path, FaultList faults) =>
        Check(distribution, path, faults, depth: 0);

    /// <summary>Checks what the analyst of a study is told about the true distribution, and believes.</summary>
    public static void CheckKnown(
        Distribution truth,
        IReadOnlyList<string> known,
        IReadOnlyDictionary<string, Prior> priors,
        string path,
        FaultList faults)
    {
        if (FamilyCatalog.Find(truth.Family) is { } family)
        {
            faults.AddEach(known, $"{path}/known", name => !Has(family, name), name => UnknownParameter(family, name));
            CheckIdentified(family, truth.Parameters, known, $"{path}/known", faults);
            CheckPriors(family, priors, known, $"{path}/priors", faults);
        }
    }

    /// <summary>The parameters that are estimated when those named are held.</summary>
    public static List<string> FreeParameters(Family family, IEnumerable<string> held) =>
        [
            .. family.Parameters.Where(each => each.Role != ParameterRole.Constant)
                .Select(each => each.Name)
                .Except(held),
        ];

    private static SupportChecks? Check(Distribution distribution, string path, FaultList faults, int depth)
    {
        if (Find(distribution.Family, path, faults) is not { } family)
        {
            return null;
        }

        StructureChecks.CheckPlain(StructureChecks.ModelOf(distribution, []), path, faults);
        CheckValues(family, distribution.Parameters, $"{path}/parameters", faults);
        var missing = family.Parameters.Select(each => each.Name).Except(distribution.Parameters.Keys).ToList();
        if (missing.Count > 0)
        {
            faults.Add(
                $"{path}/parameters",
                $"A fully specified {family.Name} needs a value for each parameter. "
                    + $"Add {string.Join(" and ", missing)}.");
        }

        return CheckBaseline(family, distribution.Baseline, path, faults, depth);
    }

    private static Family? Find(string name, string path, FaultList faults)
    {
        var family = FamilyCatalog.Find(name);
        if (family is null)
        {
            faults.Add(
                $"{path}/family",
                Spelling.Unknown(name, "a family", FamilyCatalog.All.Select(each => each.Name)));
        }

        return family;
    }

    /// <summary>A family on a baseline has the baseline's support.</summary>
    private static SupportChecks? CheckBaseline(
        Family family,
        Distribution? baseline,
        string path,
        FaultList faults,
        int depth)
    {
        if (baseline is not null && family.TakesBaseline)
        {
            if (depth < MostBaselines)
            {
                return Check(baseline, $"{path}/baseline", faults, depth + 1);
            }

            faults.Add(
                $"{path}/baseline",
                $"Baselines may be nested at most {MostBaselines} deep. Leave this one out.");
            return null;
        }

        if (baseline is not null)
        {
            var takers = string.Join(
                ", ",
                FamilyCatalog.All.Where(each => each.TakesBaseline).Select(each => each.Name));
            faults.Add($"{path}/baseline", $"{family.Name} has no baseline; only {takers} does. Leave it out.");
        }

        var name =
            depth > 0 ? $"the baseline {family.Name}"
            : family.TakesBaseline ? $"{family.Name} with no baseline"
            : family.Name;
        return new SupportChecks(name, family.Support.Lower, family.Support.Upper, faults);
    }

    private static void CheckValues(
        Family family,
        IReadOnlyDictionary<string, double> values,
        string path,
        FaultList faults)
    {
        foreach (var (name, value) in values)
        {
            if (!Has(family, name))
            {
                faults.Add(FaultList.Member(path, name), UnknownParameter(family, name));
            }
            else
            {
                CheckNumber(
                    value,
                    mustBePositive: !IsLocation(family, name),
                    $"{name} of {family.Name}",
                    $"{path}/{name}",
                    faults);
            }
        }
    }

    /// <summary>With μ = 1 the unit gamma Gompertz distribution function is G₀^(αβ).</summary>
    private static void CheckIdentified(
        Family family,
        IReadOnlyDictionary<string, double> values,
        IReadOnlyList<string> held,
        string path,
        FaultList faults)
    {
        if (family.Name == "unit-gamma-gompertz"
            && values.GetValueOrDefault("mu") == 1
            && FreeParameters(family, held).Count == 2)
        {
            faults.Add(path, "With mu = 1 the data tell only the product of alpha and beta. Add one of the two here.");
        }
    }

    private static void CheckPriors(
        Family family,
        IReadOnlyDictionary<string, Prior> priors,
        IReadOnlyList<string> held,
        string path,
        FaultList faults)
    {
        foreach (var (name, prior) in priors)
        {
            var at = FaultList.Member(path, name);
            if (!Has(family, name))
            {
                faults.Add(at, UnknownParameter(family, name));
            }
            else if (!FreeParameters(family, held).Contains(name))
            {
                faults.Add(
                    at,
                    $"{name} is held at a known value, so it takes no prior. "
                        + $"Leave out the prior, or let {name} be estimated.");
            }
            else if (prior is NormalPrior normal && IsLocation(family, name))
            {
                CheckNumber(normal.Mean, mustBePositive: false, "The prior's mean", $"{at}/mean", faults);
                CheckNumber(normal.Sd, mustBePositive: true, "The prior's sd", $"{at}/sd", faults);
            }
            else if (prior is GammaPrior gamma && !IsLocation(family, name))
            {
                CheckNumber(gamma.Shape, mustBePositive: true, "The prior's shape", $"{at}/shape", faults);
                CheckNumber(gamma.Rate, mustBePositive: true, "The prior's rate", $"{at}/rate", faults);
            }
            else
            {
                faults.Add(
                    at,
                    IsLocation(family, name)
                        ? $"{name} is a location, so its prior is normal. Give mean and sd."
                        : $"{name} is positive, so its prior is a gamma law. Give shape and rate.");
            }
        }
    }

    private static void CheckNumber(double value, bool mustBePositive, string what, string path, FaultList faults)
    {
        if (!double.IsFinite(value) || (mustBePositive && value <= 0))
        {
            faults.Add(path, $"{what} is {value}. Give a finite number{(mustBePositive ? " above 0" : "")}.");
        }
    }

    private static bool Has(Family family, string name) => family.Parameters.Any(each => each.Name == name);

    private static bool IsLocation(Family family, string name) =>
        family.Parameters.Any(each => each.Name == name && each.IsLocation);

    private static string UnknownParameter(Family family, string name) =>
        Spelling.Unknown(name, $"a parameter of {family.Name}", family.Parameters.Select(each => each.Name));
}
