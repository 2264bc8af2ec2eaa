using System.Net;
using System.Text;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Platform;

public sealed class AccessTests
{
    private static readonly (string, string) Lab = ("Authorization", "Bearer key-of-the-lab");
    private static readonly (string, string) Plant = ("Authorization", "bearer key-of-the-plant");
    private static readonly (string, string) LabInBrowser =
        ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes("anyone:key-of-the-lab"))}");

    [Fact]
    public async Task With_keys_every_v1_route_needs_one_and_operations_do_not()
    {
        await using var service = WithKeys();
        var document = (await service.Client.FetchAsync("/swagger/v1/swagger.json")).Json;
        Assert.Equal("bearer", (string?)document["components"]!["securitySchemes"]!["apiKey"]!["scheme"]);
        Assert.NotEmpty(document["paths"]!.AsObject());
        foreach (var (path, operations) in document["paths"]!.AsObject())
        {
            foreach (var (method, _) in operations!.AsObject())
            {
                var refusal =
                    await service.Client.CallAsync(new HttpMethod(method.ToUpperInvariant()), path.ToUpperInvariant());
                refusal.Faults(HttpStatusCode.Unauthorized);
                Assert.Equal("Bearer", refusal.Headers.WwwAuthenticate.ToString());
            }
        }

        foreach (var wrong in
            new[]
            {
                "Bearer key-of-the-la",
                "Bearer KEY-OF-THE-LAB",
                "Bearer",
                "key-of-the-lab",
                "Basic ***",
                "Digest key-of-the-lab",
            })
        {
            (await service.Client.FetchAsync("/v1/jobs", ("Authorization", wrong))).Faults(HttpStatusCode.Unauthorized);
        }

        foreach (var open in new[] { "/app", "/health/live", "/health/ready", "/metrics", "/swagger/index.html" })
        {
            Assert.Equal(
                HttpStatusCode.OK, (await service.Client.FetchAsync(open, ("Host", "lifebound.example"))).Status);
        }
    }

    [Fact]
    public async Task A_key_sees_only_its_own_jobs()
    {
        await using var service = WithKeys();
        using var stage = new Stage();
        var job = $"/v1/jobs/{await service.Client.SubmitAsync(stage.Held, Lab)}";
        foreach (var (method, path) in
            new[]
            {
                (HttpMethod.Get, job),
                (HttpMethod.Get, $"{job}/events"),
                (HttpMethod.Post, $"{job}/cancel"),
                (HttpMethod.Delete, job),
            })
        {
            (await service.Client.CallAsync(method, path, null, Plant)).Faults(HttpStatusCode.NotFound);
        }

        Assert.Empty((await service.Client.FetchAsync("/v1/jobs", Plant)).Json["jobs"]!.AsArray());
        stage.Open();
        Assert.Equal(
            "succeeded", (string?)(await service.Client.FetchAsync(job, Lab, ("Prefer", "wait=100"))).Json["status"]);
    }

    [Fact]
    public async Task A_browser_is_asked_for_the_key_and_another_site_cannot_borrow_it()
    {
        await using var service = WithKeys();
        var challenge = await service.Client.FetchAsync("/v1/jobs", ("Accept", "text/html,*/*"));
        Assert.Contains(challenge.Headers.WwwAuthenticate, offer => offer.Scheme == "Basic");
        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync("/v1/jobs", LabInBrowser)).Status);
        (await service.Client.PostAsync(new Script(), LabInBrowser, ("Sec-Fetch-Site", "cross-site")))
            .Faults(HttpStatusCode.Forbidden);
        await service.Client.SubmitAsync(new Script(), Lab, ("Sec-Fetch-Site", "cross-site"));
    }

    [Fact]
    public async Task Each_key_has_its_own_rate()
    {
        await using var service = WithKeys();
        service.Settings["Lifebound:Limits:RequestsPerSecond"] = "1";
        var replies =
            await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => service.Client.FetchAsync("/v1/jobs", Lab)));
        Assert.InRange(replies.Count(reply => reply.Status == HttpStatusCode.OK), 5, 99);
        Assert.All(replies.Where(reply => reply.Status != HttpStatusCode.OK), refusal =>
        {
            refusal.Faults(HttpStatusCode.TooManyRequests);
            Assert.NotNull(refusal.Headers.RetryAfter);
        });
        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync("/v1/jobs", Plant)).Status);
    }

    [Theory]
    [InlineData(
        false,
        "localhost:5080 LOCALHOST 127.0.0.1:80 [::1]:5080 lab.example",
        "rebound.example localhost.rebound.example 192.0.2.1 api")]
    [InlineData(true, "localhost 192.0.2.1:8080 api:8080 lab.example", "rebound.example 127.0.0.1.rebound.example")]
    public async Task Without_keys_a_foreign_host_header_is_refused(bool anonymous, string own, string foreign)
    {
        await using var service =
            new TestService
            {
                Settings =
                {
                    ["Lifebound:AllowAnonymous"] = $"{anonymous}",
                    ["Lifebound:AllowedHosts"] = "lab.example",
                },
            };
        foreach (var host in own.Split(' '))
        {
            Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync("/v1/jobs", ("Host", host))).Status);
        }

        foreach (var host in foreign.Split(' '))
        {
            (await service.Client.FetchAsync("/v1/jobs", ("Host", host))).Faults(HttpStatusCode.BadRequest);
        }
    }

    [Fact]
    public async Task Without_keys_a_cross_site_write_is_refused()
    {
        await using var service = new TestService { Scripted = true };
        foreach (var header in
            new[]
            {
                ("Sec-Fetch-Site", "cross-site"),
                ("Sec-Fetch-Site", "same-site"),
                ("Origin", "http://localhost:3000"),
                ("Origin", "null"),
            })
        {
            (await service.Client.PostAsync(new Script(), header, Lab)).Faults(HttpStatusCode.Forbidden);
        }

        await service.Client.SubmitAsync(new Script(), ("Origin", "http://localhost"));
        await service.Client.SubmitAsync(new Script(), ("Sec-Fetch-Site", "same-origin"));
    }

    private static TestService WithKeys() => new()
    {
        Scripted = true,
        Settings = { ["Lifebound:ApiKeys:lab"] = "key-of-the-lab", ["Lifebound:ApiKeys:plant"] = "key-of-the-plant" },
    };
}
