using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>
/// Holds scripted jobs at a gate and shows what they did, so that no test depends on how fast the machine is.
/// </summary>
internal sealed class Stage : IDisposable
{
    private readonly TemporaryDirectory folder = new();

    /// <summary>A job that waits, half done, until <see cref="Open"/>.</summary>
    public Script Held => new() { Gate = Path.Combine(folder.Path, "gate"), Journal = folder.Path };

    public void Open() => File.WriteAllText(Held.Gate!, "");

    /// <summary>Each time that a job was "checked", or that a chunk "started" or "stopped".</summary>
    public List<(int Chunk, int Process)> Seen(string what) =>
    [
        .. Directory.GetFiles(folder.Path, $"{what}-*")
            .Select(path => Path.GetFileName(path).Split('-'))
            .Select(parts => (Number(parts[1]), Number(parts[2]))),
    ];

    public Task WhenAsync(string what, int times) =>
        Http.EventuallyAsync(
            () => Task.FromResult(Seen(what).Count >= times), () => $"{what}: {string.Join(' ', Seen(what))}");

    public void Dispose() => folder.Dispose();

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}

internal static class ScriptCalls
{
    public static Task<Reply> PostAsync(
        this HttpClient client, Script script, params (string Name, string Value)[] headers) =>
        client.PostJsonAsync(ScriptedProgram.Route, script.ToString(), headers);

    /// <summary>Posts the job, asserts that it is accepted, and gives its id.</summary>
    public static async Task<string> SubmitAsync(
        this HttpClient client, Script script, params (string Name, string Value)[] headers)
    {
        var reply = await client.PostAsync(script, headers);
        Assert.True(reply.Status == HttpStatusCode.Accepted, reply.Text);
        return (string)reply.Json["id"]!;
    }

    public static Task<JsonNode> RunAsync(this HttpClient client, Script script) =>
        client.RunJobAsync(ScriptedProgram.Route, script.ToString());

    /// <summary>
    /// Waits for the job, asserts that it succeeded with each of its chunks once and in order, and gives its result.
    /// </summary>
    public static async Task<JsonNode> SucceedsAsync(this HttpClient client, string id, int chunks = 0)
    {
        var job = await client.FinishedJobAsync(id);
        Assert.True((string?)job["status"] == "succeeded", job.ToJsonString());
        Assert.Equal(Enumerable.Range(0, chunks), job["result"]!["chunks"]!.AsArray().Select(chunk => (int)chunk!));
        return job["result"]!;
    }
}
