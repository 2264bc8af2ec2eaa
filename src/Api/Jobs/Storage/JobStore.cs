using System.Security.Cryptography;
using Dapper;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

internal sealed record NewJob(string Owner, string Kind, ReadOnlyMemory<byte> Request, long Seed)
{
    public string? IdempotencyKey { get; init; }

    public string? TraceParent { get; init; }
}

internal enum Admission
{
    Accepted,
    Repeated,
    KeyReused,
    QueueFull,
}

/// <summary>What callers do with jobs. Each sees only those of its own <c>owner</c>.</summary>
internal sealed class JobStore(Database database, Limits limits)
{
    public async Task<(Admission Admission, JobRecord? Job)> AddAsync(NewJob job)
    {
        var hash = job.IdempotencyKey is null ? null : Convert.ToHexStringLower(SHA256.HashData(job.Request.Span));
        return await database.WriteAsync(async change =>
        {
            var id = Guid.CreateVersion7().ToString("N");
            var added = await change.ExecuteAsync(
                """
                INSERT INTO jobs (
                    id, owner, kind, status, seed, engine_version, idempotency_key, request_hash, request_bytes, trace_parent, created_at)
                SELECT @id, @Owner, @Kind, 'queued', @Seed, @Version, @IdempotencyKey, @hash, @Length, @TraceParent, @Now
                WHERE (SELECT COUNT(*) FROM jobs WHERE finished_at IS NULL) < @QueueLength
                ON CONFLICT DO NOTHING
                """,
                new
                {
                    id,
                    job.Owner,
                    job.Kind,
                    job.Seed,
                    Product.Version,
                    job.IdempotencyKey,
                    hash,
                    job.Request.Length,
                    job.TraceParent,
                    change.Now,
                    limits.QueueLength,
                });
            if (added == 0)
            {
                var earlier = await change.FirstAsync<JobRow>(
                    $"SELECT {JobRow.Columns}, result FROM jobs j WHERE owner = @Owner AND idempotency_key = @IdempotencyKey",
                    new { job.Owner, job.IdempotencyKey, now = change.Now });
                var admission = earlier is null ? Admission.QueueFull
                    : earlier.Kind == job.Kind && earlier.RequestHash == hash ? Admission.Repeated
                    : Admission.KeyReused;
                return (admission, earlier?.ToRecord(change.Now));
            }

            await StoredRequest.WriteAsync(change, id, job.Request);
            await StepStore.QueueAsync(change, new Step(id, Step.Start), job.Request.Length);
            var createdAt = DateTimeOffset.FromUnixTimeMilliseconds(change.Now);
            return (Admission.Accepted, new JobRecord(id, job.Kind, JobStatus.Queued, job.Seed, Product.Version, createdAt));
        });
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

    /// <summary>A page of jobs, newest first, and the <paramref name="before"/> of the next page if there is one.</summary>
    public Task<(List<JobRecord> Jobs, long? Next)> ListAsync(
        string owner, int limit, long? before = null, JobStatus? status = null, string? kind = null) =>
        database.ReadAsync(async connection =>
        {
            var now = Database.Now;
            var statusName = status is { } wanted ? JobRow.Name(wanted) : "";
            var rows = (await connection.QueryAsync<JobRow>(
                $"""
                SELECT {JobRow.Columns} FROM jobs j
                WHERE owner = @owner AND seq < @before AND (@status = '' OR status = @status) AND (@kind = '' OR kind = @kind)
                ORDER BY seq DESC LIMIT @limit + 1
                """,
                new { owner, before = before ?? long.MaxValue, status = statusName, kind = kind ?? "", limit, now })).AsList();
            return (rows.Take(limit).Select(row => row.ToRecord(now)).ToList(), rows.Count > limit ? rows[limit - 1].Seq : (long?)null);
        });

    /// <summary>Gives false if the owner has no such unfinished job. Its running steps stop at their next report.</summary>
    public Task<bool> CancelAsync(string owner, string id) => database.WriteAsync(async change =>
        await change.FirstAsync<string>(
            $"SELECT id FROM jobs WHERE id = @id AND owner = @owner AND finished_at IS NULL{database.RowLock}", new { id, owner })
            is not null
        && await StepStore.EndAsync(change, id, JobStatus.Canceled));

    public Task<bool> DeleteAsync(string owner, string id) => database.WriteAsync(async change =>
    {
        change.EndedJobs.Add(id);
        return await change.ExecuteAsync("DELETE FROM jobs WHERE id = @id AND owner = @owner", new { id, owner }) > 0;
    });

    /// <summary>Deletes the jobs that ended before the time, a few at once so that other writers get their turn.</summary>
    public async Task<int> SweepAsync(DateTimeOffset endedBefore, CancellationToken cancellation)
    {
        int total = 0, deleted;
        do
        {
            total += deleted = await database.WriteAsync(change => change.ExecuteAsync(
                "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < @time ORDER BY finished_at LIMIT 100)",
                new { time = endedBefore.ToUnixTimeMilliseconds() }));
        }
        while (deleted > 0 && !cancellation.IsCancellationRequested);

        return total;
    }

    public Task<(long Queued, long Running)> CountUnfinishedAsync() => database.ReadAsync(connection =>
        connection.QuerySingleAsync<(long, long)>(
            "SELECT COUNT(*) - COUNT(started_at), COUNT(started_at) FROM jobs WHERE finished_at IS NULL"));
}
