using System.Globalization;
using System.Text.RegularExpressions;
using Lifebound.Api.Tests.Reports;
using Lifebound.Api.Tests.Support;
using Microsoft.Playwright;

namespace Lifebound.Api.Tests.App;

/// <summary>What a user does on the page, by the labels that they see.</summary>
internal static class PageSteps
{
    public static string Example(string name) =>
        Path.Combine(Requirements.RepositoryRoot, "examples/samples/import", name);

    public static async Task ChooseFileAsync(this IPage page, string path)
    {
        await page.Locator("#file:visible").SetInputFilesAsync(path);
        await page.CountsAsync(Path.GetFileName(path));
    }

    public static async Task PasteAsync(this IPage page, string cells)
    {
        await page.GetByLabel("Or paste cells").FillAsync(cells);
        await page.CountsAsync("Pasted cells");
    }

    public static Task<string> CountsAsync(this IPage page, string source) =>
        page.Locator("#counts", new() { HasText = $"{source}:" }).InnerTextAsync();

    public static Task PressAsync(this IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>Asks, and gives the report's first sentences; or the fault, so that a test fails at once.</summary>
    public static async Task<string> AskAsync(this IPage page, string button = "Get the answer")
    {
        await page.EvaluateAsync("document.getElementById('report').replaceChildren()");
        await page.PressAsync(button);
        return await page.LeadAsync();
    }

    public static Task<string> LeadAsync(this IPage page) =>
        page.Locator("#report .lead, .fault:not(:empty):visible").First.InnerTextAsync();

    /// <summary>The number that follows some words in a sentence.</summary>
    public static double NumberAfter(this string sentence, string words)
    {
        var match = Regex.Match(sentence, $@"{Regex.Escape(words)} (\d[\d,]*(\.\d+)?)");
        Assert.True(match.Success, sentence);
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Chromium logs every refused call, though the page has dealt with it. Nothing else may be there.
    /// </summary>
    public static void AssertOnlyRefusalsWereLogged(this Visit visit, int status) =>
        Assert.All(visit.Errors, error => Assert.Contains($"the server responded with a status of {status}", error));
}
