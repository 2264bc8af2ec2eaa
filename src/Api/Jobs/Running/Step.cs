namespace Lifebound.Api.Jobs.Running;

/// <summary>The part of a job that a worker takes up at one time: its start, a chunk, or the joining of them.</summary>
internal readonly record struct Step(string JobId, int Index)
{
    /// <summary>Opens the job, and either computes all of it or splits it into chunks.</summary>
    public const int Start = -1;

    public const int Join = -2;

    public bool IsChunk => Index >= 0;
}

/// <summary>
/// Each key has slots of its own in each lane, so a step waits only for its own key's like steps. The numbers are
/// stored.
/// </summary>
internal enum Lane
{
    Short = 0,
    Long = 1,
    Chunk = 2,

    /// <summary>Steps whose requests take much memory.</summary>
    Large = 3,
}

internal readonly record struct QueuedStep(Step Step, string Owner, Lane Lane)
{
    public static QueuedStep Of(Step step, string owner, Lane ofJob) =>
        new(step, owner, step.IsChunk ? Lane.Chunk : ofJob);
}
