using System.Diagnostics;

namespace Lifebound.Benchmarks.Speed;

/// <summary>
/// Times each workload and its peer in one run, on one thread, and checks that they give the same answer.
/// </summary>
internal static class SideBySide
{
    /// <summary>Returns 1 if any answers differ.</summary>
    public static int Run(string[] names)
    {
        Console.WriteLine(
            $"exp {Timing.Show(Floor.Rate.Exps)}, log {Timing.Show(Floor.Rate.Logs)}, random score "
                + $"{Timing.Show(Floor.Rate.Randoms)}\n");
        Console.WriteLine(
            "| work, one thread | ours | beside | theirs | ratio | target | floor: "
                + "exp + log + random | floor | ours over floor |");
        Console.WriteLine("|---|--:|---|--:|--:|--:|--:|--:|--:|");
        var differences = new List<string>();
        foreach (var row in Workloads.All.Where(row => names.Length == 0 || names.Contains(row.Name)))
        {
            var before = Timing.Of(() => row.Work());
            if (RunPeer(row.Script, row.Input()) is not [var theirs, .. var answer])
            {
                throw new InvalidOperationException($"{row.Script} printed nothing.");
            }

            // Ours is timed on both sides of the peer, since the speed of a shared machine drifts.
            var ours = (before + Timing.Of(() => row.Work())) / 2 / row.Units;
            var own = (row.Answer ?? row.Work)();
            if (own.Length != answer.Length
                || !own.Zip(answer).All(pair => Math.Abs(pair.Second / pair.First - 1) <= row.Tolerance))
            {
                differences.Add($"{row.Name}: ours {string.Join(' ', own)}, theirs {string.Join(' ', answer)}");
            }
            Console.WriteLine(
                $"| {row.Title} | {Timing.Show(ours)} | {row.Peer} | {Timing.Show(theirs)} | "
                    + $"{theirs / ours:#,0.#}× | {row.Target:N0}× "
                    + $"| {row.Floor} | {Timing.Show(row.Floor.Seconds)} | {ours / row.Floor.Seconds:F1}× |");
        }
        Console.WriteLine(
            differences.Count == 0
                ? "\nBoth sides gave the same answer in every row."
                : $"\nAnswers differ.\n{string.Join('\n', differences)}");
        return Math.Sign(differences.Count);
    }

    /// <summary>Runs one of the peers' scripts on some samples, and returns the numbers that it printed.</summary>
    public static double[] RunPeer(string script, double[][] samples)
    {
        var input = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(input, samples.Select(sample => string.Join(' ', sample)));
            var program = script.EndsWith(".R", StringComparison.Ordinal)
                ? "Rscript"
                : Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
            var start = new ProcessStartInfo(program, [script, input])
            {
                WorkingDirectory = Path.Combine(AppContext.BaseDirectory, "peers"),
            };
            start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
            return Timing.Numbers(start);
        }
        finally
        {
            File.Delete(input);
        }
    }
}
