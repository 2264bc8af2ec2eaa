using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Reference;

/// <summary>
/// Each file beside this one is a request with the values that it must give. They come from closed forms or from a
/// separate implementation in SciPy or R, and a simulated value is allowed about 4.5 Monte Carlo standard errors.
/// <c>printed</c> is what the paper shows, for information only.
/// </summary>
public sealed class ReferenceTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Folder = Path.Combine(
        Requirements.RepositoryRoot,
        "tests",
        "Api.Tests",
        "Reference");

    public static TheoryData<string> Cases =>
        [
            .. Directory
                .EnumerateFiles(Folder, "*.json", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Folder, file))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_service_gives_the_reference_values(string file)
    {
        var reference = JsonNode.Parse(
            await File.ReadAllTextAsync(Path.Combine(Folder, file), TestContext.Current.CancellationToken))!;
        var (route, request) = ((string)reference["route"]!, reference["request"]!.ToJsonString());

        var answer = reference["status"] is { } status
            ? await RefusalAsync(route, request, (int)status)
            : await service.Client.ResultOfAsync(route, request);

        var differences = reference["expect"]!
            .AsArray()
            .Select(expected => (Expected: expected!, Actual: Find(answer, (string)expected!["path"]!)))
            .Where(each => !Agrees(each.Actual, each.Expected))
            .Select(each => $"{each.Expected.ToJsonString()} but got {each.Actual?.ToJsonString() ?? "null"}");
        Assert.False(differences.Any(), string.Join('\n', differences));
    }

    private static bool Agrees(JsonNode? actual, JsonNode expected) =>
        expected["code"] is { } code
            ? actual is JsonArray warnings && warnings.Any(each => JsonNode.DeepEquals(each?["code"], code))
        : expected["between"] is JsonArray ends
            ? actual is not null && (double)actual >= (double)ends[0]! && (double)actual <= (double)ends[1]!
        : expected["tolerance"] is { } tolerance
            ? actual is not null && Math.Abs((double)actual - (double)expected["value"]!) <= (double)tolerance
        : JsonNode.DeepEquals(actual, expected["value"]);

    private static JsonNode? Find(JsonNode document, string path) =>
        path.Split('.')
            .Aggregate((JsonNode?)document, (node, key) =>
                node is JsonArray list ? list[int.Parse(key, null)] : node?[key]);

    private async Task<JsonNode> RefusalAsync(string route, string request, int status)
    {
        var reply = await service.Client.PostJsonAsync(route, request);
        reply.Faults((HttpStatusCode)status);
        return reply.Json;
    }
}
