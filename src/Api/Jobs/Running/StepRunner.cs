using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Running;

/// <summary>Claims each step that the queue delivers, once this process may take it up.</summary>
internal sealed class StepRunner(StepStore store, StepWorker worker, ILogger<StepRunner> log) : IDisposable
{
    private const int SuspectAfter = 2;

    /// <summary>How long a step waits here before it returns to the queue, where any worker may take it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // A step that keeps killing its worker takes its neighbours with it. Suspects run one at a time, so that only the
    // guilty one fails.
    private readonly SemaphoreSlim suspects = new(1);
    private readonly SemaphoreSlim largeRequests = new(LargeBodies.AtOnce);

    /// <summary>Throws only when <paramref name="shutdown"/> is signalled, which hands the step back.</summary>
    public async Task RunAsync(Step step, CancellationToken shutdown)
    {
        using var scope = log.BeginScope(new Dictionary<string, object> { ["JobId"] = step.JobId });
        var attempt = new Attempt(step, Guid.NewGuid().ToString("N"));
        var held = new List<SemaphoreSlim>();
        try
        {
            while (await ClaimAsync(attempt, held, shutdown) is { } claim)
            {
                if (claim.IsTaken)
                {
                    await worker.RunAsync(attempt, claim, shutdown);
                    return;
                }

                var permit = PermitsFor(step, claim).Except(held).First();
                if (!await permit.WaitAsync(Patience, shutdown))
                {
                    await log.PersistAsync(() => store.PutBackAsync(step), shutdown);
                    return;
                }

                held.Add(permit);
            }
        }
        finally
        {
            held.ForEach(permit => permit.Release());
        }
    }

    public void Dispose()
    {
        suspects.Dispose();
        largeRequests.Dispose();
    }

    private Task<Claim?> ClaimAsync(Attempt attempt, List<SemaphoreSlim> held, CancellationToken shutdown)
    {
        shutdown.ThrowIfCancellationRequested();
        return log.PersistAsync(
            () => store.ClaimAsync(attempt, offer => PermitsFor(attempt.Step, offer).All(held.Contains)), shutdown);
    }

    private IEnumerable<SemaphoreSlim> PermitsFor(Step step, Claim claim)
    {
        if (claim.Lost >= SuspectAfter)
        {
            yield return suspects;
        }

        if (claim.Job.Queued(step).Lane == Lane.Large)
        {
            yield return largeRequests;
        }
    }
}
