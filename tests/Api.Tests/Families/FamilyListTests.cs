using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Families;

public sealed class FamilyListTests(TestService service) : IClassFixture<TestService>
{
    private const string Failures = "'failures': [0.21, 0.28, 0.33, 0.37, 0.4, 0.44, 0.47, 0.52, 0.58, 0.66]";
    private const string Removals = "'removals': [1, 0, 0, 2, 0, 0, 0, 0, 0, 2";

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["complete"] = Failures,
        ["type-i"] = $"{Failures}, 'censoring': {{'scheme': 'type-i', 'units': 14, 'endTime': 0.7}}",
        ["type-ii"] = $"{Failures}, 'censoring': {{'scheme': 'type-ii', 'units': 14}}",
        ["progressive"] = $"{Failures}, 'censoring': {{'scheme': 'progressive', {Removals}]}}",
        ["progressive-hybrid"] =
            $"{Failures}, 'censoring': {{'scheme': 'progressive-hybrid', {Removals}, 1], 'endTime': 0.7}}",
        ["suspensions"] = $"{Failures}, 'suspensions': [{{'time': 0.3}}, {{'time': 0.5, 'count': 2}}]",
        ["intervals"] = $"{Failures}, 'intervals': [{{'to': 0.3}}, {{'from': 0.4, 'to': 0.6, 'count': 2}}]",
    };

    /// <summary>The families by what theory allows them, as the manual gives it.</summary>
    private static readonly Dictionary<string, string[]> Forms = new()
    {
        ["direct, location-scale"] = ["weibull", "exponential", "smallest-extreme-value"],
        ["direct"] = ["gompertz", "chen", "generalized-inverted-exponential"],
        ["reversed, location-scale"] = ["inverse-weibull"],
        ["reversed"] = ["generalized-exponential", "generalized-logistic", "unit-gompertz"],
        ["no pivot, location-scale"] = ["normal", "lognormal", "log-logistic"],
        ["no pivot"] = ["gamma", "unit-gamma-gompertz"],
    };

    private static readonly string[] Everywhere =
    [
        "auto",
        "fiducial",
        "bayes",
        "bayes-hpd",
        "wald",
        "wald-transformed",
        "likelihood-ratio",
        "bootstrap-percentile",
        "bootstrap-basic",
        "bootstrap-t",
        "calibrated-likelihood",
        "jeffreys",
    ];

    [Fact]
    public async Task The_methods_listed_are_those_that_theory_allows()
    {
        foreach (var family in await FamiliesAsync())
        {
            var name = (string)family["name"]!;
            var form = Forms.Single(each => each.Value.Contains(name)).Key.Split(", ");
            foreach (var entry in family["methods"]!.AsArray())
            {
                var censoring = (string)entry!["censoring"]!;
                var hasTimes = censoring != "intervals";
                var hasPivot = (form[0] == "direct" && hasTimes) || (form[0] == "reversed" && censoring == "complete");
                var isExact = form.Length > 1 && censoring is "complete" or "type-ii" or "progressive";
                var expected = Everywhere
                    .Concat(hasTimes ? ["fiducial-midpoint"] : [])
                    .Concat(hasPivot ? ["pivotal", "f-pivot"] : []);
                string[] picks = isExact ? ["pivotal", "fiducial"] : ["calibrated-likelihood"];

                Assert.Equal(expected.Order(), entry["methods"]!.AsArray().GetValues<string>().Order());
                Assert.True(picks.Contains((string?)entry["auto"]), $"{name}, {censoring}: {entry["auto"]}");
            }
        }
    }

    [Fact]
    public async Task A_family_is_listed_with_its_parameters_and_support()
    {
        var families = await FamiliesAsync();
        var lognormal = families.Single(family => (string?)family["name"] == "lognormal");

        Assert.Equal(
            Forms.Values.SelectMany(names => names).Order(),
            families.Select(each => (string?)each["name"]).Order());
        Assert.Equal("""{"lower":0,"upper":null}""", lognormal["support"]!.ToJsonString());
        Assert.Equal(
            ["mu", "sigma"],
            lognormal["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"]));
    }

    [Fact]
    public async Task The_methods_listed_are_accepted_and_each_other_is_refused()
    {
        var every = Enum.GetValues<Domain.Requests.Method>().Select(Domain.Names.Name).ToList();
        foreach (var family in await FamiliesAsync())
        {
            foreach (var entry in family["methods"]!.AsArray())
            {
                var held = (bool)family["takesBaseline"]! ? "'mu': 2" : "";
                var sample = Samples[(string)entry!["censoring"]!];
                var request = $$"""
                    {'family': '{{family[
                        "name"
                    ]}}', 'fixed': { {{held}} }, 'sample': { {{sample}} }, 'draws': 100, 'resamples': 20,
                     'quantities': [{'kind': 'quantile', 'probability': 0.1}], 'methods': ['{{string.Join(
                        "', '",
                        every
                    )}}']}
                    """;

                var reply = await service.Client.PostJsonAsync(
                    "/v1/lifetime/intervals",
                    request.Replace('\'', '"'),
                    ("Prefer", "wait=60"));

                var refused = reply.Status == HttpStatusCode.OK ? [] : reply.Faults(HttpStatusCode.UnprocessableEntity);
                var accepted = every.Where((_, i) => refused.All(fault => fault.Pointer != $"/methods/{i}"));
                Assert.True(
                    entry["methods"]!.AsArray().GetValues<string>().ToHashSet().SetEquals(accepted),
                    $"{request}: {reply.Text}");
            }
        }
    }

    private async Task<List<JsonNode>> FamiliesAsync() =>
        [.. (await service.Client.FetchAsync("/v1/families")).Json["families"]!.AsArray().OfType<JsonNode>()];
}
