using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Released;

/// <summary>Holds the served OpenAPI document to that of release 1.0.0, to which it may only add.</summary>
public sealed class ReleasedContractTests(TestService service) : IClassFixture<TestService>
{
    /// <summary>Words for people, and defaults, which the reference cases hold to by behaviour.</summary>
    private static readonly string[] Prose = ["description", "summary", "example", "examples", "default", "info"];

    private static JsonNode Released => JsonNode.Parse(File.ReadAllText(
        Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Released", "openapi-1.0.0.json")))!;

    [Fact]
    public async Task The_contract_only_adds_to_that_of_the_first_release()
    {
        var served = (await service.Client.FetchAsync("/swagger/v1/swagger.json")).Json;

        var breaks = Breaks(Released, served, "").ToList();

        Assert.True(breaks.Count == 0, string.Join('\n', breaks));
    }

    [Theory]
    [InlineData("\"suspensions\":", "\"survivors\":")]
    [InlineData("\"f-pivot\",", "")]
    [InlineData("\"/v1/families\"", "\"/v1/family\"")]
    [InlineData("\"required\":[\"kind\"]", "\"required\":[\"kind\",\"time\"]")]
    [InlineData("\"type\":\"number\"", "\"type\":\"string\"")]
    public void A_change_that_breaks_callers_is_found(string before, string after)
    {
        var changed = JsonNode.Parse(Released.ToJsonString().Replace(before, after, StringComparison.Ordinal));

        Assert.NotEmpty(Breaks(Released, changed, ""));
    }

    private static IEnumerable<string> Breaks(JsonNode? then, JsonNode? now, string path) => (then, now) switch
    {
        (JsonObject fields, JsonObject other) => fields
            .Where(field => !Prose.Contains(field.Key) || path.EndsWith("/properties", StringComparison.Ordinal))
            .SelectMany(field => Breaks(field.Value, other[field.Key], $"{path}/{field.Key}"))
            .Concat(NewlyRequired(fields, other).Select(name => $"{path}: {name} has become required")),
        (JsonArray list, JsonArray other) => list
            .Where(item => other.All(candidate => Breaks(item, candidate, path).Any()))
            .Select(item => $"{path}: {item?.ToJsonString()} is gone"),
        _ => JsonNode.DeepEquals(then, now) ? [] : [$"{path}: was {then?.ToJsonString()}, is {now?.ToJsonString()}"],
    };

    private static IEnumerable<string?> NewlyRequired(JsonObject then, JsonObject now) =>
        RequiredOf(now).Except(RequiredOf(then));

    private static IEnumerable<string?> RequiredOf(JsonObject schema) =>
        (schema["required"] as JsonArray ?? []).Select(name => (string?)name);
}
