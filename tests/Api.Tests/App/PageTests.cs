using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Reports;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.App;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task A_role_can_be_changed_and_the_users_text_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        await using var visit = await browser.OpenAsync("/app");
        var page = visit.Page;
        await page.PasteAsync($"Hours\tStatus\tRemark {Markup}\n12\tF\t2\n31\tF\t1\n47\tF\t1\n80\tS\t5");

        await page.Locator("#role-3").SelectOptionAsync("count");

        await page.GetByText("4 failures and 5 suspensions").WaitForAsync();
        Assert.Contains(Markup, await page.Locator("#reading thead").InnerTextAsync());
        await page.GetByText("Model, method and other settings").ClickAsync();
        await page.GetByLabel("Title of the report").FillAsync(Markup);
        await page.AskAsync();
        Assert.Equal(Markup, await page.Locator("#report h1").InnerTextAsync());
        await page.Locator("#recent a", new() { HasText = Markup }).WaitForAsync();
        Assert.Equal(0, await page.Locator("img").CountAsync());
        visit.AssertOnlyRefusalsWereLogged(422);
    }

    [Fact]
    public async Task A_field_record_is_settled_by_the_pages_own_controls()
    {
        await using var visit = await browser.OpenAsync("/app");
        var page = visit.Page;
        await page.PasteAsync("""
            Installed,Removed,Reason,Site
            2024-01-13,2024-02-12,Leak,East
            2024-01-13,2024-03-02,Crack,West
            2024-01-13,2024-01-23,Site closed,West
            2024-02-14,,,East
            """);

        await page.GetByText("Or tick the values").ClickAsync();
        await page.GetByLabel("Leak").CheckAsync();
        await page.GetByLabel("Crack").CheckAsync();
        await page.PressAsync("Use these");
        var day = page.Locator(".query input:not([type=checkbox])");
        await day.FillAsync("2024-03-31");
        await day.PressAsync("Enter");

        await page.GetByText("2 failures and 2 suspensions").WaitForAsync();
        Assert.Equal("ignore", await page.Locator("#role-4").InputValueAsync());
        var warnings = await page.Locator("#reading .warnings").InnerTextAsync();
        Assert.Contains("choose “Stress or group” for column 4", warnings);
        Assert.DoesNotContain("=", warnings);
        await page.PressAsync("Use “Site” as a stress or group");
        await page.GetByLabel("Is one design better?").WaitForAsync();
        await page.GetByLabel("How long will it last?").CheckAsync();
        Assert.Equal("", await page.GetByLabel("For which Site").InputValueAsync());
        await page.GetByLabel("Confidence").FillAsync("0.95");
        Assert.Contains("50 or more", await page.AskAsync());
        visit.AssertOnlyRefusalsWereLogged(422);
    }

    [Fact]
    public async Task A_fault_that_the_service_finds_is_shown_beside_its_field()
    {
        await using var visit = await browser.OpenAsync("/app");
        await visit.Page.GetByLabel("How large a test").CheckAsync();
        await visit.Page.GetByLabel("Life to be shown").FillAsync("1000");
        await visit.Page.GetByLabel("Known shape").FillAsync("2");
        await visit.Page.GetByLabel("Reliability you expect").FillAsync("80");

        var fault = await visit.Page.AskAsync();

        Assert.Contains("target", fault);
        Assert.Equal(fault, await visit.Page.Locator("#field-expected-fault").InnerTextAsync());
        Assert.Equal("field-expected", await visit.Page.EvaluateAsync<string>("document.activeElement.id"));
        visit.AssertOnlyRefusalsWereLogged(422);
    }

    [Fact]
    public async Task A_running_job_shows_its_progress_and_can_be_canceled()
    {
        using var stage = new Stage();
        var id = await browser.Client.SubmitAsync(stage.Held);
        await using var visit = await browser.OpenAsync($"/app?job={id}");
        await visit.Page.GetByText("50% done").WaitForAsync();

        await visit.Page.PressAsync("Cancel");

        Assert.Equal("The job was canceled.", await visit.Page.LeadAsync());
        Assert.Equal("answer-heading", await visit.Page.EvaluateAsync<string>("document.activeElement.id"));
        Assert.Equal("canceled", (string?)(await browser.Client.FinishedJobAsync(id))["status"]);
        Assert.Empty(visit.Errors);
    }

    [Fact]
    public async Task It_works_by_keyboard_with_a_key_and_under_a_prefix()
    {
        const string Key = "engineer-0123456789abcdef01234567";
        await using var keyed = new Browser();
        keyed.Settings["Lifebound:ApiKeys:engineer"] = Key;
        keyed.Settings["Lifebound:PathBase"] = "/tools/life";
        await using var visit = await keyed.OpenAsync("/tools/life/app/");
        var page = visit.Page;
        async Task TabToAndEnterAsync(string label)
        {
            for (var i = 0; await page.EvaluateAsync<string>("document.activeElement.textContent") != label; i++)
            {
                Assert.True(i < 40, $"The keyboard does not reach {label}.");
                await page.Keyboard.PressAsync("Tab");
            }

            await page.Keyboard.PressAsync("Enter");
        }

        await page.Locator("#key:focus").WaitForAsync();
        await page.Keyboard.TypeAsync($"{Key}\n");
        await page.Locator("#steps").WaitForAsync();
        await TabToAndEnterAsync("Pump test");
        await page.CountsAsync("pumps.csv");
        await TabToAndEnterAsync("Get the answer");
        var lead = await page.LeadAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => TabToAndEnterAsync("Save the table"));

        Assert.Contains("the estimate is 739.3 hours", lead);
        Assert.Contains(
            ",739.29", await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken));
        Assert.All(visit.Requests, url => Assert.Contains("/tools/life/", url));
        var curl = (await page.Locator("#curl").TextContentAsync())!;
        Assert.Contains("/tools/life/v1/lifetime/intervals", curl);
        Assert.DoesNotContain(Key, curl);
        Assert.Equal("weibull", (string?)JsonNode.Parse(curl.Split('\n')[1])!["family"]);

        await page.AskAsync("Check the coverage on my design");
        Assert.Contains("they held the truth", await page.Locator(".answer").InnerTextAsync());
        visit.AssertOnlyRefusalsWereLogged(401);
    }

    [Fact]
    public async Task The_policy_runs_no_script_but_the_pages_own_files()
    {
        await using var visit = await browser.OpenAsync("/app");

        var title = await visit.Page.EvaluateAsync<string>("""
            document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
            document.title
            """);

        Assert.Equal("Lifebound", title);
        Assert.Equal(HttpStatusCode.NotFound, (await browser.Client.FetchAsync("/app/progress.js")).Status);
    }
}
