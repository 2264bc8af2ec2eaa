using Dapper;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>
/// What workers do with jobs. Steps are delivered at least once, and a frozen worker may wake long after it was
/// replaced, so a write counts only while its attempt holds the step's claim. Every write is safe to repeat, and locks
/// the job's row before any other.
/// </summary>
internal sealed class StepStore(Database database, Settings settings)
{
    /// <summary>
    /// A worker that has reported within so many milliseconds is alive. Quartz misses one after 10 s.
    /// </summary>
    private const long ClaimLife = 6000;

    private const string ThisStep = "job_id = @JobId AND step = @Index";
    private const string Claimed = $"{ThisStep} AND claim = @Token";
    private const string Unattended = "(claim IS NULL OR updated_at <= @lapsed)";

    public static async Task QueueAsync(Change change, QueuedStep queued)
    {
        await change.ExecuteAsync(
            "INSERT INTO job_steps (job_id, step, updated_at) VALUES (@JobId, @Index, @Now)",
            new { queued.Step.JobId, queued.Step.Index, change.Now });
        change.Queued.Add(queued);
    }

    /// <summary>The only place where a queued job ends, so that none ends twice.</summary>
    public static async Task<bool> EndAsync(
        Change change, string id, JobStatus status, byte[]? result = null, JobError? error = null)
    {
        var completed = status == JobStatus.Succeeded
            ? "progress_total"
            : "COALESCE((SELECT SUM(units) FROM job_steps WHERE job_id = @id), 0)";
        var message = error?.Message.Replace('\0', ' ');
        var ended = await change.ExecuteAsync(
            $"""
            UPDATE jobs SET status = @status, finished_at = @Now, progress_completed = {completed},
                            result = @result, error_code = @Code, error_message = @message
            WHERE id = @id AND finished_at IS NULL
            """,
            new { id, status = JobRow.Name(status), change.Now, result, error?.Code, message });
        await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @id", new { id });
        change.EndedJobs.Add(id);
        return ended > 0;
    }

    /// <summary>
    /// Takes the step over if <paramref name="mayTake"/> agrees. Gives null if the step is done, or if a live worker
    /// has it.
    /// </summary>
    public Task<Claim?> ClaimAsync(Attempt attempt, Func<Claim, bool> mayTake) => database.WriteAsync(async change =>
    {
        if (await LockAsync(change, attempt.JobId) is not { } job
            || await CountLostAsync(change, attempt) is not { } lost)
        {
            return null;
        }

        if (job.EngineVersion != Product.Version && attempt.Index != Step.Start)
        {
            await StartAgainAsync(change, attempt.JobId, job);
            return null;
        }

        var claim = new Claim(job, lost);
        if (!mayTake(claim))
        {
            return claim;
        }

        await change.ExecuteAsync(
            $"UPDATE job_steps SET claim = @Token, attempts = @lost + 1, units = 0, updated_at = @Now WHERE {ThisStep}",
            new { attempt.JobId, attempt.Index, attempt.Token, change.Now, lost });
        if (attempt.Index == Step.Start)
        {
            await change.ExecuteAsync(
                """
                UPDATE jobs SET status = 'running', started_at = COALESCE(started_at, @Now), engine_version = @Version
                WHERE id = @JobId
                """,
                new { attempt.JobId, change.Now, Product.Version });
            await Backlog.MoveUpAsync(change, job.Owner, job.Lane);
        }

        return claim with { IsTaken = true };
    });

    /// <summary>Returns to the queue a step that was delivered but not taken.</summary>
    public Task<bool> PutBackAsync(Step step) => database.WriteAsync(async change =>
    {
        if (await LockAsync(change, step.JobId) is not { } job)
        {
            return false;
        }

        var touched = await change.ExecuteAsync(
            $"UPDATE job_steps SET updated_at = @touchedAt WHERE {ThisStep} AND output IS NULL AND {Unattended}",
            new { step.JobId, step.Index, touchedAt = TouchedAt(change), lapsed = LapsedAt(change) });
        if (touched > 0)
        {
            change.Queued.Add(job.Queued(step));
        }

        return touched > 0;
    });

