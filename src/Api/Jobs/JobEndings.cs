namespace Lifebound.Api.Jobs;

/// <summary>Wakes the requests in this process that wait for a job to end.</summary>
internal sealed class JobEndings
{
    private readonly Dictionary<string, List<TaskCompletionSource>> waiting = [];

    /// <summary>Watch first and read the job afterwards, so that no ending falls in between.</summary>
    public Watch Begin(string id)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
        {
            (waiting.TryGetValue(id, out var others) ? others : waiting[id] = []).Add(ended);
        }

        return new Watch(this, id, ended);
    }

    public void Announce(string id)
    {
        lock (waiting)
        {
            waiting.Remove(id, out var watchers);
            watchers?.ForEach(ended => ended.SetResult());
        }
    }

    private void End(string id, TaskCompletionSource ended)
    {
        lock (waiting)
        {
            if (waiting.TryGetValue(id, out var watchers) && watchers.Remove(ended) && watchers.Count == 0)
            {
                waiting.Remove(id);
            }
        }
    }

    internal sealed class Watch(JobEndings endings, string id, TaskCompletionSource ended) : IDisposable
    {
        /// <summary>
        /// Returns when the job ends, the time is up or the token is signalled, whichever comes first.
        /// </summary>
        public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation) =>
            await ended.Task.WaitAsync(longest, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        public void Dispose() => endings.End(id, ended);
    }
}
