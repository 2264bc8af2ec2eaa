using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Wire;

/// <summary>Each case replaces fields of a good request, with ' for ", and must give exactly one fault.</summary>
public sealed class RefusalTests(TestService service) : IClassFixture<TestService>
{
    private const string Lifetime = "{'family': 'weibull', 'sample': {'failures': [1, 2, 5]}}";
    private const string Population =
        "{'family': 'weibull', 'parameters': {'shape': 2, 'scale': 1}, 'design': {'scheme': 'complete', 'units': 5}}";

    [Theory]
    [InlineData("'family': null", "/family", "missing")]
    [InlineData("'family': 'Weibul'", "/family", "Did you mean 'weibull'")]
    [InlineData("'family': 'log-normal'", "/family", "Did you mean 'lognormal'")]
    [InlineData("'fixed': {'shpae': 2}", "/fixed/shpae", "Did you mean 'shape'")]
    [InlineData("'fixed': {'shape': 0}", "/fixed/shape", "above 0")]
    [InlineData(
        "'baseline': {'family': 'exponential', 'parameters': {'rate': 1}}", "/baseline", "only unit-gamma-gompertz")]
    [InlineData("'priors': {'shape': {'shape': 1}}", "/priors/shape", "whole pair")]
    [InlineData("'priors': {'shape': {'mean': 1, 'sd': 1}}", "/priors/shape", "shape and rate")]
    [InlineData("'priors': {'shape': {'shape': 1, 'rate': 0}}", "/priors/shape/rate", "above 0")]
    [InlineData("'family': 'normal', 'priors': {'mu': {'shape': 1, 'rate': 1}}", "/priors/mu", "mean and sd")]
    [InlineData("'fixed': {'shape': 2}, 'priors': {'shape': {'shape': 1, 'rate': 1}}", "/priors/shape", "known value")]
    [InlineData("'family': 'unit-gamma-gompertz', 'sample': {'failures': [0.1, 0.5]}", "/fixed", "cannot estimate mu")]
    [InlineData(
        "'family': 'unit-gamma-gompertz', 'fixed': {'mu': 1}, 'sample': {'failures': [0.1, 0.5]}", "/fixed", "product")]
    [InlineData("'family': 'unit-gamma-gompertz', 'fixed': {'mu': 2}, 'baseline': {'family': 'weibull', 'parameters': {'shape': 1}}", "/baseline/parameters", "Add scale")]
    [InlineData("'sample': null", "/sample", "missing")]
    [InlineData("'sample': {}", "/sample", "no observations")]
    [InlineData("'sample': {'groups': []}", "/sample/groups", "at least one")]
    [InlineData("'sample': {'failures': [1], 'groups': [{'failures': [1, 2]}]}", "/sample/failures", "into the groups")]
    [InlineData(
        "'sample': {'groups': [{'failures': [1]}, {'failures': [2, -3]}]}",
        "/sample/groups/1/failures/1",
        "-3, is outside")]
    [InlineData(
        "'family': 'unit-gompertz', 'sample': {'failures': [0.1, 0.5], 'suspensions': [{'time': 1}]}",
        "/sample/suspensions/0/time",
        "between 0 and 1")]
    [InlineData(
        "'sample': {'failures': [1, 2], 'suspensions': [{'count': 2}]}", "/sample/suspensions/0/time", "missing")]
    [InlineData(
        "'sample': {'failures': [1, 2], 'suspensions': [{'time': 3, 'count': 0}]}",
        "/sample/suspensions/0/count",
        "at least 1")]
    [InlineData("'sample': {'intervals': [{}]}", "/sample/intervals/0", "no ends")]
    [InlineData("'sample': {'intervals': [{'from': 3, 'to': 2}]}", "/sample/intervals/0/to", "Swap")]
    [InlineData("'sample': {'intervals': [{'to': 0}]}", "/sample/intervals/0/to", "outside")]
    [InlineData("'methods': ['wald', 'bootstrap']", "/methods/1", "Did you mean 'bootstrap-t'")]
    [InlineData("'methods': []", "/methods", "empty")]
    [InlineData("'side': 'twosided'", "/side", "Did you mean 'two-sided'")]
    [InlineData("'levels': [0.9, 97.5]", "/levels/1", "write 0.975")]
    [InlineData("'draws': 99", "/draws", "at least 100")]
    [InlineData("'draws': 1e12", "/draws", "too large")]
    [InlineData("'resamples': -1", "/resamples", "at least 20")]
    [InlineData("'verify': {'replications': 0}", "/verify/replications", "at least 1")]
    [InlineData(
        "'quantities': [{'kind': 'reliabilty', 'time': -1}]", "/quantities/0/kind", "Did you mean 'reliability'")]
    [InlineData("'quantities': [{'time': 1}]", "/quantities/0/kind", "missing")]
    [InlineData("'quantities': [{'kind': 'reliability'}]", "/quantities/0/time", "needs a time")]
    [InlineData("'quantities': [{'kind': 'reliability', 'time': -1}]", "/quantities/0/time", "outside")]
    [InlineData(
        "'quantities': [{'kind': 'reliability', 'time': 1, 'exceeds': 90}]", "/quantities/0/exceeds", "write 0.9")]
    [InlineData("'quantities': [{'kind': 'hazard'}]", "/quantities/0/time", "missing")]
    [InlineData(
        "'quantities': [{'kind': 'quantile', 'probability': 1}]", "/quantities/0/probability", "strictly between")]
    [InlineData("'quantities': [{'kind': 'mean', 'time': 1}]", "/quantities/0/time", "does not belong")]
    [InlineData("'quantities': [{'kind': 'future-failure', 'rank': 3, 'units': 2}]", "/quantities/0/rank", "1 to 2")]
    [InlineData("'quantities': [{'kind': 'failure-probability'}]", "/quantities/0/kind", "stress-strength")]
    [InlineData("'quantities': [{'kind': 'parameter', 'name': 'scal'}]", "/quantities/0/name", "Did you mean 'scale'")]
    [InlineData(
        "'fixed': {'shape': 2}, 'quantities': [{'kind': 'parameter', 'name': 'shape'}]",
        "/quantities/0/name",
        "no interval")]
    public Task Lifetime_intervals(string fields, string path, string cause) =>
        AssertRefusedAsync("lifetime/intervals", Lifetime, fields, path, cause);

