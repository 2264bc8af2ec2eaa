using System.Collections.Concurrent;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Submitting;

/// <summary>What a request computes. Each key has a line for each, so light work never waits for heavy.</summary>
internal enum Effort
{
    /// <summary>Work in proportion to the body's length.</summary>
    Reading,

    /// <summary>Importing or simulating a sample, which a short body can make long.</summary>
    Samples,
    Small,
    Heavy,
}

/// <summary>Computes for a request in progress: off the thread pool, a few at a time, and in its key's share.</summary>
internal sealed class RequestWork(Cores cores, Settings settings)
{
    private readonly ConcurrentDictionary<(string Owner, Effort Effort), SemaphoreSlim> lines = new();

    /// <summary>
    /// Gives up as soon as <paramref name="cancellation"/> is signalled. The computation keeps its place in the line
    /// until it has stopped too, so abandoned requests cannot pile up.
    /// </summary>
    public Task<T> RunAsync<T>(string owner, Effort effort, Func<JobRun, T> compute, CancellationToken cancellation) =>
        RunInLineAsync(owner, effort, compute, cancellation).WaitAsync(cancellation);

    private async Task<T> RunInLineAsync<T>(
        string owner, Effort effort, Func<JobRun, T> compute, CancellationToken cancellation)
    {
        var places = effort == Effort.Heavy ? settings.Threads : settings.Threads + 1;
        var line = lines.GetOrAdd((owner, effort), _ => new SemaphoreSlim(places));
        await line.WaitAsync(cancellation);
        try
        {
            var threads = cores.AreIdle ? settings.Threads : 1;
            var run = new JobRun(new CoreTurn(owner, isUrgent: true), threads, cancellation);
            return await cores.RunAsync(run, () => compute(run));
        }
        finally
        {
            line.Release();
        }
    }
}
