using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

public sealed class SimulateTests(TestService service) : IClassFixture<TestService>
{
    [Theory]
    [InlineData("'scheme': 'complete', 'units': 400", 400)]
    [InlineData("'scheme': 'type-i', 'units': 800, 'endTime': 90", 800)]
    [InlineData("'scheme': 'type-ii', 'units': 800, 'stopAfter': 400", 800)]
    [InlineData("'scheme': 'progressive', 'removals': [2, 0, 0, 1], 'groups': 100", 700)]
    [InlineData(
        "'scheme': 'progressive-hybrid', 'removals': [1, 0, 0, 2], 'minFailures': 2, 'endTime': 70, 'groups': 150",
        1050)]
    [InlineData("'scheme': 'random', 'units': 800, 'censoredShare': 0.5", 800)]
    public async Task A_simulated_sample_can_be_posted_as_it_is_and_gives_back_its_parameters(string design, int units)
    {
        var request = new JsonObject
        {
            ["family"] = "weibull",
            ["sample"] = JsonNode.Parse(await SimulateAsync(design, seed: 1)),
            ["methods"] = new JsonArray("wald"),
        };

        var fit = (await service.Client.ResultOfAsync("/v1/lifetime/intervals", request.ToJsonString()))["fit"]!;

        Assert.Equal(units, (int)fit["units"]!);
        Assert.Equal(2, (double)fit["parameters"]!["shape"]!, 4 * (double)fit["standardErrors"]!["shape"]!);
        Assert.Equal(100, (double)fit["parameters"]!["scale"]!, 4 * (double)fit["standardErrors"]!["scale"]!);
    }

    [Fact]
    public async Task The_seed_fixes_the_sample()
    {
        const string Design = "'scheme': 'complete', 'units': 5";

        Assert.Equal(await SimulateAsync(Design, seed: 7), await SimulateAsync(Design, seed: 7));
        Assert.NotEqual(await SimulateAsync(Design, seed: 7), await SimulateAsync(Design, seed: 8));
    }

    private async Task<string> SimulateAsync(string design, int seed)
    {
        var request = $$"""{'family': 'weibull', 'parameters': {'shape': 2, 'scale': 100}, 'design': { {{design}} }, 'seed': {{seed}} }""";
        var reply = await service.Client.PostJsonAsync("/v1/samples/simulate", request.Replace('\'', '"'));
        Assert.True(reply.Status == HttpStatusCode.OK, reply.Text);
        return reply.Json["sample"]!.ToJsonString();
    }
}
