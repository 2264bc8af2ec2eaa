using Lifebound.Api.Tests.Support;
using Microsoft.Playwright;

namespace Lifebound.Api.Tests.Reports;

/// <summary>The system's Chromium, and a service on a loopback port for it to visit.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string? Executable = Requirements.FindProgram("chromium")
        ?? Requirements.FindProgram("chromium-browser");

    private readonly TestService service = new() { OnRealPort = true, Scripted = true };
    private IPlaywright? playwright;
    private IBrowser? chromium;

    public Dictionary<string, string?> Settings => service.Settings;

    /// <summary>What the user types when the browser asks for a password.</summary>
    public HttpCredentials? Credentials { get; set; }

    /// <summary>Skips the test where there is no Chromium, before it posts any job.</summary>
    public HttpClient Client
    {
        get
        {
            Requirements.Need(Executable is not null, "Chromium");
            return service.Client;
        }
    }

    public async Task<Visit> OpenAsync(string path, int width = 1100)
    {
        var address = Client.BaseAddress!.ToString();
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Executable,
            ChromiumSandbox = !Environment.IsPrivilegedProcess, // Chromium has no sandbox for root.
            Args = ["--disable-background-networking", "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"],
        });
        var page = await chromium.NewPageAsync(new()
        {
            BaseURL = address,
            HttpCredentials = Credentials,
            ViewportSize = new() { Width = width, Height = 800 },
        });
        page.SetDefaultTimeout((float)Http.Patience.TotalMilliseconds);
        var visit = new Visit(page);
        await page.GotoAsync(path);
        return visit;
    }

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        await service.DisposeAsync();
    }
}

/// <summary>
/// A page, with what it fetched and what went wrong in it. A breach of the content policy is among the errors.
/// </summary>
public sealed class Visit : IAsyncDisposable
{
    public Visit(IPage page)
    {
        Page = page;
        page.Request += (_, request) => Requests.Add(request.Url);
        page.PageError += (_, error) => Errors.Add(error);
        page.Console += (_, message) => Errors.AddRange(message.Type == "error" ? [message.Text] : []);
    }

    public IPage Page { get; }

    public List<string> Requests { get; } = [];

    public List<string> Errors { get; } = [];

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
