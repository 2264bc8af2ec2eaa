using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Platform;

public sealed class ProtocolTests(TestService service) : IClassFixture<TestService>
{
    internal const string Route = "/v1/lifetime/intervals";
    internal const string Request = """{ "family": "exponential", "sample": { "failures": [31, 58, 77, 90, 124] } }""";

    [Theory]
    [InlineData("wait=30, wait=0", HttpStatusCode.OK)]
    [InlineData("wait=0, wait=30", HttpStatusCode.Accepted)]
    [InlineData("wait=soon, wait=30", HttpStatusCode.Accepted)]
    public async Task The_first_wait_counts_and_answers_vary_by_it(string preference, HttpStatusCode status)
    {
        var answer = await service.Client.PostJsonAsync(Route, Request, ("Prefer", preference));
        Assert.Equal(status, answer.Status);
        Assert.Contains("Prefer", answer.Headers.Vary);
        Assert.Contains("Prefer", (await service.Client.FetchAsync(answer.Headers.Location!.ToString())).Headers.Vary);
    }

    [Theory]
    [InlineData("order-1", "\"order-1\"")]
    [InlineData("\"order-2\"", "order-2")]
    [InlineData("\"a \\\"b\\\"\"", "a \"b\"")]
    public async Task A_quoted_and_a_bare_idempotency_key_are_one(string first, string second) =>
        Assert.Equal(await IdUnderAsync(first), await IdUnderAsync(second));

    [Fact]
    public async Task A_key_that_was_stored_with_its_quotes_is_still_found()
    {
        var id = await IdUnderAsync("old");
        await service.Services.GetRequiredService<Database>().WriteAsync(change =>
            change.ExecuteAsync("UPDATE jobs SET idempotency_key = '\"old\"' WHERE id = @id", new { id }));
        Assert.Equal([id, id], [await IdUnderAsync("\"old\""), await IdUnderAsync("old")]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3 << 20)]
    public async Task Gzipped_JSON_gives_the_same_result(int padding)
    {
        var answer = await PostAsync(service.Client, Gzip(Request + new string(' ', padding)), "gzip");
        var plain = await service.Client.ResultOfAsync(Route, Request);
        Assert.Equal(plain.ToJsonString(), answer.Json["result"]?.ToJsonString());
    }

    [Theory]
    [InlineData(true, null, HttpStatusCode.BadRequest, "Content-Encoding: gzip")]
    [InlineData(true, "zstd", HttpStatusCode.UnsupportedMediaType, "Use gzip")]
    [InlineData(false, "gzip", HttpStatusCode.BadRequest, "not compressed as")]
    [InlineData(false, "br", HttpStatusCode.BadRequest, "not compressed as")]
    public async Task A_wrong_content_encoding_is_named(
        bool isZipped, string? coding, HttpStatusCode status, string words)
    {
        var answer =
            await PostAsync(service.Client, isZipped ? Gzip(Request) : Encoding.UTF8.GetBytes(Request), coding);
        Assert.Contains(words, Assert.Single(answer.Faults(status)).Detail);
    }

    internal static byte[] Gzip(string text)
    {
        var zipped = new MemoryStream();
        using (var zipper = new GZipStream(zipped, CompressionLevel.Fastest))
        {
            zipper.Write(Encoding.UTF8.GetBytes(text));
        }

        return zipped.ToArray();
    }

    internal static Task<Reply> PostAsync(HttpClient client, byte[] body, string? coding, string route = Route)
    {
        var content = new ByteArrayContent(body);
        if (coding is not null)
        {
            content.Headers.ContentEncoding.Add(coding);
        }

        return client.CallAsync(HttpMethod.Post, route, content, ("Prefer", "wait=50"));
    }

    private async Task<string?> IdUnderAsync(string key)
    {
        var answer = await service.Client.PostJsonAsync(Route, Request, ("Idempotency-Key", key));
        Assert.Equal(HttpStatusCode.Accepted, answer.Status);
        return (string?)answer.Json["id"];
    }
}

public sealed class UploadTests
{
    [Fact]
    public async Task A_stalled_upload_holds_up_nobody_and_a_compressed_one_must_be_whole_and_within_the_limit()
    {
        // So small a heap has room for one large body.
        using var data = new TemporaryDirectory();
        await using var service = await ServiceProcess.StartAsync(
            ("Lifebound__DataDirectory", data.Path),
            ("Lifebound__Limits__BodyBytes", $"{16 << 20}"),
            ("DOTNET_GCHeapHardLimit", $"{384 << 20:X}"));
        var cancellation = TestContext.Current.CancellationToken;
        var body = ProtocolTests.Request + new string(' ', 12 << 20);
        using var slow = new TcpClient();
        await slow.ConnectAsync(IPAddress.Loopback, service.Client.BaseAddress!.Port, cancellation);
        var head = $"POST {ProtocolTests.Route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {body.Length}\r\n\r\n";
        await slow.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head + body[..^1]), cancellation);

        await service.Client.ResultOfAsync(ProtocolTests.Route, body);
        await slow.GetStream().WriteAsync(" "u8.ToArray(), cancellation);
        using var answer = new StreamReader(slow.GetStream());
        Assert.Equal("HTTP/1.1 202 Accepted", await answer.ReadLineAsync(cancellation));

        var inflating = await ProtocolTests.PostAsync(service.Client, ProtocolTests.Gzip(body + body), "gzip");
        inflating.Faults(HttpStatusCode.RequestEntityTooLarge);
        var file = ProtocolTests.Gzip(string.Join('\n', Enumerable.Range(1, 5000)));
        var cut =
            await ProtocolTests.PostAsync(service.Client, file[..(file.Length / 2)], "gzip", "/v1/samples/import");
        Assert.Contains("cut short", Assert.Single(cut.Faults(HttpStatusCode.BadRequest)).Detail);
    }
}
