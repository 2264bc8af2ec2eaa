using System.Text.Json.Nodes;
using Lifebound.Api.Platform;
using Lifebound.Api.Samples.Import;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Samples;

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
            .. operation.Parameters ?? [],
            .. ImportOptions.All.Select(option => Parameter(option.Name, option.Description)),
        ];
        DescribeProblemExtras(context);
        var file = new OpenApiSchema
        {
            Type = JsonSchemaType.String,
            Format = "binary",
            Description = "A CSV, TSV, text, xlsx or xls file.",
        };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = file },
            Required = new HashSet<string> { "file" },
        };
        var examples = Examples
            .Of($"/{context.ApiDescription.RelativePath}")
            .ToDictionary(
                example => example.Name,
                IOpenApiExample (example) => new OpenApiExample { Summary = example.FileName, Value = example.Text });
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new() { Schema = form },
                ["text/csv"] = new()
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                    Examples = examples,
                },
                ["application/octet-stream"] = new() { Schema = file },
            },
        };
    }

    /// <summary>They extend the one problem schema, so that a client keeps a single type for all refusals.</summary>
    private static void DescribeProblemExtras(OperationFilterContext context)
    {
        var properties = context.SchemaRepository.Schemas[nameof(Problem)].Properties!;
        properties["question"] = Extra(typeof(ImportQuestion), "From an import: what to ask about an ambiguous file.");
        properties["table"] = Extra(typeof(TablePreview), "From an import: the first rows, and the roles so far.");

        OpenApiSchema Extra(Type type, string description) =>
            new()
            {
                AllOf = [context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository)],
                Description = description,
            };
    }

    private static OpenApiParameter Parameter(string name, string description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Query,
            Description = description,
            Schema = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Enum = name switch
                {
                    "separator" => NamesOf<Separator>(),
                    "decimal" => NamesOf<DecimalMark>(),
                    "dates" => NamesOf<DateStyle>(),
                    "returns" => NamesOf<ReturnsStyle>(),
                    _ => null,
                },
            },
        };

    private static List<JsonNode> NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => (JsonNode)value.Name())];
}
