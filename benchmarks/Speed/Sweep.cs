using System.Diagnostics;
using Lifebound.Api.Lifetime;
using Lifebound.Api.Reports;
using Lifebound.Api.Reports.Kinds;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.StressStrength;
using Lifebound.Benchmarks.Audit;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

/// <summary>What default requests on ordinary data cost, and their reports, in plain bootstraps of R's.</summary>
internal static class Sweep
{
    private const double Target = 2;

    /// <summary>The requests that are kept in files. Returns 1 if one misses the target.</summary>
    public static int RunKnown(string[] names)
    {
        var files = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "requests")).Order();
        var bootstrap = Bootstrap();
        Console.WriteLine("| request | its job | in bootstraps | its report | in bootstraps |\n|---|--:|--:|--:|--:|");
        var slowest = 0.0;
        foreach (var file in files.Where(file => names.Length == 0 || names.Any(file.Contains)))
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var request = LifetimeRoutes.Intervals.ReadRequest(File.ReadAllBytes(file));
            var cost = Enumerable.Range(0, 2).Select(_ => Measure(name, request)).ToList()[^1];
            slowest = Math.Max(slowest, Math.Max(cost.Job, cost.Report));
            Console.WriteLine(
                $"| `{name}` | {Timing.Show(cost.Job)} | {cost.Job / bootstrap:F2} "
                + $"| {Timing.Show(cost.Report)} | {cost.Report / bootstrap:F2} |");
        }

        return slowest > Target * bootstrap ? 1 : 0;
    }

    /// <summary>One sample of each of the audit's designs. Returns 1 if a 99th percentile misses the target.</summary>
    public static int Run(Arguments arguments)
    {
        var designs = arguments.Designs(usually: 500);
        if (arguments.Has("work"))
        {
            return Foresight.Run(designs, arguments.Number("verify", 0));
        }

        var bootstrap = Bootstrap();

        // The first run of each kind would mostly time the compiler.
        _ = designs.DistinctBy(design => design.Kind).Select(Measure).ToList();
        var costs = new List<Cost>();
        foreach (var cost in designs.Select(Measure).OfType<Cost>())
        {
            costs.Add(cost);
            Console.Error.WriteLine($"{cost.Job:F3} s, report {cost.Report:F3}; {cost.Title}");
        }

        Console.WriteLine($"| {costs.Count} requests | median | 99th percentile | slowest |\n|---|--:|--:|--:|");
        var job = Print("the job, in bootstraps", costs.Select(cost => cost.Job / bootstrap));
        var report = Print("its report, in bootstraps", costs.Select(cost => cost.Report / bootstrap));
        return Math.Max(job, report) > Target ? 1 : 0;
    }

    /// <summary>Every other design asks its own question, and the rest name none. Null where it is refused.</summary>
    public static (string Title, IntervalRequest Request)? RequestOf(AuditDesign design)
    {
        var asks = design.Number % 2 == 0;
        var options = new IntervalOptions { Quantities = asks ? [design.Scenario.Quantity] : null };
        var request = design.Scenario.Request(design.Seed) with { Options = options };
        var title = $"{design.Kind} {design.Number}{(asks ? "" : ", no question")}: {design.Title}";
        return Analysis.Check(request).Count > 0 ? null : (title, request);
    }

    /// <summary>The seconds of R's plain bootstrap of the motorettes.</summary>
    private static double Bootstrap()
    {
        var seconds = SideBySide.RunPeer("motorettes.R", Regressions.MotoretteColumns())[0];
        Console.WriteLine($"One bootstrap takes {Timing.Show(seconds)}.\n");
        return seconds;
    }

    /// <summary>Returns the 99th percentile.</summary>
    public static double Print(string title, IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var high = sorted[(int)Math.Ceiling(0.99 * sorted.Length) - 1];
        Console.WriteLine($"| {title} | {sorted[sorted.Length / 2]:F2} | {high:F2} | {sorted[^1]:F2} |");
        return high;
    }

    private static Cost? Measure(AuditDesign design) =>
        RequestOf(design) is var (title, request) ? Measure(title, request) : null;

    private static Cost Measure(string title, IntervalRequest request)
    {
        var run = Timing.OneThread;
        var clock = Stopwatch.StartNew();
        (string Kind, JobReport Report) job = request switch
        {
            LifetimeRequest life =>
                (LifetimeRoutes.Intervals.Name, new LifetimeReport(life, Analysis.Run(life, run), null)),
            StressStrengthRequest pair =>
                (StressStrengthRoutes.Intervals.Name, new SystemReport(pair, Analysis.Run(pair, run), null)),
            _ => throw new UnreachableException(),
        };
        var seconds = clock.Elapsed.TotalSeconds;
        Attempt(() => job.Report.FitRemark(run));
        Attempt(() => job.Report.Percentiles(run));
        foreach (var plot in ReportKind.Find(job.Kind)!.Plots)
        {
            Attempt(() => Svg.Draw(plot.Name(), job.Report.Draw(plot, run), title, isLarge: false));
        }

        return new(title, seconds, clock.Elapsed.TotalSeconds - seconds);
    }

    private static void Attempt<T>(Func<T> part)
    {
        try
        {
            part();
        }
        catch (Exception refusal) when (refusal is NoPlotException or RefusedException)
        {
            // A report gives the reason in the part's place.
        }
    }

    private sealed record Cost(string Title, double Job, double Report);
}
