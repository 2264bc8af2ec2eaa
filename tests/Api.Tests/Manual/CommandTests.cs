using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Lifebound.Api.Tests.Samples;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Manual;

/// <summary>Runs each page's calls as printed, in one shell, and checks the output that the page shows.</summary>
public sealed partial class CommandTests(CommandTests.Fixture fixture) : IClassFixture<CommandTests.Fixture>
{
    private const string Separator = "--- end of a block ---";

    /// <summary>Other random numbers move a simulated limit by a few percent.</summary>
    private const double Tolerance = 0.05;

    /// <summary>These pages need more than a running service, and have checks of their own.</summary>
    private static readonly string[] CheckedElsewhere = ["docs/clients.md", "docs/deployment.md"];

    public static TheoryData<string> Pages =>
        [.. ManualPage.All.Except(CheckedElsewhere).Where(page => CallsOf(page).Count > 0)];

    private HttpClient Client => fixture.Service.Client;

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_calls_on_a_page_succeed_and_print_what_it_shows(string page)
    {
        var calls = CallsOf(page);
        var script = string.Concat(calls.Select(call => $"{call.Code}echo '{Separator}'\n"));

        var (exitCode, output) = await RunAsync(script);

        Assert.True(exitCode == 0, output);
        foreach (var (call, printed) in calls.Zip(output.Split($"{Separator}\n")))
        {
            var isRight = call.Shown is null
                ? printed.Length > 0 && !Trouble().IsMatch(printed)
                : Agree(call.Shown.TrimEnd(), printed.TrimEnd());
            Assert.True(isRight, $"In {page},\n{call.Code}printed\n{printed}\n{call.Shown?.Insert(0, "and not\n")}");
        }
    }

    [Fact]
    public async Task The_readme_pipeline_shows_why_a_file_was_refused()
    {
        var (_, output) = await RunAsync(ReadmePipeline("ambiguous/censor-flag.csv"));

        Assert.Matches(@"^Refused: .*failure=.*\n$", output);
    }

    [Fact]
    public async Task The_readme_pipeline_carries_warnings_and_the_unit_to_the_report()
    {
        var (_, output) = await RunAsync(ReadmePipeline("temperatures.csv"));

        var link = new Uri(output[output.LastIndexOf("http", StringComparison.Ordinal)..].Trim());
        var report = await Client.GetStringAsync(link, TestContext.Current.CancellationToken);
        Assert.Contains("so the rows were pooled over it", report);
        Assert.Matches(@"\d hours", report);
    }

    [Fact]
    public async Task The_samples_that_the_manual_shows_are_accepted()
    {
        var samples = ManualPage.Snippets("docs/samples.md", "json");
        var tables = ManualPage.Snippets("docs/import.md", "csv");

        Assert.NotEmpty(samples);
        Assert.NotEmpty(tables);
        foreach (var sample in samples)
        {
            var request = $$"""{"family": "exponential", "sample": {{sample.Code}}}""";
            Assert.NotEmpty((await Client.ResultOfAsync("/v1/lifetime/intervals", request))["intervals"]!.AsArray());
        }

        foreach (var table in tables)
        {
            Assert.Equal(HttpStatusCode.OK, (await Client.ImportAsync(table.Code)).Status);
        }
    }

    [Theory]
    [InlineData("life: 100 (at least 50)\n", "life: 102 (at least 49)\n", true)]
    [InlineData("life: 100 (at least 50)\n", "life: 100 (at least 40)\n", false)]
    [InlineData("life: 100 (at least 50)\n", "life: 100 (at most 50)\n", false)]
    [InlineData("Report: …\n", "Report: /v1/jobs/7\n", true)]
    [InlineData("Report: …\n", "Report: /v1/jobs/7\nWarning\n", false)]
    public void Shown_output_may_differ_only_in_late_digits_and_after_an_ellipsis(
        string shown,
        string printed,
        bool agree) => Assert.Equal(agree, Agree(shown, printed));

    private static List<Snippet> CallsOf(string page) =>
        ManualPage.Snippets(page, "sh").FindAll(block => Call().IsMatch(block.Code) && !Build().IsMatch(block.Code));

    private static string ReadmePipeline(string file) =>
        CallsOf("README.md").Single(call => call.Code.Contains("pumps.csv")).Code.Replace("pumps.csv", file);

    private static bool Agree(string shown, string printed)
    {
        var numbers = Number().Matches(shown);
        var words = Number().Split(shown).Select(text => Regex.Escape(text).Replace("…", ".*"));
        var match = Regex.Match(printed, $@"\A{string.Join($"({Number()})", words)}\z");
        return match.Success
            && numbers.Zip(match.Groups.Values.Skip(1)).All(pair => AreNear(pair.First.Value, pair.Second.Value));
    }

    private static bool AreNear(string shown, string printed)
    {
        var expected = double.Parse(shown, CultureInfo.InvariantCulture);
        return Math.Abs(double.Parse(printed, CultureInfo.InvariantCulture) - expected) <= Tolerance * expected;
    }

    private Task<(int ExitCode, string Output)> RunAsync(string commands)
    {
        var tools = new[] { "bash", "curl", "jq" };
        Requirements.Need(tools.All(tool => Requirements.FindProgram(tool) is not null), "bash, curl and jq");
        var script = $"""
            set -euo pipefail
            exec 2>&1
            export no_proxy=127.0.0.1
            cd "$1"
            {commands.Replace("127.0.0.1:5080", Client.BaseAddress!.Authority)}
            """;
        return Shell.TryAsync("bash", "-c", script, "manual", Requirements.RepositoryRoot);
    }

    [GeneratedRegex(@"\b(curl|jq) ")]
    private static partial Regex Call();

    [GeneratedRegex(@"\b(dotnet|docker|python3) ")]
    private static partial Regex Build();

    [GeneratedRegex("\"errors\"|\"kind\":\"[a-z-]+\",\"status\":\"(?!succeeded)|Refused: ")]
    private static partial Regex Trouble();

    [GeneratedRegex(@"\d+(?:\.\d+)?(?:e[-+]?\d+)?")]
    private static partial Regex Number();

    public sealed class Fixture : IAsyncDisposable
    {
        public TestService Service { get; } = new() { OnRealPort = true };

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
