using System.Security.Cryptography;
using Dapper;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>What callers do with jobs. Each sees only those of its own <c>owner</c>.</summary>
internal sealed class JobStore(Database database, Settings settings)
{
    private const string Unfinished = "SELECT COUNT(*) FROM jobs WHERE finished_at IS NULL";

    // Where keys share the queue, each may hold no more places than it leaves free, so there is room for the next.
    private readonly string queueHasRoom = settings.ApiKeys.Count > 1
        ? $"({Unfinished}) + ({Unfinished} AND owner = @Owner) < @QueueLength"
        : $"({Unfinished}) < @QueueLength";

    /// <summary>Stores the job in one transaction: finished if it is computed, and otherwise queued.</summary>
    public async Task<Receipt> AddAsync(NewJob job)
    {
        var now = Database.Now;
        var row = RowOf(job, now);
        var (insert, values) = InsertOf(job, row);
        var isAdded = job is { Computed: not null, Request.Length: <= StoredRequest.PartBytes }
            ? await database.WriteAsync(insert, values) > 0
            : await database.WriteAsync(async change =>
            {
                if (await change.ExecuteAsync(insert, values) == 0)
                {
                    return false;
                }

                await StoredRequest.WriteLaterPartsAsync(change, job.Id, job.Request);
                if (job.Computed is null)
                {
                    await Backlog.MoveUpAsync(change, job.Owner, job.Lane);
                }

                return true;
            });
        return isAdded
            ? new Receipt(Admission.Accepted, row.ToRecord(now))
            : await FindEarlierAsync(job) ?? new Receipt(Admission.QueueFull, null);
    }

    /// <summary>The job that already has this one's idempotency key, if there is any.</summary>
    public async Task<Receipt?> FindEarlierAsync(NewJob job)
    {
        if (job.IdempotencyKey is not { } key)
        {
            return null;
        }

        // Release 1.0.0 stored a quoted key with its quotes, so it may hold a job under each spelling.
        var now = Database.Now;
        var earlier = await database.ReadAsync(connection => connection.QueryFirstOrDefaultAsync<JobRow>(
            $"""
            SELECT {JobRow.Columns}, result FROM jobs j WHERE owner = @Owner AND idempotency_key IN (@Value, @Quoted)
            ORDER BY idempotency_key = @AsSent DESC
            """,
            new { job.Owner, key.Value, key.Quoted, key.AsSent, now }));
        if (earlier is null)
        {
            return null;
        }

        var isSame = earlier.Kind == job.Kind && earlier.RequestHash == HashOf(job);
        return new Receipt(isSame ? Admission.Repeated : Admission.KeyReused, earlier.ToRecord(now));
    }

    public Task<JobRecord?> FindAsync(string owner, string id) => database.ReadAsync(async connection =>
    {
        var now = Database.Now;
        var row = await connection.QueryFirstOrDefaultAsync<JobRow>(
            $"SELECT {JobRow.Columns}, result FROM jobs j WHERE id = @id AND owner = @owner", new { id, owner, now });
        return row?.ToRecord(now);
    });

    public Task<byte[]?> ReadRequestAsync(string owner, string id) =>
        database.ReadAsync(connection => StoredRequest.ReadAsync(connection, id, owner));

    /// <summary>A page of jobs, newest first, and the <paramref name="before"/> of the next page, if any.</summary>
    public async Task<(List<JobRecord> Jobs, long? Next)> ListAsync(
        string owner, int limit, long? before = null, JobStatus? status = null, string? kind = null)
    {
        var now = Database.Now;
        var statusName = status is { } wanted ? JobRow.Name(wanted) : "";
        var found = await database.ReadAsync(connection => connection.QueryAsync<JobRow>(
            $"""
            SELECT {JobRow.Columns} FROM jobs j
            WHERE owner = @owner AND seq < @before
                AND (@status = '' OR status = @status) AND (@kind = '' OR kind = @kind)
            ORDER BY seq DESC LIMIT @limit + 1
            """,
            new { owner, before = before ?? long.MaxValue, status = statusName, kind = kind ?? "", limit, now }));
        var rows = found.AsList();
        var page = rows.Take(limit).Select(row => row.ToRecord(now)).ToList();
        return (page, rows.Count > limit ? rows[limit - 1].Seq : null);
    }

