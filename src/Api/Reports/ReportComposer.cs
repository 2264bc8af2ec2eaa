using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Inference;

namespace Lifebound.Api.Reports;

/// <summary>
/// All that a finished job's report and plots show, apart from addresses, which vary with the caller.
/// </summary>
internal sealed record ComposedReport(JobLabels Labels, Html Answer, Html Tables, IReadOnlyList<ComposedPlot> Plots)
{
    public long Characters =>
        new[] { Labels.Provenance, Answer, Tables }.Sum(part => part.Markup?.Length ?? 0)
        + Plots.Sum(plot => plot.Drawing.Characters);
}

internal sealed record ComposedPlot(Plot Plot, Drawing Drawing, bool IsShown, bool IsMain);

/// <summary>
/// Computes one report. A part that fails says so in its place, and never costs the reader the rest. Each is bounded by
/// its work and not by the clock, so a busy machine gives the same report.
/// </summary>
internal sealed partial class ReportComposer(StoredJob stored, RunOptions run, ILogger log)
{
    public const string Fault =
        "Lifebound met a fault in making it. The service's log has the details; the job's numbers are not affected.";

    /// <summary>The job must have succeeded, and be of a known kind.</summary>
    public ComposedReport Compose()
    {
        var kind = stored.Kind!;
        var opened = new Lazy<JobReport>(() => stored.Open()!);
        Html Section(string name, Func<JobReport, Html> compose) => Attempt(
            name,
            () => compose(opened.Value),
            reason => Html.Of($"""<p class="undrawn">The {name} is left out. {reason}</p>"""));

        var remark = Section("test of fit", report => report.FitRemark(run));
        var answer = Section("answer", report => ReportSections.Answer(report, remark));
        var percentiles = Section("table of percentiles", report => report.Percentiles(run));
        var tables = Section("table", report => ReportSections.Tables(report, percentiles));
        var plots = opened.IsValueCreated ? kind.Plots.Select(plot => Draw(opened.Value, plot)).ToArray() : [];
        return new(stored.Labels, answer, tables, plots);
    }

    private ComposedPlot Draw(JobReport report, Plot plot)
    {
        var name = $"{plot.Name().Replace('-', ' ')} plot";
        var isMain = report.MainPlots.Contains(plot);
        Drawing Render(Figure figure) =>
            Svg.Draw(plot.Name(), figure, stored.Labels.Title, isLarge: isMain && figure.Panels.Count == 1);

        var drawing =
            Attempt(name, () => Render(report.Draw(plot, run)), reason => Render(new(name.Capital(), reason)));
        return new(plot, drawing, report.Shows(plot), isMain);
    }

    private T Attempt<T>(string part, Func<T> compute, Func<string, T> explain)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return compute();
        }
        catch (NoPlotException refusal)
        {
            return explain(refusal.Message);
        }
        catch (RefusedException refusal)
        {
            // A job of an earlier version may hold a request that this one would refuse.
            return explain(string.Join(' ', refusal.Faults.Take(3).Select(fault => Pointers.InWords(fault.Detail))));
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            LogFault(log, error, part, stored.Job.Id);
            return explain(Fault);
        }
    }

    [LoggerMessage(LogLevel.Error, "The {Part} in the report of job {Job} met an unexpected fault")]
    private static partial void LogFault(ILogger log, Exception error, string part, string job);
}
