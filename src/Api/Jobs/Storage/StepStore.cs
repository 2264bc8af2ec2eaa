using Dapper;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>What a worker knows of the job whose step it runs.</summary>
internal sealed class StepJob
{
    public string Kind { get; init; } = "";
    public string EngineVersion { get; init; } = "";
    public string? TraceParent { get; init; }
    public int RequestBytes { get; init; }
    public long CreatedAt { get; init; }
    public long? StartedAt { get; set; }
    public long RunMilliseconds { get; init; }
    public int ChunkCount { get; init; }
    public int ChunksQueued { get; init; }
    public int ChunksDone { get; init; }
}

/// <summary>One try at a step. The token is the worker's proof, at each write, that the step is still its own.</summary>
internal sealed record Attempt(Step Step, string Token)
{
    public string JobId => Step.JobId;

    public int Index => Step.Index;
}

/// <summary>
/// What workers do with jobs. Steps are delivered at least once, and a frozen worker may wake long after it was replaced, so a write
/// counts only while its attempt holds the step's claim. Every write is safe to repeat, and locks the job's row before any other.
/// </summary>
internal sealed class StepStore(Database database, Settings settings)
{
    private const string Claimed = "job_id = @JobId AND step = @Index AND claim = @Token";

    public static async Task QueueAsync(Change change, Step step, int requestBytes)
    {
        await change.ExecuteAsync(
            "INSERT INTO job_steps (job_id, step, updated_at) VALUES (@JobId, @Index, @Now)", new { step.JobId, step.Index, change.Now });
        change.Queued.Add(new QueuedStep(step, requestBytes));
    }

    /// <summary>The only place where a job ends, so that none ends twice.</summary>
    public static async Task<bool> EndAsync(Change change, string id, JobStatus status, byte[]? result = null, JobError? error = null)
    {
        var completed = status == JobStatus.Succeeded
            ? "progress_total"
            : "COALESCE((SELECT SUM(units) FROM job_steps WHERE job_id = @id), 0)";
        var ended = await change.ExecuteAsync(
            $"""
            UPDATE jobs SET status = @status, finished_at = @Now, progress_completed = {completed},
                            result = @result, error_code = @Code, error_message = @message
            WHERE id = @id AND finished_at IS NULL
            """,
            new { id, status = JobRow.Name(status), change.Now, result, error?.Code, message = error?.Message.Replace('\0', ' ') });
        await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @id", new { id });
        change.EndedJobs.Add(id);
        return ended > 0;
    }

    /// <summary>
    /// Takes the step over, unless <paramref name="maxLost"/> attempts at it have already been lost. Gives that number, and the job
    /// as it was before; or null if nothing is left to do.
    /// </summary>
    public Task<(StepJob Job, int Lost, bool Claimed)?> ClaimAsync(Attempt attempt, int maxLost) =>
        database.WriteAsync<(StepJob, int, bool)?>(async change =>
        {
            var key = new { attempt.JobId, attempt.Index, attempt.Token, change.Now, Product.Version };
            if (await LockAsync(change, attempt.JobId) is not { } job
                || await change.FirstAsync<int?>(
                    """
                    SELECT attempts - CASE WHEN claim = @Token THEN 1 ELSE 0 END FROM job_steps
                    WHERE job_id = @JobId AND step = @Index AND output IS NULL
                    """,
                    key) is not { } lost)
            {
                return null;
            }

            if (job.EngineVersion != Product.Version && attempt.Index != Step.Start)
            {
                // One result never mixes the chunks of two engines.
                await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @JobId", key);
                await change.ExecuteAsync("UPDATE jobs SET chunk_count = 0, chunks_queued = 0, chunks_done = 0 WHERE id = @JobId", key);
                await QueueAsync(change, attempt.Step with { Index = Step.Start }, job.RequestBytes);
                return null;
            }

            if (lost >= maxLost)
            {
                return (job, lost, false);
            }

            await change.ExecuteAsync(
                "UPDATE job_steps SET claim = @Token, attempts = @lost + 1, units = 0, updated_at = @Now "
                + "WHERE job_id = @JobId AND step = @Index",
                new { attempt.JobId, attempt.Index, attempt.Token, change.Now, lost });
            if (attempt.Index == Step.Start)
            {
                await change.ExecuteAsync(
                    "UPDATE jobs SET status = 'running', started_at = COALESCE(started_at, @Now), engine_version = @Version WHERE id = @JobId",
                    key);
            }

            return (job, lost, true);
        });

    /// <summary>Records progress, and with it that the worker lives. Gives false if the attempt should stop.</summary>
    public Task<bool> ReportAsync(Attempt attempt, long units, long? total) => database.WriteAsync(async change =>
    {
        var key = new { attempt.JobId, attempt.Index, attempt.Token, change.Now, units, total };
        if (total is not null)
        {
            await change.ExecuteAsync("UPDATE jobs SET progress_total = @total WHERE id = @JobId AND finished_at IS NULL", key);
        }

        return await change.ExecuteAsync($"UPDATE job_steps SET units = @units, updated_at = @Now WHERE {Claimed}", key) > 0;
    });

    /// <summary>Hands the step back on a clean shutdown, which is not a lost attempt.</summary>
    public Task ReleaseAsync(Attempt attempt) => database.WriteAsync(change => change.ExecuteAsync(
        $"UPDATE job_steps SET claim = NULL, attempts = attempts - 1, units = 0 WHERE {Claimed}",
        new { attempt.JobId, attempt.Index, attempt.Token }));

