using Lifebound.Api.Platform;
using Lifebound.Api.Tests.Support;
using Microsoft.Extensions.Configuration;

namespace Lifebound.Api.Tests.Platform;

public sealed class SettingsTests
{
    [Theory]
    [InlineData("Lifebound__Role", "boss")]
    [InlineData("Lifebound__Role", "1")]
    [InlineData("Lifebound__Role", "worker")]
    [InlineData("Lifebound__AllowAnonymous", "yes")]
    [InlineData("Lifebound__DataDirectory", " ")]
    [InlineData("Lifebound__Threads", "0")]
    [InlineData("Lifebound__DataDir", "/data")]
    [InlineData("Lifebound__PathBase", "reliability")]
    [InlineData("Lifebound__Limits", "5")]
    [InlineData("Lifebound__Limits__Draws", "1.5")]
    [InlineData("Lifebound__Limits__Draws", "99999999999")]
    [InlineData("Lifebound__Limits__Drawz", "10")]
    [InlineData("Lifebound__Limits__RunSeconds", "NaN")]
    [InlineData("Lifebound__Limits__Work", "0.6")]
    [InlineData("Lifebound__ApiKeys", "hush")]
    [InlineData("Lifebound__ApiKey", "hush")]
    [InlineData("Lifebound__ApiKeys__lab", "")]
    [InlineData("Lifebound__ApiKeys__lab", "hush hush")]
    [InlineData("ConnectionStrings__Postgres", "postgres://user:hush@localhost/lifebound")]
    [InlineData("ConnectionStrings__Postgres", "Host=localhost;Pasword=hush")]
    public void A_bad_setting_is_named_and_no_secret_is_repeated(string name, string value)
    {
        var message = Assert.Throws<StartupException>(() => Read((name, value))).Message;
        Assert.StartsWith(name, message);
        Assert.DoesNotContain("hush", message);
    }

    [Fact]
    public void All_faults_are_listed()
    {
        var refusal = Assert.Throws<StartupException>(() =>
            Read(("Lifebound__ApiKeys__a", "same"), ("Lifebound__ApiKeys__b", "same"), ("Lifebound__Threads", "x")));
        Assert.Equal(["Lifebound__ApiKeys__b", "Lifebound__Threads"],
            refusal.Message.Split('\n').Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void Names_and_choices_ignore_case()
    {
        var settings = Read(
            ("LIFEBOUND__ROLE", "API"), ("ConnectionStrings__Postgres", "Host=db"),
            ("lifebound__limits__work", "2e9"), ("Lifebound__ApiKeys__Lab", "K"));
        Assert.Equal((Role.Api, 2e9, "K"), (settings.Role, settings.Limits.Work, settings.ApiKeys["lab"]));
    }

    [Fact]
    public void The_deployment_page_lists_every_setting()
    {
        var page = File.ReadAllText(Path.Combine(Requirements.RepositoryRoot, "docs", "deployment.md"));
        Assert.All(typeof(Settings).GetProperties(), setting => Assert.Contains($"__{setting.Name}", page));
        Assert.All(typeof(Limits).GetProperties(), limit => Assert.Contains($"| `{limit.Name}` |", page));
    }

    [Theory]
    [InlineData("ASPNETCORE_URLS", "http://0.0.0.0:0", "Lifebound__AllowAnonymous")]
    [InlineData("Kestrel__Endpoints__Open__Url", "http://*:0", "Lifebound__AllowAnonymous")]
    [InlineData("Lifebound__DataDirectory", "/dev/null/jobs", "Lifebound__DataDirectory")]
    public async Task The_process_stops_with_a_message_and_no_stack_trace(string name, string value, string mention)
    {
        using var data = new TemporaryDirectory();
        await using var process = new ServiceProcess([("Lifebound__DataDirectory", data.Path), (name, value)]);
        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains(mention, process.Output);
        Assert.DoesNotContain("   at ", process.Output);
    }

    private static Settings Read(params (string Name, string Value)[] values) =>
        Settings.Read(new ConfigurationBuilder().AddInMemoryCollection(values.Select(AsSetting)).Build());

    private static KeyValuePair<string, string?> AsSetting((string Name, string Value) variable) =>
        new(variable.Name.Replace("__", ":", StringComparison.Ordinal), variable.Value);
}
