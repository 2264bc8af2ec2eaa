using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Drops the schemas that were made for the members of a type which a converter spells otherwise.</summary>
internal sealed class UnusedSchemas : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var references = new References();
        new OpenApiWalker(references).Walk(swaggerDoc);
        var schemas = swaggerDoc.Components!.Schemas!;
        foreach (var id in schemas.Keys.Except(references.Ids).ToList())
        {
            schemas.Remove(id);
        }
    }

    private sealed class References : OpenApiVisitorBase
    {
        public HashSet<string> Ids { get; } = [];

        public override void Visit(IOpenApiReferenceHolder referenceHolder)
        {
            if (referenceHolder is OpenApiSchemaReference schema)
            {
                Ids.Add(schema.Reference.Id!);
            }
        }
    }
}
