using System.Text.Json.Nodes;

namespace Lifebound.Api.Tests.Released;

/// <summary>
/// Finds the changes between two OpenAPI documents that break a caller. A request may ask less of the caller and an
/// answer may promise more, but not the other way round.
/// </summary>
internal sealed class ContractComparison(JsonNode released, JsonNode served)
{
    /// <summary>Words for people, and defaults, which the reference cases hold to by behaviour.</summary>
    private static readonly string[] Prose = ["description", "summary", "example", "examples", "default", "info"];

    private static readonly string[] Restrictions =
    [
        "enum",
        "pattern",
        "not",
        "minimum",
        "maximum",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
    ];

    private readonly HashSet<(string Reference, bool InRequest)> compared = [];

    public static List<string> Breaks(JsonNode released, JsonNode served) =>
        [.. new ContractComparison(released, served).Compare(released, served, "", inRequest: false)];

    private static IEnumerable<string?> RequiredOf(JsonObject schema) =>
        schema["required"] switch
        {
            JsonArray names => names.Select(name => (string?)name),
            JsonValue flag when (bool)flag => ["it"],
            _ => [],
        };

    private static JsonNode? SchemaOf(JsonNode document, string reference) =>
        document["components"]!["schemas"]![reference.Split('/')[^1]];

    /// <summary>Release 1.0.0 spelt "this schema, or null" with <c>allOf</c>.</summary>
    private static JsonNode? InReleasedSpelling(JsonNode? field) =>
        field?["oneOf"] is JsonArray and [{ } schema, { } other] && other["enum"] is JsonArray and [null]
            ? new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["nullable"] = true }
            : field;

    private static IEnumerable<string> Additions(JsonObject then, JsonObject now, string path, bool inRequest)
    {
        var breaking = inRequest ? Restrictions : ["nullable"];
        var newParameters = (now["parameters"] as JsonArray ?? [])
            .Where(parameter => (bool?)parameter!["required"] == true)
            .Select(parameter => (string?)parameter!["name"])
            .Except((then["parameters"] as JsonArray ?? []).Select(parameter => (string?)parameter!["name"]));

        var newKeywords = breaking.Where(key => now[key] is not null && then[key] is null);

        // In an answer too, since stored jobs lack a new field.
        return RequiredOf(now)
            .Except(RequiredOf(then))
            .Concat(newParameters)
            .Select(name => $"{path}: {name} has become required")
            .Concat(newKeywords.Select(key => $"{path}/{key} is new"));
    }

    private IEnumerable<string> Compare(JsonNode? then, JsonNode? now, string path, bool inRequest) =>
        (then, now) switch
        {
            (JsonObject fields, JsonObject other) when path.EndsWith("/properties", StringComparison.Ordinal) =>
                fields.SelectMany(field =>
                    Compare(field.Value, InReleasedSpelling(other[field.Key]), $"{path}/{field.Key}", inRequest)),
            (JsonObject fields, JsonObject other) => fields
                .SelectMany(field => CompareKeyword(field.Key, field.Value, other[field.Key], path, inRequest))
                .Concat(Additions(fields, other, path, inRequest)),
            (JsonArray list, JsonArray other) => list.SelectMany(item => CompareItem(item, other, path, inRequest)),
            _ => JsonNode.DeepEquals(then, now)
                ? []
                : [$"{path}: was {then?.ToJsonString()}, is {now?.ToJsonString()}"],
        };

    private IEnumerable<string> CompareKeyword(string key, JsonNode? then, JsonNode? now, string path, bool inRequest)
    {
        var isRelaxed = inRequest && (key == "required" || (now is null && Restrictions.Contains(key)));
        if (Prose.Contains(key) || isRelaxed || (path, key) is ("/components", "schemas"))
        {
            return [];
        }

        if (key == "$ref" && JsonNode.DeepEquals(then, now))
        {
            var reference = (string)then!;
            return compared.Add((reference, inRequest))
                ? Compare(SchemaOf(released, reference), SchemaOf(served, reference), reference, inRequest)
                : [];
        }

        return Compare(then, now, $"{path}/{key}", inRequest || key is "requestBody" or "parameters");
    }

    /// <summary>A list holds names, or objects that a name or a reference tells apart.</summary>
    private IEnumerable<string> CompareItem(JsonNode? item, JsonArray now, string path, bool inRequest)
    {
        static JsonNode? KeyOf(JsonNode? each) => each is JsonObject ? each["name"] ?? each["$ref"] ?? each : each;

        return now.FirstOrDefault(other => JsonNode.DeepEquals(KeyOf(item), KeyOf(other))) is { } same
            ? Compare(item, same, path, inRequest)
            : [$"{path}: {item?.ToJsonString()} is gone"];
    }
}