    [Theory]
    [InlineData("'scheme': 'type-2', 'units': 5", "/censoring/scheme", "type-ii")]
    [InlineData("'units': 5", "/censoring/scheme", "missing")]
    [InlineData("'scheme': 'random', 'units': 5, 'censoredShare': 0.3", "/censoring/scheme", "designs only")]
    [InlineData("'scheme': 'complete', 'units': 4", "/censoring/units", "the sample has 3")]
    [InlineData("'scheme': 'type-i', 'units': 5", "/censoring/endTime", "missing")]
    [InlineData("'scheme': 'type-i', 'units': 5, 'endTime': 4", "/failures/2", "after the test ended")]
    [InlineData("'scheme': 'type-ii', 'units': 2", "/censoring/units", "cannot give 3")]
    [InlineData("'scheme': 'type-ii', 'units': 5, 'stopAfter': 4", "/censoring/stopAfter", "the sample has 3")]
    [InlineData("'scheme': 'type-ii', 'units': 5, 'endTime': 9", "/censoring/endTime", "does not belong")]
    [InlineData("'scheme': 'progressive', 'removals': [0, -1, 0]", "/censoring/removals/1", "0 or more")]
    [InlineData(
        "'scheme': 'progressive-hybrid', 'removals': [0, 1], 'endTime': 9", "/censoring/removals", "ends by failure 2")]
    [InlineData(
        "'scheme': 'progressive-hybrid', 'removals': [0, 0, 0, 1], 'minFailures': 4, 'endTime': 9",
        "/censoring/minFailures",
        "until failure 4")]
    [InlineData(
        "'scheme': 'progressive-hybrid', 'removals': [0, 0, 0, 1], 'minFailures': 2, 'endTime': 3",
        "/failures/2",
        "after endTime 3")]
    public Task Plans_against_data(string plan, string path, string cause) =>
        AssertRefusedAsync(
            "lifetime/intervals", Lifetime, $"'sample': {{'failures': [1, 2, 5], 'censoring': {{{plan}}}}}", $"/sample{path}", cause);

