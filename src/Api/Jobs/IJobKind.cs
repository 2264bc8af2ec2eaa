namespace Lifebound.Api.Jobs;

/// <summary>One sort of computation, as a worker knows it. docs/jobs.md shows how to add one.</summary>
internal interface IJobKind
{
    /// <summary>The job's <c>kind</c>, such as <c>lifetime-intervals</c>. It is stored, so it never changes.</summary>
    string Name { get; }

    /// <summary>Turns a stored request body back into work.</summary>
    IJobWork Open(ReadOnlyMemory<byte> request, JobRun run);
}

/// <summary>
/// The computation of one job. Any process may open it and run any part of it, more than once, so each part is a pure
/// function of the request. One instance runs several chunks at the same time.
/// </summary>
internal interface IJobWork
{
    /// <summary>The number of chunks (0.05 to 1 s each), or 0 if <see cref="Finish"/> does it all.</summary>
    int ChunkCount => 0;

    /// <summary>The units of progress that all the chunks and <see cref="Finish"/> report between them.</summary>
    long ProgressTotal => 1;

    /// <summary>Computes one chunk. Its output is stored until the job ends.</summary>
    byte[] RunChunk(int index, JobRun run) => throw new NotSupportedException("This job has no chunks.");

    /// <summary>Gives the job's <c>result</c> as UTF-8 JSON. Chunks are read as they are enumerated.</summary>
    byte[] Finish(IEnumerable<byte[]> chunksInOrder, JobRun run);
}

/// <summary>Ends a job as <c>failed</c>, with this kebab-case code and message as its <c>error</c>.</summary>
internal sealed class JobFailedException(string code, string message) : Exception(message)
{
    public string Code => code;
}

/// <summary>Adds entries to the <c>links</c> of job documents. Register it as a singleton.</summary>
internal interface IJobLinkSource
{
    /// <summary>Names, and paths relative to the job, such as ("probabilityPlot", "plots/probability.svg").</summary>
    IEnumerable<(string Name, string Path)> LinksOf(JobRecord job);
}
