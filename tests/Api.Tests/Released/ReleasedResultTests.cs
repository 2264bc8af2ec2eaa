using System.Text.Json;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Released;

/// <summary>
/// Requests with the seeded results of a release: 1.0.0 under <c>examples</c>, and 1.1.0 under <c>examples-1.1.0</c>.
/// Fields and warnings may be added; no number may move. Where <c>auto</c> now picks another method, the request names
/// the one that it picked then. Where the replays are now chosen, it names the 2,000 that it had then.
/// </summary>
public sealed class ReleasedResultTests(TestService service) : IClassFixture<TestService>
{
    /// <summary>Allows for machines with other vector instructions.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// Calibrated limits that have moved, and by how many of their Monte Carlo errors they may. A search that follows
    /// one peak ends elsewhere within its accuracy, and many ages at entry are now replayed in fewer groups.
    /// </summary>
    private static readonly Dictionary<string, double> Moved = new()
    {
        ["defaults-rare-gompertz.json"] = 0.01,
        ["extensions-limited-population.json"] = 0.01,
        ["extensions-mixture.json"] = 0.01,
        ["field-two-modes.json"] = 0.01,
        ["field-late-entry.json"] = 3,
    };

    private static readonly string Folder = Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Released");

    public static TheoryData<string> Cases =>
        [
            .. Directory
                .EnumerateDirectories(Folder, "examples*")
                .SelectMany(release => Directory.EnumerateFiles(release, "*.json", SearchOption.AllDirectories))
                .Select(file => Path.GetRelativePath(Folder, file).Replace('\\', '/'))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task An_example_gives_the_numbers_of_its_release(string file)
    {
        var text = await File.ReadAllTextAsync(Path.Combine(Folder, file), TestContext.Current.CancellationToken);
        var pinned = JsonNode.Parse(text)!;
        var route = $"/v1{file[file.IndexOf('/')..file.LastIndexOf('/')]}";
        var request = pinned["request"]!.ToJsonString();

        var result = route.StartsWith("/v1/samples", StringComparison.Ordinal)
            ? (await service.Client.PostJsonAsync(route, request)).Json
            : await service.Client.ResultOfAsync(route, request);

        if (Moved.TryGetValue(Path.GetFileName(file), out var errors))
        {
            foreach (var (then, now) in pinned["result"]!["intervals"]!.AsArray().Zip(result["intervals"]!.AsArray()))
            {
                CompareAndRemoveLimits(then!.AsObject(), now!, errors);
            }
        }

        var differences = Differences(pinned["result"], result, "").ToList();
        Assert.True(differences.Count == 0, string.Join('\n', differences.Take(10)));
    }

    private static void CompareAndRemoveLimits(JsonObject then, JsonNode now, double errors)
    {
        if ((string?)then["method"] != "calibrated-likelihood")
        {
            return;
        }

        foreach (var side in new[] { "lower", "upper" })
        {
            // Where no error is pinned, it is taken as a hundredth of the limit.
            if ((double?)then[side] is { } limit)
            {
                var error = (double?)then["monteCarloError"]?[side] ?? 0.01 * limit;
                Assert.Equal(limit, (double)now[side]!, errors * error);
                then.Remove(side);
            }
        }

        then.Remove("monteCarloError");
    }

    private static IEnumerable<string> Differences(JsonNode? then, JsonNode? now, string path)
    {
        if (then is JsonObject fields && now is JsonObject)
        {
            return fields.SelectMany(field => Differences(field.Value, now[field.Key], $"{path}/{field.Key}"));
        }

        if (then is JsonArray warnings
            && now is JsonArray raised
            && path.EndsWith("/warnings", StringComparison.Ordinal))
        {
            return Codes(warnings).Except(Codes(raised)).Select(code => $"{path}: {code} is gone");
        }

        if (then is JsonArray list && now is JsonArray other && list.Count == other.Count)
        {
            return list.SelectMany((item, i) => Differences(item, other[i], $"{path}/{i}"));
        }

        var isSame =
            then?.GetValueKind() == JsonValueKind.Number && now?.GetValueKind() == JsonValueKind.Number
                ? Math.Abs((double)then - (double)now) <= (Tolerance * Math.Abs((double)then)) + 1e-12
                : JsonNode.DeepEquals(then, now);
        return isSame ? [] : [$"{path}: was {then?.ToJsonString()}, is {now?.ToJsonString()}"];
    }

    private static IEnumerable<string?> Codes(JsonArray warnings) => warnings.Select(each => (string?)each!["code"]);
}
