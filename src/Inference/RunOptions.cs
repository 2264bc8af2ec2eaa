namespace Lifebound.Inference;

/// <summary>How a computation runs. None of this changes its result.</summary>
public sealed record RunOptions
{
    /// <summary>Stops the computation, which then throws an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Told of each batch of resamples or replications as it ends, with its size. Called from any thread.
    /// </summary>
    public Action<long>? Progress { get; init; }

    /// <summary>The most threads that it may use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// For work nested in a loop that is itself spread over the threads and reports its own progress.
    /// </summary>
    internal RunOptions Nested => this with { Threads = 1, Progress = Progress is { } report ? _ => report(0) : null };
}
