using System.ComponentModel;
using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;
using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;

namespace Lifebound.Api.Reports;

internal static class ReportRoutes
{
    public static void AddReports(this WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<IJobLinkSource, ReportLinks>().AddSingleton<Plotter>();

    public static void MapReports(this RouteGroupBuilder v1)
    {
        var job = v1.MapGroup("/jobs/{id}").WithTags("Reports").ProducesProblems(404, 503);
        job.MapGet("/report", ReportAsync).WithName("getReport").Produces<string>(contentType: "text/html")
            .WithSummary("Get a job's report: one printable page")
            .WithDescription("Open it in a browser. While the job runs, the page shows its progress and then turns into the report.");
        job.MapGet("/result.csv", CsvAsync).WithName("getResultCsv").Produces<string>(contentType: "text/csv").ProducesProblems(409)
            .WithSummary("Get the table of a job that has succeeded");
        job.MapGet("/plots/{name}.svg", PlotAsync).WithName("getPlot").Produces<string>(contentType: "image/svg+xml").ProducesProblems(409)
            .WithSummary("Get a plot of a job that has succeeded")
            .WithDescription("The job's `links` list its plots. Where the data allow no plot, the picture says why.");
    }

    private static Task<IResult> ReportAsync(HttpContext context, string id, JobReader reader, Plotter plotter) =>
        ShowAsync(context, id, reader, plotter, stored =>
        {
            var page = new ReportPage(stored);
            var html = stored is { Kind: { } kind } && stored.Open() is { } report
                ? page.Succeeded(report,
                    kind.Plots.Where(report.Shows).Select(plot => (plot.Name(), plotter.Draw(report, plot, context.RequestAborted))))
                : page.Status();
            context.Response.Headers.ContentSecurityPolicy = ReportPage.Policy;
            context.Response.Headers.CacheControl = "private, no-cache";
            return TypedResults.Text(html, "text/html; charset=utf-8");
        });

    private static Task<IResult> CsvAsync(HttpContext context, string id, JobReader reader, Plotter plotter) =>
        ShowAsync(context, id, reader, plotter, stored =>
        {
            if (stored.Open() is not { } report)
            {
                return NoResult(stored.Job);
            }
            context.Response.Headers.ContentDisposition = $"attachment; filename={stored.Job.Kind}-{id[..8]}.csv";
            return TypedResults.Text(report.ToCsv(), "text/csv; charset=utf-8");
        });

    private static Task<IResult> PlotAsync(
        HttpContext context, string id, [Description("Such as probability, reliability, hazard, intervals, coverage or power.")] string name,
        JobReader reader, Plotter plotter) =>
        ShowAsync(context, id, reader, plotter, stored =>
        {
            var plots = (stored.Kind?.Plots ?? []).ToDictionary(plot => plot.Name());
            if (!plots.TryGetValue(name, out var plot))
            {
                var others = plots.Count == 0 ? "" : $" Its plots are {Words.List(plots.Keys)}.";
                return Problems.Of(StatusCodes.Status404NotFound,
                    $"A {stored.Job.Kind} job has no plot {Html.Printable(Words.Cut(name, 64))}.{others}");
            }
            if (stored.Open() is not { } report)
            {
                return NoResult(stored.Job);
            }
            context.Response.Headers.ContentSecurityPolicy = Svg.Policy;
            return TypedResults.Text(Svg.Document(name, plotter.Draw(report, plot, context.RequestAborted), stored.Title),
                "image/svg+xml; charset=utf-8");
        });

    private static Task<IResult> ShowAsync(HttpContext context, string id, JobReader reader, Plotter plotter, Func<StoredJob, IResult> show) =>
        plotter.InTurnAsync(
            async () => await reader.FindAsync(context, id) is { } job && await reader.ReadRequestAsync(context, id) is { } request
                ? () => show(new(job, request))
                : () => JobReader.NotFound(id),
            context.RequestAborted);

    private static ProblemResult NoResult(JobRecord job) => job.Status switch
    {
        JobStatus.Succeeded => Problems.Of(StatusCodes.Status404NotFound, $"A {job.Kind} job has no table."),
        JobStatus.Failed => Problems.Of(StatusCodes.Status409Conflict, $"The job failed, so it has no result. {job.Error?.Message}"),
        JobStatus.Canceled => Problems.Of(StatusCodes.Status409Conflict, "The job was canceled, so it has no result. Post its request again."),
        _ => new(
            Problems.Of(StatusCodes.Status409Conflict, $"The job is {job.Status.Name()}, and has no result yet. Ask again later.").Problem,
            RetryAfter: TimeSpan.FromSeconds(1)),
    };
}
