using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>
/// Names the body of a route that reads it itself. ASP.NET's own marker would refuse other media types with a bare 415.
/// </summary>
internal sealed record JsonBodyMetadata(Type Type);

internal static class JsonBodyRoutes
{
    public static RouteHandlerBuilder AcceptsJson<TBody>(this RouteHandlerBuilder route) =>
        route.WithMetadata(new JsonBodyMetadata(typeof(TBody)));
}

/// <summary>Gives each such route the schema of its body, and the examples in the folder of its name.</summary>
internal sealed class JsonBodyDescription : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<JsonBodyMetadata>().FirstOrDefault() is not { } body)
        {
            return;
        }

        var json = new OpenApiMediaType
        {
            Schema = context.SchemaGenerator.GenerateSchema(body.Type, context.SchemaRepository),
            Examples =
                Examples.Of($"/{context.ApiDescription.RelativePath}").ToDictionary(example => example.Name, Describe),
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = json },
        };
    }

    private static IOpenApiExample Describe(Example example)
    {
        var value = JsonNode.Parse(example.Text)!;
        return new OpenApiExample
        {
            Summary = (string?)value["title"] ?? example.Name,
            Description = (string?)value["note"],
            Value = value,
        };
    }
}
