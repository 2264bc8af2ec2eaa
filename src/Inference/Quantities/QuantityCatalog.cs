using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Quantities;

/// <summary>The kinds of quantity, and the checks and the binding that they share.</summary>
internal static class QuantityCatalog
{
    private static readonly QuantityRule[] All =
    [
        NamedParameter.Rule,
        ReliabilityEstimand.Rule,
        HazardEstimand.Rule,
        QuantileEstimand.Rule,
        MeanEstimand.Rule,
        FutureFailure.Rule,
        RemainingLife.Rule,
        SystemEstimand.Rule,
        FailureCount.Rule,
        ModeShare.Rule,
    ];

    /// <summary>Any kind may have <c>exceeds</c>.</summary>
    private static readonly QuantityField[] Fields = [.. QuantityField.All.Where(field => field.Name != "exceeds")];

    public static QuantityRule? RuleOf(Quantity quantity) => Array.Find(All, rule => rule.Kind == quantity.Kind);

    public static void CheckForLifetime(Quantity quantity, string path, FaultList faults)
    {
        if (RuleOf(quantity) is not { ForLife: not null } rule)
        {
            faults.Add(
                $"{path}/kind",
                $"{quantity.Kind.Name()} is a quantity of a stress-strength system. Ask for the reliability at a time."
            );
            return;
        }

        var before = faults.Count;
        CheckFields(quantity, rule, path, faults);
        if (faults.Count == before)
        {
            rule.Check?.Invoke(quantity, path, faults);
        }

        CheckExceeds(quantity, path, faults);
    }

    public static void CheckForSystem(Quantity quantity, string path, FaultList faults)
    {
        if (RuleOf(quantity) is not { ForSystem: not null } rule)
        {
            var kinds = string.Join(
                ", ",
                All.Where(each => each.ForSystem is not null).Select(each => each.Kind.Name()));
            faults.Add(
                $"{path}/kind",
                $"{quantity.Kind.Name()} is a quantity of one lifetime. For stress and strength, use one of: {kinds}.");
            return;
        }

        if (quantity.Kind == QuantityKind.Parameter)
        {
            CheckFields(quantity, rule, path, faults);
        }

        var given = Fields.Where(field => field.ValueIn(quantity) is not null);
        foreach (var (name, _) in quantity.Kind == QuantityKind.Parameter ? [] : given)
        {
            faults.Add(
                $"{path}/{name}",
                $"A system's reliability is the chance that strength exceeds stress, and has no {name}. Leave it out.");
        }

        CheckExceeds(quantity, path, faults);
    }

    /// <summary>
    /// The estimands of well-formed quantities. Those that do not suit the model are listed as faults.
    /// </summary>
    /// <param name="layout">The system, for stress and strength.</param>
    public static Estimand[] Bind(
        IReadOnlyList<Quantity>? quantities,
        LifeStructure structure,
        SystemLayout? layout,
        FaultList faults)
    {
        quantities ??= layout is not null
            ? [Quantity.SystemReliability()]
            :
            [
                .. structure.FreeParameters.Select(parameter => Quantity.Parameter(parameter.Name)),
                .. structure.HasTerms ? [] : (Quantity[])[Quantity.Quantile(0.1)],
            ];
        if (quantities.Count == 0)
        {
            faults.Add(
                "/quantities",
                "Every parameter is fixed, so there is no default quantity. Ask for one, with its conditions under at."
            );
        }

        return
        [
            .. quantities
                .Select(
                    (quantity, i) =>
                    {
                        var rule = RuleOf(quantity)!;
                        var scope = new Scope(structure, layout, $"/quantities/{i}", faults);
                        return (layout is null ? rule.ForLife : rule.ForSystem)!(rule.WithDefaults(quantity), scope);
                    })
                .OfType<Estimand>(),
        ];
    }

    private static void CheckFields(Quantity quantity, QuantityRule rule, string path, FaultList faults)
    {
        string[] taken = [.. rule.Needs.Select(need => need.Field), .. rule.Takes];
        foreach (var field in Fields)
        {
            var (name, value) = (field.Name, field.ValueIn(quantity));
            if (value is null && Array.Find(rule.Needs, need => need.Field == name).What is { } what)
            {
                faults.Add($"{path}/{name}", $"{name} is missing. Give {what}.");
            }
            else if (value is not null && !taken.Contains(name))
            {
                var takes = taken.Length > 0 ? $", which takes {string.Join(", ", taken)}" : "";
                faults.Add(
                    $"{path}/{name}",
                    $"{name} does not belong to the kind {rule.Kind.Name()}{takes}. Leave it out.");
            }
            else if (value is double number && !double.IsFinite(number))
            {
                faults.Add(
                    $"{path}/{name}",
                    $"{number} is not a finite number. Give the {name}, in the units of the data.");
            }
        }
    }

    private static void CheckExceeds(Quantity quantity, string path, FaultList faults)
    {
        if (quantity is
            {
                Exceeds: { } bound,
                Versus: null,
                Kind: QuantityKind.Reliability or QuantityKind.FailureProbability or QuantityKind.ModeShare
            })
        {
            OptionChecks.CheckProbability(bound, "probability to exceed", $"{path}/exceeds", faults);
        }
        else if (!double.IsFinite(quantity.Exceeds ?? 0))
        {
            faults.Add(
                $"{path}/exceeds",
                $"{quantity.Exceeds} is not a finite number. Give the value that the quantity should exceed.");
        }
    }
}
