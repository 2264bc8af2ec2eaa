using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>A real study gives the same result, digit for digit, however it is spread or interrupted.</summary>
public sealed class SameNumbersTests(PostgresServer postgres)
{
    private const string Route = "/v1/lifetime/studies";

    private const string Study = """
        { "family": "weibull", "parameters": { "shape": 2, "scale": 100 },
          "design": { "scheme": "type-ii", "units": 12, "stopAfter": 6 },
          "methods": ["pivotal", "wald"], "replications": 6000, "draws": 2000 }
        """;

    [Fact]
    public async Task One_thread_a_killed_process_and_a_cluster_agree()
    {
        await using var alone = new TestService { Settings = { ["Lifebound:Threads"] = "1" } };
        var expected = (await alone.Client.ResultOfAsync(Route, Study)).ToJsonString();

        using var data = new TemporaryDirectory();
        await using var killed = await ServiceProcess.StartAsync(("Lifebound__DataDirectory", data.Path));
        var accepted = await killed.Client.PostJsonAsync(Route, Study);
        Assert.Equal(HttpStatusCode.Accepted, accepted.Status);
        var id = (string)accepted.Json["id"]!;
        await killed.Client.JobWhenAsync(id, job => (int)job["progress"]!["completed"]! > 0);
        await killed.EndAsync("KILL");
        await using var restarted = await ServiceProcess.StartAsync(("Lifebound__DataDirectory", data.Path));
        Assert.Equal(expected, (await restarted.Client.FinishedJobAsync(id))["result"]?.ToJsonString());

        await using var cluster = await Cluster.StartAsync(postgres, 2);
        Assert.Equal(expected, (await cluster.Client.ResultOfAsync(Route, Study)).ToJsonString());
    }
}
