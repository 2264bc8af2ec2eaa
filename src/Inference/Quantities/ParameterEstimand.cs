using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>A parameter or a coefficient.</summary>
internal sealed class ParameterEstimand(Quantity quantity, ModelParameter parameter, ModelStructure structure)
    : Estimand(quantity, parameter.Range)
{
    public static readonly QuantityRule Rule = new(QuantityKind.Parameter)
    {
        Needs = [("name", "the name of the parameter")],
        ForLife = Bind,
        ForSystem = Bind,
    };

    private readonly Component component = structure.Components[parameter.Component ?? 0];

    public ParameterEstimand(ModelParameter parameter, ModelStructure structure)
        : this(Quantity.Parameter(parameter.Name), parameter, structure) { }

    public override int? Sample => component.Sample;

    public override ModelParameter Parameter => parameter;

    /// <summary>The scale of a power family is one of its quantiles.</summary>
    public override bool IsTime =>
        parameter is { Role: ParameterRole.Rate, Known: null, Component: not null }
        && component is { Family: PowerFamily, Covariates: null };

    public override bool IsEquivariant => true;

    /// <summary>What is wrong with asking for this name, if anything.</summary>
    /// <param name="owner">With its article, whose parameters these are.</param>
    public static string? WhyNot(string name, IEnumerable<(string Name, bool IsFree)> parameters, string owner) =>
        parameters.Contains((name, true)) ? null
        : parameters.Contains((name, false))
            ? $"{name} is held at a known value, so it has no interval. Leave out this quantity, or let {name} be "
                + $"estimated."
        : Spelling.Unknown(name, $"a parameter of {owner}", parameters.Select(each => each.Name));

    public override Vec At(Draw draw) => parameter.At(draw);

    public override DrawFunction HeldAt(double value) => parameter.HeldAt?.Invoke(value) ?? base.HeldAt(value);

    private static ParameterEstimand? Bind(Quantity quantity, Scope scope)
    {
        var parameters = scope.Structure.Parameters;
        if (WhyNot(quantity.Name!, parameters.Select(each => (each.Name, each.Known is null)), "the model") is
            { } detail)
        {
            scope.Faults.Add($"{scope.Path}/name", detail);
            return null;
        }

        return new(quantity, parameters.First(each => each.Name == quantity.Name), scope.Structure);
    }
}
