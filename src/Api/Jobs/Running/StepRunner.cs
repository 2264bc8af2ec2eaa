using System.Diagnostics;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Running;

/// <summary>Claims a step, computes it under watch, and stores what came of it.</summary>
internal sealed class StepRunner(
    StepStore store, OpenedWork opened, ComputeThreads threads, JobTelemetry telemetry, Settings settings, ILogger<StepRunner> log)
    : IDisposable
{
    /// <summary>Also how long a canceled job may compute on.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    private const int SuspectAfter = 2;
    private const int ChunksPerRead = 16;

    // A step that keeps killing its worker takes its neighbours with it. Suspects run one at a time, so only the guilty one fails.
    private readonly SemaphoreSlim suspects = new(1);
    private int running;

    /// <summary>Throws only when <paramref name="shutdown"/> is signalled, which hands the step back to the queue.</summary>
    public async Task RunAsync(Step step, CancellationToken shutdown)
    {
        using var scope = log.BeginScope(new Dictionary<string, object> { ["JobId"] = step.JobId });
        var attempt = new Attempt(step, Guid.NewGuid().ToString("N"));
        if (await TryRunAsync(attempt, SuspectAfter, shutdown))
        {
            return;
        }

        await suspects.WaitAsync(shutdown);
        try
        {
            await TryRunAsync(attempt, int.MaxValue, shutdown);
        }
        finally
        {
            suspects.Release();
        }
    }

    public void Dispose() => suspects.Dispose();

    private async Task<bool> TryRunAsync(Attempt attempt, int maxLost, CancellationToken shutdown)
    {
        shutdown.ThrowIfCancellationRequested();
        if (await PersistAsync(() => store.ClaimAsync(attempt, maxLost), shutdown) is not var (job, lost, claimed))
        {
            return true;
        }

        if (!claimed)
        {
            return false;
        }

        using var activity = telemetry.StepStarted(attempt.Step, job, lost);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        var alone = Interlocked.Increment(ref running) == 1;
        var computation = new Computation(attempt, job, new JobRun(alone && !attempt.Step.IsChunk ? settings.Threads : 1, stop.Token));
        try
        {
            if (lost >= settings.Limits.Attempts)
            {
                throw new JobFailedException(
                    "worker-lost",
                    $"The job's worker died or stopped answering {lost} times, perhaps for lack of memory. "
                    + "Send less work, or give workers more memory.");
            }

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
            if (await PersistAsync(() => store.FailAsync(attempt, error), shutdown))
            {
                telemetry.Failed(attempt.JobId, job, error, error.Code == "internal-error" ? thrown : null);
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

        return true;
    }

    private async Task ComputeAndStoreAsync(Computation computation, CancellationToken shutdown)
    {
        var (attempt, job, run) = computation;
        var work = opened.Find(attempt.JobId);
        var request = work is null ? await PersistAsync(() => store.ReadRequestAsync(attempt.JobId), shutdown) ?? [] : [];
        var clock = Stopwatch.StartNew();
        var computing = threads.RunAsync(() =>
            Compute(computation, computation.Work = work ?? opened.Open(attempt.JobId, job.Kind, request)));
        computation.Running = computing;
        if (!await WatchAsync(computation, clock, shutdown))
        {
            opened.Forget(attempt.JobId);
            return;
        }

        var (output, took, total) = (await computing, clock.Elapsed, computation.Work!.ProgressTotal);
        if (output is null)
        {
            await PersistAsync(() => store.SplitAsync(attempt, computation.Work.ChunkCount, total), shutdown);
        }
        else if (attempt.Step.IsChunk)
        {
            await PersistAsync(() => store.SaveChunkAsync(attempt, output, run.Completed, took), shutdown);
        }
        else if (await PersistAsync(() => store.SucceedAsync(attempt, output, total), shutdown))
        {
            telemetry.Succeeded(attempt.JobId, job);
            opened.Forget(attempt.JobId);
        }
    }

    /// <summary>Gives a chunk's output, the job's result, or null for a job that is still to be split.</summary>
    private byte[]? Compute(Computation computation, IJobWork work) => computation.Attempt.Index switch
    {
        Step.Start => work.ChunkCount > 0 ? null : work.Finish([], computation.Run),
        Step.Join => work.Finish(StoredChunks(computation), computation.Run),
        var chunk => work.RunChunk(chunk, computation.Run),
    };

    /// <summary>Reports progress until the computation ends. Gives false if the step is no longer this worker's.</summary>
    private async Task<bool> WatchAsync(Computation computation, Stopwatch clock, CancellationToken shutdown)
    {
        var (attempt, job, run) = computation;
        while (true)
        {
            if ((job.RunMilliseconds / 1000.0) + clock.Elapsed.TotalSeconds > settings.Limits.RunSeconds)
            {
                throw new JobFailedException(
                    "time-limit",
                    $"The job used up its {settings.Limits.RunSeconds} s of computing time. Ask for fewer replications, draws or resamples, "
                    + $"or raise {Limits.Setting(nameof(Limits.RunSeconds))}.");
            }

            await computation.Running.WaitAsync(ReportInterval, shutdown).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (computation.Running.IsCompleted)
            {
                return true;
            }

            shutdown.ThrowIfCancellationRequested();
            try
            {
                if (!await store.ReportAsync(attempt, run.Completed, attempt.Index == Step.Start ? computation.Work?.ProgressTotal : null))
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
            var chunks = PersistAsync(() => store.ReadChunksAsync(attempt.JobId, first, count), run.Cancellation).GetAwaiter().GetResult();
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

    /// <summary>Waits out a database restart or a full disk, so that finished work is not thrown away.</summary>
    private async Task<T> PersistAsync<T>(Func<Task<T>> use, CancellationToken cancellation)
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                return await use();
            }
            catch (StoreUnavailableException error)
            {
                if (tries % 60 == 0)
                {
                    log.StoreUnavailable(error.Message);
                }

                await Task.Delay(500, cancellation);
            }
        }
    }

    private static JobError ErrorOf(Exception thrown) => thrown switch
    {
        AggregateException { InnerException: { } inner } => ErrorOf(inner),
        JobFailedException failure => new(failure.Code, failure.Message),
        OutOfMemoryException =>
            new("out-of-memory", "The worker ran out of memory. Ask for fewer draws or quantities, or give workers more memory."),
        _ => new("internal-error", "The computation met a fault in Lifebound. The service's log has the details under this job's id."),
    };

    private sealed record Computation(Attempt Attempt, StepJob Job, JobRun Run)
    {
        /// <summary>Set by the computing thread, once it has opened the request.</summary>
        public IJobWork? Work { get; set; }

        public Task Running { get; set; } = Task.CompletedTask;
    }
}
