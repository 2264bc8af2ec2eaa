using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Lifebound.Api.Lifetime;
using Lifebound.Api.Platform;
using Lifebound.Api.Tests.Support;
using Lifebound.Api.Wire;
using Lifebound.Api.Wire.OpenApi;

namespace Lifebound.Api.Tests.Wire;

public sealed class BodyTests(TestService service) : IClassFixture<TestService>
{
    private const string Route = "/v1/lifetime/intervals";
    private const string Good =
        """{"title": "Dauerläufer", "family": "exponential", "sample": {"failures": [1, 2, 5]}, "methods": ["wald"]}""";

    [Theory]
    [InlineData("", "", "empty")]
    [InlineData("null", "", "Expected an object")]
    [InlineData("[1, 2]", "", "Expected an object")]
    [InlineData("time,status\n1,F", "", "not valid JSON")]
    [InlineData("{} {}", "", "line 1, column 4")]
    [InlineData("{'family': 'weibull'}", "", "double quotes")]
    [InlineData("{\"family\": \"weibull\",\n}", "", "Remove the comma")]
    [InlineData("{\n// note\n}", "", "no comments")]
    [InlineData("""{"sample": {"failures": [1, 2""", "/sample/failures/1", "ends too soon")]
    [InlineData("""{"sample": {"failures": [1, NaN]}}""", "/sample/failures/1", "no NaN")]
    [InlineData("""{"sample": {"failures": [1, -Infinity]}}""", "/sample/failures/1", "no NaN")]
    [InlineData("""{"sample": {"failures": [1, .5]}}""", "/sample/failures/1", "0.5")]
    [InlineData("""{"sample": {"failures": [1, 1e999]}}""", "/sample/failures/1", "too large")]
    [InlineData("""{"sample": {"failures": [1, null]}}""", "/sample/failures/1", "found null")]
    [InlineData("""{"sample": {"failures": ["1.5"]}}""", "/sample/failures/0", "Remove the quotes")]
    [InlineData("""{"sample": {"failures": ["NaN"]}}""", "/sample/failures/0", "Expected a number")]
    [InlineData("""{"sample": {"groups": [null]}}""", "/sample/groups/0", "found null")]
    [InlineData("""{"sample": {"groups": [{"groups": []}]}}""", "/sample/groups/0/groups", "not a field")]
    [InlineData("""{"sample": {"suspensions": [90]}}""", "/sample/suspensions/0", "time, count")]
    [InlineData("""{"sample": [1, 2]}""", "/sample", "failures")]
    [InlineData("""{"sample": {"failure": [1]}}""", "/sample/failure", "Did you mean \"failures\"")]
    [InlineData("""{"Family": "weibull"}""", "/Family", "Did you mean \"family\"")]
    [InlineData("""{"joint_region": true}""", "/joint_region", "Did you mean \"jointRegion\"")]
    [InlineData("""{"a/b~": 1}""", "/a~1b~0", "not a field")]
    [InlineData("""{"seed": 1, "seed": 2}""", "/seed", "twice")]
    [InlineData("""{"fixed": {"shape": 1, "sh\u0061pe": 2}}""", "/fixed/shape", "twice")]
    [InlineData("""{"fixed": {"shape": null}}""", "/fixed/shape", "found null")]
    [InlineData("""{"levels": "0.95"}""", "/levels", "Remove the quotes")]
    [InlineData("""{"sample": {"failures": [1, "NA"]}}""", "/sample/failures/1", "missing")]
    [InlineData("""{"sample": {"failures": {}}}""", "/sample/failures", "found an object")]
    [InlineData("""{"quantities": {"knd": "mean"}}""", "/quantities/knd", "Did you mean \"kind\"")]
    [InlineData("""{"draws": 100.5}""", "/draws", "whole number")]
    [InlineData("""{"jointRegion": "yes"}""", "/jointRegion", "true or false")]
    [InlineData("""{"family": "\ud800"}""", "/family", "half of a character")]
    public async Task A_malformed_body_is_answered_with_its_place_and_cause(string body, string path, string cause)
    {
        var fault = Assert.Single((await service.Client.PostJsonAsync(Route, body)).Faults(HttpStatusCode.BadRequest));

        Assert.Equal(path, fault.Pointer);
        Assert.Contains(cause, fault.Detail);
    }

    [Fact]
    public async Task Every_fault_of_form_is_listed()
    {
        var reply = await service.Client.PostJsonAsync(
            Route, """{"famly": {"a": [1]}, "sample": {"failures": [1, "x", [3]]}, "seed": true}""");

        Assert.Equal(
            ["/famly", "/sample/failures/1", "/sample/failures/2", "/seed"],
            reply.Faults(HttpStatusCode.BadRequest).Select(fault => fault.Pointer));
    }

