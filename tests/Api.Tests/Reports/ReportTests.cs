using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Reports;

public sealed class ReportTests(TestService service) : IClassFixture<TestService>
{
    private const string Intervals = "/v1/lifetime/intervals";

    private HttpClient Client => service.Client;

    [Theory]
    [InlineData("lifetime/intervals", "joint-region", "probability reliability hazard jointRegion intervals")]
    [InlineData("lifetime/intervals", "inspections", "probability reliability hazard intervals")]
    [InlineData("lifetime/fits", "progressive", "probability reliability hazard")]
    [InlineData("lifetime/studies", "known-scale", "coverage length")]
    [InlineData("lifetime/plans", "weibull", "power")]
    [InlineData("stress-strength/intervals", "one-of-six", "stressStrength reliabilityLaw probability intervals")]
    [InlineData("stress-strength/studies", "logistic", "coverage length")]
    [InlineData("stress-strength/comparisons", "two-of-three", "stressStrength reliability")]
    public async Task A_job_of_each_kind_links_to_its_report_its_table_and_its_plots(
        string route, string example, string plots)
    {
        var job = await Client.RunExampleAsync(route, example);

        var report = await Client.FollowAsync(job, "report");
        Assert.Contains($"POST /v1/{route}", report);
        Assert.DoesNotContain("Not drawn", report);
        Assert.NotEmpty(Shown.Rows(await Client.FollowAsync(job, "csv")));
        Assert.Equal(plots.Split(' ').Select(name => $"{name}Plot"), job.PlotLinks());
        foreach (var link in job.PlotLinks())
        {
            Assert.NotEmpty((await Client.PlotAsync(job, link)).Named("polyline"));
        }
    }

    // With a total time of 300, the limits are 600/χ²(10) for the mean life,
    // and exp(−10·χ²(10)/600) for the reliability.
    [Theory]
    [InlineData(""" "quantities": [{"kind": "mean"}] """,
        "With 95% confidence, the mean life lies between 29.29 and 184.8; the estimate is 60.00.")]
    [InlineData(
        """
        "quantities": [{"kind": "parameter", "name": "rate"}, {"kind": "reliability", "time": 10, "exceeds": 0.8}],
        "side": "lower", "methods": ["wald", "pivotal"]
        """,
        "With 95% confidence, the reliability at 10 is at least 0.7370; the estimate is 0.8465. "
            + "A one-sided test does not show that it exceeds 0.8 (one-sided p = 0.203).")]
    public async Task The_report_leads_with_the_answer(string options, string sentence)
    {
        var job = await Client.RunJobAsync(Intervals,
            $$"""{"family": "exponential", "sample": {"failures": [12, 31, 47, 80, 130]}, {{options}}}""");

        Assert.Equal(sentence, Shown.Lead(await Client.FollowAsync(job, "report")));
    }

    [Fact]
    public async Task A_study_names_the_methods_that_fall_short()
    {
        var job = await Client.RunJobAsync("/v1/lifetime/studies", """
            {"family": "exponential", "parameters": {"rate": 1}, "design": {"scheme": "complete", "units": 3},
             "quantities": [{"kind": "mean"}], "methods": ["wald", "pivotal"], "replications": 1000}
            """);

        Assert.Matches(@"keep their level by pivotal \(9\d\.\d%\), and fall short by wald \([78]\d\.\d%\)",
            Shown.Lead(await Client.FollowAsync(job, "report")));
    }

    [Fact]
    public async Task The_request_on_the_page_gives_the_same_result_again()
    {
        var job = await Client.RunExampleAsync("lifetime/intervals", "hybrid-groups");

        var report = await Client.FollowAsync(job, "report");

        var shown =
            WebUtility.HtmlDecode(Regex.Match(report, "<pre>(.*)</pre>", RegexOptions.Singleline).Groups[1].Value);
        Assert.Equal(job["result"]!.ToJsonString(), (await Client.ResultOfAsync(Intervals, shown)).ToJsonString());
        Assert.Contains($"<dd>Lifebound {job["engineVersion"]}</dd>", report);
        Assert.NotEmpty(job["result"]!["warnings"]!.AsArray());
        Assert.All(
            job["result"]!["warnings"]!.AsArray(), warning => Assert.Contains((string)warning!["message"]!, report));
    }

    [Fact]
    public async Task The_table_keeps_every_digit_and_leaves_a_null_empty()
    {
        var job = await Client.RunExampleAsync("lifetime/intervals", "no-failures");

        var row = Assert.Single(Shown.Rows(await Client.FollowAsync(job, "csv")));

        Assert.Equal((double)job["result"]!["intervals"]![0]!["lower"]!,
            double.Parse(row["lower"], CultureInfo.InvariantCulture));
        Assert.Equal(
            ("reliability", "1000", "pivotal", ""), (row["quantity"], row["time"], row["method"], row["upper"]));
    }

