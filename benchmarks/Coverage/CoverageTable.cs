using Lifebound.Domain;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Coverage;

/// <summary>Runs a study for every family, censoring scheme and number of failures, at a nominal 95%.</summary>
internal static class CoverageTable
{
    private static readonly string[] LifeQuantities = ["shape", "b10", "reliability"];

    public static void Run(string[] arguments)
    {
        var options = arguments.Chunk(2).ToDictionary(pair => pair[0], pair => pair[^1]);
        string[]? List(string name) => options.GetValueOrDefault(name)?.Split(',');
        var results = List("--from") is { } files ? [.. files.SelectMany(file => File.ReadLines(file).Skip(1)).Select(CellResult.Parse)] : Measure(
            [.. Cells.Truths.Where(truth => List("--families")?.Contains(truth.Family) ?? true)],
            List("--schemes") ?? Cells.Schemes,
            List("--failures")?.Select(int.Parse).ToArray() ?? Cells.Failures,
            [.. (List("--methods") ?? ["auto", "wald-transformed", "bootstrap-percentile"]).Select(name => Enum.GetValues<Method>().First(method => method.Name() == name))],
            List("--part") ?? ["life", "system"],
            int.Parse(options.GetValueOrDefault("--replications", "4000"), null),
            long.Parse(options.GetValueOrDefault("--seed", "1"), null)).ToList();
        if (options.TryGetValue("--csv", out var path))
        {
            File.WriteAllLines(path, results.Select(result => result.ToString()).Prepend(CellResult.Header));
        }
        CoverageSummary.Print(results);
    }

    private static IEnumerable<CellResult> Measure(Distribution[] truths, string[] schemes, int[] counts, Method[] methods, string[] parts, int replications, long seed)
    {
        foreach (var truth in truths)
        {
            Console.Error.WriteLine($"{DateTime.Now:T} {truth.Family}");
            foreach (var (scheme, failures, part, method) in from a in schemes from b in counts from c in parts from d in methods select (a, b, c, d))
            {
                // Every cell has its own samples, and all methods in a cell see the same ones. The slow bootstrap sees the first of them.
                var cell = (Array.IndexOf(Cells.Truths, truth) * 10 + Array.IndexOf(Cells.Schemes, scheme)) * 100 + failures;
                var options = new IntervalOptions { Methods = [method], Draws = 1024, Resamples = 200, Seed = seed * 100_000 + cell };
                var population = Cells.PopulationOf(truth, scheme, failures);
                StudyRequest request = part == "life"
                    ? new LifetimeStudyRequest(population) { Options = options with { Quantities = Cells.QuantitiesOf(truth) } }
                    : new StressStrengthStudyRequest(population, Cells.PopulationOf(Cells.StressFor(truth), scheme, failures)) { Options = options, System = new(2, 3) };
                request = request with { Replications = replications / (method.Name().StartsWith("bootstrap", StringComparison.Ordinal) ? 8 : 1) / (part == "life" ? 1 : 2) };
                IReadOnlyList<StudyRow> rows = Analysis.Check(request).Count == 0 ? Analysis.Run(request).Rows : [];
                foreach (var (i, row) in rows.Index())
                {
                    yield return new(
                        truth.Family, scheme, failures, part == "life" ? LifeQuantities[i] : "system", method.Name(),
                        request.Replications - row.Unusable, row.Unusable, row.MissedBelow ?? 1, row.MissedAbove ?? 0, row.MedianLength ?? double.PositiveInfinity);
                }
            }
        }
    }
}

/// <summary>One method in one cell.</summary>
internal sealed record CellResult(
    string Family, string Scheme, int Failures, string Quantity, string Method, int Usable, int Unusable, double Below, double Above, double MedianLength)
{
    public const string Header = "family,scheme,failures,quantity,method,usable,unusable,missedBelow,missedAbove,medianLength";

    /// <summary>Standard errors allowed for the simulation.</summary>
    private const double Slack = 2;

    public double Coverage => 1 - Below - Above;

    /// <summary>Whether the coverage is under 94% or a tail over 3.5%, beyond simulation error.</summary>
    public bool FallsShort => Coverage < 0.94 - Error(0.94) || Math.Max(Below, Above) > 0.035 + Error(0.035);

    public bool IsTooWide => Coverage > 0.965 + Error(0.965);

    public bool Holds => !FallsShort && !IsTooWide;

    public static CellResult Parse(string line)
    {
        var fields = line.Split(',');
        double Number(int field) => double.Parse(fields[field], null);
        return new(fields[0], fields[1], (int)Number(2), fields[3], fields[4], (int)Number(5), (int)Number(6), Number(7), Number(8), Number(9));
    }

    public override string ToString() => $"{Family},{Scheme},{Failures},{Quantity},{Method},{Usable},{Unusable},{Below:F4},{Above:F4},{MedianLength:G4}";

    private double Error(double share) => Slack * Math.Sqrt(share * (1 - share) / Usable);
}
