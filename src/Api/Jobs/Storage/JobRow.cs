namespace Lifebound.Api.Jobs.Storage;

/// <summary>A row of <c>jobs</c>, with the progress of its steps.</summary>
internal sealed class JobRow
{
    private const long PaceWindow = 20_000;
    private const long KnownAfter = 2000;
    private const double KnownShare = 0.25;
    private const string Units = "SELECT SUM(units) FROM job_steps WHERE job_id = j.id";

    /// <summary>
    /// Selects every property but <see cref="Result"/> from <c>jobs j</c>. Needs the parameter <c>now</c>.
    /// </summary>
    public static readonly string Columns = $"""
        seq, id, kind, status, seed, engine_version, request_hash, created_at, started_at, finished_at,
        chunk_count, progress_total, error_code, error_message,
        CAST(COALESCE(({Units}), progress_completed) AS BIGINT) AS completed,
        CAST(COALESCE(({Units} AND updated_at > @now - {PaceWindow}), 0) AS BIGINT) AS recent
        """;

    public long Seq { get; init; }
    public string Id { get; init; } = "";
    public string Kind { get; init; } = "";
    public string Status { get; init; } = "";
    public long Seed { get; init; }
    public string EngineVersion { get; init; } = "";
    public string? RequestHash { get; init; }
    public long CreatedAt { get; init; }
    public long? StartedAt { get; init; }
    public long? FinishedAt { get; init; }
    public int ChunkCount { get; init; }
    public long ProgressTotal { get; init; }
    public long Completed { get; init; }
    public long Recent { get; init; }
    public string? ErrorCode { get; init; }
    public string? ErrorMessage { get; init; }
    public byte[]? Result { get; init; }

    public static string Name(JobStatus status) => status.ToString().ToLowerInvariant();

    public JobRecord ToRecord(long now) =>
        new(Id, Kind, Enum.Parse<JobStatus>(Status, ignoreCase: true), Seed, EngineVersion, Time(CreatedAt)!.Value)
        {
            StartedAt = Time(StartedAt),
            FinishedAt = Time(FinishedAt),
            Progress = new JobProgress(Math.Min(Completed, ProgressTotal), ProgressTotal, SecondsLeft(now)),
            Error = ErrorCode is null ? null : new JobError(ErrorCode, ErrorMessage ?? ""),
            Result = Result,
        };

    private static DateTimeOffset? Time(long? time) =>
        time is null ? null : DateTimeOffset.FromUnixTimeMilliseconds(time.Value);

    /// <summary>Goes by the pace of recent chunks, which follows workers and rival jobs as they come and go.</summary>
    private double? SecondsLeft(long now)
    {
        if (FinishedAt is not null || StartedAt is not { } start || !IsPaceKnown(now - start))
        {
            return null;
        }

        var elapsed = Math.Max(1.0, now - start);
        var pace = ChunkCount > 0 && Recent > 0 ? Recent / Math.Min(elapsed, PaceWindow) : Completed / elapsed;
        return Math.Round(Math.Max(0, ProgressTotal - Completed) / pace / 1000, 1);
    }

    /// <summary>
    /// The first units are no fair sample of the rest, least of all in a job of one step. Such a job that has outrun
    /// its count waits at the last unit.
    /// </summary>
    private bool IsPaceKnown(long elapsed) =>
        Completed > 0
        && (ChunkCount > 0 || Completed < ProgressTotal - 1)
        && (elapsed >= KnownAfter || (ChunkCount > 0 && Completed >= KnownShare * ProgressTotal));
}
