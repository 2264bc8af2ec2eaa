using Lifebound.Api.Tests.Reports;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.App;

/// <summary>From a file to a number, for each question. The estimates are R's, from survreg and integrate.</summary>
public sealed class QuestionTests(Browser browser) : IClassFixture<Browser>
{
    [Theory]
    [InlineData("pumps.csv", "How long will it last?", null, null, "the estimate is", 739.2943, "hours")]
    [InlineData("temperatures.csv", "life at use conditions", "(C) in use", "40", "the estimate is", 14549.16, "40 °C")]
    [InlineData("two-designs.csv", "Is one design better?", null, null, "the estimate is", 1.323123, "New")]
    [InlineData("failure-modes.csv", "Which failure mode", null, null, "the estimate is", 62.62243, "Seal causes")]
    [InlineData("fleet-dates.csv", "How many will fail?", "Time ahead", "365", "Expect", 3.367056, "365 days")]
    public async Task A_file_leads_to_the_right_number(
        string file, string question, string? field, string? value, string before, double expected, string words)
    {
        await using var visit = await browser.OpenAsync("/app");
        var page = visit.Page;

        await page.ChooseFileAsync(PageSteps.Example(file));
        Assert.True(await page.GetByLabel(question).IsCheckedAsync());
        if (field is not null)
        {
            await page.GetByLabel(field).FillAsync(value!);
        }

        var lead = await page.AskAsync();

        // The report gives three significant digits at least.
        Assert.Equal(expected, lead.NumberAfter(before), 0.004 * expected);
        Assert.Contains(words, lead);
        var report = await page.Locator("#report").InnerTextAsync();
        Assert.DoesNotMatch("Not drawn|is left out|NaN", report);
        Assert.Empty(visit.Errors);
        Assert.All(visit.Requests, url => Assert.StartsWith(browser.Client.BaseAddress!.ToString(), url));
    }

    [Fact]
    public async Task The_ranking_gives_each_family_its_likelihood()
    {
        await using var visit = await browser.OpenAsync("/app");
        await visit.Page.ChooseFileAsync(PageSteps.Example("pumps.csv"));
        await visit.Page.GetByLabel("Which distribution fits?").CheckAsync();

        Assert.Contains("fits best", await visit.Page.AskAsync());

        var rows = await visit.Page.Locator("#report table").First.Locator("tr").AllInnerTextsAsync();
        Assert.Contains("−98.30", rows.Single(row => row.StartsWith("Weibull", StringComparison.Ordinal)));
        Assert.Contains("−98.88", rows.Single(row => row.StartsWith("Lognormal", StringComparison.Ordinal)));
        var plots = await visit.Page.Locator("#probability").TextContentAsync();
        Assert.Contains(". Weibull", plots);
        Assert.Contains(". Lognormal", plots);
        Assert.Empty(visit.Errors);
    }

    [Fact]
    public async Task Two_columns_give_the_chance_that_strength_beats_stress()
    {
        await using var visit = await browser.OpenAsync("/app");
        await visit.Page.ChooseFileAsync(
            Path.Combine(Requirements.RepositoryRoot, "src/Api/App/Examples/strength-and-load.csv"));

        Assert.Equal(0.9921666, (await visit.Page.AskAsync()).NumberAfter("the estimate is"), 1e-4);
        visit.AssertOnlyRefusalsWereLogged(422);
    }

    [Fact]
    public async Task A_test_is_sized_with_no_data()
    {
        await using var visit = await browser.OpenAsync("/app");
        await visit.Page.GetByLabel("How large a test").CheckAsync();
        await visit.Page.GetByLabel("Life to be shown").FillAsync("1000");
        await visit.Page.GetByLabel("Known shape").FillAsync("2");

        await visit.Page.AskAsync();

        // The success run: ln 0.05 / ln 0.9 is 28.4.
        Assert.Equal(29, (await visit.Page.Locator(".answer").InnerTextAsync()).NumberAfter("Or run"));
        Assert.Empty(visit.Errors);
    }

    [Fact]
    public async Task An_ambiguous_file_asks_beside_its_column_and_then_answers()
    {
        await using var visit = await browser.OpenAsync("/app", width: 360);
        var page = visit.Page;
        await page.ChooseFileAsync(PageSteps.Example("ambiguous/censor-flag.csv"));

        await page.Locator("th:has(label:text-is('Censor')) .query button", new() { HasText = "0" }).ClickAsync();

        await page.GetByText("9 failures and 3 suspensions").WaitForAsync();
        Assert.Equal(168.7319, (await page.AskAsync()).NumberAfter("the estimate is"), 0.05);
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        visit.AssertOnlyRefusalsWereLogged(422);
    }

    [Fact]
    public async Task A_poor_fit_brings_an_offer_of_more_parameters()
    {
        // Two tight clusters, which no single family fits.
        var times = Enumerable.Range(0, 15).SelectMany(i => new[] { 90 + 1.37 * i, 900 + 14.11 * i });
        await using var visit = await browser.OpenAsync("/app");
        await visit.Page.PasteAsync(FormattableString.Invariant($"Hours\n{string.Join('\n', times)}"));
        await visit.Page.AskAsync();

        await visit.Page.AskAsync("A weak and a strong population");

        Assert.Contains("Weibull mixture", await visit.Page.Locator(".answer").InnerTextAsync());
        Assert.Contains("fraction = 0.5000", await visit.Page.Locator("#probability").TextContentAsync());
        Assert.Empty(visit.Errors);
    }
}
