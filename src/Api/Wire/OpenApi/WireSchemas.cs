using System.Reflection;
using System.Text.Json.Nodes;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Inference;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>
/// Lists the values of a text field. It is read as text so that a misspelt name can be answered with the nearest.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class ChoicesAttribute : Attribute
{
    public abstract IEnumerable<string> Names { get; }
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class OneOfAttribute<T> : ChoicesAttribute
    where T : struct, Enum
{
    public override IEnumerable<string> Names => Enum.GetValues<T>().Select(Domain.Names.Name);
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class FamilyNameAttribute : ChoicesAttribute
{
    public override IEnumerable<string> Names => FamilyListing.All.Select(family => family.Name);
}

/// <summary>
/// Adds to the schemas what the types alone do not say: the choices of a name, and which fields are always there.
/// </summary>
internal sealed class WireSchemas : ISchemaFilter
{
    /// <summary>Callers know <c>SampleBody</c> as <c>Sample</c>, and a whole body as a request.</summary>
    public static string? IdOf(Type type) =>
        type == typeof(Quantity) ? "ReportedQuantity"
        : type == typeof(FleetCohort) ? "ReportedFleetCohort"
        : !type.Name.EndsWith("Body", StringComparison.Ordinal) ? null
        : type.IsAssignableTo(typeof(RequestBodyBase)) ? $"{type.Name[..^4]}Request"
        : type.Name[..^4];

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema described)
        {
            return;
        }

        if (context.MemberInfo?.GetCustomAttribute<ChoicesAttribute>() is { } choices)
        {
            (described.Items as OpenApiSchema ?? described).Enum = [.. choices.Names.Select(name => (JsonNode)name)];
        }
        else if (context.MemberInfo is null && context.Type == typeof(Quantity) && described.Type is not null)
        {
            DescribeAsQuantityBody(described, context);
        }
        else if (context.MemberInfo is null && described.Properties is { Count: > 0 })
        {
            AddSharedFields(described, context);
            MarkRequiredFields(described, context.Type);
        }
    }

    /// <summary>A result spells a quantity as a request does. Kiota needs the second part to inherit.</summary>
    private static void DescribeAsQuantityBody(OpenApiSchema schema, SchemaFilterContext context)
    {
        schema.Properties = null;
        schema.AdditionalPropertiesAllowed = true;
        schema.AllOf =
        [
            context.SchemaGenerator.GenerateSchema(typeof(QuantityBody), context.SchemaRepository),
            new OpenApiSchema { Type = JsonSchemaType.Object },
        ];
    }

    private static void AddSharedFields(OpenApiSchema schema, SchemaFilterContext context)
    {
        if (context.Type == typeof(QuantityBody))
        {
            var shared = QuantityBody.Shared.Select(field => KeyValuePair.Create(
                field.Name,
                context.SchemaGenerator.GenerateSchema(
                    field.Property.PropertyType, context.SchemaRepository, field.Property)));
            var own = schema.Properties!;
            schema.Properties = own.Take(1).Concat(shared).Concat(own.Skip(1)).ToDictionary();
            foreach (var field in QuantityBody.Shared)
            {
                ((OpenApiSchema)schema.Properties[field.Name]).Type |= JsonSchemaType.Null;
            }
        }
    }

    private static void MarkRequiredFields(OpenApiSchema schema, Type type)
    {
        var fields = schema.Properties!;
        foreach (var property in WireJson.Options.GetTypeInfo(type).Properties)
        {
            if (fields.TryGetValue(property.Name, out var field)
                && property is { AssociatedParameter: not null, ShouldSerialize: null })
            {
                (schema.Required ??= new SortedSet<string>(StringComparer.Ordinal)).Add(property.Name);
                if (field is OpenApiSchema own && !property.IsGetNullable)
                {
                    own.Type &= ~JsonSchemaType.Null;
                }
            }
        }

        if (type == typeof(DesignBody))
        {
            // A design with cells has no scheme of its own.
            schema.Required!.Remove("scheme");
            ((OpenApiSchema)fields["scheme"]).Type |= JsonSchemaType.Null;
        }

        if (type.IsAssignableTo(typeof(RequestBodyBase)))
        {
            schema.Properties = fields.OrderBy(field => schema.Required?.Contains(field.Key) != true).ToDictionary();
        }
    }
}
