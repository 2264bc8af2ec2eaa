using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization.Metadata;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>Units of one age in a fleet.</summary>
internal sealed class FleetCohortBody
{
    /// <summary>Their age now. A negative age is the wait until they ship.</summary>
    [Required]
    public double? Age { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }

    /// <summary>Their conditions, where they are not those of the quantity.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }
}

/// <summary>What an interval is wanted for. Give only the fields of its kind.</summary>
internal sealed class QuantityBody
{
    /// <summary>The fields that are read straight into the domain's record, since they have its shape.</summary>
    public static readonly QuantityField[] Shared = [.. QuantityField.All.Where(field => field.Name != "fleet")];

    private Quantity shared = Quantity.Mean();

    /// <summary>
    /// For a lifetime: `parameter`, `reliability`, `hazard`, `quantile`, `mean`, `future-failure`, `remaining-life`,
    /// `failure-count` or `mode-share`. For stress and strength: `reliability`, `failure-probability` or `parameter`.
    /// </summary>
    [Required]
    [OneOf<QuantityKind>]
    public string? Kind { get; init; }

    /// <summary>For `failure-count`: the units at risk. The default is the sample's suspended units.</summary>
    [Observations]
    public IReadOnlyList<FleetCohortBody>? Fleet { get; init; }

    /// <summary>Gives the JSON contract of this type its shared fields, after the kind.</summary>
    public static void AddShared(JsonTypeInfo type)
    {
        foreach (var (i, field) in type.Type == typeof(QuantityBody) ? Shared.Index() : [])
        {
            var property = type.CreateJsonPropertyInfo(field.Property.PropertyType, field.Name);
            property.AttributeProvider = field.Property;
            property.Get = body => field.ValueIn(((QuantityBody)body).shared);
            property.Set = (body, value) => field.Property.SetValue(((QuantityBody)body).shared, value);
            type.Properties.Insert(1 + i, property);
        }
    }

    public static QuantityBody From(Quantity quantity) => new()
    {
        shared = quantity,
        Kind = quantity.Kind.Name(),
        Fleet = quantity.Fleet?.Select(each => new FleetCohortBody { Age = each.Age, Count = each.Count, At = each.At })
            .ToArray(),
    };

    /// <summary>Which fields a kind needs and takes is for the library to say.</summary>
    public Quantity ToDomain(string path, Mapping mapping)
    {
        if (mapping.RequiredChoice<QuantityKind>(Kind, $"{path}/kind", "a kind of quantity") is not { } kind)
        {
            mapping.StandIn(path);
            return Quantity.Mean();
        }

        FleetCohort Cohort(FleetCohortBody each, int i) =>
            new(each.Age ?? mapping.Missing($"{path}/fleet/{i}/age", "the age of the units now", 0.0), each.Count ?? 1)
            {
                At = each.At,
            };

        var quantity = new Quantity(kind) { Fleet = Fleet?.Select(Cohort).ToArray() };
        Array.ForEach(Shared, field => field.Property.SetValue(quantity, field.ValueIn(shared)));
        return quantity;
    }
}
