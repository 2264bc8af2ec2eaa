using System.Diagnostics;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Requests;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

/// <summary>How well the sweep's requests are foreseen: before they start, and from their progress.</summary>
internal static class Foresight
{
    private const double Target = 3;

    /// <summary>Under so many seconds a request is as good as instant, and nothing turns on its estimate.</summary>
    private const double Instant = 0.05;

    /// <summary>The time left is given in tenths of a second.</summary>
    private const double LeastShown = 0.1;

    /// <param name="replications">Those of a coverage check on each request; zero for none.</param>
    public static int Run(AuditDesign[] designs, int replications)
    {
        var requests = designs.Select(Sweep.RequestOf)
            .OfType<(string Title, IntervalRequest Request)>()
            .Select(each => each with
            {
                Request =
                    each.Request with { Verify = replications > 0 ? new() { Replications = replications } : null },
            })
            .Where(each => Analysis.Check(each.Request).Count == 0)
            .ToList();

        // The first runs would mostly time the compiler.
        requests.Take(25).ToList().ForEach(each => Time(each.Request with { Verify = null }));
        var work = new List<double>();
        var left = new List<double>();
        foreach (var (title, request) in requests)
        {
            var (seconds, told, toCome) = Time(request);
            var foreseen = Analysis.Work(request) / 1e8;
            work.Add(Factor(foreseen, seconds, Instant));
            left.Add(Factor(told, toCome, LeastShown));
            Console.Error.WriteLine(
                $"{work[^1]:F1} {left[^1]:F1}: took {seconds:F3} s for {foreseen:F3}, "
                + $"and the rest {toCome:F3} for {told:F3}; {title}");
        }

        Console.WriteLine($"| the factor off, in {work.Count} requests | median | 99th percentile | greatest |");
        Console.WriteLine("|---|--:|--:|--:|");
        var worst = Math.Max(Sweep.Print("`Work`", work), Sweep.Print("time left", left));
        Console.WriteLine(
            $"\nWithin {Target}: {work.Count(each => each <= Target)} and {left.Count(each => each <= Target)}.");
        return worst > Target ? 1 : 0;
    }

    private static double Factor(double first, double second, double least) =>
        Math.Exp(Math.Abs(Math.Log(Math.Max(first, least) / Math.Max(second, least))));

    /// <summary>
    /// The seconds in all; and, when the time left is first shown if ever, what it says and what it is.
    /// </summary>
    private static (double Seconds, double Told, double ToCome) Time(IntervalRequest request) => request switch
    {
        LifetimeRequest life => Time(() => Analysis.Split(life, null)),
        _ => Time(() => Analysis.Split((StressStrengthRequest)request, null)),
    };

    private static (double Seconds, double Told, double ToCome) Time<T>(Func<ChunkedRun<T>> split)
    {
        var whole = Stopwatch.StartNew();
        var job = split();
        var clock = Stopwatch.StartNew();
        var done = 0L;
        (double At, double Told)? shown = null;

        void Advance(long units)
        {
            done += units;
            var row = new JobRow
            {
                Status = "running",
                StartedAt = 0,
                ChunkCount = job.ChunkCount,
                ProgressTotal = job.ProgressTotal,
                Completed = done,
            };
            shown ??= row.ToRecord(clock.ElapsedMilliseconds).Progress.SecondsLeft is { } told
                ? (clock.Elapsed.TotalSeconds, told)
                : null;
        }

        job.Run(Timing.OneThread with { Progress = Advance });
        return (whole.Elapsed.TotalSeconds, shown?.Told ?? 0, clock.Elapsed.TotalSeconds - shown?.At ?? 0);
    }
}
