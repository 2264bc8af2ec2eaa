using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Platform;

public sealed class WarmUpTests
{
    [Fact]
    public async Task The_warm_up_runs_to_its_end_and_leaves_no_job()
    {
        using var data = new TemporaryDirectory();
        await using var service = await ServiceProcess.StartAsync(
            ("Lifebound__DataDirectory", data.Path),
            ("Lifebound__WarmUp", "true"),
            ("Serilog__MinimumLevel__Default", "Debug"));
        await Http.EventuallyAsync(
            () => Task.FromResult(service.Output.Contains("Warmed up") || service.Output.Contains("given up")));
        Assert.Contains("Warmed up", service.Output);
        Assert.Empty((await service.Client.FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray());
    }
}
