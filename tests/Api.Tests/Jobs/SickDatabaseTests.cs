using System.Net;
using Dapper;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Jobs;

public sealed class SickDatabaseTests
{
    [Fact]
    public async Task Metrics_answer_while_it_is_frozen_and_a_standby_is_not_ready()
    {
        await using var postgres = new PostgresServer();

        // Without a time limit on statements, whatever waits for the frozen server waits for good.
        var database = $"{await postgres.NewDatabaseAsync()};Command Timeout=0;Timeout=0";
        await using var service = new TestService { Scripted = true };
        service.Settings["ConnectionStrings:Postgres"] = database;
        var client = service.Client;
        var id = (string)(await client.RunAsync(new Script()))["id"]!;

        await postgres.SignalAsync("STOP");
        try
        {
            var answers = await Task.WhenAll(client.FetchAsync("/metrics"), client.FetchAsync("/health/ready"));
            Assert.Contains("lifebound_jobs_accepted_total", answers[0].Text);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, answers[1].Status);
        }
        finally
        {
            await postgres.SignalAsync("CONT");
        }

        await postgres.RestartAsStandbyAsync();
        await client.FinishedJobAsync(id);
        for (var i = 0; i < 3; i++)
        {
            (await client.FetchAsync("/health/ready")).Faults(HttpStatusCode.ServiceUnavailable);
        }

        await postgres.PromoteAsync();
        await Http.EventuallyAsync(async () => (await client.FetchAsync("/health/ready")).Status == HttpStatusCode.OK);
    }
}

public sealed class WaitingSuspectTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_step_that_waits_its_turn_is_not_taken_for_stranded()
    {
        using var stage = new Stage();
        await using var api = new TestService { Scripted = true, Settings = { ["Lifebound:Role"] = "api" } };
        var connectionString = api.Settings["ConnectionStrings:Postgres"] = await postgres.NewDatabaseAsync();
        string[] ids = [await api.Client.SubmitAsync(stage.Held), await api.Client.SubmitAsync(stage.Held)];
        var database = api.Services.GetRequiredService<Database>();
        Task<long> SqlAsync(string sql) => database.ReadAsync(connection => connection.ExecuteScalarAsync<long>(sql));

        // Both steps are as two kills of their worker leave them.
        await SqlAsync("UPDATE job_steps SET attempts = 2, claim = 'dead', updated_at = 0");
        await using var worker = new TestService { Scripted = true, Settings = { ["Lifebound:Threads"] = "2" } };
        worker.Settings["ConnectionStrings:Postgres"] = connectionString;
        await worker.Client.FetchAsync("/health/ready");
        await stage.WhenAsync("started", 1);
        await Http.EventuallyAsync(async () => await SqlAsync("SELECT MIN(updated_at) FROM job_steps") > 0);

        var steps = api.Services.GetRequiredService<StepStore>();
        Assert.Equal(0, await steps.RequeueStrandedAsync(DateTimeOffset.UtcNow - StoreUpkeep.StrandedAfter));
        Assert.Single(stage.Seen("started"));

        stage.Open();
        await Task.WhenAll(ids.Select(id => api.Client.SucceedsAsync(id)));
        Assert.Equal(2, stage.Seen("started").Count);
    }
}
