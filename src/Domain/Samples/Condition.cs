using System.Globalization;

namespace Lifebound.Domain.Samples;

/// <summary>
/// The value of one variable for some units: a number such as a temperature, or a name such as a supplier.
/// </summary>
public readonly record struct Condition
{
    private readonly double number;

    /// <summary>A measured condition.</summary>
    public Condition(double number) => this.number = number;

    /// <summary>A level of a category.</summary>
    public Condition(string text) => Text = text;

    /// <summary>Null for a name.</summary>
    public double? Number => Text is null ? number : null;

    /// <summary>Null for a number.</summary>
    public string? Text { get; }

    /// <summary>A measured condition.</summary>
    public static implicit operator Condition(double number) => new(number);

    /// <summary>A level of a category.</summary>
    public static implicit operator Condition(string text) => new(text);

    /// <summary>The name, or the number's shortest digits: what identifies a level of a category.</summary>
    public override string ToString() => Text ?? (number + 0.0).ToString(CultureInfo.InvariantCulture);
}
