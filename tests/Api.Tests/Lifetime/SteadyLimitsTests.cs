using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Lifetime;

/// <summary>Small samples whose simulated limits are easily moved by things that should not matter.</summary>
public sealed class SteadyLimitsTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task A_limit_that_still_varies_with_the_seed_says_so()
    {
        var request = Read("by-seed");
        var lower = new List<double>();
        for (var seed = 1; seed <= 4; seed++)
        {
            request["seed"] = seed;
            var result = await ResultAsync(request);
            lower.Add((double)result["intervals"]![0]!["lower"]!);
            Assert.Contains("few-draws", Codes(result));
        }

        // The interval is about 0.25 long. With 2,000 replays these limits range over 0.5.
        Assert.InRange(lower.Max() - lower.Min(), 0, 0.1);
    }

    [Fact]
    public async Task A_limit_does_not_depend_on_what_else_is_asked()
    {
        var request = Read("by-what-else-is-asked");
        request["quantities"]!.AsArray().Insert(0, JsonNode.Parse("""{ "kind": "parameter", "name": "sigma" }"""));
        var amongOthers = (await ResultAsync(request))["intervals"]![3]!;

        request["quantities"]!.AsArray().RemoveAt(0);
        request["levels"] = new JsonArray(0.95);
        var alone = await ResultAsync(request);

        Assert.Equal(alone["intervals"]![0]!.ToJsonString(), amongOthers.ToJsonString());
        Assert.Contains(
            alone["warnings"]!.AsArray(),
            each => ((string)each!["message"]!).Contains("almost no replay", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_interval_lies_within_that_of_a_higher_level()
    {
        var rows = (await ResultAsync(Read("levels-cross")))["intervals"]!.AsArray();

        Assert.Equal(4, rows.Count);
        foreach (var pair in rows.Chunk(2))
        {
            var (inner, outer) = (Limits(pair[0]!), Limits(pair[1]!));
            Assert.InRange(inner.Lower, outer.Lower, inner.Upper);
            Assert.InRange(inner.Upper, inner.Lower, outer.Upper);
        }
    }

    [Fact]
    public async Task A_report_says_which_of_its_percentiles_vary_with_the_seed()
    {
        var request = Read("by-seed").ToJsonString();
        var id = (string)(await service.Client.PostJsonAsync("/v1/lifetime/intervals", request, ("Prefer", "wait=50")))
            .Json["id"]!;

        var report =
            await service.Client.GetStringAsync($"/v1/jobs/{id}/report", TestContext.Current.CancellationToken);

        Assert.Contains("are rough, since they vary much with the seed", report);
    }

    [Fact]
    public async Task An_open_limit_is_null_with_a_reason()
    {
        var row = (await ResultAsync(Read("open-limit")))["intervals"]![0]!;

        Assert.Null(row["upper"]);
        Assert.NotNull((string?)row["reason"]);
    }

    [Fact]
    public async Task One_test_gives_one_answer_however_it_is_written()
    {
        async Task<JsonNode> RowAsync(string sample) => (await service.Client.ResultOfAsync(
            "/v1/lifetime/intervals",
            $$"""
            { "family": "weibull", "sample": {{sample}}, "methods": ["calibrated-likelihood"], "resamples": 20000,
              "quantities": [{ "kind": "quantile", "probability": 0.1 }] }
            """))["intervals"]![0]!;

        var whole = await RowAsync("""{ "failures": [12, 25, 31, 44], "suspensions": [{ "time": 44, "count": 8 }] }""");
        var split = await RowAsync("""
            { "groups": [
              { "failures": [12, 31], "suspensions": [{ "time": 44, "count": 2 }] },
              { "failures": [25], "suspensions": [{ "time": 44, "count": 3 }] },
              { "failures": [44], "suspensions": [{ "time": 44, "count": 3 }] }] }
            """);

        Assert.Equal(1, Limits(split).Lower / Limits(whole).Lower, 0.01);
        Assert.Equal(1, Limits(split).Upper / Limits(whole).Upper, 0.01);
    }

    private static JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(
        Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Lifetime", "Unsteady", $"{name}.json")))!;

    private static IEnumerable<string?> Codes(JsonNode result) =>
        result["warnings"]!.AsArray().Select(each => (string?)each!["code"]);

    private static (double Lower, double Upper) Limits(JsonNode row) =>
        ((double?)row["lower"] ?? double.NegativeInfinity, (double?)row["upper"] ?? double.PositiveInfinity);

    private Task<JsonNode> ResultAsync(JsonNode request) =>
        service.Client.ResultOfAsync("/v1/lifetime/intervals", request.ToJsonString());
}
