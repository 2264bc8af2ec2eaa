using System.Reflection;

namespace Lifebound.Domain.Quantities;

/// <summary>
/// An optional field of <see cref="Quantity"/>. Checks, JSON and tables all go by this list, so a new property of the
/// record needs no other entry.
/// </summary>
/// <param name="Name">As JSON spells it.</param>
/// <param name="Property">The record's property.</param>
public sealed record QuantityField(string Name, PropertyInfo Property)
{
    /// <summary>In the order of their declaration.</summary>
    public static IReadOnlyList<QuantityField> All { get; } =
    [
        .. typeof(Quantity).GetProperties()
            .Where(property => property.CanWrite)
            .OrderBy(property => property.MetadataToken)
            .Select(each => new QuantityField(char.ToLowerInvariant(each.Name[0]) + each.Name[1..], each)),
    ];

    /// <summary>Null where the quantity does not have it.</summary>
    public object? ValueIn(Quantity quantity) => Property.GetValue(quantity);
}
