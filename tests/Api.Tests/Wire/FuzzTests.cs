using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Wire;

public sealed class FuzzTests(TestService service) : IClassFixture<TestService>
{
    /// <summary>Set LIFEBOUND_FUZZ_REQUESTS for a longer run.</summary>
    private static readonly int Requests = int.TryParse(
        Environment.GetEnvironmentVariable("LIFEBOUND_FUZZ_REQUESTS"),
        out var count)
        ? count
        : 400;

    [Fact]
    public async Task A_random_request_is_refused_with_a_reason_or_answered_with_sound_numbers()
    {
        var (faults, answered) = (new List<string>(), 0);
        for (var seed = 0; seed < Requests; seed++)
        {
            var (route, body) = new RandomRequests(seed).Next();

            var reply = await service.Client.PostJsonAsync(route, body.ToJsonString(), ("Prefer", "wait=50"));

            answered += reply.Status == HttpStatusCode.OK ? 1 : 0;
            if (await FaultOfAsync(reply) is { } fault)
            {
                faults.Add($"Seed {seed}: {fault} for {route} {body.ToJsonString()}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(answered, Requests / 4, Requests);
    }

    private async Task<string?> FaultOfAsync(Reply reply)
    {
        if (reply.Status == HttpStatusCode.Accepted)
        {
            await service.Client.CallAsync(HttpMethod.Delete, reply.Headers.Location!.ToString());
            return "no end";
        }

        return reply.Text.Contains("NaN") || reply.Text.Contains("Exception") ? reply.Text
            : reply.Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity
                ? (reply.Faults(reply.Status).Count > 0 ? null : "no reason")
            : reply.Status != HttpStatusCode.OK ? $"status {reply.Status}"
            : reply.Json["error"] is { } error ? error.ToJsonString()
            : reply.Json["sample"] is { } sample ? (sample.ToJsonString().Contains("null") ? "a null time" : null)
            : FaultOfResult(reply.Json["result"]!);
    }

    private static string? FaultOfResult(JsonNode result)
    {
        var probabilities = (result["systems"]?.AsArray() ?? []).SelectMany(system =>
            (JsonNode?[])[system!["reliability"], system["failureProbability"]]);
        return probabilities.Any(value => (double?)value is not (>= 0 and <= 1))
            ? $"an impossible probability in {result["systems"]!.ToJsonString()}"
            : (result["intervals"]?.AsArray() ?? [])
                .Select(row => FaultOfRow(row!, result))
                .FirstOrDefault(fault => fault is not null);
    }

    private static string? FaultOfRow(JsonNode row, JsonNode result)
    {
        var (lower, upper) = ((double?)row["lower"], (double?)row["upper"]);
        var isProbability = (string?)row["quantity"]!["kind"] is "reliability" or "failure-probability";
        var isClipped = (string?)row["method"] is not ("wald" or "bootstrap-basic" or "bootstrap-t");
        var isSilent = result["warnings"]!.AsArray().Count == 0;
        var fault =
            lower > upper + (1e-9 * Math.Abs(upper ?? 0)) ? "crossed limits"
            : (double?)row["pValue"] is < 0 or > 1 || (isProbability && (double?)row["estimate"] is < 0 or > 1)
                ? "an impossible probability"
            : isProbability && (isClipped || isSilent) && (lower is < 0 or > 1 || upper is < 0 or > 1)
                ? "an impossible limit"
            : isSilent && lower is null && upper is null ? "no limits and no warning"
            : null;
        return fault is null ? null : $"{fault} in {row.ToJsonString()}";
    }
}
