using Lifebound.Api.Jobs.Running;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>A job that is about to be stored.</summary>
internal sealed record NewJob(string Owner, string Kind, ReadOnlyMemory<byte> Request, long Seed)
{
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    public IdempotencyKey? IdempotencyKey { get; init; }

    public string? TraceParent { get; init; }

    public Lane Lane { get; init; }

    /// <summary>Set for a job that was computed at once, and so is stored finished.</summary>
    public Computed? Computed { get; init; }
}

/// <summary>The outcome of a job that never entered the queue. Times are those of <see cref="Database.Now"/>.</summary>
internal sealed record Computed(byte[] Result, long ProgressTotal, long CreatedAt, long StartedAt);

internal enum Admission
{
    Accepted,
    Repeated,
    KeyReused,
    QueueFull,
}

/// <param name="Job">The new job, or the earlier one under the same idempotency key. Null if the queue is full.</param>
internal sealed record Receipt(Admission Admission, JobRecord? Job);
