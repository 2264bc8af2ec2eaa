using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Reports.Pages;

/// <summary>The page of a job in any state. It holds its own style, script and plots.</summary>
internal sealed class ReportPage(StoredJob stored)
{
    private const int MostWarnings = 40;

    private static readonly string Style = Resource("report.css"), Script = Resource("progress.js");

    private readonly JobRecord job = stored.Job;

    /// <summary>What lets a report's style through a content policy.</summary>
    public static string StyleSource { get; } = Hash(Style);

    /// <summary>Only the page's own style and script run, and the script may only follow the job.</summary>
    public static string Policy { get; } = $"default-src 'none'; style-src {Hash(Style)}; script-src {Hash(Script)}; connect-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    public string Succeeded(JobReport report, IEnumerable<(string Name, Figure Figure)> figures)
    {
        var (answer, warnings) = (report.Answer, report.Warnings);
        var caution = warnings.Count == 0 ? Html.None
            : Html.Of($""" <a href="#warnings">Read the {(warnings.Count == 1 ? "warning" : Digits.Count(warnings.Count, "warning"))} before relying on this.</a>""");
        return Page(Html.Of($"""
            <section class="answer"><p class="lead">{answer.Sentence}</p><p>{answer.Basis}{caution}</p></section>
            {report.Tables}
            {Warnings(warnings)}
            <section class="plots"><h2>Plots</h2><div class="figures">{figures.Select(each => Plot(each.Name, each.Figure))}</div></section>
            """));
    }

    /// <summary>The page of a job that has no result to lay out.</summary>
    public string Status() => Page(job.Status switch
    {
        JobStatus.Failed => Notice("failed", "This job failed, so it has no result.", $"{job.Error?.Message} ({job.Error?.Code})"),
        JobStatus.Canceled => Notice("canceled", "This job was canceled, so it has no result.", "Post the request below to run it again."),
        JobStatus.Succeeded =>
            Notice("", "This job succeeded.", $"This version has no report for its kind; its result is at {JobDocuments.PathOf(job.Id)}."),
        _ => Html.Of($"""
            <section class="answer"><p class="lead" id="state">{(job.Status == JobStatus.Queued ? "This job is waiting for a worker." : "This job is running.")}</p>
            <progress aria-labelledby="state" value="{job.Progress.Completed}" max="{job.Progress.Total}" data-events="{JobDocuments.PathOf(job.Id)}/events"></progress>
            <p id="done">The report will appear here when it ends.</p></section>
            <script>{new Html(Script)}</script>
            """),
    });

    private static Html Notice(string style, string sentence, string detail) =>
        Html.Of($"""<section class="answer {style}"><p class="lead">{sentence}</p><p>{detail}</p></section>""");

    private static Html Warnings(IReadOnlyList<Warning> warnings)
    {
        var items = warnings.Take(MostWarnings).Select(warning => Html.Of($"<li>{warning.Message} <code>{warning.Code}</code></li>"));
        var rest = warnings.Count > MostWarnings
            ? Html.Of($"<li>The job's result has {Digits.Count(warnings.Count - MostWarnings)} more.</li>")
            : Html.None;
        var body = warnings.Count == 0 ? Html.Of($"<p>None.</p>") : Html.Of($"""<ul class="warnings">{items}{rest}</ul>""");
        return Html.Of($"""<section id="warnings"><h2>Warnings</h2>{body}</section>""");
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n"); // A browser hashes the text after doing the same.
    }

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string? Moment(DateTimeOffset? time) => time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    private Html Plot(string name, Figure figure) => figure.Panels.Count == 0
        ? Html.Of($"""<p class="undrawn" id="{name}"><b>{figure.Title}.</b> Not drawn. {figure.Caption}</p>""")
        : Html.Of($"""
            <figure id="{name}" class="{(figure.Panels.Count > 1 ? "wide" : "single")}"><div class="panels">{Svg.Inline(name, figure)}</div>
            <figcaption><b>{figure.Title}.</b> {figure.Caption} <a class="screen" href="{JobDocuments.PathOf(job.Id)}/plots/{name}.svg">SVG</a></figcaption></figure>
            """);

    private string Page(Html body)
    {
        var self = JobDocuments.PathOf(job.Id);
        var table = job.Status == JobStatus.Succeeded ? Html.Of($"""<a href="{self}/result.csv">CSV</a>""") : Html.None;
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            {(job.IsFinished ? Html.None : Html.Of($"""<noscript><meta http-equiv="refresh" content="2"></noscript>"""))}
            <title>{stored.Title} · Lifebound</title><link rel="icon" href="data:,"><style>{new Html(Style)}</style></head>
            <body><main>
            <header><p class="kicker"><span>Lifebound · {stored.Kind?.Heading ?? job.Kind} · {Moment(job.FinishedAt ?? job.CreatedAt)?[..10]}</span>
            <span class="screen">{table} <a href="{self}">JSON</a></span></p>
            <h1>{stored.Title}</h1>{(stored.Note is null ? Html.None : Html.Of($"""<p class="source">{stored.Note}</p>"""))}</header>
            {body}
            {Provenance()}
            </main></body></html>
            """).Markup!;
    }

    private Html Provenance()
    {
        var isCut = stored.Request.Length > RequestText.MostBytes;
        var facts = Table.FactList(
            ("Route", stored.Kind is { } kind ? $"POST {kind.Route}" : null),
            ("Seed", job.Seed.ToString(CultureInfo.InvariantCulture)),
            ("Version", $"Lifebound {job.EngineVersion}{(job.EngineVersion == Product.Version ? "" : $"; plots by {Product.Version}")}"),
            ("Job", job.Id),
            ("Accepted", Moment(job.CreatedAt)),
            ("Ended", Moment(job.FinishedAt)),
            ("Request SHA-256", isCut ? Convert.ToHexStringLower(SHA256.HashData(stored.Request)) : null));
        var cut = isCut
            ? $" This request has {Digits.Count(stored.Request.Length)} bytes, so it is shown in part; its digest identifies it."
            : "";
        return Html.Of($"""
            <section id="reproduce"><h2>To reproduce</h2>{facts}
            <p class="note">The same request, seed and version give the same numbers.{cut}</p><pre>{RequestText.Of(stored.Request)}</pre></section>
            """);
    }
}
