using System.Reflection;
using System.Text.Json.Nodes;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using Lifebound.Inference;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Lists the values of a text field. It is read as text so that a misspelt name can be answered with the nearest.</summary>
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

/// <summary>Adds to the schemas what the types alone do not say: the choices of a name, and which fields a result always has.</summary>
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

        if (context.Type == typeof(Condition))
        {
            // A number or a text. A schema with no type is the form of that which every client generator handles.
            described.Type = null;
            described.Properties = null;
            described.AdditionalPropertiesAllowed = true;
            return;
        }

        if (context.MemberInfo?.GetCustomAttribute<ChoicesAttribute>() is { } choices)
        {
            (described.Items as OpenApiSchema ?? described).Enum = [.. choices.Names.Select(name => (JsonNode)name)];
        }

        if (context.MemberInfo is not null || described.Properties is not { Count: > 0 })
        {
            return;
        }

        if (context.Type == typeof(Quantity))
        {
            described.Properties = null;
            described.AdditionalPropertiesAllowed = true;
            described.AllOf = [context.SchemaGenerator.GenerateSchema(typeof(QuantityBody), context.SchemaRepository)];
            return;
        }

        foreach (var property in WireJson.Options.GetTypeInfo(context.Type).Properties)
        {
            if (described.Properties.TryGetValue(property.Name, out var field)
                && property is { AssociatedParameter: not null, ShouldSerialize: null })
            {
                (described.Required ??= new SortedSet<string>(StringComparer.Ordinal)).Add(property.Name);
                if (field is OpenApiSchema own && !property.IsGetNullable)
                {
                    own.Type &= ~JsonSchemaType.Null;
                }
            }
        }

        if (context.Type.IsAssignableTo(typeof(RequestBodyBase)))
        {
            described.Properties = described.Properties.OrderBy(field => described.Required?.Contains(field.Key) != true).ToDictionary();
        }
    }
}
