using System.Collections.Concurrent;
using System.Diagnostics;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Runs the audit, and prints its tables.</summary>
internal static class AuditCommand
{
    /// <summary>Returns 1 if the first method fails in any design.</summary>
    public static int Run(Arguments arguments)
    {
        var designs = arguments.Designs(usually: 1000);
        if (arguments.Has("warnings"))
        {
            PrintWarnings(designs, arguments.Number("replications", 20));
            return 0;
        }

        var names = (arguments.Text("methods") ?? "auto,wald-transformed,bootstrap-percentile").Split(',');
        var methods = Array.ConvertAll(names, name => Enum.GetValues<Method>().Single(method => method.Name() == name));
        var replications = arguments.Number("replications", 300);
        var tallies = Array.ConvertAll(methods, method => RunAll(designs, method, replications));
        PrintSummary(tallies);
        PrintDelivered(designs, arguments.Number("delivered", 10));
        if (arguments.Text("csv") is { } path)
        {
            WriteCsv(path, tallies.SelectMany(each => each));
        }

        return Array.Exists(tallies[0], tally => tally.Fails) ? 1 : 0;
    }

    private static ParallelQuery<AuditDesign> Spread(AuditDesign[] designs) =>
        Partitioner.Create(designs, EnumerablePartitionerOptions.NoBuffering).AsParallel();

    private static Tally[] RunAll(AuditDesign[] designs, Method method, int replications) =>
        [
            .. Spread(designs)
                .Select(design =>
                {
                    var clock = Stopwatch.StartNew();

                    // The bootstrap refits hundreds of times for each sample, and misses by enough to show in fewer.
                    var size = method == Method.BootstrapPercentile ? replications / 4 : replications;
                    var tally = design.Run(method, size);

                    // A design in doubt is judged on five times as many samples, all new, so the doubt cannot bias it.
                    tally = tally.IsInDoubt ? design.Run(method, 5 * size, first: size) : tally;
                    var refusal = tally.Unanswered > tally.Samples / 4 ? $" [{tally.FirstRefusal}]" : "";
                    Console.Error.WriteLine($"{clock.Elapsed.TotalSeconds:F1} s, {design.Kind} {tally}{refusal}");
                    return tally;
                })
                .OrderBy(tally => tally.Design.Number),
        ];

    private static void PrintSummary(Tally[][] byMethod)
    {
        var beside = string.Concat(byMethod.Skip(1).Select(tallies => $" {tallies[0].Method.Name()} fails |"));
        Console.WriteLine($"| kind | designs | fail | loose | no verdict | misses over nominal | unanswered |{beside}");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", 5 + byMethod.Length))}");
        foreach (var kind in byMethod[0].Select(tally => tally.Design.Kind).Distinct().Append("all"))
        {
            var rows = Array.ConvertAll(byMethod, tallies =>
                Array.FindAll(tallies, each => kind == "all" || each.Design.Kind == kind));
            var own = rows[0];
            var missRatio = own.Where(each => each.HasVerdict)
                .Select(each => each.MissRatio)
                .DefaultIfEmpty()
                .Average();
            var unanswered = own.Average(each => 100.0 * each.Unanswered / each.Samples);
            var others = rows.Skip(1)
                .Select(tallies =>
                    $" {tallies.Count(each => each.Fails)} of {tallies.Count(each => each.HasVerdict)} |");
            Console.WriteLine(
                $"| {kind} | {own.Length} | {own.Count(each => each.Fails)} | {own.Count(each => each.IsLoose)} "
                    + $"| {own.Count(each => !each.HasVerdict)} | {missRatio:F2} | {unanswered:F1}% |"
                    + string.Concat(others));
        }

        Console.WriteLine();
        foreach (var tally in byMethod[0].Where(tally => tally.Verdict != "holds").OrderBy(tally => tally.Verdict))
        {
            Console.WriteLine(tally);
        }
    }

    /// <summary>Limits cost far more than the test at the truth, so a few samples of each design are pooled.</summary>
    private static void PrintDelivered(AuditDesign[] designs, int replications)
    {
        var samples = Spread(designs)
            .SelectMany(design => design.Deliver(replications), (design, each) => (design, each.Delivered, each.Tested))
            .Where(each => (each.Delivered, each.Tested) is not (Placement.NoInterval, Placement.NoInterval))
            .ToList()
            .OrderBy(each => each.design.Number)
            .ToList();
        Console.WriteLine(
            "\n| kind | samples | delivered limits: misses over nominal | the test at the truth | they differ |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var kind in samples.Select(each => each.design.Kind).Distinct().Append("all"))
        {
            var own = samples.FindAll(each => kind == "all" || each.design.Kind == kind);
            var nominal = own.Sum(each => 1 - each.design.Level);
            var delivered = own.Count(each => each.Delivered is Placement.Below or Placement.Above) / nominal;
            var tested = own.Count(each => each.Tested is Placement.Below or Placement.Above) / nominal;
            var differing = 100.0 * own.Count(each => each.Delivered != each.Tested) / own.Count;
            Console.WriteLine(
                $"| {kind} | {own.Count} | {delivered:F2} ± {1 / Math.Sqrt(nominal):F2} "
                + $"| {tested:F2} | {differing:F1}% |");
        }

        foreach (var each in samples.Where(each => each.Delivered != each.Tested))
        {
            Console.Error.WriteLine(
                $"{each.design.Number} delivered {each.Delivered}, tested {each.Tested}: {each.design.Title}");
        }
    }

    private static void WriteCsv(string path, IEnumerable<Tally> tallies)
    {
        const string Header = "design,kind,method,verdict,tail,truth_below,truth_above,samples,unanswered,description";
        static string Line(Tally tally)
        {
            var misses = tally.HasVerdict ? $"{tally.Below:F4},{tally.Above:F4}" : ",";
            var title = tally.Method == Method.Auto ? $"\"{tally.Design.Title}\"" : "";
            return $"{tally.Design.Number},{tally.Design.Kind},{tally.Method.Name()},{tally.Verdict},"
                + $"{tally.NominalTail:G3},{misses},{tally.Samples},{tally.Unanswered},{title}";
        }

        File.WriteAllLines(path, tallies.Select(Line).Prepend(Header));
    }

    /// <summary>The checks of data and model do not depend on the method, so the quickest one serves.</summary>
    private static void PrintWarnings(AuditDesign[] designs, int replications)
    {
        var results = Spread(designs)
            .SelectMany(design =>
                Enumerable.Range(0, replications).Select(i => (design, Warnings: design.WarningsOf(i, Method.Wald))))
            .Where(result => result.Warnings is not null)
            .ToList();
        var raised = results.SelectMany(
            result => result.Warnings!.Select(each => each.Code).Distinct(),
            (result, code) => (result.design, code));
        Console.WriteLine(
            $"| warning | share of {results.Count} sound samples | most often in design |\n|---|--:|--:|");
        foreach (var code in raised.GroupBy(each => each.code).OrderBy(code => code.Key))
        {
            var (worst, times) = code.CountBy(each => each.design.Number).MaxBy(each => each.Value);
            Console.WriteLine(
                $"| `{code.Key}` | {100.0 * code.Count() / results.Count:F2}% | {worst} ({times} times) |");
        }
    }
}
