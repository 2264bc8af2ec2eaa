using System.Collections.Concurrent;

namespace Lifebound.Api.Jobs.Running;

/// <summary>
/// Threads for computing, so that the thread pool stays free for HTTP. They are kept, and with them their pooled
/// buffers.
/// </summary>
internal sealed class ComputeThreads : IDisposable
{
    private const int StackBytes = 8 << 20;

    private readonly ConcurrentStack<BlockingCollection<Action>> idle = new();
    private volatile bool disposed;

    /// <summary>Runs the computation on the thread that was last used, or on a new one if all are busy.</summary>
    public Task<T> RunAsync<T>(Func<T> compute)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var inbox = idle.TryPop(out var waiting) ? waiting : Start();
        inbox.Add(() =>
        {
            try
            {
                outcome.SetResult(compute());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        });
        return outcome.Task;
    }

    public void Dispose()
    {
        disposed = true;
        while (idle.TryPop(out var inbox))
        {
            inbox.CompleteAdding();
        }
    }

    private BlockingCollection<Action> Start()
    {
        var inbox = new BlockingCollection<Action>();
        var thread = new Thread(() => Serve(inbox), StackBytes) { IsBackground = true, Name = "compute" };
        thread.UnsafeStart();
        return inbox;
    }

    private void Serve(BlockingCollection<Action> inbox)
    {
        while (ServeOne(inbox) && !disposed)
        {
            idle.Push(inbox);
        }
    }

    // A method of its own, so that an idle thread holds no reference to its last job's data.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static bool ServeOne(BlockingCollection<Action> inbox)
    {
        var taken = inbox.TryTake(out var computation, Timeout.Infinite);
        computation?.Invoke();
        return taken;
    }
}
