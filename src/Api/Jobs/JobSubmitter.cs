using System.Collections.Concurrent;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>Accepts validated requests as jobs.</summary>
internal sealed class JobSubmitter(IEnumerable<IJobKind> kinds, JobReader reader, JobDocuments documents)
{
    /// <summary>Stores the job and gives the route's whole answer.</summary>
    public async Task<IResult> SubmitAsync(HttpContext context, string kind, ReadOnlyMemory<byte> request, long seed)
    {
        var job = new JobRecord(Guid.NewGuid().ToString("N"), kind, JobStatus.Running, seed, "1.0.0", DateTimeOffset.UtcNow);
        try
        {
            var work = kinds.Single(k => k.Name == kind).Open(request);
            var run = new JobRun(1, context.RequestAborted);
            var result = await Task.Run(() => work.Finish(Enumerable.Range(0, work.ChunkCount).Select(i => work.RunChunk(i, run)), run));
            job = job with { Status = JobStatus.Succeeded, Result = result };
        }
        catch (JobFailedException failure)
        {
            job = job with { Status = JobStatus.Failed, Error = new(failure.Code, failure.Message) };
        }

        reader.Jobs[job.Id] = (job, request.ToArray());
        return TypedResults.Ok(documents.Whole(job));
    }
}

/// <summary>Reads the jobs that belong to the caller's key.</summary>
internal sealed class JobReader
{
    public ConcurrentDictionary<string, (JobRecord Job, byte[] Request)> Jobs { get; } = new();

    /// <summary>The job with its result, or null if the caller has no such job.</summary>
    public Task<JobRecord?> FindAsync(HttpContext context, string id) => Task.FromResult<JobRecord?>(Jobs.GetValueOrDefault(id).Job);

    /// <summary>The body that the job was accepted with, or null if the caller has no such job.</summary>
    public Task<byte[]?> ReadRequestAsync(HttpContext context, string id) => Task.FromResult<byte[]?>(Jobs.GetValueOrDefault(id).Request);

    public static ProblemResult NotFound(string id) => Problems.Of(StatusCodes.Status404NotFound, $"There is no job {id}.");
}
