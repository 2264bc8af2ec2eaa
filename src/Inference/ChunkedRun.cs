namespace Lifebound.Inference;

/// <summary>A computation in pieces that may run in any order, in any process, and more than once.</summary>
/// <param name="ChunkCount">Zero where <paramref name="Finish"/> does all of the work.</param>
/// <param name="ProgressTotal">The units that the chunks and the finish report between them.</param>
/// <param name="RunChunk">Computes the chunk with this index, as bytes that may be stored.</param>
/// <param name="Finish">Takes every chunk's bytes, in order.</param>
public sealed record ChunkedRun<TResult>(
    int ChunkCount,
    long ProgressTotal,
    Func<int, RunOptions, byte[]> RunChunk,
    Func<IEnumerable<byte[]>, RunOptions, TResult> Finish)
{
    /// <summary>Runs everything in this process.</summary>
    public TResult Run(RunOptions? options)
    {
        var run = options ?? new();
        var chunks = new byte[ChunkCount][];
        Workers.Run(ChunkCount, run, () => index => chunks[index] = RunChunk(index, run));
        return Finish(chunks, run);
    }

    internal static ChunkedRun<TResult> Whole(long progressTotal, Func<RunOptions, TResult> compute) =>
        new(0, progressTotal, (_, _) => [], (_, run) => compute(run));
}
