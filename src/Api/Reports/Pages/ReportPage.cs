using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Lifebound.Api.Jobs;
using Lifebound.Domain;

namespace Lifebound.Api.Reports.Pages;

/// <summary>The page of a job in any state. It holds its own style, script and plots.</summary>
internal sealed class ReportPage(JobRecord job, PathString pathBase)
{
    private static readonly string Style = Resource("report.css");
    private static readonly string Script = Resource("progress.js");

    private readonly string self = JobDocuments.PathOf(job.Id, pathBase);

    /// <summary>What lets a report's style through a content policy.</summary>
    public static string StyleSource { get; } = Hash(Style);

    /// <summary>Only the page's own style and script run, and the script may only follow the job.</summary>
    public static string Policy { get; } =
        $"default-src 'none'; style-src {StyleSource}; script-src {Hash(Script)}; connect-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    public string Succeeded(ComposedReport report)
    {
        var shown = report.Plots.Where(plot => plot.IsShown).ToLookup(plot => plot.IsMain, Figure);
        return Page(report.Labels, Html.Of($"""
            {report.Answer}
            {shown[true]}
            {report.Tables}
            <section class="plots"><h2>Plots</h2><div class="figures">{shown[false]}</div></section>
            """));
    }

    /// <summary>The page of a job that has no result to lay out.</summary>
    public string Status(JobLabels labels) => Page(labels, job.Status switch
    {
        JobStatus.Failed =>
            Notice("failed", "This job failed, so it has no result.", $"{job.Error?.Message} ({job.Error?.Code})"),
        JobStatus.Canceled =>
            Notice(
                "canceled", "This job was canceled, so it has no result.", "Post the request below to run it again."),
        JobStatus.Succeeded =>
            Notice("", "This job succeeded.", $"This version has no report for its kind; its result is at {self}."),
        JobStatus.Queued => Progress("This job is waiting for a worker."),
        _ => Progress("This job is running."),
    });

    private static Html Notice(string style, string sentence, string detail) =>
        Html.Of($"""<section class="answer {style}"><p class="lead">{sentence}</p><p>{detail}</p></section>""");

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n"); // A browser hashes the text after doing the same.
    }

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private Html Progress(string state) => Html.Of($"""
        <section class="answer"><p class="lead" id="state">{state}</p>
        <progress aria-labelledby="state" value="{job.Progress.Completed}" max="{job.Progress.Total}"
         data-events="{self}/events"></progress>
        <p id="done">The report will appear here when it ends.</p></section>
        <script>{new Html(Script)}</script>
        """);

    private Html Figure(ComposedPlot plot)
    {
        var name = plot.Plot.Name();
        var drawing = plot.Drawing;
        if (drawing.Panels.Count == 0)
        {
            return Html.Of($"""
                <p class="undrawn" id="{name}"><b>{drawing.Title}.</b> Not drawn. {drawing.Caption}</p>
                """);
        }

        var layout = drawing.IsLarge ? "main" : drawing.Panels.Count > 1 ? "wide" : "single";
        return Html.Of($"""
            <figure id="{name}" class="{layout}"><div class="panels">{drawing.Panels}</div>
            <figcaption><b>{drawing.Title}.</b> {drawing.Caption}
            <a class="screen" href="{self}/plots/{name}.svg">SVG</a></figcaption></figure>
            """);
    }

    private string Page(JobLabels labels, Html body)
    {
        var heading = ReportKind.Find(job.Kind)?.Heading ?? job.Kind;
        var day = (job.FinishedAt ?? job.CreatedAt).UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        var table = job.Status == JobStatus.Succeeded ? Html.Of($"""<a href="{self}/result.csv">CSV</a>""") : Html.None;
        var refresh = job.IsFinished
            ? Html.None
            : Html.Of($"""<noscript><meta http-equiv="refresh" content="2"></noscript>""");
        var note = labels.Note is null ? Html.None : Html.Of($"""<p class="source">{labels.Note}</p>""");
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">{refresh}
            <title>{labels.Title} · Lifebound</title><link rel="icon" href="data:,">
            <style>{new Html(Style)}</style></head>
            <body><main>
            <header><p class="kicker"><span>Lifebound · {heading} · <time>{day}</time></span>
            <span class="screen">{table} <a href="{self}">JSON</a></span></p>
            <h1>{labels.Title}</h1>{note}</header>
            {body}
            {labels.Provenance}
            </main></body></html>
            """).Markup!;
    }
}
