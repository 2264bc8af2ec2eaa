using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.Checks;

/// <summary>Checks the terms, modes and extension of a model.</summary>
internal static class StructureChecks
{
    private const int MostModes = 12;

    public static bool IsPlain(Model model) =>
        model is { Terms: null or [], Modes: null, Extension: null, CommonShape: true };

    /// <summary>The model that a true distribution is of, with these of its parameters known.</summary>
    public static Model ModelOf(Distribution truth, IEnumerable<KeyValuePair<string, double>> known) =>
        new(truth.Family)
        {
            Fixed = known.ToDictionary(),
            Baseline = truth.Baseline,
            Terms = truth.Terms,
            CommonShape = truth.CommonShape,
            Modes = truth.Modes,
            Extension = truth.Extension,
        };

    /// <summary>For a place that takes one family alone.</summary>
    public static void CheckPlain(Model model, string path, FaultList faults)
    {
        if (!IsPlain(model))
        {
            var field =
                model.Terms is { Count: > 0 } ? "terms"
                : model.Modes is not null ? "modes"
                : model.Extension is not null ? "extension"
                : "commonShape";
            faults.Add($"{path}/{field}", $"Here a model is one family alone. Leave out {field}.");
        }
    }

    /// <summary>
    /// All that can be told without the data, which give a category its levels and so its coefficients their names.
    /// </summary>
    /// <param name="values">The field that holds the known values.</param>
    public static SupportChecks? Check(Model model, string path, FaultList faults, string values = "fixed")
    {
        if (IsPlain(model))
        {
            return ModelChecks.Check(model, path, faults);
        }

        CheckCombination(model, path, faults);
        if (model.Modes is not { } modes)
        {
            return CheckPart(model, model, "", path, faults, values);
        }

        if (modes.Count is 0 or > MostModes)
        {
            faults.Add($"{path}/modes", $"There are {modes.Count} modes. Give 1 to {MostModes}; merge the rare ones.");
        }

        var supports = modes
            .Take(MostModes)
            .Select(mode =>
            {
                var at = FaultList.Member($"{path}/modes", mode.Key);
                CheckPlain(mode.Value with { Terms = null }, at, faults);
                CheckValues(mode.Value, "", $"{at}/fixed", mode.Value, faults);
                return CheckPart(mode.Value, model, $"{mode.Key}.", at, faults, values, path);
            })
            .ToList();
        var terms = modes.Values.SelectMany(mode => mode.Terms ?? model.Terms ?? []);
        foreach (
            var uses in terms
                .GroupBy(term => term.Variable)
                .Where(uses => uses.DistinctBy(term => term.Relation == Relation.Category).Count() > 1))
        {
            faults.Add(
                $"{path}/modes",
                $"{Spelling.Quote(uses.Key)} is a category in one mode and a number in another. "
                    + $"Make it the same in all.");
        }

        return supports.MinBy(support => support?.Width);
    }

    /// <summary>The checks that need the conditions of the data or of the design.</summary>
    public static void CheckBound(
        LifeStructure structure,
        IEnumerable<string> named,
        string field,
        string path,
        FaultList faults)
    {
        var model = structure.Source;
        var names = structure.Parameters.Select(parameter => parameter.Name).ToList();
        var shared =
            model.Modes is null && structure.Components.Length > 1
                ? structure.Components[0].Family.Parameters.Select(each => each.Name)
                : [];
        foreach (var name in named.Except(names).Except(shared))
        {
            faults.Add(
                FaultList.Member($"{path}/{field}", name),
                Spelling.Unknown(name, "a parameter of the model", names));
        }

        foreach (var (mode, own) in model.Modes ?? new Dictionary<string, Model>())
        {
            foreach (var name in own.Fixed.Keys.Where(name => !names.Contains($"{mode}.{name}")))
            {
                var known = names
                    .Where(each => each.StartsWith($"{mode}.", StringComparison.Ordinal))
                    .Select(each => each[(mode.Length + 1)..]);
                faults.Add(
                    FaultList.Member(FaultList.Member($"{path}/modes", mode) + "/fixed", name),
                    Spelling.Unknown(name, "a parameter of this mode", known));
            }
        }

        if (structure.HasTerms
            && structure.FreeParameters.Count(each => each.Role != ParameterRole.Shape) > Covariates.MostCoefficients)
        {
            faults.Add(
                $"{path}/terms",
                $"The terms give more than {Covariates.MostCoefficients} coefficients, which is the most that "
                    + $"can be fitted. Merge rare levels, or use fewer terms.");
            return;
        }

        foreach (var component in structure.Components)
        {
            if (component.Covariates?.FirstCollinear(component.LocationIsFree) is { } column)
            {
                faults.Add(
                    $"{path}/terms",
                    $"The data cannot tell {Spelling.Quote(component.Prefix + column.Name)} from the intercept "
                        + $"and the terms before it: it is the same for all units, or changes only in step with them. "
                        + $"Leave the term out, give its coefficient under fixed, or test at other conditions.");
            }
        }
    }

