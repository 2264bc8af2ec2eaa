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
        builder.Services.AddSingleton<IJobLinkSource, ReportLinks>().AddSingleton<ReportSource>();

    public static void MapReports(this RouteGroupBuilder v1)
    {
        var job = v1.MapGroup("/jobs/{id}").WithTags("Reports").ProducesProblems(404, 503);
        job.MapGet("/report", ReportAsync)
            .WithName("getReport")
            .Produces<string>(contentType: "text/html")
            .WithSummary("Get a job's report: one printable page")
            .WithDescription(
                "Open it in a browser. While the job runs, the page shows its progress, and then the report.");
        job.MapGet("/result.csv", ResultCsvAsync)
            .WithName("getResultCsv")
            .Produces<string>(contentType: "text/csv")
            .ProducesProblems(409)
            .WithSummary("Get the table of a job that has succeeded");
        job.MapGet("/forecast.csv", ForecastCsvAsync)
            .WithName("getForecastCsv")
            .Produces<string>(contentType: "text/csv")
            .ProducesProblems(409)
            .WithSummary("Get the failures to expect in each period, of a job that asked for a failure-count");
        job.MapGet("/plots/{name}.svg", PlotAsync)
            .WithName("getPlot")
            .Produces<string>(contentType: "image/svg+xml")
            .ProducesProblems(409)
            .WithSummary("Get a plot of a job that has succeeded")
            .WithDescription("The job's `links` list its plots. Where the data allow no plot, the picture says why.");
    }

    private static async Task<IResult> ReportAsync(
        HttpContext context, string id, JobReader reader, ReportSource source)
    {
        if (await reader.FindAsync(context, id) is not { } job)
        {
            return JobReader.NotFound(id);
        }

        var page = new ReportPage(job, context.Request.PathBase);
        var html = HasReport(job)
            ? await source.ComposeAsync(context, job) is { } report ? page.Succeeded(report) : null
            : await source.ReadAsync(context, job, stored => page.Status(stored.Labels));
        if (html is null)
        {
            return JobReader.NotFound(id);
        }

        context.Response.Headers.ContentSecurityPolicy = ReportPage.Policy;
        context.Response.Headers.CacheControl = "private, no-cache";
        return TypedResults.Text(html, "text/html; charset=utf-8");
    }

    private static Task<IResult> ResultCsvAsync(
        HttpContext context, string id, JobReader reader, ReportSource source) =>
        CsvAsync(context, id, reader, source, "", report => report.ToCsv());

    private static Task<IResult> ForecastCsvAsync(
        HttpContext context, string id, JobReader reader, ReportSource source) =>
        CsvAsync(context, id, reader, source, "-forecast", report => report.ForecastCsv());

    private static async Task<IResult> CsvAsync(
        HttpContext context,
        string id,
        JobReader reader,
        ReportSource source,
        string suffix,
        Func<JobReport, string?> write)
    {
        if (await reader.FindAsync(context, id) is not { } job)
        {
            return JobReader.NotFound(id);
        }

        if (!HasReport(job))
        {
            return NoResult(job);
        }

        switch (await source.ReadAsync(context, job, stored => write(stored.Open()!) ?? ""))
        {
            case null:
                return JobReader.NotFound(id);
            case "":
                return Problems.Of(
                    StatusCodes.Status404NotFound, "This job has no forecast. Ask for a failure-count to get one.");
            case var csv:
                context.Response.Headers.ContentDisposition = $"attachment; filename={job.Kind}-{id[..8]}{suffix}.csv";
                return TypedResults.Text(csv, "text/csv; charset=utf-8");
        }
    }

    private static async Task<IResult> PlotAsync(
        HttpContext context,
        string id,
        [Description("Such as probability, reliability, hazard, intervals, coverage or power.")] string name,
        JobReader reader,
        ReportSource source)
    {
        if (await reader.FindAsync(context, id) is not { } job)
        {
            return JobReader.NotFound(id);
        }

        var names = (ReportKind.Find(job.Kind)?.Plots ?? []).Select(plot => plot.Name()).ToList();
        if (!names.Contains(name))
        {
            var others = names.Count == 0 ? "" : $" Its plots are {Words.List(names)}.";
            return Problems.Of(
                StatusCodes.Status404NotFound,
                $"A {job.Kind} job has no plot {Html.Printable(Words.Cut(name, 64))}.{others}");
        }

        if (!HasReport(job))
        {
            return NoResult(job);
        }

        var report = await source.ComposeAsync(context, job);
        if (report?.Plots.FirstOrDefault(each => each.Plot.Name() == name) is not { } plot)
        {
            return JobReader.NotFound(id);
        }

        context.Response.Headers.ContentSecurityPolicy = Svg.Policy;
        return TypedResults.Text(plot.Drawing.Document, "image/svg+xml; charset=utf-8");
    }

    private static bool HasReport(JobRecord job) => job.Result is not null && ReportKind.Find(job.Kind) is not null;

    private static ProblemResult NoResult(JobRecord job)
    {
        static ProblemResult Conflict(string detail) => Problems.Of(StatusCodes.Status409Conflict, detail);

        return job.Status switch
        {
            JobStatus.Succeeded => Problems.Of(StatusCodes.Status404NotFound, $"A {job.Kind} job has no table."),
            JobStatus.Failed => Conflict($"The job failed, so it has no result. {job.Error?.Message}"),
            JobStatus.Canceled => Conflict("The job was canceled, so it has no result. Post its request again."),
            _ => Conflict($"The job is {job.Status.Name()}, and has no result yet. Ask again later.") with
            {
                RetryAfter = TimeSpan.FromSeconds(1),
            },
        };
    }
}
