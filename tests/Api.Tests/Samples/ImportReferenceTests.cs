using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

/// <summary>Each case in <c>Reference</c> names a file, and the fit that SciPy gives for what the file means.</summary>
public sealed class ImportReferenceTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Folder = Path.Combine(Files.Folder, "Reference");

    public static TheoryData<string> Cases =>
        [.. Directory.EnumerateFiles(Folder, "*.json").Select(file => Path.GetFileName(file)).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task An_imported_file_gives_the_reference_values(string name)
    {
        var reference = JsonNode.Parse(Read(name))!;
        var file = Read((string)reference["file"]!);
        var imported = await service.Client.ImportAsync(file, (string?)reference["options"] ?? "");
        var request = reference["request"]!;
        request["sample"] = imported.Json["sample"]?.DeepClone();

        var result = await service.Client.ResultOfAsync((string)reference["route"]!, request.ToJsonString());

        foreach (var expected in reference["expect"]!.AsArray())
        {
            if (expected!["code"] is { } code)
            {
                Assert.Contains((string)code!, imported.Warnings());
                Assert.Contains(result["warnings"]!.AsArray(), warning => JsonNode.DeepEquals(warning!["code"], code));
                continue;
            }

            var actual = (double)((string)expected["path"]!).Split('.').Aggregate(result, Member);
            if (expected["between"] is JsonArray range)
            {
                Assert.InRange(actual, (double)range[0]!, (double)range[1]!);
            }
            else
            {
                Assert.Equal((double)expected["value"]!, actual, (double)expected["tolerance"]!);
            }
        }
    }

    [Fact]
    public async Task An_age_beside_a_survival_time_is_named_in_a_warning()
    {
        var reply = await service.Client.ImportAsync(Read("age-beside-survival.csv"));

        Assert.Equal("0.8 1.15 0.95 1 1.05+ 1.2+", reply.Sample());
        Assert.Contains("unused-column: Column 1 (\"Tire Age\")", reply.Warnings());
    }

    [Fact]
    public async Task Numbers_of_failures_are_offered_as_the_count()
    {
        var file = Read("failures-as-counts.csv");

        var choice = (await service.Client.ImportAsync(file)).Json["question"]!["choices"]![0]!;

        Assert.Equal("""{"count":"2"}""", choice["options"]!.ToJsonString());
        Assert.Equal(10, (int)(await service.Client.ImportAsync(file, "count=2")).Json["summary"]!["failures"]!);
    }

    private static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(Folder, name));

    private static JsonNode Member(JsonNode node, string key) =>
        node is JsonArray list ? list[int.Parse(key, null)]! : node[key]!;
}