    /// <summary>Ends the start step of a job that has chunks, and queues the first of them.</summary>
    public Task<bool> SplitAsync(Attempt attempt, int chunks, long total) => WhileClaimedAsync(attempt, async (change, job) =>
    {
        var queued = Math.Min(chunks, settings.ChunksInFlight);
        await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @JobId", new { attempt.JobId });
        await change.ExecuteAsync(
            "UPDATE jobs SET chunk_count = @chunks, chunks_queued = @queued, progress_total = @total WHERE id = @JobId",
            new { attempt.JobId, chunks, queued, total });
        for (var index = 0; index < queued; index++)
        {
            await QueueAsync(change, attempt.Step with { Index = index }, job.RequestBytes);
        }
    });

    /// <summary>Keeps a chunk's output, and queues the next chunk or, after the last, the step that joins them.</summary>
    public Task<bool> SaveChunkAsync(
        Attempt attempt, byte[] output, long units, TimeSpan took) => WhileClaimedAsync(attempt, async (change, job) =>
    {
        var more = job.ChunksQueued < job.ChunkCount;
        await change.ExecuteAsync(
            $"UPDATE job_steps SET output = @output, units = @units, claim = NULL, updated_at = @Now WHERE {Claimed}",
            new { attempt.JobId, attempt.Index, attempt.Token, change.Now, output, units });
        await change.ExecuteAsync(
            "UPDATE jobs SET chunks_done = chunks_done + 1, chunks_queued = @queued, run_milliseconds = run_milliseconds + @took "
            + "WHERE id = @JobId",
            new { attempt.JobId, queued = job.ChunksQueued + (more ? 1 : 0), took = (long)took.TotalMilliseconds });
        if (more || job.ChunksDone + 1 == job.ChunkCount)
        {
            await QueueAsync(change, attempt.Step with { Index = more ? job.ChunksQueued : Step.Join }, job.RequestBytes);
        }
    });

    public Task<bool> SucceedAsync(Attempt attempt, byte[] result, long total) => WhileClaimedAsync(attempt, async (change, _) =>
    {
        if (total != 1)
        {
            await change.ExecuteAsync("UPDATE jobs SET progress_total = @total WHERE id = @JobId", new { attempt.JobId, total });
        }

        await EndAsync(change, attempt.JobId, JobStatus.Succeeded, result);
    });

    public Task<bool> FailAsync(Attempt attempt, JobError error) =>
        WhileClaimedAsync(attempt, (change, _) => EndAsync(change, attempt.JobId, JobStatus.Failed, error: error));

    public Task<byte[]?> ReadRequestAsync(string jobId) =>
        database.ReadAsync(connection => StoredRequest.ReadAsync(connection, jobId, owner: null));

    /// <summary>The stored outputs of the chunks from <paramref name="first"/> on, in order.</summary>
    public Task<List<byte[]>> ReadChunksAsync(string jobId, int first, int count) => database.ReadAsync(async connection =>
        (await connection.QueryAsync<byte[]>(
            "SELECT output FROM job_steps WHERE job_id = @jobId AND step >= @first AND step < @end AND output IS NOT NULL ORDER BY step",
            new { jobId, first, end = first + count })).AsList());

    /// <summary>Queues every unfinished step: at start-up, when the queue is in memory and so empty.</summary>
    public Task<int> RequeueAllAsync() => database.WriteAsync(async change => Requeue(change, await change.AllAsync<(string, int, int)>(
        "SELECT job_id, step, request_bytes FROM job_steps JOIN jobs ON id = job_id WHERE output IS NULL ORDER BY seq, step")));

    /// <summary>
    /// Queues the steps that nobody has touched since the time and that the queue will not start. Quartz recovers the steps of a dead
    /// worker, but not one whose firing was cut off by a database failure on a worker that lives on.
    /// </summary>
    public async Task<int> RequeueStrandedAsync(DateTimeOffset untouchedSince) =>
        database.StepIsNotQueued is not { } notQueued ? 0 : await database.WriteAsync(async change => Requeue(
            change,
            await change.AllAsync<(string, int, int)>(
                $"""
                UPDATE job_steps s SET updated_at = @Now FROM jobs j
                WHERE j.id = s.job_id AND s.output IS NULL AND s.updated_at < @since AND {notQueued}
                RETURNING s.job_id, s.step, j.request_bytes
                """,
                new { change.Now, since = untouchedSince.ToUnixTimeMilliseconds() })));

    private static int Requeue(Change change, IEnumerable<(string JobId, int Index, int RequestBytes)> steps)
    {
        change.Queued.AddRange(steps.Select(step => new QueuedStep(new Step(step.JobId, step.Index), step.RequestBytes)));
        return change.Queued.Count;
    }

    private Task<StepJob?> LockAsync(Change change, string id) => change.FirstAsync<StepJob>(
        $"""
        SELECT kind, engine_version, trace_parent, request_bytes, created_at, started_at, run_milliseconds,
            chunk_count, chunks_queued, chunks_done
        FROM jobs WHERE id = @id AND finished_at IS NULL{database.RowLock}
        """,
        new { id });

    private Task<bool> WhileClaimedAsync(Attempt attempt, Func<Change, StepJob, Task> write) => database.WriteAsync(async change =>
    {
        if (await LockAsync(change, attempt.JobId) is not { } job
            || await change.FirstAsync<string>(
                $"SELECT claim FROM job_steps WHERE {Claimed}", new { attempt.JobId, attempt.Index, attempt.Token }) is null)
        {
            return false;
        }

        await write(change, job);
        return true;
    });
}
