using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.StressStrength;

public sealed class ComparisonRouteTests(TestService service) : IClassFixture<TestService>
{
    private const string Route = "/v1/stress-strength/comparisons";
    private const string Narrow = """{ "family": "normal", "parameters": { "mu": 10, "sigma": 1 } }""";
    private const string Wide = """{ "family": "normal", "parameters": { "mu": 10, "sigma": 2 } }""";

    [Fact]
    public async Task An_order_is_named_witnessed_or_explained()
    {
        var result = await service.Client.ResultOfAsync(Route, $$"""{ "stress": {{Narrow}}, "systems": [{ "components": [{{Wide}}] }, { "components": [{{Narrow}}] }] }""");

        var (orders, witness) = (result["pairs"]![0]!["orders"]!, result["pairs"]![0]!["witnesses"]!["usual"]!);
        Assert.Equal(
            ("neither", "greater", null),
            ((string?)orders["usual"], (string?)orders["dispersive"], (string?)orders["star"]));
        Assert.True((double)witness["greater"]!["at"]![0]! > 10 && (double)witness["less"]!["at"]![0]! < 10);
        Assert.Equal("order-undefined", (string?)result["warnings"]![0]!["code"]);
    }

    [Theory]
    [InlineData("{}", "/stress /systems")]
    [InlineData($$"""{ "stress": {{Narrow}}, "systems": [] }""", "/systems")]
    [InlineData(
        $$"""{ "stress": {{Narrow}}, "systems": [{}, { "required": 2, "components": [{{Wide}}] }] }""",
        "/systems/0/components /systems/1/required")]
    [InlineData(
        $$"""{ "stress": {{Narrow}}, "systems": [{ "components": [{ "family": "gamma" }] }] }""",
        "/systems/0/components/0/parameters")]
    public async Task A_refusal_points_at_each_fault(string body, string pointers)
    {
        var reply = await service.Client.PostJsonAsync(Route, body);

        Assert.Equal(
            pointers.Split(' '), reply.Faults(HttpStatusCode.UnprocessableEntity).Select(fault => fault.Pointer));
    }
}
