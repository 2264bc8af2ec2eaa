using System.Collections.Concurrent;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Submitting;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire;
using Microsoft.Extensions.Caching.Memory;

namespace Lifebound.Api.Reports;

/// <summary>
/// Composes a job's report when it is first asked for, in its key's share of the cores, and keeps it.
/// </summary>
internal sealed class ReportSource(JobReader reader, RequestWork work, ILogger<ReportSource> log) : IDisposable
{
    private const long MostKeptCharacters = 32 << 20;
    private const uint LanesPerKey = 4;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MostKeptCharacters });
    private readonly ConcurrentDictionary<(string Owner, uint Lane), SemaphoreSlim> lanes = new();

    /// <summary>Null if the job has just been deleted. It must be the caller's, and have succeeded.</summary>
    public async Task<ComposedReport?> ComposeAsync(HttpContext context, JobRecord job) =>
        kept.Get<ComposedReport>(job.Id) ?? await InLaneAsync(context, job, async () =>
            kept.Get<ComposedReport>(job.Id) ?? await ComputeAsync(context, job, Effort.Heavy, Compose));

    /// <summary>Reads something from a job and its request, with no inference. Null if it has been deleted.</summary>
    public Task<T?> ReadAsync<T>(HttpContext context, JobRecord job, Func<StoredJob, T> read)
        where T : class =>
        InLaneAsync(context, job, () => ComputeAsync(context, job, Effort.Reading, (stored, _) => read(stored)));

    public void Dispose() => kept.Dispose();

    private ComposedReport Compose(StoredJob stored, JobRun run)
    {
        var report = new ReportComposer(stored, run.ToOptions(), log).Compose();
        return kept.Set(stored.Job.Id, report, new MemoryCacheEntryOptions { Size = report.Characters });
    }

    private async Task<T?> ComputeAsync<T>(
        HttpContext context, JobRecord job, Effort effort, Func<StoredJob, JobRun, T> compute)
        where T : class =>
        await reader.ReadRequestAsync(context, job.Id) is { } request
            ? await work.RunAsync(
                context.Caller(), effort, run => compute(new(job, request), run), context.RequestAborted)
            : null;

    /// <summary>
    /// A job always takes the same lane, so callers who ask at once share one computation. The lanes also bound how
    /// many stored requests a key can have in memory.
    /// </summary>
    private async Task<T> InLaneAsync<T>(HttpContext context, JobRecord job, Func<Task<T>> compute)
    {
        var lane = lanes.GetOrAdd((context.Caller(), (uint)job.Id.GetHashCode() % LanesPerKey), _ => new(1));
        await lane.WaitAsync(context.RequestAborted);
        try
        {
            return await compute();
        }
        finally
        {
            lane.Release();
        }
    }
}
