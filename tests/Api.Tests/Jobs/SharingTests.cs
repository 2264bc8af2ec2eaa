using System.Net;
using System.Text;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Jobs;

public sealed class SharingOnSqlite : SharingTests
{
    protected override Task<string?> NewPostgresAsync() => Task.FromResult<string?>(null);

    [Fact]
    public async Task Heavy_checks_run_one_for_each_core_and_stop_when_their_callers_hang_up()
    {
        await using var service = await StartAsync();
        using var stage = new Stage();
        using var hangUp = new CancellationTokenSource();
        var body = (stage.Held with { HoldsCheck = true }).ToString();
        var calls = Enumerable.Range(0, 24)
            .Select(_ => Lab(service).PostAsync(ScriptedProgram.Route, new StringContent(body), hangUp.Token))
            .ToList();
        await stage.WhenAsync("checked", 1);

        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync("/health/live")).Status);
        Assert.Equal("succeeded", (string?)(await Plant(service).RunAsync(new Script()))["status"]);
        Assert.Equal("succeeded", (string?)(await Lab(service).RunAsync(Small))["status"]);
        Assert.Single(stage.Seen("checked"));

        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(calls));
        await Lab(service).RunAsync(new Script());
        Assert.Equal(stage.Seen("checked").Count, stage.Seen("stopped").Count);
        Assert.Equal(2, (await Lab(service).FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_check_is_made_once_unless_it_outlasts_its_limit_and_is_left_to_the_worker()
    {
        await using var service = await StartAsync(("Limits:CheckSeconds", "1.5"));
        using var quick = new Stage();
        await Lab(service).RunAsync(new Script());
        await Lab(service).RunAsync(new Script { Journal = quick.Held.Journal, ChunkCount = 3 });
        await Lab(service).RunAsync(new Script { Journal = quick.Held.Journal });
        Assert.Equal(2, quick.Seen("checked").Count);

        using var slow = new Stage();
        var id = await Lab(service).SubmitAsync(slow.Held with { HoldsCheck = true });
        await slow.WhenAsync("stopped", 1);
        slow.Open();
        await Lab(service).SucceedsAsync(id);
    }

    [Fact]
    public async Task A_job_that_only_seemed_small_goes_to_the_queue()
    {
        await using var service = await StartAsync();
        using var stage = new Stage();
        var id = await Lab(service).SubmitAsync(stage.Held with { Work = 1 }, ("Prefer", "wait=0.2"));
        stage.Open();
        await Lab(service).SucceedsAsync(id);

        var failed = await Lab(service).RunAsync(Small with { Mishap = "refuse" });
        Assert.Equal("no-estimate", (string?)failed["error"]!["code"]);
    }
}

public sealed class SharingOnPostgres(PostgresServer postgres) : SharingTests
{
    protected override async Task<string?> NewPostgresAsync() => await postgres.NewDatabaseAsync();
}

/// <summary>Two keys on one core, on either store.</summary>
public abstract class SharingTests
{
    private protected static readonly Script Small = new() { Work = 1 };

    [Fact]
    public async Task One_keys_long_jobs_leave_the_cores_and_the_queue_open_to_other_jobs()
    {
        await using var service = await StartAsync(("Limits:QueueLength", "100"));
        using var stage = new Stage();
        var lab = Lab(service);
        var endless = stage.Held with { Work = 1e11 };
        for (var i = 0; i < 49; i++)
        {
            await lab.SubmitAsync(endless);
        }

        await stage.WhenAsync("started", 1);
        await lab.SucceedsAsync(await lab.SubmitAsync(new Script()));
        await lab.SubmitAsync(endless);
        var refusal = (await lab.PostAsync(endless)).Faults(HttpStatusCode.ServiceUnavailable);
        Assert.Contains("its share of the queue", Assert.Single(refusal).Detail);

        var plant = Plant(service);
        await plant.SucceedsAsync(await plant.SubmitAsync(new Script()));
        await plant.SucceedsAsync(await plant.SubmitAsync(new Script { Work = 1e11 }));
        await plant.SucceedsAsync(await plant.SubmitAsync(new Script { ChunkCount = 3 }), 3);
        Assert.Single(stage.Seen("started"));
    }

    [Fact]
    public async Task A_small_job_whose_caller_waits_is_stored_finished_and_needs_no_place_in_the_queue()
    {
        await using var service = await StartAsync(("Limits:QueueLength", "1"));
        using var stage = new Stage();
        var lab = Lab(service);
        await lab.SubmitAsync(stage.Held);
        (await lab.PostAsync(Small)).Faults(HttpStatusCode.ServiceUnavailable);

        var answer = await lab.PostAsync(Small with { ChunkCount = 2 }, ("Prefer", "wait=30"));
        Assert.Equal(HttpStatusCode.OK, answer.Status);
        Assert.Equal("[0,1]", answer.Json["result"]!["chunks"]!.ToJsonString());
        Assert.Equal("""{"completed":20,"total":20}""", answer.Json["progress"]!.ToJsonString());
        Assert.Equal(answer.Text, (await lab.FetchAsync(answer.Headers.Location!.ToString())).Text);
        (await Plant(service).FetchAsync(answer.Headers.Location!.ToString())).Faults(HttpStatusCode.NotFound);

        (string, string)[] retry = [("Prefer", "wait=30"), ("Idempotency-Key", "once")];
        var racers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => lab.PostAsync(Small, retry)));
        Assert.All(racers, racer => Assert.Equal(HttpStatusCode.OK, racer.Status));
        Assert.Single(racers.Select(racer => racer.Text).Distinct());
        (await lab.PostAsync(Small with { Echo = "other" }, retry)).Faults(HttpStatusCode.UnprocessableEntity);
        Assert.Equal(3, (await lab.FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray().Count);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(200_000)]
    public async Task A_job_that_is_computed_at_once_keeps_its_request(int length)
    {
        await using var service = await StartAsync();
        var script = Small with { Echo = new string('x', length) };

        var id = (string)(await Lab(service).RunAsync(script))["id"]!;

        var stored = await service.Services.GetRequiredService<JobStore>().ReadRequestAsync("lab", id);
        Assert.Equal(script.ToString(), Encoding.UTF8.GetString(stored!));
    }

    protected static HttpClient Lab(TestService service) => ClientOf(service, "lab-key");

    protected static HttpClient Plant(TestService service) => ClientOf(service, "plant-key");

    protected abstract Task<string?> NewPostgresAsync();

    protected async Task<TestService> StartAsync(params (string Name, string Value)[] settings)
    {
        var service = new TestService { Scripted = true };
        service.Settings["ConnectionStrings:Postgres"] = await NewPostgresAsync();
        (string, string)[] common = [("Threads", "1"), ("ApiKeys:lab", "lab-key"), ("ApiKeys:plant", "plant-key")];
        foreach (var (name, value) in common.Concat(settings))
        {
            service.Settings[$"Lifebound:{name}"] = value;
        }

        return service;
    }

    private static HttpClient ClientOf(TestService service, string key)
    {
        var client = service.CreateClient();
        client.DefaultRequestHeaders.Add("Authorization", $"Bearer {key}");
        return client;
    }
}
