using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Wire;

/// <summary>The papers' studies are too long to run whole here; <c>benchmarks/papers/run.py</c> does that.</summary>
public sealed class PaperStudyTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Folder = Path.Combine(Requirements.RepositoryRoot, "examples", "papers");

    public static TheoryData<string> Papers =>
        [.. Directory.GetDirectories(Folder).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Papers))]
    public async Task Every_study_of_a_paper_runs(string paper)
    {
        var files = Directory.GetFiles(Path.Combine(Folder, paper));
        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            var request = JsonNode.Parse(await File.ReadAllTextAsync(file, TestContext.Current.CancellationToken))!;
            request["replications"] = 3;
            var route = request["stress"] is null ? "/v1/lifetime/studies" : "/v1/stress-strength/studies";

            var rows = (await service.Client.ResultOfAsync(route, request.ToJsonString()))["rows"]!.AsArray();

            int Count(string field) => request[field]?.AsArray().Count ?? 1;
            Assert.Equal(Count("quantities") * Count("methods") * Count("levels"), rows.Count);
            Assert.True(
                rows.All(row => row!["coverage"] is not null),
                $"A row of {file} has no coverage: {rows.ToJsonString()}");
        }
    }
}
