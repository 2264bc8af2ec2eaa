using Lifebound.Api.Jobs;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Checks;

namespace Lifebound.Api.Wire;

/// <summary>A job that finds intervals from observed data.</summary>
internal sealed class IntervalsJob<TBody, TRequest, TResult>(string name, Func<TRequest, ChunkedRun<TResult>> split)
    : JobKind<TBody, TRequest, TResult>(name)
    where TBody : IRequestBody<TRequest>
    where TRequest : IntervalRequest
    where TResult : class
{
    protected override IEnumerable<Fault> CheckForm(TRequest request) => RequestChecks.Check(request);

    protected override void CheckLimits(TRequest request, LimitChecks limits) => limits.Check(request);

    protected override IReadOnlyList<Fault> Check(TRequest request) => Analysis.Check(request);

    protected override long SeedOf(TRequest request) => request.Options.Seed;

    protected override IJobWork Open(TRequest request) => new ChunkedWork<TResult>(split(request));
}

/// <summary>A job that measures intervals on simulated samples.</summary>
internal sealed class StudyJob<TBody>(string name) : JobKind<TBody, StudyRequest, StudyResult>(name)
    where TBody : IRequestBody<StudyRequest>
{
    protected override IEnumerable<Fault> CheckForm(StudyRequest request) => RequestChecks.Check(request);

    protected override void CheckLimits(StudyRequest request, LimitChecks limits) => limits.Check(request);

    protected override IReadOnlyList<Fault> Check(StudyRequest request) => Analysis.Check(request);

    protected override long SeedOf(StudyRequest request) => request.Options.Seed;

    protected override IJobWork Open(StudyRequest request) => new ChunkedWork<StudyResult>(Analysis.Split(request));
}

/// <summary>Runs a computation of the library as a job.</summary>
internal sealed class ChunkedWork<TResult>(ChunkedRun<TResult> computation) : IJobWork
{
    public int ChunkCount => computation.ChunkCount;

    public long ProgressTotal => computation.ProgressTotal;

    public byte[] RunChunk(int index, JobRun run) => computation.RunChunk(index, run.ToOptions());

    public byte[] Finish(IEnumerable<byte[]> chunksInOrder, JobRun run) =>
        WireJson.Write(computation.Finish(chunksInOrder, run.ToOptions()));
}

/// <summary>Runs a computation of the library as a job of one piece.</summary>
internal sealed class WholeWork<TResult>(long progressTotal, Func<RunOptions, TResult> compute) : IJobWork
{
    public long ProgressTotal => progressTotal;

    public byte[] Finish(IEnumerable<byte[]> chunksInOrder, JobRun run) => WireJson.Write(compute(run.ToOptions()));
}

internal static class JobRuns
{
    public static RunOptions ToOptions(this JobRun run) =>
        new() { Cancellation = run.Cancellation, Progress = run.Advance, Threads = run.Threads };
}
