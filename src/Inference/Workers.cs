using System.Runtime.ExceptionServices;

namespace Lifebound.Inference;

/// <summary>
/// A parallel loop on threads of its own. Parallel.For would take the pool's threads, which serve HTTP.
/// </summary>
internal static class Workers
{
    /// <summary>Runs every index once. Each thread makes its own body, and with it any scratch space.</summary>
    public static void Run(int count, RunOptions run, Func<Action<int>> makeBody)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                var body = makeBody();
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    body(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var others = Enumerable
            .Range(0, Math.Max(Math.Min(run.Threads, count) - 1, 0))
            .Select(_ => new Thread(Work) { IsBackground = true })
            .ToList();
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
