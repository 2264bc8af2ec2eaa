using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Samples;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire;

internal static class WireFeature
{
    /// <summary>Makes the OpenAPI document describe bodies and results as they are read and written.</summary>
    public static void AddWire(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<ISerializerDataContractResolver>(
            new JsonSerializerDataContractResolver(WireJson.Options));
        builder.Services.ConfigureSwaggerGen(options =>
        {
            var schemaId = options.SchemaGeneratorOptions.SchemaIdSelector;
            options.CustomSchemaIds(type => WireSchemas.IdOf(type) ?? schemaId(type));
            options.IncludeXmlComments(Path.ChangeExtension(typeof(Domain.Fault).Assembly.Location, "xml"));
            options.UseAllOfToExtendReferenceSchemas();

            // A number or a text. An unnamed schema with no type is the form of that which every generator handles.
            options.MapType<Condition>(() => new OpenApiSchema());
            options.SchemaFilter<WireSchemas>();
            options.OperationFilter<JsonBodyDescription>();
            options.DocumentFilter<Sections>();
            options.DocumentFilter<ResultsByKind>();
            options.DocumentFilter<GeneratorFriendly>();
            options.DocumentFilter<UnusedSchemas>();
        });
    }
}