    [Fact]
    public async Task A_callers_text_stays_text()
    {
        const string Title = "</title></svg><script>alert(1)</script> & \"Größe\" ]]>";
        var body = JsonNode.Parse(Shown.Example("lifetime/plans", "weibull"))!;
        (body["title"], body["note"]) = (Title + "\0\uFFFF", "</pre><img src=x>");
        var job = await Client.RunJobAsync("/v1/lifetime/plans", body.ToJsonString().Replace("\\u003C", "<"));

        var (report, plot) = (await Client.FollowAsync(job, "report"), await Client.PlotAsync(job, "powerPlot"));

        Assert.DoesNotMatch("<script|<img", report);
        Assert.Contains($"<h1>{Title}", WebUtility.HtmlDecode(report));
        Assert.Empty(plot.Named("script"));
        Assert.Contains(Title, plot.Named("title").Single().Value);
    }

    [Fact]
    public async Task A_huge_sample_and_many_rows_give_a_page_of_bounded_size()
    {
        var failures = string.Join(',', Enumerable.Range(1, 100_000).Select(i => Math.Sqrt(-Math.Log(i / 100_001.0))));
        var quantities = string.Join(
            ',', Enumerable.Range(1, 500).Select(i => $$"""{"kind": "reliability", "time": {{i / 250.0}}}"""));
        var job = await Client.RunJobAsync(Intervals, $$"""
            {"family": "weibull", "sample": {"failures": [{{failures}}]}, "quantities": [{{quantities}}],
             "methods": ["pivotal", "wald"], "draws": 1000}
            """);

        var report = await Client.FollowAsync(job, "report");

        Assert.InRange(report.Length, 50_000, 400_000);
        Assert.All(
            ["first 400 of 1,000 rows", "first 8 of 500 panels", "… 99,990 more", "SHA-256"],
            part => Assert.Contains(part, report));
        Assert.Equal(1000, Shown.Rows(await Client.FollowAsync(job, "csv")).Count);
    }

    [Fact]
    public async Task A_plot_that_cannot_be_drawn_says_why_and_one_that_does_not_exist_names_the_others()
    {
        var self = (string)(await Client.RunExampleAsync("lifetime/intervals", "bearings"))["links"]!["self"]!;

        Assert.Contains("jointRegion: true", (await Client.FetchAsync($"{self}/plots/joint-region.svg")).Text);
        Assert.Contains("reliability, hazard",
            (await Client.FetchAsync($"{self}/plots/power.svg")).Faults(HttpStatusCode.NotFound)[0].Detail);
    }

    [Fact]
    public async Task A_job_that_runs_or_was_canceled_has_a_page_but_no_table_and_no_plot()
    {
        var body = JsonNode.Parse(Shown.Example("lifetime/studies", "b10-life"))!;
        body["replications"] = 1_000_000;
        var job = (await Client.PostJsonAsync("/v1/lifetime/studies", body.ToJsonString())).Json;
        var self = (string)job["links"]!["self"]!;

        Assert.Contains("<progress", await Client.FollowAsync(job, "report"));
        Assert.Contains(
            "no result yet", (await Client.FetchAsync($"{self}/result.csv")).Faults(HttpStatusCode.Conflict)[0].Detail);
        await Client.CallAsync(HttpMethod.Post, $"{self}/cancel");
        job = await Client.FinishedJobAsync((string)job["id"]!);

        Assert.Equal(
            "This job was canceled, so it has no result.", Shown.Lead(await Client.FollowAsync(job, "report")));
        Assert.Empty(job.PlotLinks());
        Assert.Contains("canceled",
            (await Client.FetchAsync($"{self}/plots/coverage.svg")).Faults(HttpStatusCode.Conflict)[0].Detail);
    }

    [Fact]
    public async Task The_page_of_a_failed_job_gives_the_cause()
    {
        await using var scripted = new TestService { Scripted = true };
        var job = await scripted.Client.RunAsync(new Script { Mishap = "refuse" });

        var report = await scripted.Client.FollowAsync(job, "report");

        Assert.Equal("This job failed, so it has no result.", Shown.Lead(report));
        Assert.Contains((string)job["error"]!["message"]!, WebUtility.HtmlDecode(report));
    }

    [Theory]
    [InlineData("report")]
    [InlineData("result.csv")]
    [InlineData("plots/power.svg")]
    public async Task Only_the_key_that_posted_a_job_sees_it(string path)
    {
        const string Owner = "owner-0123456789abcdef0123456789", Other = "other-0123456789abcdef0123456789";
        await using var keyed =
            new TestService { Settings = { ["Lifebound:ApiKeys:owner"] = Owner, ["Lifebound:ApiKeys:other"] = Other } };
        keyed.Client.DefaultRequestHeaders.Authorization = new("Bearer", Owner);
        var address = $"/v1/jobs/{(await keyed.Client.RunExampleAsync("lifetime/plans", "weibull"))["id"]}/{path}";

        using var stranger = keyed.CreateClient();

        Assert.Equal(HttpStatusCode.OK, (await keyed.Client.FetchAsync(address)).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.FetchAsync(address)).Status);
        Assert.Equal(
            HttpStatusCode.NotFound, (await stranger.FetchAsync(address, ("Authorization", $"Bearer {Other}"))).Status);
    }
}
