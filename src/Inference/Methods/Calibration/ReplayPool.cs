using System.Collections.Concurrent;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>The parameters that replays come from, and the quantity that their fits hold.</summary>
/// <param name="Cost">The work of one value of the residual.</param>
internal sealed record Hypothesis(Draw Truth, DrawFunction Residual, double Cost, double Tolerance);

/// <summary>
/// Replays a test from held fits. Every pass uses the same random numbers, and each batch of eight has its own, so
/// threads do not change the result.
/// </summary>
internal sealed class ReplayPool(LaneLikelihood likelihood, RandomStream random, RunOptions run)
{
    /// <summary>Where most replays have no estimate, up to this many times as many are tried.</summary>
    private const int MostRounds = 4;

    /// <summary>
    /// Where a smaller share of the replays has an estimate, the rest count as normal scores. Those few could reject no
    /// value, however far out, and so rare an answer cannot miss more often than this.
    /// </summary>
    private const double LeastUsable = 0.05;

    private const int BatchesAtOnce = 8;

    private readonly ConcurrentBag<Replayer> idle = [];
    private long spent;

    /// <summary>Whether so few of the last replays had an estimate that normal scores stood in for the rest.</summary>
    public bool WasShort { get; private set; }

    /// <summary>The work of all its replays so far, which does not depend on how threads shared them.</summary>
    public double Spent => spent;

    /// <summary>
    /// The scores of the replays that have an estimate: how far the held value lies above each one's estimate.
    /// </summary>
    /// <param name="isSettled">
    /// Given each score in turn; once it says so, no more are needed. Null asks for them all.
    /// </param>
    public List<double> Scores(Hypothesis held, int resamples, Func<double, bool>? isSettled = null)
    {
        WasShort = false;
        if (!likelihood.CanReplay(held.Truth))
        {
            // With so many events the signed root is normal.
            return NormalScores(resamples, isSettled);
        }

        var scores = new List<double>(resamples);
        var done = 0;
        for (
            var end = resamples;
            end <= MostRounds * resamples && (done == 0 || scores.Count < resamples / 2);
            end += resamples / 2)
        {
            var first = Padded(done) / Lanes;
            var roots = new double[end - done];
            if (isSettled is null)
            {
                RunAll(held, first, roots);
            }
            else if (RunUntil(held, first, roots, isSettled))
            {
                return scores;
            }

            scores.AddRange(roots.Where(root => !double.IsNaN(root)).Select(root => -root));
            if (done == 0 && scores.Count < LeastUsable * resamples)
            {
                WasShort = true;
                return [.. scores, .. NormalScores(resamples - scores.Count, isSettled)];
            }

            done = end;
        }

        return scores;
    }

    private static List<double> NormalScores(int count, Func<double, bool>? isSettled) =>
        [
            .. Enumerable.Range(0, count)
                .Select(i => Gaussian.Quantile((i + 0.5) / count))
                .TakeWhile(score => isSettled?.Invoke(score) != true),
        ];

    private Replayer Take(Hypothesis held)
    {
        var replayer = idle.TryTake(out var found) ? found : new Replayer(likelihood.Fork());
        replayer.Aim(held.Truth, held.Residual, held.Cost);
        return replayer;
    }

    private void RunBatch(Replayer replayer, Hypothesis held, int firstBatch, double[] roots, int at)
    {
        replayer.Roots(random.Fork(firstBatch + (at / Lanes)), held.Tolerance).StorePadded(roots, at);
        Interlocked.Add(ref spent, (long)replayer.Spent);
    }

    private void RunAll(Hypothesis held, int firstBatch, double[] roots)
    {
        const int AtOnce = BatchesAtOnce * Lanes;
        var busy = new ConcurrentBag<Replayer>();
        Workers.Run((roots.Length + AtOnce - 1) / AtOnce, run, () =>
        {
            var replayer = Take(held);
            busy.Add(replayer);
            return part =>
            {
                var end = Math.Min((part + 1) * AtOnce, roots.Length);
                for (var at = part * AtOnce; at < end; at += Lanes)
                {
                    RunBatch(replayer, held, firstBatch, roots, at);
                }

                run.Progress?.Invoke(end - (part * AtOnce));
            };
        });
        foreach (var replayer in busy)
        {
            idle.Add(replayer);
        }
    }

    private bool RunUntil(
        Hypothesis held, int firstBatch, double[] roots, Func<double, bool> isSettled)
    {
        var replayer = Take(held);
        var hasSettled = false;
        for (var at = 0; at < roots.Length && !hasSettled; at += Lanes)
        {
            RunBatch(replayer, held, firstBatch, roots, at);
            for (var i = at; i < Math.Min(at + Lanes, roots.Length); i++)
            {
                hasSettled |= !double.IsNaN(roots[i]) && isSettled(-roots[i]);
            }
        }

        idle.Add(replayer);
        return hasSettled;
    }
}