    [Theory]
    [InlineData("'stress': null", "/stress", "missing")]
    [InlineData("'stress': {'family': 'weibull'}", "/stress/sample", "no observations")]
    [InlineData("'system': {'required': 3, 'components': 2}", "/system/required", "3 of its 2")]
    [InlineData(
        "'commonShape': true, 'stress': {'family': 'chen', 'sample': {'failures': [1, 2]}}",
        "/commonShape",
        "one family")]
    [InlineData(
        "'commonShape': true, 'stress': {'family': 'weibull', 'fixed': {'shape': 1}, 'sample': {'failures': [1]}}",
        "/commonShape",
        "known value")]
    [InlineData("'quantities': [{'kind': 'parameter', 'name': 'shape'}]", "/quantities/0/name", "strength.shape")]
    [InlineData("'quantities': [{'kind': 'reliability', 'time': 1}]", "/quantities/0/time", "no time")]
    [InlineData("'quantities': [{'kind': 'mean'}]", "/quantities/0/kind", "one lifetime")]
    public Task Stress_strength_intervals(string fields, string path, string cause) =>
        AssertRefusedAsync(
            "stress-strength/intervals", $"{{'strength': {Lifetime}, 'stress': {Lifetime}}}", fields, path, cause);

    [Theory]
    [InlineData("'design': null", "/design", "missing")]
    [InlineData("'design': {'scheme': 'complete'}", "/design/units", "needs units")]
    [InlineData("'design': {'scheme': 'type-ii', 'units': 5}", "/design/stopAfter", "needs stopAfter")]
    [InlineData("'design': {'scheme': 'type-i', 'units': 5, 'endTime': 0}", "/design/endTime", "outside")]
    [InlineData("'design': {'scheme': 'random', 'units': 5, 'censoredShare': 1}", "/design/censoredShare", "below 1")]
    [InlineData("'design': {'scheme': 'complete', 'units': 5, 'groups': 0}", "/design/groups", "at least 1")]
    [InlineData(
        "'design': {'scheme': 'complete', 'units': 5000, 'groups': 5000}",
        "/design",
        "Lifebound__Limits__Observations")]
    [InlineData("'parameters': {'shape': 2}", "/parameters", "Add scale")]
    public async Task Designs(string fields, string path, string cause)
    {
        await AssertRefusedAsync("lifetime/studies", Population, fields, path, cause);
        await AssertRefusedAsync("samples/simulate", Population, fields, path, cause);
    }

    [Theory]
    [InlineData("'known': ['shap']", "/known/0", "Did you mean 'shape'")]
    [InlineData("'replications': 0", "/replications", "at least 1")]
    [InlineData("'replications': 1000001", "/replications", "Lifebound__Limits__Replications")]
    [InlineData("'draws': 10000001", "/draws", "Lifebound__Limits__Draws")]
    [InlineData("'resamples': 1000001", "/resamples", "Lifebound__Limits__Resamples")]
    [InlineData("'replications': 1000000, 'draws': 10000000", "", "Lifebound__Limits__Work")]
    public Task Studies(string fields, string path, string cause) =>
        AssertRefusedAsync("lifetime/studies", Population, fields, path, cause);

