using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Microsoft.Playwright;

namespace Lifebound.Api.Tests.Reports;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    private HttpClient Client => browser.Client;

    [Fact]
    public async Task An_example_sent_from_Swagger_UI_leads_to_its_report()
    {
        await using var visit = await browser.OpenAsync("/");
        var operation = await ExpandAsync(visit.Page, "/v1/lifetime/intervals");

        await operation.Locator(".opblock-section-request-body .examples-select select").SelectOptionAsync("bearings");
        await operation.Locator("textarea:has-text('Weibull B10 life and reliability')").WaitForAsync();
        var job = await ExecuteAsync(operation);
        await visit.Page.GotoAsync((string)job["links"]!["report"]!);

        await visit.Page.Locator(".lead:has-text('the B10 life')").WaitForAsync();
        Assert.StartsWith("Ball bearings", await visit.Page.Locator("h1").InnerTextAsync());
        Assert.All(visit.Requests, url => Assert.StartsWith(Client.BaseAddress!.ToString(), url));
    }

    [Fact]
    public async Task A_CSV_file_uploaded_in_Swagger_UI_becomes_a_sample()
    {
        await using var visit = await browser.OpenAsync("/swagger");
        var operation = await ExpandAsync(visit.Page, "/v1/samples/import");

        await operation.Locator("input[type=file]")
            .SetInputFilesAsync(Path.Combine(Requirements.RepositoryRoot, "examples/samples/import/bearings.csv"));
        var sample = (await ExecuteAsync(operation))["sample"]!;

        Assert.Equal(12, sample["failures"]!.AsArray().Count);
        Assert.Equal(11, sample["suspensions"]!.AsArray().Sum(each => (int?)each!["count"] ?? 1));
    }

    [Fact]
    public async Task A_studys_progress_bar_moves_and_then_gives_way_to_the_report()
    {
        // Held jobs take every worker, so that the study cannot end before the page is open.
        using var stage = new Stage();
        for (var i = 0; i < 2 * Environment.ProcessorCount + 2; i++)
        {
            await Client.SubmitAsync(stage.Held);
        }
        var study = JsonNode.Parse(Shown.Example("lifetime/studies", "b10-life"))!;
        study["replications"] = 10_000;
        var job = (await Client.PostJsonAsync("/v1/lifetime/studies", study.ToJsonString())).Json;
        await using var visit = await browser.OpenAsync((string)job["links"]!["report"]!);
        await visit.Page.EvaluateAsync("""
            const watched = document.querySelector("progress");
            sessionStorage.seen = watched.position;
            new MutationObserver(() => sessionStorage.seen += ` ${watched.position}`)
                .observe(watched, { attributes: true });
            """);

        stage.Open();
        await visit.Page.Locator("#coverage svg").WaitForAsync();

        var seen = await visit.Page.EvaluateAsync<double[]>("sessionStorage.seen.split(' ').map(Number)");
        Assert.Equal((0, 1), (seen[0], seen[^1]));
        Assert.Equal(seen.Order(), seen);
        Assert.Contains("10,000 simulated tests", await visit.Page.Locator(".answer").InnerTextAsync());
        Assert.Empty(visit.Errors);
    }

    [Fact]
    public async Task The_bar_shows_the_share_of_a_job_that_is_done()
    {
        using var stage = new Stage();
        await using var visit = await browser.OpenAsync($"/v1/jobs/{await Client.SubmitAsync(stage.Held)}/report");

        await visit.Page.Locator("#done:has-text('50% done')").WaitForAsync();

        Assert.Equal(0.5, await visit.Page.Locator("progress").EvaluateAsync<double>("bar => bar.position"));
        stage.Open();
        await visit.Page.Locator(".lead:has-text('succeeded')").WaitForAsync();
    }

    [Theory]
    [InlineData("lifetime/intervals", "joint-region")]
    [InlineData("lifetime/fits", "progressive")]
    [InlineData("lifetime/studies", "known-scale")]
    [InlineData("lifetime/plans", "weibull")]
    [InlineData("stress-strength/intervals", "one-of-six")]
    [InlineData("stress-strength/studies", "logistic")]
    [InlineData("stress-strength/comparisons", "two-of-three")]
    public async Task A_report_of_each_kind_loads_nothing_else_and_fits_a_phone(string route, string example)
    {
        var job = await Client.RunExampleAsync(route, example);

        await using var visit = await browser.OpenAsync((string)job["links"]!["report"]!, width: 360);

        Assert.Single(visit.Requests);
        Assert.Empty(visit.Errors);
        Assert.Equal("600",
            await visit.Page.Locator(".lead").EvaluateAsync<string>("lead => getComputedStyle(lead).fontWeight"));
        Assert.Equal(360, await visit.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.True(await visit.Page.Locator("figure svg").CountAsync() > 0);
        Assert.Empty(await visit.Page.EvaluateAsync<string[]>("""
            [...document.querySelectorAll("svg text")].filter(text => {
              const own = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
              return own.left < frame.left - 1 || own.right > frame.right + 1 || own.bottom > frame.bottom + 1;
            }).map(text => text.textContent)
            """));
    }

    [Fact]
    public async Task A_script_that_is_not_the_pages_own_does_not_run()
    {
        var job = await Client.RunExampleAsync("lifetime/plans", "weibull");
        await using var visit = await browser.OpenAsync((string)job["links"]!["report"]!);

        var title = await visit.Page.EvaluateAsync<string>("""
            document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" })),
            document.title
            """);

        Assert.EndsWith("Lifebound", title);
    }

    private static async Task<ILocator> ExpandAsync(IPage page, string path)
    {
        var operation = page.Locator($".opblock:has([data-path='{path}'])");
        await operation.Locator(".opblock-summary-control").ClickAsync();
        return operation;
    }

    /// <summary>Presses Execute, and reads the answer off the page.</summary>
    private static async Task<JsonNode> ExecuteAsync(ILocator operation)
    {
        await operation.Locator("button.execute").ClickAsync();
        return JsonNode.Parse(await operation.Locator(".live-responses-table .highlight-code pre").InnerTextAsync())!;
    }
}
