using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lifebound.Api.Tests.Support;
using Lifebound.Api.Wire.OpenApi;

namespace Lifebound.Api.Tests.Wire;

public sealed class DescriptionTests(TestService service) : IClassFixture<TestService>
{
    private static JsonNode? served;

    public static TheoryData<string, string> AllExamples =>
        [.. Examples.All.Select(example => (example.Route, example.Name))];

    [Theory]
    [MemberData(nameof(AllExamples))]
    public async Task An_example_succeeds_as_Swagger_UI_sends_it_and_its_answer_fits_the_schema(
        string route, string name)
    {
        var document = await DocumentAsync();
        var operation = document["paths"]![route]!["post"]!;
        var (mediaType, body) =
            operation["requestBody"]!["content"]!.AsObject().Single(each => each.Value!["examples"] is not null);
        using var content = new StringContent(body!["examples"]![name]!["value"]!.ToString(), Encoding.UTF8, mediaType);

        var reply = await service.Client.CallAsync(HttpMethod.Post, route, content, ("Prefer", "wait=120"));

        Assert.True(
            reply.Status == HttpStatusCode.OK && (string?)reply.Json["status"] is null or "succeeded", reply.Text);
        Assert.Empty(Misfits(reply.Json, operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!, document, ""));
        if (mediaType == "application/json")
        {
            Assert.Empty(Misfits(body["examples"]![name]!["value"], body["schema"]!, document, ""));
        }
    }

    [Fact]
    public async Task Every_route_with_a_body_has_examples()
    {
        var bodies = (await DocumentAsync())["paths"]!.AsObject()
            .Where(path => path.Value!["post"]?["requestBody"] is not null)
            .Select(path => path.Key);

        Assert.Equal(bodies.Order(), Examples.All.Select(example => example.Route).Distinct().Order());
    }

    [Fact]
    public async Task Every_field_is_described()
    {
        var undescribed =
            from schema in (await DocumentAsync())["components"]!["schemas"]!.AsObject()
            from field in schema.Value["properties"]?.AsObject() ?? []
            where string.IsNullOrWhiteSpace((string?)field.Value["description"])
            select $"{schema.Key}.{field.Key}";

        Assert.False(undescribed.Any(), string.Join(' ', undescribed));
    }

    [Fact]
    public async Task The_choices_of_a_name_are_listed()
    {
        var fields = (await DocumentAsync())["components"]!["schemas"]!["LifetimeIntervalsRequest"]!["properties"]!;

        Assert.Contains("unit-gompertz", fields["family"]!["enum"]!.AsArray().GetValues<string>());
        Assert.Contains("bootstrap-t", fields["methods"]!["items"]!["enum"]!.AsArray().GetValues<string>());
    }

    [Fact]
    public async Task The_document_opens_on_the_analyses_and_promises_what_a_result_always_has()
    {
        var document = await DocumentAsync();
        var result = document["components"]!["schemas"]!["LifetimeResult"]!;

        Assert.Equal("Lifetime", (string?)document["tags"]![0]!["name"]);
        Assert.Equal(["fit", "intervals", "warnings"], result["required"]!.AsArray().GetValues<string>());
        Assert.Null(result["properties"]!["intervals"]!["nullable"]);
    }

    [Fact]
    public async Task A_job_that_is_fetched_by_its_id_fits_the_one_schema_of_its_kind()
    {
        var document = await DocumentAsync();
        var anyJob = document["components"]!["schemas"]!["AnyResultJob"]!;
        var jobRoutes =
            document["paths"]!.AsObject().Where(path => path.Value!["post"]?["responses"]!["202"] is not null);

        Assert.NotEmpty(jobRoutes);
        foreach (var (path, item) in jobRoutes)
        {
            var kind = path["/v1/".Length..].Replace('/', '-');
            var own = (string)item!["post"]!["responses"]!["202"]!["content"]!["application/json"]!["schema"]!["$ref"]!;
            var choices = anyJob["oneOf"]!.AsArray().Select(choice => (string)choice!["$ref"]!);

            Assert.Equal(own, (string?)anyJob["discriminator"]!["mapping"]![kind]);
            Assert.Equal(
                [own], choices.Where(choice => Allows(SchemaOf(choice, document)["properties"]!["kind"]!, kind)));
        }

        static bool Allows(JsonNode schema, string text) =>
            schema["not"] is { } opposite ? !Allows(opposite, text) : Regex.IsMatch(text, (string)schema["pattern"]!);
    }

    private static JsonNode SchemaOf(string reference, JsonNode document) =>
        document["components"]!["schemas"]![reference.Split('/')[^1]]!;

    /// <summary>Where a value departs from the parts of OpenAPI 3.0 that the document uses.</summary>
    private static IEnumerable<string> Misfits(JsonNode? value, JsonNode schema, JsonNode document, string path)
    {
        if (value is null)
        {
            return (bool?)(schema["oneOf"]?[1] ?? schema)["nullable"] == true ? [] : [$"{path} is null"];
        }

        if ((schema["allOf"]?[0] ?? schema["oneOf"]?[0] ?? schema)["$ref"] is { } reference)
        {
            return Misfits(value, SchemaOf((string)reference!, document), document, path);
        }

        return (value, (string?)schema["type"]) switch
        {
            (JsonValue, null) => [], // A condition is a number or a text.
            (JsonArray list, "array") =>
                list.SelectMany((item, i) => Misfits(item, schema["items"]!, document, $"{path}/{i}")),
            (JsonObject fields, "object") =>
            [
                .. (schema["required"]?.AsArray().GetValues<string>() ?? [])
                    .Where(name => !fields.ContainsKey(name))
                    .Select(name => $"{path}/{name} is missing"),
                .. fields.SelectMany(field => (schema["properties"]?[field.Key] ?? schema["additionalProperties"]) is JsonObject known
                    ? Misfits(field.Value, known, document, $"{path}/{field.Key}")
                    : [$"{path}/{field.Key} is not described"]),
            ],
            (JsonValue text, "string") when text.TryGetValue(out string? name)
                && schema["enum"]?.AsArray().GetValues<string>().Contains(name) != false =>
                [],
            (JsonValue number, "number") when number.TryGetValue(out double _) => [],
            (JsonValue number, "integer") when number.TryGetValue(out long _) => [],
            (JsonValue flag, "boolean") when flag.TryGetValue(out bool _) => [],
            _ => [$"{path} is {value.ToJsonString()}"],
        };
    }

    /// <summary>The service builds it anew for each call, which takes longer than most examples.</summary>
    private async Task<JsonNode> DocumentAsync() =>
        served ??= (await service.Client.FetchAsync("/swagger/v1/swagger.json")).Json;
}