    [Theory]
    [InlineData("Observations", "'sample': {'failures': [1, 2, 5], 'suspensions': [{'time': 6}, {'time': 7}]}")]
    [InlineData("Observations", "'sample': {'intervals': [{'to': 1, 'count': 3}, {'from': 1, 'to': 2, 'count': 3}]}, 'methods': ['bootstrap-t']")]
    [InlineData(
        "Quantities",
        "'quantities': [{'kind': 'mean'}, {'kind': 'mean'}, {'kind': 'mean'}, {'kind': 'mean'}, {'kind': 'mean'}]")]
    [InlineData("Rows", "'levels': [0.8, 0.9]")]
    public async Task A_limit_follows_its_setting(string setting, string fields)
    {
        await using var limited = new TestService { Settings = { [$"Lifebound:Limits:{setting}"] = "4" } };

        var refused = await limited.Client.PostJsonAsync("/v1/lifetime/intervals", With(Lifetime, fields));

        Assert.Contains(
            $"Lifebound__Limits__{setting}", Assert.Single(refused.Faults(HttpStatusCode.UnprocessableEntity)).Detail);
        await limited.Client.ResultOfAsync("/v1/lifetime/intervals", With(Lifetime, "'draws': 1000"));
    }

    [Theory]
    [InlineData("'quantities': [{'kind': 'reliability', 'time': 0}]")]
    [InlineData("'sample': {'failures': [1, 2, 5], 'suspensions': [{'time': 0}, {'time': -1}]}")]
    [InlineData("'sample': {'failures': [1, 2, 5], 'intervals': [{'from': 0, 'to': 2}, {'from': 3}]}")]
    [InlineData(
        "'family': 'unit-gompertz', 'sample': {'failures': [0.2, 0.3, 0.6], 'intervals': [{'from': 0.5, 'to': 1}]}")]
    [InlineData("'family': 'unit-gamma-gompertz', 'fixed': {'mu': 1, 'alpha': 1}, 'baseline': {'family': 'exponential', 'parameters': {'rate': 1}}")]
    public async Task What_touches_the_ends_of_the_support_harmlessly_is_accepted(string fields) =>
        Assert.NotNull((await service.Client.ResultOfAsync("/v1/lifetime/intervals", With(Lifetime, fields)))["intervals"]![0]!["lower"]);

    [Fact]
    public async Task Faults_of_names_values_and_limits_are_listed_together_and_nothing_is_stored()
    {
        await using var fresh = new TestService();
        var before = (await fresh.Client.FetchAsync("/v1/jobs")).Text;

        var reply = await fresh.Client.PostJsonAsync(
            "/v1/lifetime/intervals", With(Lifetime, "'methods': ['walt'], 'sample': {'failures': [0, 1]}, 'levels': [95], 'draws': 2e7"));

        Assert.Equal(
            ["/methods/0", "/sample/failures/0", "/levels/0", "/draws"],
            reply.Faults(HttpStatusCode.UnprocessableEntity).Select(fault => fault.Pointer));
        Assert.Equal(before, (await fresh.Client.FetchAsync("/v1/jobs")).Text);
    }

    [Fact]
    public async Task A_flood_of_like_faults_is_counted_and_hides_no_other()
    {
        var fields = $"'sample': {{'failures': [{string.Join(',', Enumerable.Repeat(-1, 5000))}]}}, 'levels': [2]";

        var faults = (
            await service.Client.PostJsonAsync("/v1/lifetime/intervals", With(Lifetime, fields))).Faults(HttpStatusCode.UnprocessableEntity);

        Assert.Equal(22, faults.Count);
        Assert.Contains(faults, fault => fault.Pointer == "/levels/0");
        Assert.Contains(faults, fault => fault.Pointer == "/sample/failures/20" && fault.Detail.Contains("4980 more"));
    }

    private static string With(string request, string fields)
    {
        var body = JsonNode.Parse(request.Replace('\'', '"'))!;
        foreach (var (name, value) in JsonNode.Parse($"{{{fields.Replace('\'', '"')}}}")!.AsObject())
        {
            body[name] = value?.DeepClone();
        }

        return body.ToJsonString();
    }

    private async Task AssertRefusedAsync(string route, string request, string fields, string path, string cause)
    {
        var fault = Assert.Single(
            (await service.Client.PostJsonAsync($"/v1/{route}", With(request, fields))).Faults(HttpStatusCode.UnprocessableEntity));

        Assert.Equal(path, fault.Pointer);
        Assert.Contains(cause.Replace('\'', '"'), fault.Detail);
    }
}
