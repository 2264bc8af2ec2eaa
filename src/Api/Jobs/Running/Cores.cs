using System.Diagnostics;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Running;

/// <summary>
/// Shares this process's cores equally between keys, and each key's share between its computations by turns.
/// A core is handed on without waiting for its holder to pause, so work that never pauses cannot hold anyone up.
/// </summary>
internal sealed class Cores : IDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan UrgentHeadStart = TimeSpan.FromMilliseconds(250);

    private readonly int count;
    private readonly ComputeThreads threads;
    private readonly Timer rotation;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Place> places = [];
    private readonly Dictionary<string, Share> shares = [];
    private TimeSpan dealtAt;
    private bool isRotating;

    public Cores(Settings settings, ComputeThreads threads)
    {
        count = settings.Threads;
        this.threads = threads;
        rotation = new Timer(_ => Rotate());
    }

    public bool AreIdle
    {
        get
        {
            lock (places)
            {
                return places.Count == 0;
            }
        }
    }

    /// <summary>Computes off the thread pool, from when the run's turn comes.</summary>
    public async Task<T> RunAsync<T>(JobRun run, Func<T> compute)
    {
        var place = Enter(run.Turn);
        try
        {
            await run.Turn.FirstGranted.WaitAsync(run.Cancellation);
            return await threads.RunAsync(compute);
        }
        finally
        {
            Leave(place);
        }
    }

    public void Dispose() => rotation.Dispose();

    private Place Enter(CoreTurn turn)
    {
        lock (places)
        {
            Charge();
            if (!shares.TryGetValue(turn.Owner, out var share))
            {
                share = shares[turn.Owner] = new Share();
            }

            // A key that was idle goes first, but has saved up no more than two slices.
            if (places.Count > 0)
            {
                var floor = places.Min(other => other.Share.Used) - (2 * Slice);
                share.Used = share.Used > floor ? share.Used : floor;
            }
            else
            {
                share.Used = shares.Values.Max(other => other.Used);
            }

            var place = new Place(turn, share) { InLineSince = turn.IsUrgent ? dealtAt - UrgentHeadStart : dealtAt };
            places.Add(place);
            Deal();
            return place;
        }
    }

    private void Leave(Place place)
    {
        lock (places)
        {
            Charge();
            places.Remove(place);
            Deal();
        }
    }

    private void Rotate()
    {
        lock (places)
        {
            Charge();
            Deal();
        }
    }

    /// <summary>Books the time since the last deal. A computation that has had its slice goes to the back.</summary>
    private void Charge()
    {
        var now = clock.Elapsed;
        foreach (var place in places.Where(place => place.Turn.HasCore))
        {
            place.Share.Used += now - dealtAt;
            place.SliceUsed += now - dealtAt;
            if (place.SliceUsed >= Slice)
            {
                place.SliceUsed = TimeSpan.Zero;
                place.InLineSince = now;
            }
        }

        dealtAt = now;
    }

    /// <summary>Each key's first in line comes before any key's second, and the key that has had least first.</summary>
    private void Deal()
    {
        var ranked = places
            .GroupBy(place => place.Share)
            .SelectMany(line => line.OrderBy(place => place.InLineSince).Index())
            .OrderBy(entry => entry.Index)
            .ThenBy(entry => entry.Item.Share.Used);
        foreach (var (rank, (_, place)) in ranked.Index())
        {
            if (rank >= count)
            {
                place.Turn.Pause();
            }
            else if (!place.Turn.HasCore)
            {
                place.Turn.Grant();
            }
        }

        var isCrowded = places.Count > count;
        if (isCrowded != isRotating)
        {
            isRotating = isCrowded;
            var period = isCrowded ? Slice : Timeout.InfiniteTimeSpan;
            rotation.Change(period, period);
        }
    }

    private sealed class Share
    {
        public TimeSpan Used { get; set; }
    }

    private sealed class Place(CoreTurn turn, Share share)
    {
        public CoreTurn Turn => turn;

        public Share Share => share;

        public TimeSpan InLineSince { get; set; }

        public TimeSpan SliceUsed { get; set; }
    }
}
