using System.Net;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>An api process and workers that start together on an empty database.</summary>
internal sealed class Cluster(List<ServiceProcess> processes) : IAsyncDisposable
{
    public ServiceProcess Api => processes[0];

    public HttpClient Client => Api.Client;

    public IReadOnlyList<ServiceProcess> Workers => processes[1..];

    public static async Task<Cluster> StartAsync(PostgresServer server, int workers, params (string, string)[] settings)
    {
        var database = ("ConnectionStrings__Postgres", await server.NewDatabaseAsync());
        var cluster = new Cluster([.. Enumerable.Range(0, 1 + workers)
            .Select(i => new ServiceProcess([database, ("Lifebound__Role", i == 0 ? "api" : "worker"), .. settings]))]);
        try
        {
            await Task.WhenAll(cluster.Workers.Append(cluster.Api).Select(process => process.ReadyAsync()));
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in processes)
        {
            await process.DisposeAsync();
        }
    }
}

// Each class runs beside the others, since most of their time is spent waiting for a lost worker to be missed.
public sealed class WorkerLossTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_study_spreads_over_all_workers_and_outlives_one_stopped_one_killed_and_one_frozen()
    {
        using var stage = new Stage();
        await using var cluster = await Cluster.StartAsync(postgres, 4, ("Lifebound__Threads", "1"));
        var (stopped, killed, frozen, survivor) =
            (cluster.Workers[0], cluster.Workers[1], cluster.Workers[2], cluster.Workers[3]);
        (await survivor.Client.FetchAsync("/v1/jobs")).Faults(HttpStatusCode.NotFound);

        var id = await cluster.Client.SubmitAsync(stage.Held with { ChunkCount = 12 });
        await stage.WhenAsync("started", 4);
        Assert.Equal(
            cluster.Workers.Select(worker => worker.Id).Order(),
            stage.Seen("started").Select(start => start.Process).Order());

        Assert.Equal(0, await stopped.EndAsync("TERM"));
        await killed.EndAsync("KILL");
        await frozen.SignalAsync("STOP");
        stage.Open();
        var result = await cluster.Client.SucceedsAsync(id, 12);
        Assert.All(result["processes"]!.AsArray(), process => Assert.Equal(survivor.Id, (int)process!));
        // Quartz took over, not the slower safety net.
        Assert.DoesNotContain("unfinished steps again", cluster.Api.Output + survivor.Output);

        // The frozen worker wakes and finishes its chunk, to no effect; then it serves again.
        var finished = (await cluster.Client.FetchAsync($"/v1/jobs/{id}")).Text;
        await frozen.SignalAsync("CONT");
        await survivor.EndAsync("TERM");
        var later =
            await cluster.Client.SucceedsAsync(await cluster.Client.SubmitAsync(new Script { ChunkCount = 2 }), 2);
        Assert.Equal(frozen.Id, (int)later["finisher"]!);
        Assert.Equal(finished, (await cluster.Client.FetchAsync($"/v1/jobs/{id}")).Text);
    }
}

public sealed class DatabaseRestartTests
{
    [Fact]
    public async Task Callers_are_told_to_retry_and_accepted_jobs_finish_afterwards()
    {
        using var stage = new Stage();
        await using var postgres = new PostgresServer();
        await using var cluster = await Cluster.StartAsync(postgres, 1);
        var study = await cluster.Client.SubmitAsync(stage.Held with { ChunkCount = 8 });
        var plain = await cluster.Client.SubmitAsync(stage.Held);
        await stage.WhenAsync("started", 3);

        await postgres.CrashAsync();
        stage.Open();
        var posted = await cluster.Client.PostAsync(new Script());
        var fetched = await cluster.Client.FetchAsync($"/v1/jobs/{study}");
        foreach (var reply in new[] { posted, fetched })
        {
            reply.Faults(HttpStatusCode.ServiceUnavailable);
            Assert.NotNull(reply.Headers.RetryAfter);
        }

        foreach (var process in cluster.Workers.Append(cluster.Api))
        {
            Assert.Equal(HttpStatusCode.ServiceUnavailable, await process.ReadinessAsync());
            Assert.Equal(HttpStatusCode.OK, (await process.Client.FetchAsync("/health/live")).Status);
            Assert.Equal(HttpStatusCode.OK, (await process.Client.FetchAsync("/metrics")).Status);
        }

        await postgres.StartAsync();
        await cluster.Api.ReadyAsync();
        await cluster.Client.SucceedsAsync(study, 8);
        await cluster.Client.SucceedsAsync(plain);
        await cluster.Client.SucceedsAsync(await cluster.Client.SubmitAsync(new Script()));
        Assert.Equal(9, stage.Seen("started").Count);

        // The role api computes nothing, not even a small job whose caller waits.
        var small = await cluster.Client.RunAsync(new Script { Work = 1 });
        Assert.Equal(cluster.Workers[0].Id, (int)small["result"]!["finisher"]!);
    }
}
