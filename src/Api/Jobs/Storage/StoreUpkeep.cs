using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>Opens the store before anything uses it; then sweeps out old jobs and rescues stranded steps.</summary>
internal sealed partial class StoreUpkeep(
    Database database,
    JobStore jobs,
    StepStore steps,
    Backlog backlog,
    JobTelemetry telemetry,
    Settings settings,
    ILogger<StoreUpkeep> log) : BackgroundService
{
    // Well beyond the 12 s after which Quartz itself replaces a dead worker.
    public static readonly TimeSpan StrandedAfter = TimeSpan.FromSeconds(30);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await database.OpenAsync(cancellationToken);
        LogStore(Product.Version, settings.Postgres is null ? settings.DataDirectory : "PostgreSQL");
        if (!database.IsShared)
        {
            Requeued(await steps.RequeueAllAsync());
        }

        telemetry.ObserveQueue(new QueueDepth(jobs));
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retention = TimeSpan.FromDays(settings.Limits.RetentionDays);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Min(10, retention.TotalSeconds)));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (database.IsShared)
                {
                    Requeued(await steps.RequeueStrandedAsync(DateTimeOffset.UtcNow - StrandedAfter));
                }

                await backlog.MoveUpAllAsync();
                var swept = await jobs.SweepAsync(DateTimeOffset.UtcNow - retention, stoppingToken);
                if (swept > 0)
                {
                    LogSwept(swept);
                }

                await database.ShrinkAsync(stoppingToken);
            }
            catch (StoreUnavailableException error)
            {
                log.StoreUnavailable(error.Message);
            }
        }
    }

    private void Requeued(int count)
    {
        if (count > 0)
        {
            LogRequeued(count);
        }
    }

    [LoggerMessage(LogLevel.Information, "Lifebound {Version} keeps its jobs in {Store}")]
    private partial void LogStore(string version, string store);

    [LoggerMessage(LogLevel.Information, "Queued {Count} unfinished steps again")]
    private partial void LogRequeued(int count);

    [LoggerMessage(LogLevel.Information, "Deleted {Count} jobs past their retention")]
    private partial void LogSwept(int count);
}
