using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Platform;

public sealed class MemoryCapTests
{
    private const string Route = "/v1/lifetime/intervals";

    [Fact]
    public async Task In_512_MB_the_largest_sample_is_analysed_and_anything_larger_is_refused()
    {
        // .NET gives its heap three quarters of a container's memory.
        using var data = new TemporaryDirectory();
        await using var service = await ServiceProcess.StartAsync(
            ("Lifebound__DataDirectory", data.Path), ("DOTNET_GCHeapHardLimit", $"{384 << 20:X}"));

        var tooMany = string.Join(',', Enumerable.Repeat('1', 16_000_000));
        var refusals = new (string Body, HttpStatusCode Status, string Limit)[]
        {
            (new string(' ', (32 << 20) + 1), HttpStatusCode.RequestEntityTooLarge, "BodyBytes"),
            (Request(tooMany), HttpStatusCode.UnprocessableEntity, "Observations"),
            (Request(new string('[', 1_000_000)), HttpStatusCode.BadRequest, "Nesting"),
        };
        await Task.WhenAll(refusals.Concat(refusals).Select(async refusal =>
        {
            var reply = await service.Client.PostJsonAsync(Route, refusal.Body);
            Assert.Contains(
                reply.Faults(refusal.Status), fault => fault.Detail.Contains($"Lifebound__Limits__{refusal.Limit}"));
        }));

        // Evenly spaced quantiles of a Weibull law with shape 2.
        var largest = Request(
            string.Join(',', Enumerable.Range(0, 1_000_000).Select(i => Math.Sqrt(-Math.Log((i + 0.5) / 1e6)))));
        var results =
            await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => service.Client.ResultOfAsync(Route, largest)));
        Assert.All(results, result => Assert.Equal(2, (double)result["fit"]!["parameters"]!["shape"]!, 1e-4));
    }

    private static string Request(string failures) =>
        $$"""{ "family": "weibull", "sample": { "failures": [{{failures}}] } }""";
}
