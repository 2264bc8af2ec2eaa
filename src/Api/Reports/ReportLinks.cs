using System.Text.Json;
using Lifebound.Api.Jobs;
using Lifebound.Domain;

namespace Lifebound.Api.Reports;

/// <summary>Links a job to its report and, once it has succeeded, to its tables and plots.</summary>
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

        // A job in a list has no result, and so links only to the plots that every job of its kind has.
        var outline = job.Result is { } result && kind.Plots.Contains(Plot.JointRegion)
            ? JsonSerializer.Deserialize<IntervalsOutline>(result, JsonSerializerOptions.Web)!
            : new(null, null, null);
        if (outline.Forecast is not null)
        {
            yield return ("forecastCsv", "forecast.csv");
        }

        foreach (var plot in kind.Plots.Where(outline.Has))
        {
            yield return ($"{JsonNamingPolicy.CamelCase.ConvertName(plot.ToString())}Plot", $"plots/{plot.Name()}.svg");
        }
    }

    /// <summary>The members of an intervals result that settle which plots it has. The rest is not built.</summary>
    private sealed record IntervalsOutline(FitOutline? Fit, Unread[]? Regions, Unread[]? Forecast)
    {
        public bool Has(Plot plot) => plot switch
        {
            Plot.JointRegion => Regions is not null,
            Plot.Forecast => Forecast is not null,
            Plot.LifeStress or Plot.Residuals => Fit?.HasTerms == true,
            _ => true,
        };
    }

    private sealed record FitOutline(Dictionary<string, double?> Parameters)
    {
        public bool HasTerms => Parameters.Keys.Any(name => name.Split('.')[^1] == "intercept");
    }

    private sealed record Unread;
}
