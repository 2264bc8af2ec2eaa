using System.Text;
using System.Text.Json.Nodes;
using Lifebound.Api.Jobs;
using Lifebound.Api.Reports;
using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Tests.Support;
using Lifebound.Inference;
using Microsoft.Extensions.Logging.Abstractions;

namespace Lifebound.Api.Tests.Reports;

/// <summary>Requests with the results that the first release stored for them.</summary>
public sealed class StoredReportTests
{
    private static readonly RunOptions Run = new() { Threads = 1 };

    [Theory]
    [InlineData("lifetime/intervals", "joint-region")]
    [InlineData("lifetime/intervals", "no-failures")]
    [InlineData("lifetime/fits", "bearings")]
    [InlineData("lifetime/studies", "b10-life")]
    [InlineData("lifetime/plans", "weibull")]
    [InlineData("stress-strength/intervals", "fluid-common-shape")]
    [InlineData("stress-strength/studies", "logistic")]
    [InlineData("stress-strength/comparisons", "parallel")]
    public void A_job_of_the_first_release_has_its_whole_report(string route, string name)
    {
        var stored = Pinned(route, name);

        var report = new ReportComposer(stored, Run, NullLogger.Instance).Compose();

        var page = new ReportPage(stored.Job, "/prefix").Succeeded(report);
        Assert.EndsWith(".", Shown.Lead(page));
        Assert.DoesNotMatch("Not drawn|is left out", page);
        Shown.AssertSound(page);
        Assert.Contains("href=\"/prefix/v1/jobs/0/plots/", page);
    }

    private static StoredJob Pinned(string route, string name)
    {
        var folder = Path.Combine(Requirements.RepositoryRoot, "tests/Api.Tests/Released/examples", route);
        var pinned = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, $"{name}.json")))!;
        var job = new JobRecord("0", route.Replace('/', '-'), JobStatus.Succeeded, 1, "1.0.0", DateTimeOffset.UnixEpoch)
        {
            Result = Encoding.UTF8.GetBytes(pinned["result"]!.ToJsonString()),
        };
        return new(job, Encoding.UTF8.GetBytes(pinned["request"]!.ToJsonString()));
    }
}