    [Fact]
    public async Task Deep_nesting_is_refused_by_the_name_of_its_limit()
    {
        var body = string.Concat(Enumerable.Repeat("""{"baseline":""", 5000));

        Assert.Contains(
            "Lifebound__Limits__Nesting", (await service.Client.PostJsonAsync(Route, body)).Faults(HttpStatusCode.BadRequest)[0].Detail);
    }

    [Theory]
    [InlineData("utf-8", true, "application/json")]
    [InlineData("utf-16", true, "application/json; charset=utf-16")]
    [InlineData("utf-16", false, "application/json")]
    [InlineData("utf-16BE", true, "text/plain")]
    [InlineData("utf-32", true, null)]
    [InlineData("utf-8", false, "application/x-www-form-urlencoded")]
    public async Task Any_form_of_Unicode_is_read_whatever_a_plain_client_declares(
        string name, bool withMark, string? mediaType)
    {
        var encoding = Encoding.GetEncoding(name);
        using var body = new ByteArrayContent([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Good)]);
        body.Headers.ContentType = mediaType is null ? null : MediaTypeHeaderValue.Parse(mediaType);

        var reply = await service.Client.CallAsync(HttpMethod.Post, Route, body, ("Prefer", "wait=60"));

        Assert.Equal(3 / 8.0, (double)reply.Json["result"]!["fit"]!["parameters"]!["rate"]!, 1e-12);
    }

    [Fact]
    public async Task Other_encodings_and_media_types_are_refused()
    {
        using var latin = new ByteArrayContent(Encoding.Latin1.GetBytes(Good));
        using var table = new StringContent("1,2", Encoding.UTF8, "text/csv");

        Assert.Contains(
            "UTF-8", (await service.Client.CallAsync(HttpMethod.Post, Route, latin)).Faults(HttpStatusCode.BadRequest)[0].Detail);
        Assert.Contains(
            "/v1/samples/import",
            (await service.Client.CallAsync(HttpMethod.Post, Route, table)).Faults(HttpStatusCode.UnsupportedMediaType)[0].Detail);
    }

    [Fact]
    public async Task Null_stands_for_an_absent_field_and_a_whole_number_may_have_a_point_or_an_exponent()
    {
        var plain = await service.Client.ResultOfAsync(
            Route, """{"family": "weibull", "sample": {"failures": [1, 2, 5]}, "draws": 1000, "seed": 7}""");

        var spelt = await service.Client.ResultOfAsync(
            Route,
            """{"family": "weibull", "sample": {"failures": [1, 2, 5], "censoring": null}, "levels": null, "draws": 1e+03, "seed": 7.0}""");

        Assert.Equal(plain.ToJsonString(), spelt.ToJsonString());
    }

    [Fact]
    public async Task A_lone_value_stands_for_a_list_of_one_in_the_job_and_in_its_report()
    {
        const string Listed = """
            {"family": "exponential", "levels": [0.9], "methods": ["wald"], "quantities": [{"kind": "mean"}],
             "sample": {"groups": [{"failures": [30], "suspensions": [{"time": 50}]}]}}
            """;
        var lone = Listed.Replace("[", "", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal);

        var queued = await service.Client.PostJsonAsync(Route, lone);
        var job = await service.Client.FinishedJobAsync((string)queued.Json["id"]!);

        Assert.Equal(80, (double)job["result"]!["intervals"]![0]!["estimate"]!, 1e-9);
        Assert.Equal((await service.Client.ResultOfAsync(Route, Listed)).ToJsonString(), job["result"]!.ToJsonString());
        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync((string)job["links"]!["report"]!)).Status);
    }

    [Fact]
    public void Every_example_reads_the_same_without_the_brackets_of_its_lists_of_one()
    {
        var examples = Examples.Of(Route).Select(example => JsonNode.Parse(example.Text)!).ToList();
        Assert.Contains(examples, example => !JsonNode.DeepEquals(example, Unboxed(example)));
        foreach (var example in examples)
        {
            var sent = Encoding.UTF8.GetBytes(Unboxed(example)!.ToJsonString());
            var (_, stored) = JsonBody.Parse<LifetimeIntervalsBody>(sent, new Limits());

            Assert.Equal(example.ToJsonString(), Encoding.UTF8.GetString(stored.Span));
        }
    }

    private static JsonNode? Unboxed(JsonNode? value) => value switch
    {
        JsonArray { Count: 1 } list => Unboxed(list[0]),
        JsonArray list => new JsonArray([.. list.Select(Unboxed)]),
        JsonObject fields => new JsonObject(fields.Select(each => KeyValuePair.Create(each.Key, Unboxed(each.Value)))),
        _ => value?.DeepClone(),
    };
}
