using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Jobs.Submitting;
using Lifebound.Api.Lifetime;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire.OpenApi;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Lifebound.Api;

/// <summary>
/// Computes a few examples in the background after start-up, so that the first callers meet compiled and optimized
/// code. It stores nothing.
/// </summary>
internal sealed partial class WarmUp(
    IServiceProvider services,
    Settings settings,
    RequestWork requestWork,
    IHostApplicationLifetime lifetime,
    ILogger<WarmUp> log) : BackgroundService
{
    private const string Route = "/v1/lifetime/intervals";
    private const string Owner = "";
    private const string NoJob = "none";

    // The runtime optimizes a method after thirty calls, but counts them only once it has met no new method for 0.1 s.
    private const int Rounds = 8;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!settings.WarmUp)
        {
            return;
        }

        try
        {
            await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted).WaitAsync(stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stoppingToken.ThrowIfCancellationRequested();
            var clock = Stopwatch.StartNew();
            var examples = Examples.Of(Route).Where(example => example.Name is "flood" or "bearings");
            byte[][] requests = [.. examples.Select(example => Encoding.UTF8.GetBytes(example.Text))];
            await Task.WhenAll(ComputeAsync(requests, stoppingToken), PrepareJobPathAsync(requests));
            LogDone(clock.Elapsed.TotalSeconds);
        }
        catch (Exception error)
        {
            // The service works without it, so nothing here may stop the host.
            var isStopping = lifetime.ApplicationStopping.IsCancellationRequested;
            LogGivenUp(isStopping ? LogLevel.Debug : LogLevel.Warning, error.Message);
        }
    }

    private async Task ComputeAsync(byte[][] requests, CancellationToken stopping)
    {
        var kind = LifetimeRoutes.Intervals;
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var request in requests)
            {
                await requestWork.RunAsync(
                    Owner, Effort.Small, run => kind.Open(request, run).Finish([], run), stopping);
            }

            await Task.Delay(Pause, stopping);
        }
    }

    private async Task PrepareJobPathAsync(byte[][] requests)
    {
        // The route reads the whole request, and then refuses it for its key.
        var context = new DefaultHttpContext { RequestServices = services };
        context.Request.Body = new MemoryStream(requests[0]);
        context.Request.Headers[IdempotencyKey.Header] = new string('k', IdempotencyKey.Longest + 1);
        var routes = services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();
        if (routes.FirstOrDefault(route => route.RoutePattern.RawText == Route)?.RequestDelegate is { } submit)
        {
            await submit(context).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // The store and the queue look for a job that does not exist.
        await services.GetRequiredService<JobStore>().FindAsync(Owner, NoJob);
        await services.GetRequiredService<Database>().WriteAsync(change =>
        {
            change.Queued.Add(new QueuedStep(new Step(NoJob, Step.Start), Owner, Lane.Short));
            return Task.FromResult(true);
        });
        var job = new JobRecord(NoJob, "", JobStatus.Succeeded, 0, Product.Version, DateTimeOffset.UtcNow)
        {
            Result = "{}"u8.ToArray(),
        };
        var json = services.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions;
        JsonSerializer.SerializeToUtf8Bytes(services.GetRequiredService<JobDocuments>().Whole(job, default), json);
    }

    [LoggerMessage(LogLevel.Debug, "Warmed up in {Seconds:0.0} s")]
    private partial void LogDone(double seconds);

    [LoggerMessage(Message = "The warm-up was given up: {Reason}")]
    private partial void LogGivenUp(LogLevel level, string reason);
}
