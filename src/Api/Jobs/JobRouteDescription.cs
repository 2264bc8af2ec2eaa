using Lifebound.Api.Platform;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Jobs;

/// <summary>Marks a route that honours <c>Prefer: wait</c>.</summary>
internal class WaitsForJobMetadata;

/// <summary>Marks a route that accepts a job.</summary>
internal sealed class JobRouteMetadata : WaitsForJobMetadata;

internal static class JobRouteDescription
{
    /// <summary>Describes the answers and headers of a route that accepts a job with this type of result.</summary>
    public static RouteHandlerBuilder ProducesJob<TResult>(this RouteHandlerBuilder route)
        where TResult : class =>
        route.WithMetadata(new JobRouteMetadata())
            .Produces<Job<TResult>>(StatusCodes.Status200OK)
            .Produces<Job<TResult>>(StatusCodes.Status202Accepted)
            .ProducesProblems(400, 413, 415, 422, 503);
}

/// <summary>Adds what all job routes share to their OpenAPI operations.</summary>
internal sealed class JobOperationFilter : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var inPath = operation.Parameters?.Where(parameter => parameter.In == ParameterLocation.Path) ?? [];
        foreach (var id in inPath.Where(parameter => parameter.Name == "id"))
        {
            id.Description ??= "The job's id.";
        }

        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<WaitsForJobMetadata>().FirstOrDefault() is not { } marker)
        {
            return;
        }

        var prefer = Header("Prefer", "`wait=N` holds the answer for up to N seconds, until the job has ended.");
        prefer.Example = "wait=30";
        (operation.Parameters ??= []).Add(prefer);
        if (marker is JobRouteMetadata)
        {
            operation.Parameters.Add(Header(
                IdempotencyKey.Header,
                "A name of your own for this request. A retry under the same name gives the same job."));
            operation.Responses!["200"].Description = "The job ended within the time that `Prefer: wait` allowed.";
            var accepted = (OpenApiResponse)operation.Responses["202"];
            accepted.Description = "The job is stored, and will be run.";
            accepted.Headers = new Dictionary<string, IOpenApiHeader>
            {
                ["Location"] = AnswerHeader("The job's path.", JsonSchemaType.String),
                ["Retry-After"] = AnswerHeader("Seconds until a poll.", JsonSchemaType.Integer),
            };
        }
    }

    private static OpenApiHeader AnswerHeader(string description, JsonSchemaType type) =>
        new() { Description = description, Schema = new OpenApiSchema { Type = type } };

    private static OpenApiParameter Header(string name, string description) => new()
    {
        Name = name,
        In = ParameterLocation.Header,
        Description = description,
        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
    };
}

/// <summary>A job leaves out what it does not have, so none of its fields is ever null.</summary>
internal sealed class JobSchemaFilter : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (context.MemberInfo?.DeclaringType?.IsAssignableTo(typeof(Job)) == true && schema is OpenApiSchema field)
        {
            field.Type &= ~JsonSchemaType.Null;
        }
    }
}
