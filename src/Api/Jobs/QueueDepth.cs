using System.Diagnostics.Metrics;
using Lifebound.Api.Jobs.Storage;

namespace Lifebound.Api.Jobs;

/// <summary>The gauge of unfinished jobs. A sick store costs a scrape this one figure, and at most a second.</summary>
internal sealed class QueueDepth(JobStore store)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private Task<Measurement<long>[]> counting = Task.FromResult<Measurement<long>[]>([]);

    /// <summary>The metrics library calls this from one thread at a time, and cannot await.</summary>
    public Measurement<long>[] Observe()
    {
        if (!counting.IsCompleted)
        {
            return [];
        }

        counting = CountAsync();
        return counting.Wait(Patience) ? counting.Result : [];
    }

    private static KeyValuePair<string, object?> Status(JobStatus status) => new("status", JobRow.Name(status));

    private async Task<Measurement<long>[]> CountAsync()
    {
        try
        {
            var (queued, running) = await store.CountUnfinishedAsync();
            return [new(queued, Status(JobStatus.Queued)), new(running, Status(JobStatus.Running))];
        }
        catch (StoreUnavailableException)
        {
            return [];
        }
    }
}
