namespace Lifebound.Domain.Models;

/// <summary>How a variable enters the location of the life distribution.</summary>
public enum Relation
{
    /// <summary>The value itself.</summary>
    Linear,

    /// <summary>Its logarithm: the inverse power law.</summary>
    Power,

    /// <summary>11604.518 over the kelvins, so that the coefficient is the activation energy in eV.</summary>
    Arrhenius,

    /// <summary>A coefficient for each level but the first to appear.</summary>
    Category,

    /// <summary>As <see cref="Arrhenius"/>, with life also divided by the kelvins.</summary>
    Eyring,

    /// <summary>The product of two other terms.</summary>
    Product,
}

/// <summary>The unit of a temperature.</summary>
public enum TemperatureUnit
{
    /// <summary>Degrees Celsius.</summary>
    Celsius,

    /// <summary>Kelvins.</summary>
    Kelvin,

    /// <summary>Degrees Fahrenheit.</summary>
    Fahrenheit,
}

/// <summary>One term of a model in which life depends on the conditions.</summary>
/// <param name="Variable">The name of the condition, and of its coefficient.</param>
/// <param name="Relation">How it enters.</param>
public sealed record Term(string Variable, Relation Relation)
{
    /// <summary>For a temperature. When absent: Celsius.</summary>
    public TemperatureUnit? Unit { get; init; }

    /// <summary>For a product: the variables of the two terms that it multiplies.</summary>
    public IReadOnlyList<string>? Of { get; init; }

    /// <summary>
    /// The product of the terms of two variables. Its coefficient is named as in <c>celsius*volts</c>.
    /// </summary>
    public static Term Product(string first, string second) =>
        new($"{first}*{second}", Relation.Product) { Of = [first, second] };
}
