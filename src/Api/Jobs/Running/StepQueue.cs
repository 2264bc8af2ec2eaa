using System.Data.Common;
using System.Globalization;
using Lifebound.Api.Platform;
using Npgsql;
using Quartz;
using Quartz.Extensibility;

namespace Lifebound.Api.Jobs.Running;

/// <summary>Decides which process runs which step, and when. All use of Quartz is here.</summary>
internal sealed class StepQueue(ISchedulerFactory factory, ISchedulerSignaler signaler)
{
    private const string ChunkGroup = "chunk";
    private const string LargeGroup = "large";
    private const int EarlyChunks = 32;

    private IScheduler? scheduler;

    /// <summary>Chunks take one slot for each core. The rest are for other steps, which so never wait for a chunk to end.</summary>
    public static int Slots(Settings settings) => (2 * settings.Threads) + 2;

    public static void AddTo(IServiceCollection services, Settings settings)
    {
        services.AddSingleton<StepQueue>();
        services.AddQuartz(quartz =>
        {
            quartz.ConfigureScheduler(options =>
            {
                options.InstanceName = "lifebound";
                options.InstanceId = $"{Environment.MachineName}-{Environment.ProcessId}-{Guid.NewGuid():N}";
                options.IdleWaitTime = TimeSpan.FromSeconds(1);
                options.ShutdownJobInterruption = ShutdownJobInterruption.Always;
                options.PropagateTraceContext = false; // The job's own row carries it.
            });
            quartz.UseDefaultThreadPool(Slots(settings));
            quartz.UseExecutionLimits(limits => limits
                .ForGroup(ChunkGroup, settings.Threads)
                .ForGroup(LargeGroup, Math.Min(settings.Threads, RequestBody.LargeAtOnce)));
            if (settings.Postgres is null)
            {
                quartz.UseInMemoryStore();
            }
            else
            {
                quartz.UsePersistentStore(Cluster);
            }
        });
        services.AddQuartzHostedService(options =>
        {
            options.AutoStart = settings.Role != Role.Api;
            options.WaitForJobsToComplete = true;
        });
    }

    /// <summary>Creates the scheduler, and its tables if it has any.</summary>
    public async ValueTask<IScheduler> OpenAsync() => scheduler ??= await factory.GetScheduler();

    public async Task AddInMemoryAsync(IReadOnlyList<QueuedStep> steps)
    {
        var open = await OpenAsync();
        try
        {
            await ScheduleAsync(open, steps);
        }
        catch (SchedulerException) when (open.Status is SchedulerStatus.ShuttingDown or SchedulerStatus.Shutdown)
        {
            // The steps are stored, and the next start queues them.
        }
    }

    public async Task AddInTransactionAsync(IReadOnlyList<QueuedStep> steps, DbTransaction transaction)
    {
        var open = await OpenAsync();
        using (open.EnlistTransaction(transaction))
        {
            await ScheduleAsync(open, steps);
        }
    }

    /// <summary>Makes this process look for steps now, and not at its next poll.</summary>
    public void Wake() => _ = signaler.SignalSchedulingChange(null).AsTask();

    private static void Cluster(IPersistentStoreBuilder store)
    {
        store.UsePostgres(source => source.DataSourceFactory = services => services.GetRequiredService<NpgsqlDataSource>());
        store.ProvisionSchema();
        store.UseClustering(cluster =>
        {
            cluster.CheckinInterval = TimeSpan.FromSeconds(2);
            cluster.CheckinMisfireThreshold = TimeSpan.FromSeconds(10);
        });
        store.ConfigureStore(options =>
        {
            options.AcceptEnlistedTransactions = true;
            options.RecoverFiringsCancelledByShutdown = true;
            options.LockOnInsert = false; // Every key is new.
            options.DbRetryInterval = TimeSpan.FromSeconds(1);
        });
    }

    private static async Task ScheduleAsync(IScheduler scheduler, IReadOnlyList<QueuedStep> steps)
    {
        foreach (var (step, requestBytes) in steps)
        {
            var name = string.Create(CultureInfo.InvariantCulture, $"{step.Index}/{Guid.NewGuid():N}");
            var trigger = TriggerBuilder.Create()
                .WithIdentity(name, step.JobId)
                .WithExecutionGroup(step.IsChunk ? ChunkGroup : requestBytes > RequestBody.LargeBytes ? LargeGroup : null)
                .StartAt(DateTimeOffset.UtcNow - HeadStart(step))
                .WithSchedule(SimpleScheduleBuilder.Create().WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires));
            await scheduler.ScheduleJob(
                JobBuilder.Create<Firing>().WithIdentity(name, step.JobId).RequestRecovery().Build(), trigger.Build());
        }
    }

    /// <summary>
    /// Quartz fires the earliest trigger first, and priority only breaks ties. So whole jobs are back-dated furthest, then the first
    /// chunks of a job, which lets a short simulation overtake long ones. Long ones take turns.
    /// </summary>
    private static TimeSpan HeadStart(Step step) =>
        TimeSpan.FromMinutes(step.IsChunk ? Math.Max(0, EarlyChunks - step.Index) : 2 * EarlyChunks);

    /// <summary>PostgreSQL stores this class's full name with each queued step, so it must keep it.</summary>
    internal sealed class Firing(StepRunner runner) : IJob
    {
        public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
        {
            var key = context.JobDetail.Key;
            var index = int.Parse(key.Name.AsSpan(0, key.Name.IndexOf('/')), CultureInfo.InvariantCulture);
            await runner.RunAsync(new Step(key.Group, index), cancellationToken);
        }
    }
}
