using System.Diagnostics;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

internal static class Timing
{
    public static RunOptions OneThread { get; } = new() { Threads = 1 };

    /// <summary>The median of repeated runs, in seconds, after one to warm up.</summary>
    public static double Of(Action work, double budgetSeconds = 1.5)
    {
        work();
        var (times, total) = (new List<double>(), Stopwatch.StartNew());
        while (times.Count < 3 || total.Elapsed.TotalSeconds < budgetSeconds)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        return times.Order().ElementAt(times.Count / 2);
    }

    /// <summary>
    /// The seconds of two pieces of work, from the turn with the middle ratio, since a shared machine's speed drifts.
    /// </summary>
    public static (double First, double Second) InTurns(Action first, Action second) =>
        Enumerable
            .Range(0, 5)
            .Select(_ => (First: Of(first, 0.2), Second: Of(second, 0.2)))
            .OrderBy(turn => turn.First / turn.Second)
            .ElementAt(2);

    public static string Show(double seconds) =>
        seconds switch
        {
            >= 100 => $"{seconds:F0} s",
            >= 1 => $"{seconds:G3} s",
            >= 1e-3 => $"{seconds * 1e3:G3} ms",
            >= 1e-6 => $"{seconds * 1e6:G3} µs",
            _ => $"{seconds * 1e9:G3} ns",
        };

    /// <summary>Runs a program to its end, and returns the numbers that it printed.</summary>
    public static double[] Numbers(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using var process = Process.Start(start)
            ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? [.. output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)]
            : throw new InvalidOperationException($"{start.FileName} ended with code {process.ExitCode}.");
    }
}
