using Lifebound.Api.Jobs;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Wire;

/// <summary>A job that finds intervals from observed data.</summary>
internal sealed class IntervalsJob<TBody, TRequest, TResult>(
    JobRoute route, Func<TRequest, RunOptions, ChunkedRun<TResult>> split) : JobKind<TBody, TRequest, TResult>(route)
    where TBody : IRequestBody<TRequest>
    where TRequest : IntervalRequest
    where TResult : class
{
    protected override IEnumerable<Fault> CheckForm(TRequest request) => Analysis.CheckForm(request);

    protected override void CheckLimits(TRequest request, LimitChecks limits) => limits.Check(request);

    protected override double Work(TRequest request) => Analysis.Work(request);

    protected override long SeedOf(TRequest request) => request.Options.Seed;

    protected override IJobWork Prepare(TRequest request, RunOptions run) =>
        new ChunkedWork<TResult>(split(request, run));
}

/// <summary>A job that measures intervals on simulated samples.</summary>
internal sealed class StudyJob<TBody>(JobRoute route) : JobKind<TBody, StudyRequest, StudyResult>(route)
    where TBody : IRequestBody<StudyRequest>
{
    protected override IEnumerable<Fault> CheckForm(StudyRequest request) => Analysis.CheckForm(request);

    protected override void CheckLimits(StudyRequest request, LimitChecks limits) => limits.Check(request);

    protected override double Work(StudyRequest request) => Analysis.Work(request);

    protected override long SeedOf(StudyRequest request) => request.Options.Seed;

    protected override IJobWork Prepare(StudyRequest request, RunOptions run) =>
        new ChunkedWork<StudyResult>(Analysis.Split(request));
}

/// <summary>Runs a computation of the library as a job.</summary>
internal sealed class ChunkedWork<TResult>(ChunkedRun<TResult> computation) : IJobWork
{
    public int ChunkCount => computation.ChunkCount;

    public long ProgressTotal => computation.ProgressTotal;

    public byte[] RunChunk(int index, JobRun run) => computation.RunChunk(index, run.ToOptions());

    public byte[] Finish(IEnumerable<byte[]> chunksInOrder, JobRun run) =>
        WireJson.Write(JobKinds.FailIfRefused(() => computation.Finish(chunksInOrder, run.ToOptions())));
}
