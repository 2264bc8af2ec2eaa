using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Platform;

public sealed class ContractTests(TestService service) : IClassFixture<TestService>
{
    private const string Accept = "ACCEPT_CONTRACT";

    [Fact]
    public async Task The_committed_OpenAPI_document_is_the_one_served()
    {
        var path = Path.Combine(Requirements.RepositoryRoot, "docs", "openapi.json");
        var served = (await service.Client.FetchAsync("/swagger/v1/swagger.json")).Text.Replace("\\r\\n", "\\n")
            .ReplaceLineEndings("\n") + "\n";
        if (Environment.GetEnvironmentVariable(Accept) == "true")
        {
            await File.WriteAllTextAsync(path, served, TestContext.Current.CancellationToken);
        }

        var committed =
            (await File.ReadAllTextAsync(path, TestContext.Current.CancellationToken)).ReplaceLineEndings("\n");
        var line = served.AsSpan(0, served.AsSpan().CommonPrefixLength(committed)).Count('\n') + 1;
        Assert.True(
            served == committed,
            $"The API differs from docs/openapi.json, first at line {line}. If that is meant, and breaks no caller, run:\n"
            + $"{Accept}=true dotnet test tests/Api.Tests --filter ContractTests");
    }
}
