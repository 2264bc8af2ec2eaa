using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Quantities;

/// <summary>A parameter or a coefficient, asked for by its name.</summary>
internal static class NamedParameter
{
    public static readonly QuantityRule Rule = new(QuantityKind.Parameter)
    {
        Needs = [("name", "the name of the parameter")],
        Name = (quantity, say) => say.Parameter(quantity.Name!),
        ForLife = Bind,
        ForSystem = Bind,
    };

    /// <summary>What is wrong with asking for this name, if anything.</summary>
    /// <param name="owner">With its article, whose parameters these are.</param>
    public static string? WhyNot(string name, IEnumerable<(string Name, bool IsFree)> parameters, string owner) =>
        parameters.Contains((name, true)) ? null
        : parameters.Contains((name, false))
            ? $"{name} is held at a known value, so it has no interval. Leave out this quantity, or let {name} be "
                + $"estimated."
        : Spelling.Unknown(name, $"a parameter of {owner}", parameters.Select(each => each.Name));

    private static ParameterEstimand? Bind(Quantity quantity, Scope scope)
    {
        var parameters = scope.Structure.Parameters;
        if (WhyNot(quantity.Name!, parameters.Select(each => (each.Name, each.Known is null)), "the model") is
            { } detail)
        {
            scope.Faults.Add($"{scope.Path}/name", detail);
            return null;
        }

        return new(parameters.First(each => each.Name == quantity.Name), quantity);
    }
}
