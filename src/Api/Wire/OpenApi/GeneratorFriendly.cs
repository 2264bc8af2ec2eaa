using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Puts the whole document in the form that client generators and linters take with their defaults.</summary>
internal sealed class GeneratorFriendly : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        if (swaggerDoc.Servers is not { Count: > 0 })
        {
            swaggerDoc.Servers = [new OpenApiServer { Url = "/" }];
        }

        var schemas = context.SchemaRepository.Schemas;
        var fields = schemas.Values.SelectMany(schema => schema.Properties?.Values ?? []).OfType<OpenApiSchema>();
        foreach (var field in fields)
        {
            MoveDefaultToDescription(field);
            SpellNullableReference(field, schemas);
        }

        foreach (var operation in swaggerDoc.Paths.Values.SelectMany(path => path.Operations!.Values))
        {
            DeclareFileParts(operation);
            DeclareAnswersThatAreNotJson(operation);
        }
    }

    /// <summary>
    /// As "this schema, or null". OpenAPI 3.0 allows <c>nullable</c> only beside a type, and from a type
    /// beside <c>allOf</c> NSwag would derive a class for each field.
    /// </summary>
    private static void SpellNullableReference(OpenApiSchema field, Dictionary<string, IOpenApiSchema> schemas)
    {
        if (field is { Type: JsonSchemaType.Null, AllOf: [OpenApiSchemaReference only] })
        {
            var type = schemas[only.Reference.Id!].Type | JsonSchemaType.Null;
            field.OneOf = [only, new OpenApiSchema { Type = type, Enum = [null!] }];
            field.Type = null;
            field.AllOf = null;
        }
    }

    /// <summary>openapi-typescript requires a field with a default, and NSwag sends it where it is refused.</summary>
    private static void MoveDefaultToDescription(OpenApiSchema field)
    {
        if (field.Default is { } value)
        {
            field.Description = $"{field.Description} The default is {value.ToJsonString()}.";
            field.Default = null;
        }
    }

    /// <summary>Without an encoding, Kiota takes a form for a JSON object.</summary>
    private static void DeclareFileParts(OpenApiOperation operation)
    {
        if (operation.RequestBody?.Content?.TryGetValue("multipart/form-data", out var form) == true)
        {
            form.Encoding = form.Schema!.Properties!
                .Where(part => part.Value.Format == "binary")
                .ToDictionary(part => part.Key, _ => new OpenApiEncoding { ContentType = "application/octet-stream" });
        }
    }

    /// <summary>NSwag parses any other string as JSON.</summary>
    private static void DeclareAnswersThatAreNotJson(OpenApiOperation operation)
    {
        var answers = operation.Responses!.Values.SelectMany(response => response.Content?.ToList() ?? []);
        foreach (var (mediaType, answer) in answers)
        {
            if (!mediaType.EndsWith("json", StringComparison.Ordinal) && answer.Schema is OpenApiSchema text)
            {
                text.Format = "binary";
            }
        }
    }
}
