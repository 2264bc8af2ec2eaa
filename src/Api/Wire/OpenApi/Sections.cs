using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Describes the document's sections, and opens Swagger UI on the analyses.</summary>
internal sealed class Sections : IDocumentFilter
{
    private static readonly OrderedDictionary<string, string> Descriptions = new()
    {
        ["Lifetime"] = "Fit life data, get confidence limits and forecasts, and plan a test.",
        ["Stress-strength"] = "The chance that a part or a system is stronger than its load.",
        ["Samples"] = "Read a data file, or simulate a sample.",
        ["Families"] = "The distributions, with their parameters and methods.",
        ["Jobs"] = "List, follow, cancel and delete analyses.",
        ["Reports"] = "A job's page, table and plots.",
    };

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        swaggerDoc.Tags = swaggerDoc.Tags!.OrderBy(PlaceOf).ToHashSet();
        foreach (var tag in swaggerDoc.Tags)
        {
            tag.Description = Descriptions.GetValueOrDefault(tag.Name!);
        }
    }

    private static int PlaceOf(OpenApiTag tag) =>
        Descriptions.IndexOf(tag.Name!) is >= 0 and var place ? place : Descriptions.Count;
}