    /// <summary>Gives false if the owner has no such unfinished job. Running steps stop at their next report.</summary>
    public Task<bool> CancelAsync(string owner, string id) => database.WriteAsync(async change =>
    {
        var unfinished = await change.FirstAsync<string>(
            $"SELECT id FROM jobs WHERE id = @id AND owner = @owner AND finished_at IS NULL{database.RowLock}",
            new { id, owner });
        return unfinished is not null && await StepStore.EndAsync(change, id, JobStatus.Canceled);
    });

    public Task<bool> DeleteAsync(string owner, string id) => database.WriteAsync(async change =>
    {
        change.EndedJobs.Add(id);
        return await change.ExecuteAsync("DELETE FROM jobs WHERE id = @id AND owner = @owner", new { id, owner }) > 0;
    });

    /// <summary>Deletes the jobs that ended before the time, a few at once so that other writers get a turn.</summary>
    public async Task<int> SweepAsync(DateTimeOffset endedBefore, CancellationToken cancellation)
    {
        var total = 0;
        int deleted;
        do
        {
            deleted = await database.WriteAsync(change => change.ExecuteAsync(
                """
                DELETE FROM jobs
                WHERE id IN (SELECT id FROM jobs WHERE finished_at < @time ORDER BY finished_at LIMIT 100)
                """,
                new { time = endedBefore.ToUnixTimeMilliseconds() }));
            total += deleted;
        }
        while (deleted > 0 && !cancellation.IsCancellationRequested);

        return total;
    }

    public Task<(long Queued, long Running)> CountUnfinishedAsync() => database.ReadAsync(connection =>
        connection.QuerySingleAsync<(long, long)>(
            "SELECT COUNT(*) - COUNT(started_at), COUNT(started_at) FROM jobs WHERE finished_at IS NULL"));

    private static string HashOf(NewJob job) => Convert.ToHexStringLower(SHA256.HashData(job.Request.Span));

    private static JobRow RowOf(NewJob job, long now) => new()
    {
        Id = job.Id,
        Kind = job.Kind,
        Status = JobRow.Name(job.Computed is null ? JobStatus.Queued : JobStatus.Succeeded),
        Seed = job.Seed,
        EngineVersion = Product.Version,
        CreatedAt = job.Computed?.CreatedAt ?? now,
        StartedAt = job.Computed?.StartedAt,
        FinishedAt = job.Computed is null ? null : now,
        ProgressTotal = job.Computed?.ProgressTotal ?? 1,
        Completed = job.Computed?.ProgressTotal ?? 0,
        Result = job.Computed?.Result,
    };

    /// <summary>It adds nothing if the idempotency key is taken, or the job needs a place in a full queue.</summary>
    private (string Sql, object Values) InsertOf(NewJob job, JobRow row) =>
        (
            $"""
            INSERT INTO jobs (
                id, owner, kind, status, seed, engine_version, idempotency_key, request_hash, request_bytes,
                trace_parent, lane, is_held, created_at, started_at, finished_at,
                progress_total, progress_completed, result)
            SELECT @Id, @Owner, @Kind, @Status, @Seed, @EngineVersion, @key, @hash, @Length,
                @TraceParent, @lane, @isHeld, @CreatedAt, @StartedAt, @FinishedAt,
                @ProgressTotal, @Completed, @Result
            WHERE {(job.Computed is null ? queueHasRoom : "TRUE")}
            ON CONFLICT DO NOTHING;
            {StoredRequest.InsertFirstPart}
            """,
            new
            {
                row.Id,
                job.Owner,
                row.Kind,
                row.Status,
                row.Seed,
                row.EngineVersion,
                key = job.IdempotencyKey?.Value,
                hash = job.IdempotencyKey is null ? null : HashOf(job),
                firstPart = StoredRequest.FirstPart(job.Request),
                job.Request.Length,
                job.TraceParent,
                lane = (int)job.Lane,
                isHeld = job.Computed is null ? 1 : 0,
                row.CreatedAt,
                row.StartedAt,
                row.FinishedAt,
                row.ProgressTotal,
                row.Completed,
                row.Result,
                settings.Limits.QueueLength,
            });
}
