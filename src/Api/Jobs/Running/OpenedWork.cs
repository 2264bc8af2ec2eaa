using Microsoft.Extensions.Caching.Memory;

namespace Lifebound.Api.Jobs.Running;

/// <summary>
/// Keeps the work of jobs that have chunks, so that a process reads and prepares each request once and not for every chunk.
/// </summary>
internal sealed class OpenedWork(IEnumerable<IJobKind> kinds) : IDisposable
{
    private static readonly MemoryCacheEntryOptions WhileInUse = new() { SlidingExpiration = TimeSpan.FromSeconds(20) };

    private readonly Dictionary<string, IJobKind> kinds = kinds.ToDictionary(kind => kind.Name);
    private readonly MemoryCache cache = new(new MemoryCacheOptions { ExpirationScanFrequency = TimeSpan.FromSeconds(5) });

    public IJobWork? Find(string jobId) => cache.Get<IJobWork>(jobId);

    public IJobWork Open(string jobId, string kind, byte[] request)
    {
        var work = kinds.TryGetValue(kind, out var known)
            ? known.Open(request)
            : throw new JobFailedException("unknown-kind", $"This version of Lifebound cannot run a job of the kind {kind}.");
        return work.ChunkCount > 0 ? cache.Set(jobId, work, WhileInUse) : work;
    }

    public void Forget(string jobId) => cache.Remove(jobId);

    public void Dispose() => cache.Dispose();
}
