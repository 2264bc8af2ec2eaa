namespace Lifebound.Api.Jobs.Running;

/// <summary>The part of a job that a worker takes up at one time: its start, one of its chunks, or the joining of them.</summary>
internal readonly record struct Step(string JobId, int Index)
{
    /// <summary>Opens the job, and either computes all of it or splits it into chunks.</summary>
    public const int Start = -1;

    public const int Join = -2;

    public bool IsChunk => Index >= 0;
}

internal readonly record struct QueuedStep(Step Step, int RequestBytes);