    private static void CheckCombination(Model model, string path, FaultList faults)
    {
        if (model.Extension is { } extension
            && (model.Modes is not null || model.Terms is { Count: > 0 } || !Enum.IsDefined(extension)))
        {
            faults.Add(
                $"{path}/extension",
                "An extension is of one family with no terms or modes. "
                    + "Fit each group or mode apart, or leave out the extension.");
        }

        if (!model.CommonShape && (model.Modes is not null || model.Terms is not [{ Relation: Relation.Category }]))
        {
            faults.Add(
                $"{path}/commonShape",
                "A shape for each level needs exactly one term, a category, and no modes. "
                    + "Leave out commonShape, or the other terms.");
        }

        if (model.Priors.Count > 0)
        {
            faults.Add(
                $"{path}/priors",
                "Priors are for the Bayes methods, which take one family alone. Leave them out, or fix the parameter.");
        }
    }

    /// <param name="wholePath">The pointer to the whole model, where the part is a mode.</param>
    private static SupportChecks? CheckPart(
        Model part,
        Model whole,
        string prefix,
        string path,
        FaultList faults,
        string values,
        string? wholePath = null)
    {
        wholePath ??= path;
        if (FamilyCatalog.Find(part.Family) is not { } family)
        {
            return ModelChecks.Check(new Model(part.Family), path, faults);
        }

        CheckValues(whole, prefix, $"{wholePath}/{values}", part, faults);
        var constants = family.Parameters.Where(each => each.Role == ParameterRole.Constant)
            .Where(each => part.Fixed.ContainsKey(each.Name) || whole.Fixed.ContainsKey(prefix + each.Name));
        var support = ModelChecks.Check(
            new Model(part.Family)
            {
                Baseline = part.Baseline,
                Fixed = constants.ToDictionary(each => each.Name, _ => 2.0),
            },
            path,
            faults);
        var terms = part.Terms ?? whole.Terms ?? [];
        var termsPath = $"{(part.Terms is null ? wholePath : path)}/terms";
        CheckTerms(terms, family, termsPath, faults);
        if (terms.Count > 0 && whole.CommonShape && !Component.TakesTerms(family))
        {
            var takers = string.Join(", ", FamilyCatalog.All.Where(Component.TakesTerms).Select(each => each.Name));
            faults.Add(
                termsPath,
                $"{family.Name} has no location for terms to move. Use one of: {takers}. "
                    + $"With one category term, commonShape: false serves any family.");
        }

        if (LifeExtension.Of(whole.Extension)?.WhyNot(family) is { } unsuited)
        {
            faults.Add($"{path}/extension", unsuited);
        }

        return support;
    }

    private static void CheckValues(Model owner, string prefix, string path, Model part, FaultList faults)
    {
        var family = FamilyCatalog.Find(part.Family);
        var extension = LifeExtension.Of(owner.Extension);
        foreach (var (name, value) in owner.Fixed.Where(each => each.Key.StartsWith(prefix, StringComparison.Ordinal)))
        {
            var own = name[(name.LastIndexOf('.') + 1)..];
            var rule =
                family?.Parameters.Any(each => each.Name == own && !each.IsLocation) == true
                    ? (value > 0 ? null : " above 0")
                : name == extension?.ParameterName ? extension.RuleAgainst(value)
                : null;
            if (rule is not null || !double.IsFinite(value))
            {
                faults.Add(
                    FaultList.Member(path, name),
                    $"{Spelling.Shorten(name)} is {value}. Give a finite number{rule}.");
            }
        }
    }

    private static void CheckTerms(IReadOnlyList<Term> terms, Family family, string path, FaultList faults)
    {
        if (terms.Count > Covariates.MostCoefficients)
        {
            faults.Add(
                path,
                $"There are {terms.Count} terms, but at most {Covariates.MostCoefficients} coefficients can be "
                    + $"fitted. Use fewer.");
            return;
        }

        foreach (var (i, term) in terms.Index())
        {
            var isTaken =
                term.Variable == Covariates.Intercept || family.Parameters.Any(each => each.Name == term.Variable);
            var isProduct = term.Relation == Relation.Product;
            if (!Enum.IsDefined(term.Relation))
            {
                faults.Add(
                    $"{path}/{i}/relation",
                    Spelling.Unknown(
                        term.Relation.ToString(),
                        "a relation",
                        Enum.GetValues<Relation>().Select(each => each.Name())));
            }
            else if (isProduct
                && (term.Of is not { Count: 2 } of
                    || !of.All(name => terms.Any(each => each.Variable == name && each.Relation != Relation.Product))))
            {
                faults.Add(
                    $"{path}/{i}/of",
                    "A product needs of: the variables of two other terms, as in [\"celsius\", \"volts\"].");
            }
            else if (!isProduct && term.Of is not null)
            {
                faults.Add($"{path}/{i}/of", "of belongs to a product. Leave it out.");
            }
            else if (isTaken
                || string.IsNullOrWhiteSpace(term.Variable)
                || terms.Take(i).Any(each => each.Variable == term.Variable))
            {
                faults.Add(
                    $"{path}/{i}/variable",
                    $"A coefficient is named after its variable, so {Spelling.Quote(term.Variable)} must be no "
                        + $"other term's and no parameter's name. Rename it, or leave out the repeated term.");
            }

            if (term.Unit is not null && term.Relation is not (Relation.Arrhenius or Relation.Eyring))
            {
                faults.Add(
                    $"{path}/{i}/unit",
                    "A unit belongs to a temperature, in arrhenius or eyring. Leave it out.");
            }
        }
    }
}
