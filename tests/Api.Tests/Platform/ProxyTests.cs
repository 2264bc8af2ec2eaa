using System.Net;
using Dapper;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Lifebound.Api.Tests.Platform;

public sealed class ProxyTests(PostgresServer postgres)
{
    private const string Request = """{ "family": "weibull", "sample": { "failures": [31, 58, 77, 90, 124] } }""";

    [Theory]
    [InlineData("", "/; proxy_set_header X-Forwarded-Prefix /lab/life")]
    [InlineData("/lab/life", "/")]
    [InlineData("/lab/life/", "")]
    public async Task Behind_nginx_every_path_that_is_given_out_has_the_prefix(string setting, string afterAddress)
    {
        await using var service = new TestService
        {
            OnRealPort = true,
            Settings = { ["Lifebound:PathBase"] = setting },
        };
        var address = $"http://127.0.0.1:{service.Client.BaseAddress!.Port}";
        await using var nginx =
            await Proxy.NginxAsync($"location /lab/life/ {{ proxy_pass {address}{afterAddress}; }}");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri($"http://127.0.0.1:{nginx.Port}/lab/life/");

        await client.PostJsonAsync("v1/lifetime/intervals", Request);
        var accepted = await client.PostJsonAsync("v1/lifetime/intervals", Request);
        var job = await client.FetchAsync(accepted.Headers.Location!.ToString(), ("Prefer", "wait=50"));
        var page = await client.FetchAsync("v1/jobs?limit=1");
        var links = job.Json["links"]!;
        var listed = page.Json["jobs"]![0]!["links"]!;
        foreach (var path in new[] { links["self"], links["events"], page.Json["next"], listed["self"] })
        {
            Assert.StartsWith("/lab/life/v1/jobs", (string?)path);
            Assert.Equal(HttpStatusCode.OK, (await client.FetchAsync((string)path!)).Status);
        }

        Assert.Contains("swagger-ui", (await client.FetchAsync("")).Text);
        var description = await client.FetchAsync("swagger/v1/swagger.json");
        Assert.Equal("/lab/life", (string?)description.Json["servers"]![0]!["url"]);
    }

    [Theory]
    [InlineData("//other.example")]
    [InlineData("https://other.example")]
    [InlineData("/a\"b")]
    [InlineData("/a/..")]
    public void A_prefix_must_be_a_plain_path(string prefix) => Assert.False(PathPrefix.IsValid(prefix));

    [Fact]
    public void The_longest_wait_ends_before_nginx_gives_up() => Assert.InRange(new Limits().WaitSeconds, 1, 55);

    [Fact]
    public async Task Behind_PgBouncer_jobs_run_and_a_frozen_transaction_still_times_out()
    {
        var database = new NpgsqlConnectionStringBuilder(await postgres.NewDatabaseAsync());
        await using var pooler = await Proxy.PgBouncerAsync(database);
        database.Port = pooler.Port;
        await using var service = new TestService { Scripted = true };
        service.Settings["ConnectionStrings:Postgres"] = database.ConnectionString;

        await service.Client.SucceedsAsync(await service.Client.SubmitAsync(new Script { ChunkCount = 3 }), 3);
        var timeout = await service.Services.GetRequiredService<Database>().ReadAsync(connection =>
            connection.QuerySingleAsync<string>("SHOW idle_in_transaction_session_timeout"));
        Assert.Equal("10s", timeout);
    }
}
