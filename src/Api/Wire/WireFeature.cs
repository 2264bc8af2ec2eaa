using Lifebound.Api.Wire.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire;

internal static class WireFeature
{
    /// <summary>Makes the OpenAPI document describe bodies and results as they are read and written.</summary>
    public static void AddWire(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<ISerializerDataContractResolver>(new JsonSerializerDataContractResolver(WireJson.Options));
        builder.Services.ConfigureSwaggerGen(options =>
        {
            var schemaId = options.SchemaGeneratorOptions.SchemaIdSelector;
            options.CustomSchemaIds(type => WireSchemas.IdOf(type) ?? schemaId(type));
            options.IncludeXmlComments(Path.ChangeExtension(typeof(Domain.Fault).Assembly.Location, "xml"));
            options.UseAllOfToExtendReferenceSchemas();
            options.SchemaFilter<WireSchemas>();
            options.OperationFilter<JsonBodyDescription>();
            options.DocumentFilter<SectionOrder>();
        });
    }
}
