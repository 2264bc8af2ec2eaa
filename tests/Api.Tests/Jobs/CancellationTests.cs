using System.Net;
using System.Text;
using System.Text.Json;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>Real analyses, each of which would compute for far longer than a test waits.</summary>
public sealed class CancellationTests(
    CancellationTests.Unlimited unlimited) : IClassFixture<CancellationTests.Unlimited>
{
    private const string Heated = """
        "terms": [{"variable": "celsius", "relation": "arrhenius"}],
        "quantities": [{"kind": "quantile", "probability": 0.1, "at": {"celsius": 40}}]
        """;

    private TestService Service => unlimited.Service;

    [Theory]
    [InlineData("fits", """ "resamples": 1000000 """)]
    [InlineData("intervals", """ "family": "gamma", "methods": ["bootstrap-t"], "resamples": 1000000 """)]
    [InlineData("intervals", """ "family": "gamma", "methods": ["calibrated-likelihood"], "resamples": 1000000 """)]
    [InlineData("intervals", """ "family": "weibull", "methods": ["jeffreys"], "verify": {}, """ + Heated)]
    [InlineData("intervals", """ "family": "gamma", "methods": ["bayes"], "verify": {} """)]
    public async Task A_cancel_frees_the_cores(string route, string fields)
    {
        var reply = await Service.Client.PostJsonAsync($"/v1/lifetime/{route}", Request(fields));
        Assert.True(reply.Status == HttpStatusCode.Accepted, reply.Text);
        var id = (string)reply.Json["id"]!;
        var cores = Service.Services.GetRequiredService<Cores>();

        // A total is first stored a quarter of a second into the computation.
        await Service.Client.JobWhenAsync(id, job => (long)job["progress"]!["total"]! > 1);
        await Http.EventuallyAsync(() => Task.FromResult(!cores.AreIdle));
        var canceled = await Service.Client.CallAsync(HttpMethod.Post, $"/v1/jobs/{id}/cancel");

        Assert.Equal("canceled", (string?)canceled.Json["status"]);
        await Http.EventuallyAsync(() => Task.FromResult(cores.AreIdle));
    }

    [Theory]
    [InlineData("lifetime-fits", """ "candidates": [{"family": "gamma"}] """)]
    [InlineData("lifetime-intervals", """ "family": "gamma" """)]
    [InlineData("lifetime-intervals", """ "family": "weibull", "extension": "threshold" """)]
    [InlineData("lifetime-intervals", """ "family": "weibull", """ + Heated)]
    public void The_fit_that_checks_a_request_stops_when_it_is_told_to(string name, string fields)
    {
        var kind = Service.Services.GetServices<IJobKind>().Single(each => each.Name == name);
        var run = new JobRun(new CoreTurn("", isUrgent: true), threads: 1, new CancellationToken(canceled: true));

        Assert.ThrowsAny<OperationCanceledException>(() => kind.Open(Encoding.UTF8.GetBytes(Request(fields)), run));
    }

    private static string Request(string fields)
    {
        var random = new Random(1);
        var records = Enumerable.Range(0, 4000).Select(unit => new
        {
            time = 100 * Math.Sqrt(-Math.Log(1 - random.NextDouble())),
            failed = true,
            at = new { celsius = 60 + (40 * (unit % 2)) },
        });
        return $$"""{"sample": {{JsonSerializer.Serialize(new { records })}}, {{fields}}}""";
    }

    public sealed class Unlimited : IAsyncDisposable
    {
        public TestService Service { get; } =
            new() { Settings = { ["Lifebound:Limits:Work"] = "1e18", ["Lifebound:Threads"] = "1" } };

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
