using System.Text.Json.Serialization;

namespace Lifebound.Api.Jobs;

/// <summary>Where a job stands. The last three are final.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<JobStatus>))]
internal enum JobStatus
{
    [JsonStringEnumMemberName("queued")] Queued,
    [JsonStringEnumMemberName("running")] Running,
    [JsonStringEnumMemberName("succeeded")] Succeeded,
    [JsonStringEnumMemberName("failed")] Failed,
    [JsonStringEnumMemberName("canceled")] Canceled,
}

/// <summary>How far a job has come.</summary>
/// <param name="Completed">Units of work done; in a study, replications.</param>
/// <param name="Total">Units of work in all. It is 1 until the job starts.</param>
/// <param name="SecondsLeft">An estimate of the time left, once a running job has shown its pace.</param>
internal sealed record JobProgress(
    long Completed,
    long Total,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? SecondsLeft = null);

/// <summary>Why a job failed.</summary>
/// <param name="Code">A stable name for the cause, such as <c>time-limit</c>.</param>
/// <param name="Message">The cause and the way out, in words.</param>
internal sealed record JobError(string Code, string Message);

/// <summary>A stored job, without its request.</summary>
internal sealed record JobRecord(
    string Id, string Kind, JobStatus Status, long Seed, string EngineVersion, DateTimeOffset CreatedAt)
{
    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    public JobProgress Progress { get; init; } = new(0, 1);

    public JobError? Error { get; init; }

    /// <summary>UTF-8 JSON. Null unless the job succeeded, and in lists.</summary>
    public byte[]? Result { get; init; }

    public bool IsFinished => Status is not (JobStatus.Queued or JobStatus.Running);
}
