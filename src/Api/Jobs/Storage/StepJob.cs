using Lifebound.Api.Jobs.Running;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>What a worker knows of the job whose step it runs.</summary>
internal sealed class StepJob
{
    public string Owner { get; init; } = "";
    public string Kind { get; init; } = "";
    public string EngineVersion { get; init; } = "";
    public string? TraceParent { get; init; }
    public Lane Lane { get; init; }
    public long CreatedAt { get; init; }
    public long? StartedAt { get; set; }
    public long RunMilliseconds { get; init; }
    public int ChunkCount { get; init; }
    public int ChunksQueued { get; init; }
    public int ChunksDone { get; init; }

    public QueuedStep Queued(Step step) => QueuedStep.Of(step, Owner, Lane);
}

/// <summary>
/// One try at a step. The token is the worker's proof, at each write, that the step is still its own.
/// </summary>
internal sealed record Attempt(Step Step, string Token)
{
    public string JobId => Step.JobId;

    public int Index => Step.Index;
}

/// <summary>A step that is free for a worker to take.</summary>
/// <param name="Job">The job as it was before.</param>
/// <param name="Lost">Earlier attempts at the step that lost their worker.</param>
internal sealed record Claim(StepJob Job, int Lost, bool IsTaken = false);
