using Lifebound.Api.Lifetime;
using Lifebound.Api.Reports.Kinds;
using Lifebound.Api.StressStrength;
using Lifebound.Api.Wire;

namespace Lifebound.Api.Reports;

/// <summary>The plots. Each is addressed by its name in kebab case.</summary>
internal enum Plot
{
    Probability,
    Reliability,
    Hazard,
    LifeStress,
    Residuals,
    Forecast,
    Intervals,
    JointRegion,
    StressStrength,
    ReliabilityLaw,
    Coverage,
    Length,
    Power,
}

/// <summary>What can be shown of one kind of job.</summary>
/// <param name="Open">Takes the stored request and result, and the request's own unit of time.</param>
internal sealed record ReportKind(
    string Route, string Heading, IReadOnlyList<Plot> Plots, Func<byte[], byte[], string?, JobReport> Open)
{
    private static readonly Dictionary<string, ReportKind> All = new(
    [
        Of(
            LifetimeRoutes.Intervals,
            "Life data analysis",
            (request, result, unit) => new LifetimeReport(request, result, unit),
            [
                Plot.Forecast, Plot.Probability, Plot.LifeStress, Plot.Reliability, Plot.Hazard, Plot.Residuals,
                Plot.JointRegion, Plot.Intervals,
            ]),
        Of(
            LifetimeRoutes.Fits,
            "Choice of a life model",
            (request, result, unit) => new FitsReport(request, result, unit),
            [Plot.Probability, Plot.Reliability, Plot.Hazard]),
        Of(
            LifetimeRoutes.Studies,
            "Life test study",
            (request, result, unit) => new StudyReport(request, result, unit),
            [Plot.Coverage, Plot.Length]),
        Of(
            LifetimeRoutes.Plans,
            "Demonstration test plan",
            (request, result, unit) => new PlanReport(request, result, unit),
            [Plot.Power]),
        Of(
            StressStrengthRoutes.Intervals,
            "Stress-strength analysis",
            (request, result, unit) => new SystemReport(request, result, unit),
            [Plot.StressStrength, Plot.ReliabilityLaw, Plot.Probability, Plot.JointRegion, Plot.Intervals]),
        Of(
            StressStrengthRoutes.Studies,
            "Stress-strength study",
            (request, result, unit) => new StudyReport(request, result, unit),
            [Plot.Coverage, Plot.Length]),
        Of(
            StressStrengthRoutes.Comparisons,
            "Comparison of systems",
            (request, result, unit) => new ComparisonReport(request, result, unit),
            [Plot.StressStrength, Plot.Reliability]),
    ]);

    public static ReportKind? Find(string name) => All.GetValueOrDefault(name);

    private static KeyValuePair<string, ReportKind> Of<TBody, TRequest, TResult>(
        JobKind<TBody, TRequest, TResult> job,
        string heading,
        Func<TRequest, TResult, string?, JobReport> open,
        Plot[] plots)
        where TBody : IRequestBody<TRequest>
        where TResult : class
    {
        JobReport Open(byte[] request, byte[] result, string? unit) =>
            open(job.ReadRequest(request), job.ReadResult(result), unit);

        return new(job.Name, new($"/v1/{job.Route.Path}", heading, plots, Open));
    }
}
