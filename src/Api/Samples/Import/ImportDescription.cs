using System.Text.Json.Nodes;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Samples.Import;

/// <summary>Describes the options and the bodies of the import route, which reads them itself.</summary>
internal sealed class ImportDescription : IOperationFilter
{
    public const string OperationId = "importSample";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (operation.OperationId != OperationId)
        {
            return;
        }

        operation.Parameters =
        [
            .. operation.Parameters ?? [], .. ImportOptions.All.Select(option => Parameter(option.Name, option.Description)),
        ];
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary", Description = "A CSV, TSV, text or xlsx file." };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = file },
            Required = new HashSet<string> { "file" },
        };
        var examples = Examples.Of($"/{context.ApiDescription.RelativePath}")
            .ToDictionary(
                example => example.Name,
                IOpenApiExample (example) => new OpenApiExample { Summary = example.FileName, Value = example.Text });
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new() { Schema = form },
                ["text/csv"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String }, Examples = examples },
                ["application/octet-stream"] = new() { Schema = file },
            },
        };
    }

    private static OpenApiParameter Parameter(string name, string description) => new()
    {
        Name = name,
        In = ParameterLocation.Query,
        Description = description,
        Schema = new OpenApiSchema
        {
            Type = JsonSchemaType.String,
            Enum = name switch { "separator" => NamesOf<Separator>(), "decimal" => NamesOf<DecimalMark>(), _ => null },
        },
    };

    private static List<JsonNode> NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => (JsonNode)value.Name())];
}
