using Lifebound.Api.Tests.Reports;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Platform;

public sealed class KeyInBrowserTests
{
    private const string Key = "key-of-the-lab";

    [Fact]
    public async Task The_key_works_in_Swagger_UIs_Authorize_dialog_and_as_a_reports_password()
    {
        await using var browser = new Browser { Settings = { ["Lifebound:ApiKeys:lab"] = Key } };
        browser.Client.DefaultRequestHeaders.Add("Authorization", $"Bearer {Key}");
        var job = await browser.Client.RunJobAsync(
            "/v1/lifetime/intervals",
            """{ "title": "Pumps", "family": "weibull", "sample": { "failures": [31, 58, 77, 90, 124] } }""");

        await using var swagger = await browser.OpenAsync("/swagger");
        await swagger.Page.ClickAsync(".auth-wrapper button.authorize");
        await swagger.Page.FillAsync(".auth-container input", Key);
        await swagger.Page.ClickAsync(".auth-btn-wrapper button.authorize");
        await swagger.Page.ClickAsync(".auth-btn-wrapper button.btn-done");
        await swagger.Page.ClickAsync("#operations-Jobs-listJobs .opblock-summary-control");
        await swagger.Page.ClickAsync("#operations-Jobs-listJobs button.execute");
        Assert.Contains((string)job["id"]!, await swagger.Page.InnerTextAsync(".live-responses-table tbody"));

        browser.Credentials = new() { Username = "anyone", Password = Key };
        await using var report = await browser.OpenAsync((string)job["links"]!["report"]!);
        Assert.Equal("Pumps", await report.Page.InnerTextAsync("h1"));
    }
}
