using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Released;

/// <summary>Holds the served OpenAPI document to that of release 1.0.0.</summary>
public sealed class ReleasedContractTests(TestService service) : IClassFixture<TestService>
{
    private static JsonNode Released => JsonNode.Parse(File.ReadAllText(
        Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Released", "openapi-1.0.0.json")))!;

    [Fact]
    public async Task The_contract_breaks_no_caller_of_the_first_release()
    {
        var served = (await service.Client.FetchAsync("/swagger/v1/swagger.json")).Json;

        var breaks = ContractComparison.Breaks(Released, served);

        Assert.True(breaks.Count == 0, string.Join('\n', breaks));
    }

    [Theory]
    [InlineData("\"suspensions\":", "\"survivors\":")]
    [InlineData("\"f-pivot\",", "")]
    [InlineData("\"/v1/families\"", "\"/v1/family\"")]
    [InlineData("\"required\":[\"kind\"]", "\"required\":[\"kind\",\"time\"]")]
    [InlineData("\"type\":\"number\"", "\"type\":\"string\"")]
    [InlineData("\"name\":\"limit\",", "\"name\":\"limit\",\"required\":true,")]
    [InlineData("\"name\":\"cursor\",", "\"name\":\"page\",")]
    [InlineData("schemas/Suspension\"", "schemas/FailureInterval\"")]
    public void A_change_that_breaks_callers_is_found(string before, string after)
    {
        var changed = JsonNode.Parse(Released.ToJsonString().Replace(before, after, StringComparison.Ordinal))!;

        Assert.NotEmpty(ContractComparison.Breaks(Released, changed));
    }

    [Theory]
    [InlineData("Design", "required", "[]", false)]
    [InlineData("LifetimeResult", "required", "[]", true)]
    [InlineData("Censoring", "required", "[]", true)] // A simulated sample has one.
    [InlineData("Design/properties/scheme", "nullable", "true", false)]
    [InlineData("LifetimeResult/properties/intervals", "nullable", "true", true)]
    [InlineData("Design/properties/units", "nullable", "false", true)]
    [InlineData("Design/properties/units", "maximum", "100", true)]
    [InlineData("JobProgress/properties/total", "minimum", "0", false)]
    public void A_request_may_ask_less_and_an_answer_may_promise_more(
        string schema, string keyword, string value, bool breaksCallers)
    {
        var changed = Released;
        var place = schema.Split('/').Aggregate(changed["components"]!["schemas"]!, (node, name) => node[name]!);
        place[keyword] = JsonNode.Parse(value);

        Assert.Equal(breaksCallers, ContractComparison.Breaks(Released, changed).Count > 0);
    }
}
