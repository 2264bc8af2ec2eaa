using Lifebound.Api.Jobs.Running;

namespace Lifebound.Api.Jobs;

/// <summary>What a running computation is given.</summary>
internal sealed class JobRun(CoreTurn turn, int threads, CancellationToken cancellation)
{
    private long completed;

    public CoreTurn Turn => turn;

    /// <summary>How many threads the computation may use.</summary>
    public int Threads => threads;

    /// <summary>Check it at least every 0.1 s, and let the <see cref="OperationCanceledException"/> escape.</summary>
    public CancellationToken Cancellation => cancellation;

    public long Completed => Interlocked.Read(ref completed);

    /// <summary>
    /// Adds newly finished units, which may be none, to the job's progress. It then blocks while the core is another
    /// computation's, so call it often. Safe from any thread, and cheap.
    /// </summary>
    public void Advance(long units)
    {
        Interlocked.Add(ref completed, units);
        turn.WaitWhilePaused(cancellation);
    }
}
