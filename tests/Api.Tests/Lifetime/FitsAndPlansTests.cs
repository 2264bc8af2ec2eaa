using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Lifetime;

public sealed class FitsAndPlansTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task A_candidate_that_cannot_be_fitted_does_not_stop_the_rest()
    {
        var job = await service.Client.RunJobAsync("/v1/lifetime/fits", """
            { "sample": { "failures": [-1, 2, 3.5, 4.1, 9] }, "candidates": [{ "family": "weibull" }, { "family": "normal" }], "resamples": 99 }
            """);

        Assert.Equal((200, 200), ((int)job["progress"]!["completed"]!, (int)job["progress"]!["total"]!));
        var (fit, skipped) =
            (job["result"]!["fits"]!.AsArray().Single()!, job["result"]!["skipped"]!.AsArray().Single()!);
        Assert.Equal(
            ("normal", 1, 99),
            ((string?)fit["family"], (int)fit["candidate"]!, (int)fit["tests"]!["gini"]!["resamples"]!));
        Assert.StartsWith("/sample/failures/0", (string?)skipped["reason"]);
    }

    [Theory]
    [InlineData("fits", "{}", "/sample")]
    [InlineData("fits", """{ "sample": { "failures": [1, 2] }, "candidates": [] }""", "/candidates")]
    [InlineData(
        "fits",
        """{ "sample": { "failures": [1] }, "candidates": [{ "family": "weibul" }], "resamples": 5 }""",
        "/candidates/0/family /resamples")]
    [InlineData("fits", """{ "sample": { "failures": [1, 2] }, "resamples": 2000000 }""", "/resamples")]
    [InlineData(
        "fits", """{ "sample": { "failures": [3, 3] }, "candidates": [{ "family": "weibull" }] }""", "/candidates/0")]
    [InlineData("fits", """{ "sample": { "suspensions": [{ "time": 3 }] } }""", "/sample")]
    [InlineData("plans", "{}", "/family /time /target /expected /power")]
    [InlineData(
        "plans",
        """{ "family": "weibull", "time": 1, "target": 90, "expected": 0.95, "failures": 0 }""",
        "/fixed /target /failures")]
    public async Task A_refusal_points_at_each_fault(string route, string body, string pointers)
    {
        var reply = await service.Client.PostJsonAsync($"/v1/lifetime/{route}", body);

        Assert.Equal(
            pointers.Split(' '), reply.Faults(HttpStatusCode.UnprocessableEntity).Select(fault => fault.Pointer));
    }

    [Fact]
    public async Task Failures_that_a_record_counts_are_held_to_the_limit_on_observations()
    {
        await using var limited = new TestService { Settings = { ["Lifebound:Limits:Observations"] = "5" } };

        var reply = await limited.Client.PostJsonAsync(
            "/v1/lifetime/fits", """{ "sample": { "records": [{ "time": 5, "failed": true, "count": 6 }] } }""");

        var fault = Assert.Single(reply.Faults(HttpStatusCode.UnprocessableEntity));
        Assert.Contains("Lifebound__Limits__Observations", fault.Detail);
    }
}
