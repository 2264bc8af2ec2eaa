using System.Data.Common;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Lifebound.Api.Platform;
using Npgsql;
using Quartz;
using Quartz.Extensibility;

namespace Lifebound.Api.Jobs.Running;

/// <summary>Decides which process runs which step, and when. All use of Quartz is here.</summary>
internal sealed class StepQueue(ISchedulerFactory factory, ISchedulerSignaler signaler)
{
    private const int EarlyChunks = 32;

    /// <summary>So many keys can fill all of their lanes before the slots of a process run out.</summary>
    private const int BusyKeys = 64;

    private IScheduler? scheduler;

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
            var lanes = Enum.GetValues<Lane>();
            quartz.UseDefaultThreadPool(BusyKeys * lanes.Sum(lane => Slots(lane, settings)));
            quartz.UseExecutionLimits(limits =>
            {
                foreach (var lane in lanes)
                {
                    limits.ForGroupsWithPrefix($"{lane}:", Slots(lane, settings));
                }

                // Steps that release 1.0.0 queued.
                limits.ForDefaultGroup(settings.Threads).ForOtherGroups(settings.Threads);
            });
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

    /// <summary>How many steps of one key a process takes up in a lane. They then take turns at the cores.</summary>
    private static int Slots(Lane lane, Settings settings) => lane switch
    {
        Lane.Short => (2 * settings.Threads) + 2,
        Lane.Large => Math.Min(settings.Threads, LargeBodies.PerKey),
        _ => settings.Threads,
    };

    /// <summary>A key's name may be longer than a group's, or hold characters that mean something to Quartz.</summary>
    private static string GroupOf(QueuedStep queued) =>
        $"{queued.Lane}:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(queued.Owner)), 0, 8)}";

    private static void Cluster(IPersistentStoreBuilder store)
    {
        store.UsePostgres(source =>
            source.DataSourceFactory = services => services.GetRequiredService<NpgsqlDataSource>());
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
        foreach (var queued in steps)
        {
            var step = queued.Step;
            var name = string.Create(CultureInfo.InvariantCulture, $"{step.Index}/{Guid.NewGuid():N}");
            var neverMissed = SimpleScheduleBuilder.Create()
                .WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires);
            var trigger = TriggerBuilder.Create()
                .WithIdentity(name, step.JobId)
                .WithExecutionGroup(GroupOf(queued))
                .StartAt(DateTimeOffset.UtcNow - HeadStart(step))
                .WithSchedule(neverMissed);
            var job = JobBuilder.Create<Firing>().WithIdentity(name, step.JobId).RequestRecovery();
            await scheduler.ScheduleJob(job.Build(), trigger.Build());
        }
    }

    /// <summary>
    /// Quartz fires the earliest trigger first, and priority only breaks ties. So whole jobs are back-dated furthest,
    /// then the first chunks of a job, which lets a short simulation overtake long ones. Long ones take turns.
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
