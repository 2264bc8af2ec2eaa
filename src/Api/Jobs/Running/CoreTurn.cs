using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Lifebound.Api.Jobs.Running;

/// <summary>One computation's place at the <see cref="Cores"/>, which grant it a core and take it away.</summary>
/// <param name="owner">The key whose share it uses.</param>
/// <param name="isUrgent">Whether it begins ahead of the same key's computations that are under way.</param>
[SuppressMessage("Design", "CA1001", Justification = "The event holds no handle unless its WaitHandle is read.")]
internal sealed class CoreTurn(string owner, bool isUrgent)
{
    private readonly TaskCompletionSource firstGranted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ManualResetEventSlim granted = new(initialState: false, spinCount: 0);
    private readonly Stopwatch computing = new();

    public string Owner => owner;

    public bool IsUrgent => isUrgent;

    public bool HasCore => granted.IsSet;

    public Task FirstGranted => firstGranted.Task;

    /// <summary>The time since its first grant, less the time for which it stood still.</summary>
    public TimeSpan ComputingTime
    {
        get
        {
            lock (computing)
            {
                return computing.Elapsed;
            }
        }
    }

    public void Grant()
    {
        lock (computing)
        {
            computing.Start();
            granted.Set();
        }

        firstGranted.TrySetResult();
    }

    /// <summary>The computation runs on until it next calls <see cref="WaitWhilePaused"/>.</summary>
    public void Pause() => granted.Reset();

    public void WaitWhilePaused(CancellationToken cancellation)
    {
        if (granted.IsSet)
        {
            return;
        }

        lock (computing)
        {
            if (!granted.IsSet)
            {
                computing.Stop();
            }
        }

        granted.Wait(cancellation);
    }
}
