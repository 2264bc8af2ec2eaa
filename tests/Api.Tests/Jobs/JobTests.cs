using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Jobs;

public sealed class JobsOnSqlite : JobTests
{
    protected override Task<string?> NewPostgresAsync() => Task.FromResult<string?>(null);
}

public sealed class JobsOnPostgres(PostgresServer postgres) : JobTests
{
    protected override async Task<string?> NewPostgresAsync() => await postgres.NewDatabaseAsync();
}

/// <summary>A job's life as a caller sees it, on either store.</summary>
public abstract class JobTests
{
    [Fact]
    public async Task A_job_is_accepted_polled_and_deleted()
    {
        await using var service = await StartAsync();
        using var stage = new Stage();
        var accepted = await service.Client.PostAsync(stage.Held with { Echo = "β" });
        var id = (string)accepted.Json["id"]!;
        Assert.Equal(
            (HttpStatusCode.Accepted, $"/v1/jobs/{id}"), (accepted.Status, accepted.Headers.Location?.ToString()));
        Assert.NotNull(accepted.Headers.RetryAfter);
        Assert.Equal(
            ("queued", "scripted", 7),
            ((string?)accepted.Json["status"], (string?)accepted.Json["kind"], (int)accepted.Json["seed"]!));

        var running = await service.Client.JobWhenAsync(id, job => (int)job["progress"]!["completed"]! == 5);
        Assert.Equal(("running", 10), ((string?)running["status"], (int)running["progress"]!["total"]!));
        Assert.Null(running["result"]);

        stage.Open();
        var done = (await service.Client.FetchAsync($"/v1/jobs/{id}", ("Prefer", "wait=100"))).Json;
        Assert.Equal(("succeeded", "β"), ((string?)done["status"], (string?)done["result"]!["echo"]));
        Assert.Equal("""{"completed":10,"total":10}""", done["progress"]!.ToJsonString());
        Assert.InRange(
            (DateTimeOffset)done["startedAt"]!,
            (DateTimeOffset)done["createdAt"]!,
            (DateTimeOffset)done["finishedAt"]!);

        Assert.Equal(
            HttpStatusCode.NoContent, (await service.Client.CallAsync(HttpMethod.Delete, $"/v1/jobs/{id}")).Status);
        (await service.Client.FetchAsync($"/v1/jobs/{id}")).Faults(HttpStatusCode.NotFound);
        (await service.Client.CallAsync(HttpMethod.Delete, $"/v1/jobs/{id}")).Faults(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task Prefer_wait_gives_the_finished_job_or_gives_up_at_its_cap()
    {
        await using var service = await StartAsync();
        var quick = await service.Client.PostAsync(new Script(), ("Prefer", "respond-async, Wait = \"100\""));
        Assert.Equal((HttpStatusCode.OK, "succeeded"), (quick.Status, (string?)quick.Json["status"]));

        await using var capped = await StartAsync(("Limits:WaitSeconds", "1"));
        using var stage = new Stage();
        foreach (var preference in new[] { "wait=99999999999999999999", "wait=-1", "wait=NaN", "wait" })
        {
            await capped.Client.SubmitAsync(stage.Held, ("Prefer", preference));
        }
    }

    [Fact]
    public async Task Retries_under_one_key_share_a_job_even_when_they_race_or_the_queue_is_full()
    {
        await using var service = await StartAsync(("Limits:QueueLength", "1"));
        using var stage = new Stage();
        var key = ("Idempotency-Key", "order-17");
        var id = Assert.Single(
            (await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => service.Client.SubmitAsync(stage.Held, key))))
                .Distinct());

        var reused = await service.Client.PostAsync(new Script(), key);
        Assert.Contains(id, Assert.Single(reused.Faults(HttpStatusCode.UnprocessableEntity)).Detail);
        (await service.Client.PostAsync(new Script(), ("Idempotency-Key", new string('k', 256))))
            .Faults(HttpStatusCode.BadRequest);
        var full = await service.Client.PostAsync(new Script());
        Assert.Contains(
            "Lifebound__Limits__QueueLength", Assert.Single(full.Faults(HttpStatusCode.ServiceUnavailable)).Detail);
        Assert.NotNull(full.Headers.RetryAfter);
        Assert.Single((await service.Client.FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray());

        stage.Open();
        await service.Client.SucceedsAsync(id);
        Assert.Equal(id, await service.Client.SubmitAsync(stage.Held, key));
        Assert.Single(stage.Seen("started"));
        await service.Client.SubmitAsync(new Script());
    }

    [Fact]
    public async Task The_list_is_paged_newest_first_and_filtered()
    {
        await using var service = await StartAsync();
        var ids = new List<string>();
        for (var i = 0; i < 7; i++)
        {
            ids.Insert(
                0, (string)(await service.Client.RunAsync(new Script { Mishap = i == 3 ? "refuse" : null }))["id"]!);
        }

        Assert.Equal(ids, await ListAsync("/v1/jobs?limit=3"));
        Assert.Equal(ids.Where((_, i) => i != 3), await ListAsync("/v1/jobs?limit=2&status=succeeded&kind=scripted"));
        Assert.Empty(await ListAsync("/v1/jobs?kind=other"));

        async Task<List<string>> ListAsync(string? path)
        {
            var listed = new List<string>();
            while (path is not null)
            {
                var page = (await service.Client.FetchAsync(path)).Json;
                listed.AddRange(page["jobs"]!.AsArray().Select(job => (string)job!["id"]!));
                path = (string?)page["next"];
            }

            return listed;
        }
    }

    [Fact]
    public async Task Failures_are_told_without_their_insides()
    {
        await using var service = await StartAsync();
        foreach (var (mishap, chunks, code) in
            new[] { ("refuse", 0, "no-estimate"), ("throw", 5, "internal-error"), ("exhaust", 0, "out-of-memory") })
        {
            var job = await service.Client.RunAsync(new Script { Mishap = mishap, ChunkCount = chunks });
            Assert.Equal(("failed", code), ((string?)job["status"], (string?)job["error"]!["code"]));
            Assert.DoesNotContain("secret", job.ToJsonString());
        }
    }

    [Fact]
    public async Task A_job_past_its_run_time_fails_whether_whole_or_in_chunks()
    {
        await using var service = await StartAsync(("Limits:RunSeconds", "0.3"));
        using var stage = new Stage();
        foreach (var script in new[] { stage.Held, new Script { ChunkCount = 100, Milliseconds = 50 } })
        {
            Assert.Equal("time-limit", (string?)(await service.Client.RunAsync(script))["error"]!["code"]);
        }
    }

    [Fact]
    public async Task Chunks_fill_the_cores_and_leave_room_for_small_jobs()
    {
        await using var service = await StartAsync(("Threads", "3"));
        using var stage = new Stage();
        var study = stage.Held with { ChunkCount = 40 };
        string[] studies = [await service.Client.SubmitAsync(study), await service.Client.SubmitAsync(study)];
        await stage.WhenAsync("started", 3);

        await service.Client.SucceedsAsync(await service.Client.SubmitAsync(new Script()));
        Assert.Equal(3, stage.Seen("started").Count);

        stage.Open();
        await Task.WhenAll(studies.Select(id => service.Client.SucceedsAsync(id, 40)));
        Assert.Equal(80, stage.Seen("started").Count);
    }

    [Fact]
    public async Task A_short_simulation_overtakes_a_long_one()
    {
        await using var service = await StartAsync();
        var longStudy = await service.Client.SubmitAsync(new Script { ChunkCount = 100_000, Milliseconds = 20 });
        await service.Client.JobWhenAsync(longStudy, job => (int)job["progress"]!["completed"]! > 0);
        await service.Client.SucceedsAsync(await service.Client.SubmitAsync(new Script { ChunkCount = 5 }), 5);
        Assert.Equal("running", (string?)(await service.Client.FetchAsync($"/v1/jobs/{longStudy}")).Json["status"]);
    }

    [Fact]
    public async Task Cancel_and_delete_stop_the_computation()
    {
        await using var service = await StartAsync();
        using var stage = new Stage();
        var study = await service.Client.SubmitAsync(stage.Held with { ChunkCount = 50 });
        var plain = await service.Client.SubmitAsync(stage.Held);
        await stage.WhenAsync("started", 3);

        var canceled = await service.Client.CallAsync(HttpMethod.Post, $"/v1/jobs/{study}/cancel");
        Assert.Equal((HttpStatusCode.OK, "canceled"), (canceled.Status, (string?)canceled.Json["status"]));
        await stage.WhenAsync("stopped", 2);
        await service.Client.CallAsync(HttpMethod.Delete, $"/v1/jobs/{plain}");
        await stage.WhenAsync("stopped", 3);

        var later = await service.Client.SubmitAsync(new Script { ChunkCount = 40 });
        await service.Client.SucceedsAsync(later, 40);
        Assert.Equal(3, stage.Seen("started").Count);
        Assert.Equal(canceled.Text, (await service.Client.CallAsync(HttpMethod.Post, $"/v1/jobs/{study}/cancel")).Text);
        var tooLate = await service.Client.CallAsync(HttpMethod.Post, $"/v1/jobs/{later}/cancel");
        Assert.Equal("succeeded", (string?)tooLate.Json["status"]);
    }

    [Fact]
    public async Task Events_give_progress_and_time_left_and_end_with_the_result()
    {
        await using var service = await StartAsync();
        using var stage = new Stage();
        var id = await service.Client.SubmitAsync(stage.Held with { ChunkCount = 8, GateFrom = 4 });
        var cancellation = TestContext.Current.CancellationToken;
        await using var stream = await service.Client.GetStreamAsync($"/v1/jobs/{id}/events", cancellation);
        var events = new List<(string Type, JsonNode Job)>();
        await foreach (var item in SseParser.Create(stream).EnumerateAsync(cancellation))
        {
            events.Add((item.EventType, JsonNode.Parse(item.Data)!));
            var progress = events[^1].Job["progress"]!;
            if (item.EventType == "progress" && (int)progress["completed"]! == 50)
            {
                Assert.Equal(80, (int)progress["total"]!);
                Assert.True((double)progress["secondsLeft"]! > 0);
                stage.Open();
            }
        }

        Assert.Equal([.. Enumerable.Repeat("progress", events.Count - 1), "done"], events.Select(item => item.Type));
        Assert.Equal(8, events[^1].Job["result"]!["chunks"]!.AsArray().Count);
    }

    [Fact]
    public async Task The_sweep_deletes_old_jobs_but_no_unfinished_one()
    {
        await using var service = await StartAsync(("Limits:RetentionDays", "0.000002"));
        using var stage = new Stage();
        var held = await service.Client.SubmitAsync(stage.Held);
        var finished = await service.Client.SubmitAsync(new Script());
        await Http.EventuallyAsync(
            async () => (await service.Client.FetchAsync($"/v1/jobs/{finished}")).Status == HttpStatusCode.NotFound);
        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync($"/v1/jobs/{held}")).Status);
    }

    protected abstract Task<string?> NewPostgresAsync();

    private async Task<TestService> StartAsync(params (string Name, string Value)[] settings)
    {
        var postgres = await NewPostgresAsync();
        var service =
            new TestService
            {
                Scripted = true,
                Settings = { ["ConnectionStrings:Postgres"] = postgres, ["Lifebound:Threads"] = "2" },
            };
        foreach (var (name, value) in settings)
        {
            service.Settings[$"Lifebound:{name}"] = value;
        }

        return service;
    }
}
