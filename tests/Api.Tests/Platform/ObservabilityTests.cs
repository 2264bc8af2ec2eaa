using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace Lifebound.Api.Tests.Platform;

public sealed class ObservabilityTests
{
    private const string Key = "a-key-that-must-stay-secret";
    private const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";

    [Fact]
    public async Task A_container_gives_metrics_traces_and_JSON_logs_and_none_shows_a_key()
    {
        var exports = new ConcurrentQueue<byte[]>();
        await using var collector = await StartCollectorAsync(exports);
        using var data = new TemporaryDirectory();
        using var stage = new Stage();
        await using var service = await ServiceProcess.StartAsync(
            ("Lifebound__DataDirectory", data.Path),
            ("Lifebound__ApiKeys__lab", Key),
            ("DOTNET_RUNNING_IN_CONTAINER", "true"),
            ("Serilog__MinimumLevel__Default", "Verbose"),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("NO_PROXY", "127.0.0.1"));
        await service.Client.FetchAsync("/v1/jobs", ("Authorization", $"Bearer {Key}-mistyped"));
        service.Client.DefaultRequestHeaders.Add("Authorization", $"Bearer {Key}");
        await service.Client.SucceedsAsync(
            await service.Client.SubmitAsync(new Script(), ("traceparent", $"00-{TraceId}-00f067aa0ba902b7-01")));
        var failed = (string)(await service.Client.RunAsync(new Script { Mishap = "throw" }))["id"]!;
        await service.Client.SubmitAsync(stage.Held);
        await stage.WhenAsync("started", 1);

        var metrics = (await service.Client.FetchAsync("/metrics")).Text;
        Assert.Matches("""lifebound_queue_depth\{.*status="running"\} 1\b""", metrics);
        Assert.Matches("""lifebound_job_wait_seconds_count\{.*kind="scripted"\} 3\b""", metrics);
        Assert.Matches("""lifebound_job_duration_seconds_count\{.*status="succeeded"\} 1\b""", metrics);
        Assert.Matches("""lifebound_jobs_failures_total\{.*code="internal-error".*\} 1\b""", metrics);

        Assert.Equal(0, await service.EndAsync("TERM"));
        var entries = service.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Contains(
            entries, entry =>
                (string?)entry["JobId"] == failed && ((string?)entry["@x"])?.Contains("An internal secret") == true);

        // The caller's trace has the request's span and the job's. Protobuf holds ids and names as they are.
        var spans = Encoding.Latin1.GetString([.. exports.SelectMany(export => export)]);
        Assert.Equal(2, spans.Split(Encoding.Latin1.GetString(Convert.FromHexString(TraceId))).Length - 1);
        Assert.Contains("lifebound.job.step", spans);
        Assert.DoesNotContain(Key, service.Output + metrics + spans);
    }

    private static async Task<WebApplication> StartCollectorAsync(ConcurrentQueue<byte[]> exports)
    {
        var builder = WebApplication.CreateSlimBuilder(["--urls", "http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        var collector = builder.Build();
        collector.MapPost("/v1/traces", async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            exports.Enqueue(body.ToArray());
        });
        await collector.StartAsync();
        return collector;
    }
}
