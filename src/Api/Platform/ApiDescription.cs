using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Platform;

/// <summary>
/// The OpenAPI document and Swagger UI. Features add their own schemas and examples with <c>ConfigureSwaggerGen</c>.
/// </summary>
internal static class ApiDescription
{
    private const string Scheme = "apiKey";

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddEndpointsApiExplorer().AddSwaggerGen(Describe);

    private static void Describe(SwaggerGenOptions swagger)
    {
        swagger.SwaggerDoc("v1", new OpenApiInfo
        {
            Title = "Lifebound",
            Version = "1",
            Description = "Reliability inference from small, censored samples. Each analysis is a job: post it, "
                + "then poll its `Location`, or send `Prefer: wait=30` to get the result in the same call. "
                + "To analyse a data file without writing a request, open the page at [/app](../app).",
        });
        swagger.IncludeXmlComments(Path.ChangeExtension(typeof(ApiDescription).Assembly.Location, "xml"));
        swagger.SupportNonNullableReferenceTypes();
        swagger.AddSecurityDefinition(Scheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "One of the service's API keys. A service without keys needs none.",
        });
        swagger.AddSecurityRequirement(
            document => new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] });
    }

    public static void UseApiDescription(this WebApplication app)
    {
        app.UseSwagger();
        app.UseSwaggerUI(ui =>
        {
            ui.SwaggerEndpoint("v1/swagger.json", "Lifebound");
            ui.DocumentTitle = "Lifebound";
            ui.EnableTryItOutByDefault();
            ui.DisplayRequestDuration();
        });
        app.MapGet("/", (HttpRequest request) => TypedResults.Redirect($"{request.PathBase}/swagger/index.html"))
            .ExcludeFromDescription();
    }
}
