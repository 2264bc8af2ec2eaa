using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Running;

/// <summary>Computes a claimed step under watch, and stores what came of it.</summary>
internal sealed class StepWorker(
    StepStore store, OpenedWork opened, Cores cores, JobTelemetry telemetry, Settings settings, ILogger<StepWorker> log)
{
    private const int ChunksPerRead = 16;
    private const string InternalError = "internal-error";

    /// <summary>Also how long a canceled job may compute on.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    private int running;

    /// <summary>Throws only when <paramref name="shutdown"/> is signalled.</summary>
    public async Task RunAsync(Attempt attempt, Claim claim, CancellationToken shutdown)
    {
        var job = claim.Job;
        using var activity = telemetry.StepStarted(attempt.Step, job, claim.Lost);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        var isAlone = Interlocked.Increment(ref running) == 1;
        var turn = new CoreTurn(job.Owner, isUrgent: job.Queued(attempt.Step).Lane == Lane.Short);
        var threads = isAlone && !attempt.Step.IsChunk ? settings.Threads : 1;
        var computation = new Computation(attempt, job, new JobRun(turn, threads, stop.Token));
        try
        {
            FailIfLostTooOften(claim.Lost);
            await ComputeAndStoreAsync(computation, shutdown);
        }
        catch (Exception) when (shutdown.IsCancellationRequested)
        {
            await store.ReleaseAsync(attempt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new OperationCanceledException(shutdown);
        }
        catch (Exception thrown)
        {
            await stop.CancelAsync();
            var error = ErrorOf(thrown);
            if (await log.PersistAsync(() => store.FailAsync(attempt, error), shutdown))
            {
                telemetry.Failed(attempt.JobId, job, error, error.Code == InternalError ? thrown : null);
            }

            opened.Forget(attempt.JobId);
        }
        finally
        {
            // The slot stays taken for as long as the thread computes.
            await stop.CancelAsync();
            await computation.Running.WaitAsync(shutdown).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Interlocked.Decrement(ref running);
        }
    }

    private static JobError ErrorOf(Exception thrown) => thrown switch
    {
        AggregateException { InnerException: { } inner } => ErrorOf(inner),
        JobFailedException failure => new(failure.Code, failure.Message),
        OutOfMemoryException => new(
            "out-of-memory",
            "The worker ran out of memory. Ask for fewer draws or quantities, or give workers more memory."),
        _ => new(
            InternalError,
            "The computation met a fault in Lifebound. The service's log has the details under this job's id."),
    };

    private async Task ComputeAndStoreAsync(Computation computation, CancellationToken shutdown)
    {
        var (attempt, job, run) = computation;
        var computing = await StartAsync(computation, shutdown);
        computation.Running = computing;
        if (!await WatchAsync(computation, shutdown))
        {
            opened.Forget(attempt.JobId);
            return;
        }

        var output = await computing;
        var took = run.Turn.ComputingTime;
        var work = computation.Work!;
        if (output is null)
        {
            await log.PersistAsync(() => store.SplitAsync(attempt, work.ChunkCount, work.ProgressTotal), shutdown);
        }
        else if (attempt.Step.IsChunk)
        {
            await log.PersistAsync(() => store.SaveChunkAsync(attempt, output, run.Completed, took), shutdown);
        }
        else if (await log.PersistAsync(() => store.SucceedAsync(attempt, output, work.ProgressTotal), shutdown))
        {
            telemetry.Succeeded(attempt.JobId, job);
            opened.Forget(attempt.JobId);
        }
    }

    /// <summary>The inner task gives a chunk's output, the job's result, or null for a job to be split.</summary>
    private async Task<Task<byte[]?>> StartAsync(Computation computation, CancellationToken shutdown)
    {
        var (attempt, job, run) = computation;
        computation.Work = opened.Find(attempt.JobId);
        var request = computation.Work is null
            ? await log.PersistAsync(() => store.ReadRequestAsync(attempt.JobId), shutdown)
            : null;
        return cores.RunAsync(run, () =>
        {
            var work = computation.Work ??= opened.Open(attempt.JobId, job.Kind, request ?? [], run);
            return attempt.Index switch
            {
                Step.Start => work.ChunkCount > 0 ? null : work.Finish([], run),
                Step.Join => work.Finish(StoredChunks(computation), run),
                var chunk => work.RunChunk(chunk, run),
            };
        });
    }

    /// <summary>Reports progress until the computation ends. Gives false if the step is no longer ours.</summary>
    private async Task<bool> WatchAsync(Computation computation, CancellationToken shutdown)
    {
        var (attempt, job, run) = computation;
        while (true)
        {
            FailIfOutOfTime(TimeSpan.FromMilliseconds(job.RunMilliseconds) + run.Turn.ComputingTime);
            await computation.Running.WaitAsync(ReportInterval, shutdown)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (computation.Running.IsCompleted)
            {
                return true;
            }

            shutdown.ThrowIfCancellationRequested();
            try
            {
                var total = attempt.Index == Step.Start ? computation.Work?.ProgressTotal : null;
                if (!await store.ReportAsync(attempt, run.Completed, total))
                {
                    return false;
                }
            }
            catch (StoreUnavailableException)
            {
                // Compute on: the store may be back by the end.
            }
        }
    }

    private IEnumerable<byte[]> StoredChunks(Computation computation)
    {
        var (attempt, job, run) = computation;
        for (var first = 0; first < job.ChunkCount; first += ChunksPerRead)
        {
            var count = Math.Min(ChunksPerRead, job.ChunkCount - first);
            var reading = log.PersistAsync(() => store.ReadChunksAsync(attempt.JobId, first, count), run.Cancellation);
            var chunks = reading.GetAwaiter().GetResult();
            if (chunks.Count < count)
            {
                throw new OperationCanceledException("The job ended elsewhere, and its chunks went with it.");
            }

            foreach (var chunk in chunks)
            {
                yield return chunk;
            }
        }
    }

    private void FailIfLostTooOften(int lost)
    {
        if (lost >= settings.Limits.Attempts)
        {
            throw new JobFailedException(
                "worker-lost",
                $"The job's worker died or stopped answering {lost} times, perhaps for lack of memory. "
                + "Send less work, or give workers more memory.");
        }
    }

    private void FailIfOutOfTime(TimeSpan used)
    {
        if (used.TotalSeconds > settings.Limits.RunSeconds)
        {
            throw new JobFailedException(
                "time-limit",
                $"The job used up its {settings.Limits.RunSeconds} s of computing time. Ask for fewer replications, "
                + $"draws or resamples, or raise {Limits.Setting(nameof(Limits.RunSeconds))}.");
        }
    }

    private sealed record Computation(Attempt Attempt, StepJob Job, JobRun Run)
    {
        /// <summary>Null until the request has been opened.</summary>
        public IJobWork? Work { get; set; }

        public Task Running { get; set; } = Task.CompletedTask;
    }
}
