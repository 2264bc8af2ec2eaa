using System.Globalization;
using System.Security.Cryptography;
using Lifebound.Api.Platform;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Reports.Pages;

/// <summary>The parts of a report that hold no address.</summary>
internal static class ReportSections
{
    private const int MostWarnings = 40;

    public static Html Answer(JobReport report, Html fitRemark)
    {
        var answer = report.Answer;
        var count = report.Warnings.Count;
        var warnings = count == 1 ? "warning" : Digits.Count(count, "warning");
        var caution = count == 0
            ? Html.None
            : Html.Of($""" <a href="#warnings">Read the {warnings} before relying on this.</a>""");
        return Html.Of($"""
            <section class="answer"><p class="lead">{answer.Sentence}</p>
            <p>{answer.Basis}{caution}</p>{fitRemark}</section>
            """);
    }

    public static Html Tables(JobReport report, Html percentiles)
    {
        var tables = report.Tables.ToList();
        return Html.Of($"{tables.Take(1)}{percentiles}{tables.Skip(1)}{Warnings(report.Warnings)}");
    }

    public static Html Provenance(StoredJob stored)
    {
        var job = stored.Job;
        var isCut = stored.Request.Length > RequestText.MostBytes;
        var drawnBy = job.EngineVersion == Product.Version ? "" : $"; plots and percentiles by {Product.Version}";
        var facts = Table.FactList(
            ("Route", stored.Kind is { } kind ? $"POST {kind.Route}" : null),
            ("Seed", job.Seed.ToString(CultureInfo.InvariantCulture)),
            ("Version", $"Lifebound {job.EngineVersion}{drawnBy}"),
            ("Job", job.Id),
            ("Accepted", Moment(job.CreatedAt)),
            ("Ended", Moment(job.FinishedAt)),
            ("Request SHA-256", isCut ? Convert.ToHexStringLower(SHA256.HashData(stored.Request)) : null));
        var cut = isCut
            ? $" This request has {Digits.Count(stored.Request.Length)} bytes, so it is shown in part; "
                + "its digest identifies it."
            : "";
        return Html.Of($"""
            <section id="reproduce"><h2>To reproduce</h2>{facts}
            <p class="note">The same request, seed and version give the same numbers.{cut}</p>
            <pre>{RequestText.Of(stored.Request)}</pre></section>
            """);
    }

    private static string? Moment(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    private static Html Warnings(IReadOnlyList<Warning> warnings)
    {
        var items = warnings.Take(MostWarnings).Select(warning =>
            Html.Of($"<li>{Pointers.InWords(warning.Message)} <code>{Words.Cut(warning.Code, 40)}</code></li>"));
        var rest = warnings.Count > MostWarnings
            ? Html.Of($"<li>The job's result has {Digits.Count(warnings.Count - MostWarnings)} more.</li>")
            : Html.None;
        var body = warnings.Count == 0
            ? Html.Of($"<p>None.</p>")
            : Html.Of($"""<ul class="warnings">{items}{rest}</ul>""");
        return Html.Of($"""<section id="warnings"><h2>Warnings</h2>{body}</section>""");
    }
}
