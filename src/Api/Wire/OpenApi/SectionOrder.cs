using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Opens Swagger UI on the analyses, rather than on whatever comes first in the alphabet.</summary>
internal sealed class SectionOrder : IDocumentFilter
{
    private static readonly string[] First = ["Lifetime", "Stress-strength", "Samples", "Families"];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context) =>
        swaggerDoc.Tags = swaggerDoc.Tags?.OrderBy(PlaceOf).ToHashSet();

    private static int PlaceOf(OpenApiTag tag) => Array.IndexOf(First, tag.Name) is >= 0 and var place ? place : First.Length;
}
