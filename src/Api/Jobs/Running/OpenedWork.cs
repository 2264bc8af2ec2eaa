using Microsoft.Extensions.Caching.Memory;

namespace Lifebound.Api.Jobs.Running;

/// <summary>
/// Keeps prepared work, so that a process reads and fits each request once: from its submission to its first step, and
/// from one chunk to the next. Work that is not found here is opened again.
/// </summary>
internal sealed class OpenedWork(IEnumerable<IJobKind> kinds) : IDisposable
{
    // A number takes as little as two bytes of JSON, and is held in several arrays of doubles.
    private const long MemoryPerRequestByte = 16;
    private const long LeastMemory = 64 << 10;

    private static readonly TimeSpan AwaitingStart = TimeSpan.FromMinutes(5);

    private static readonly MemoryCacheEntryOptions BetweenChunks = new()
    {
        SlidingExpiration = TimeSpan.FromSeconds(20),
        Size = 0,
    };

    private readonly Dictionary<string, IJobKind> kinds = kinds.ToDictionary(kind => kind.Name);

    private readonly MemoryCache cache = new(new MemoryCacheOptions
    {
        ExpirationScanFrequency = TimeSpan.FromSeconds(5),
        SizeLimit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8,
    });

    /// <summary>Keeps a submission's work for its job's first step, if there is room.</summary>
    public void HandOver(string jobId, IJobWork work, int requestBytes) =>
        cache.Set(jobId, work, new MemoryCacheEntryOptions
        {
            AbsoluteExpirationRelativeToNow = AwaitingStart,
            Size = LeastMemory + (MemoryPerRequestByte * requestBytes),
        });

    public IJobWork? Find(string jobId) => cache.Get<IJobWork>(jobId) is { } work ? KeepIfChunked(jobId, work) : null;

    public IJobWork Open(string jobId, string kind, byte[] request, JobRun run)
    {
        if (!kinds.TryGetValue(kind, out var known))
        {
            throw new JobFailedException(
                "unknown-kind", $"This version of Lifebound cannot run a job of the kind {kind}.");
        }

        return KeepIfChunked(jobId, known.Open(request, run));
    }

    public void Forget(string jobId) => cache.Remove(jobId);

    public void Dispose() => cache.Dispose();

    private IJobWork KeepIfChunked(string jobId, IJobWork work)
    {
        if (work.ChunkCount > 0)
        {
            cache.Set(jobId, work, BetweenChunks);
        }
        else
        {
            Forget(jobId);
        }

        return work;
    }
}
