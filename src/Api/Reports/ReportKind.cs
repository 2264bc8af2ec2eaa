using System.Text.Json;
using Lifebound.Api.Jobs;
using Lifebound.Api.Lifetime;
using Lifebound.Api.Reports.Kinds;
using Lifebound.Api.Reports.Text;
using Lifebound.Api.StressStrength;
using Lifebound.Api.Wire;
using Lifebound.Domain;

namespace Lifebound.Api.Reports;

/// <summary>The plots. Each is addressed by its name in kebab case.</summary>
internal enum Plot
{
    Probability,
    Reliability,
    Hazard,
    Intervals,
    JointRegion,
    StressStrength,
    ReliabilityLaw,
    Coverage,
    Length,
    Power,
}

/// <summary>What can be shown of one kind of job.</summary>
/// <param name="Open">Takes the stored request and result.</param>
internal sealed record ReportKind(string Route, string Heading, IReadOnlyList<Plot> Plots, Func<byte[], byte[], JobReport> Open)
{
    private static readonly Dictionary<string, ReportKind> All = new(
    [
        Of(LifetimeRoutes.Intervals, "lifetime/intervals", "Life data analysis", (request, result) => new LifetimeReport(request, result),
            Plot.Probability, Plot.Reliability, Plot.Hazard, Plot.JointRegion, Plot.Intervals),
        Of(LifetimeRoutes.Fits, "lifetime/fits", "Choice of a life model", (request, result) => new FitsReport(request, result),
            Plot.Probability, Plot.Reliability, Plot.Hazard),
        Of(LifetimeRoutes.Studies, "lifetime/studies", "Life test study", (request, result) => new StudyReport(request, result),
            Plot.Coverage, Plot.Length),
        Of(LifetimeRoutes.Plans, "lifetime/plans", "Demonstration test plan", (request, result) => new PlanReport(request, result),
            Plot.Power),
        Of(StressStrengthRoutes.Intervals, "stress-strength/intervals", "Stress-strength analysis",
            (request, result) => new SystemReport(request, result),
            Plot.StressStrength, Plot.ReliabilityLaw, Plot.Probability, Plot.JointRegion, Plot.Intervals),
        Of(StressStrengthRoutes.Studies, "stress-strength/studies", "Stress-strength study",
            (request, result) => new StudyReport(request, result),
            Plot.Coverage, Plot.Length),
        Of(StressStrengthRoutes.Comparisons, "stress-strength/comparisons", "Comparison of systems",
            (request, result) => new ComparisonReport(request, result),
            Plot.StressStrength, Plot.Reliability),
    ]);

    public static ReportKind? Find(string name) => All.GetValueOrDefault(name);

    private static KeyValuePair<string, ReportKind> Of<TBody, TRequest, TResult>(
        JobKind<TBody, TRequest, TResult> job, string route, string heading, Func<TRequest, TResult, JobReport> open, params Plot[] plots)
        where TBody : IRequestBody<TRequest>
        where TResult : class =>
        new(job.Name, new($"/v1/{route}", heading, plots, (request, result) => open(job.ReadRequest(request), job.ReadResult(result))));
}

/// <summary>A job with the request that it was accepted with.</summary>
internal sealed record StoredJob(JobRecord Job, byte[] Request)
{
    private const int LongestTitle = 300, LongestNote = 5000;

    public ReportKind? Kind { get; } = ReportKind.Find(Job.Kind);

    public string Title => string.IsNullOrWhiteSpace(Labels.Title) ? Kind?.Heading ?? Job.Kind : Words.Cut(Labels.Title, LongestTitle);

    public string? Note => string.IsNullOrWhiteSpace(Labels.Note) ? null : Words.Cut(Labels.Note, LongestNote);

    private RequestBodyBase Labels => field ??= WireJson.Read<RequestBodyBase>(Request);

    /// <summary>Null unless the job has a result of a known kind.</summary>
    public JobReport? Open() => Job.Result is { } result ? Kind?.Open(Request, result) : null;
}

/// <summary>Links a job to its report and, once it has succeeded, to its table and plots.</summary>
internal sealed class ReportLinks : IJobLinkSource
{
    public IEnumerable<(string Name, string Path)> LinksOf(JobRecord job)
    {
        yield return ("report", "report");
        if (job.Status != JobStatus.Succeeded || ReportKind.Find(job.Kind) is not { } kind)
        {
            yield break;
        }
        yield return ("csv", "result.csv");
        foreach (var plot in kind.Plots.Where(plot => plot != Plot.JointRegion || job.Result.AsSpan().IndexOf("\"regions\":"u8) >= 0))
        {
            yield return ($"{JsonNamingPolicy.CamelCase.ConvertName(plot.ToString())}Plot", $"plots/{plot.Name()}.svg");
        }
    }
}