    /// <summary>Records progress, and with it that the worker lives. Gives false if the attempt should stop.</summary>
    public Task<bool> ReportAsync(Attempt attempt, long units, long? total) => database.WriteAsync(async change =>
    {
        var report = new { attempt.JobId, attempt.Index, attempt.Token, change.Now, units, total };
        if (total is not null)
        {
            await change.ExecuteAsync(
                "UPDATE jobs SET progress_total = @total WHERE id = @JobId AND finished_at IS NULL", report);
        }

        var updated = await change.ExecuteAsync(
            $"UPDATE job_steps SET units = @units, updated_at = @Now WHERE {Claimed}", report);
        return updated > 0;
    });

    /// <summary>Hands the step back on a clean shutdown, which is not a lost attempt.</summary>
    public Task ReleaseAsync(Attempt attempt) => database.WriteAsync(change => change.ExecuteAsync(
        $"UPDATE job_steps SET claim = NULL, attempts = attempts - 1, units = 0 WHERE {Claimed}",
        new { attempt.JobId, attempt.Index, attempt.Token }));

    /// <summary>Ends the start step of a job that has chunks, and queues the first of them.</summary>
    public Task<bool> SplitAsync(Attempt attempt, int chunks, long total) =>
        WhileClaimedAsync(attempt, async (change, job) =>
        {
            var queued = Math.Min(chunks, settings.ChunksInFlight);
            await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @JobId", new { attempt.JobId });
            await change.ExecuteAsync(
                """
                UPDATE jobs SET chunk_count = @chunks, chunks_queued = @queued, progress_total = @total
                WHERE id = @JobId
                """,
                new { attempt.JobId, chunks, queued, total });
            for (var index = 0; index < queued; index++)
            {
                await QueueAsync(change, job.Queued(new Step(attempt.JobId, index)));
            }
        });

    /// <summary>Keeps a chunk's output, and queues the next chunk or, after the last, the joining step.</summary>
    public Task<bool> SaveChunkAsync(Attempt attempt, byte[] output, long units, TimeSpan took) =>
        WhileClaimedAsync(attempt, async (change, job) =>
        {
            var more = job.ChunksQueued < job.ChunkCount;
            await change.ExecuteAsync(
                $"""
                UPDATE job_steps SET output = @output, units = @units, claim = NULL, updated_at = @Now
                WHERE {Claimed}
                """,
                new { attempt.JobId, attempt.Index, attempt.Token, change.Now, output, units });
            await change.ExecuteAsync(
                """
                UPDATE jobs
                SET chunks_done = chunks_done + 1, chunks_queued = @queued, run_milliseconds = run_milliseconds + @took
                WHERE id = @JobId
                """,
                new { attempt.JobId, queued = job.ChunksQueued + (more ? 1 : 0), took = (long)took.TotalMilliseconds });
            if (more || job.ChunksDone + 1 == job.ChunkCount)
            {
                await QueueAsync(change, job.Queued(new Step(attempt.JobId, more ? job.ChunksQueued : Step.Join)));
            }
        });

    public Task<bool> SucceedAsync(Attempt attempt, byte[] result, long total) =>
        WhileClaimedAsync(attempt, async (change, _) =>
        {
            if (total != 1)
            {
                await change.ExecuteAsync(
                    "UPDATE jobs SET progress_total = @total WHERE id = @JobId", new { attempt.JobId, total });
            }

            await EndAsync(change, attempt.JobId, JobStatus.Succeeded, result);
        });

    public Task<bool> FailAsync(Attempt attempt, JobError error) =>
        WhileClaimedAsync(attempt, (change, _) => EndAsync(change, attempt.JobId, JobStatus.Failed, error: error));

    public Task<byte[]?> ReadRequestAsync(string jobId) =>
        database.ReadAsync(connection => StoredRequest.ReadAsync(connection, jobId, owner: null));

    /// <summary>The stored outputs of the chunks from <paramref name="first"/> on, in order.</summary>
    public Task<List<byte[]>> ReadChunksAsync(string jobId, int first, int count) =>
        database.ReadAsync(async connection =>
        {
            var outputs = await connection.QueryAsync<byte[]>(
                """
                SELECT output FROM job_steps
                WHERE job_id = @jobId AND step >= @first AND step < @end AND output IS NOT NULL ORDER BY step
                """,
                new { jobId, first, end = first + count });
            return outputs.AsList();
        });

