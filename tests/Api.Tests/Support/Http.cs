using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace Lifebound.Api.Tests.Support;

/// <summary>An answer, read whole.</summary>
public sealed record Reply(HttpStatusCode Status, HttpResponseHeaders Headers, string? MediaType, string Text)
{
    public JsonNode Json => field ??= JsonNode.Parse(Text)!;

    /// <summary>Asserts that this is a problem document with that status, and gives its faults.</summary>
    public IReadOnlyList<(string Pointer, string Detail)> Faults(HttpStatusCode status)
    {
        Assert.True(Status == status, $"Expected {status}, got {Status}: {Text}");
        Assert.Equal("application/problem+json", MediaType);
        Assert.Equal((int)status, (int)Json["status"]!);
        return [.. Json["errors"]!.AsArray().Select(fault => ((string)fault!["pointer"]!, (string)fault["detail"]!))];
    }
}

/// <summary>The calls that a client of the service makes.</summary>
public static class Http
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task<Reply> CallAsync(
        this HttpClient client,
        HttpMethod method,
        string path,
        HttpContent? body = null,
        params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await client.SendAsync(request, TestContext.Current.CancellationToken);
        var text = await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        return new Reply(response.StatusCode, response.Headers, response.Content.Headers.ContentType?.MediaType, text);
    }

    public static Task<Reply> FetchAsync(
        this HttpClient client, string path, params (string Name, string Value)[] headers) =>
        client.CallAsync(HttpMethod.Get, path, null, headers);

    public static Task<Reply> PostJsonAsync(
        this HttpClient client, string path, string json, params (string Name, string Value)[] headers) =>
        client.CallAsync(HttpMethod.Post, path, new StringContent(json, Encoding.UTF8, "application/json"), headers);

    /// <summary>Posts a job and gives its document once it has ended, however it ended.</summary>
    public static async Task<JsonNode> RunJobAsync(this HttpClient client, string path, string json)
    {
        var reply = await client.PostJsonAsync(path, json, ("Prefer", "wait=30"));
        Assert.True(reply.Status is HttpStatusCode.OK or HttpStatusCode.Accepted, $"{reply.Status}: {reply.Text}");
        return reply.Status == HttpStatusCode.OK
            ? reply.Json
            : await client.FinishedJobAsync((string)reply.Json["id"]!);
    }

    /// <summary>Posts a job, asserts that it succeeds, and gives its result.</summary>
    public static async Task<JsonNode> ResultOfAsync(this HttpClient client, string path, string json)
    {
        var job = await client.RunJobAsync(path, json);
        Assert.True((string?)job["status"] == "succeeded", job.ToJsonString());
        return job["result"]!;
    }

    public static Task<JsonNode> FinishedJobAsync(this HttpClient client, string id) =>
        client.JobWhenAsync(id, job => (string?)job["status"] is not ("queued" or "running"));

    /// <summary>Polls a job until it meets the condition.</summary>
    public static async Task<JsonNode> JobWhenAsync(this HttpClient client, string id, Func<JsonNode, bool> condition)
    {
        Reply? reply = null;
        await EventuallyAsync(
            async () => (reply = await client.FetchAsync($"/v1/jobs/{id}")).Status == HttpStatusCode.OK
                && condition(reply.Json),
            () => reply?.Text);
        return reply!.Json;
    }

    public static async Task EventuallyAsync(Func<Task<bool>> condition, Func<string?>? describe = null)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (!await condition())
        {
            if (DateTime.UtcNow > deadline)
            {
                Assert.Fail($"The condition never held. {describe?.Invoke()}");
            }

            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }
}