    /// <summary>Queues every unfinished step: at start-up, when the queue is in memory and so empty.</summary>
    public Task<int> RequeueAllAsync() => database.WriteAsync(change => RequeueAsync(
        change,
        """
        SELECT job_id, step, owner, lane FROM job_steps JOIN jobs ON id = job_id
        WHERE output IS NULL ORDER BY seq, step
        """));

    /// <summary>
    /// On PostgreSQL, queues the steps that nobody has touched since the time and that the queue will not start. Quartz
    /// recovers the steps of a dead worker, but not one that a database failure cut off on a worker that lives on.
    /// </summary>
    public Task<int> RequeueStrandedAsync(DateTimeOffset untouchedSince) => database.WriteAsync(change => RequeueAsync(
        change,
        """
        UPDATE job_steps s SET updated_at = @touchedAt FROM jobs j
        WHERE j.id = s.job_id AND s.output IS NULL AND s.updated_at < @since AND NOT EXISTS (
            SELECT FROM qrtz_triggers t
            WHERE t.job_group = s.job_id AND split_part(t.job_name, '/', 1) = s.step::text
                AND t.trigger_state = 'WAITING')
        RETURNING s.job_id, s.step, j.owner, j.lane
        """,
        new { touchedAt = TouchedAt(change), since = untouchedSince.ToUnixTimeMilliseconds() }));

    /// <summary>Recent enough to keep the sweep away, yet too old to pass for a report by the step's worker.</summary>
    private static long TouchedAt(Change change) => change.Now - ClaimLife;

    private static async Task<int> RequeueAsync(Change change, string sql, object? parameters = null)
    {
        var steps = await change.AllAsync<(string, int, string, int)>(sql, parameters);
        foreach (var (jobId, index, owner, lane) in steps)
        {
            change.Queued.Add(QueuedStep.Of(new Step(jobId, index), owner, (Lane)lane));
        }

        return change.Queued.Count;
    }

    /// <summary>One result never mixes the chunks of two engines.</summary>
    private static async Task StartAgainAsync(Change change, string id, StepJob job)
    {
        await change.ExecuteAsync("DELETE FROM job_steps WHERE job_id = @id", new { id });
        await change.ExecuteAsync(
            "UPDATE jobs SET chunk_count = 0, chunks_queued = 0, chunks_done = 0 WHERE id = @id", new { id });
        await QueueAsync(change, job.Queued(new Step(id, Step.Start)));
    }

    /// <summary>A claim last reported at or before this time has lapsed. On SQLite it is a dead process's.</summary>
    private long LapsedAt(Change change) => database.IsShared ? change.Now - ClaimLife : long.MaxValue;

    private Task<int?> CountLostAsync(Change change, Attempt attempt) => change.FirstAsync<int?>(
        $"""
        SELECT attempts - CASE WHEN claim = @Token THEN 1 ELSE 0 END FROM job_steps
        WHERE {ThisStep} AND output IS NULL AND (claim = @Token OR {Unattended})
        """,
        new { attempt.JobId, attempt.Index, attempt.Token, lapsed = LapsedAt(change) });

    private Task<StepJob?> LockAsync(Change change, string id) => change.FirstAsync<StepJob>(
        $"""
        SELECT owner, kind, engine_version, trace_parent, lane, created_at, started_at,
            run_milliseconds, chunk_count, chunks_queued, chunks_done
        FROM jobs WHERE id = @id AND finished_at IS NULL{database.RowLock}
        """,
        new { id });

    private Task<bool> WhileClaimedAsync(Attempt attempt, Func<Change, StepJob, Task> write) =>
        database.WriteAsync(async change =>
        {
            var key = new { attempt.JobId, attempt.Index, attempt.Token };
            if (await LockAsync(change, attempt.JobId) is not { } job
                || await change.FirstAsync<string>($"SELECT claim FROM job_steps WHERE {Claimed}", key) is null)
            {
                return false;
            }

            await write(change, job);
            return true;
        });
}
