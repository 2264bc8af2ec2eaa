using System.Net;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>One real process on SQLite, and what can befall it.</summary>
public sealed class EmbeddedFaultTests : IDisposable
{
    private readonly TemporaryDirectory data = new();
    private readonly Stage stage = new();

    private (string, string) Data => ("Lifebound__DataDirectory", data.Path);

    [Fact]
    public async Task After_a_kill_every_accepted_job_finishes_and_only_the_chunks_in_flight_are_repeated()
    {
        await using var first = await ServiceProcess.StartAsync(Data);
        var study = await first.Client.SubmitAsync(stage.Held with { ChunkCount = 12, GateFrom = 6 });
        await stage.WhenAsync("started", 8);
        var plain = await Task.WhenAll(Enumerable.Range(0, 40)
            .Select(i => first.Client.SubmitAsync(stage.Held with { Journal = null, Echo = $"{i}" })));
        await first.EndAsync("KILL");

        stage.Open();
        await using var second = await ServiceProcess.StartAsync(Data);
        var result = await second.Client.SucceedsAsync(study, 12);
        Assert.Equal(
            [.. Enumerable.Repeat(first.Id, 6), .. Enumerable.Repeat(second.Id, 6)],
            result["processes"]!.AsArray().Select(id => (int)id!));
        Assert.Equal(14, stage.Seen("started").Count);
        for (var i = 0; i < plain.Length; i++)
        {
            Assert.Equal($"{i}", (string?)(await second.Client.SucceedsAsync(plain[i]))["echo"]);
        }
    }

    [Fact]
    public async Task Sigterm_answers_those_who_wait_and_costs_a_job_no_attempt()
    {
        var oneAttempt = ("Lifebound__Limits__Attempts", "1");
        await using var first = await ServiceProcess.StartAsync(Data, oneAttempt);
        var study = await first.Client.SubmitAsync(stage.Held with { ChunkCount = 6 });
        var waiting = first.Client.SubmitAsync(stage.Held, ("Prefer", "wait=100"));
        await stage.WhenAsync("started", 3);
        Assert.Equal(0, await first.EndAsync("TERM"));
        Assert.DoesNotContain("Exception", first.Output);

        stage.Open();
        await using var second = await ServiceProcess.StartAsync(Data, oneAttempt);
        await second.Client.SucceedsAsync(study, 6);
        await second.Client.SucceedsAsync(await waiting);
    }

    [Fact]
    public async Task A_job_that_kills_its_worker_fails_and_its_neighbour_does_not()
    {
        var attempts = ("Lifebound__Limits__Attempts", "3");
        using var forEver = new Stage();
        string poison, neighbour;
        await using (var first = await ServiceProcess.StartAsync(Data, attempts))
        {
            poison = await first.Client.SubmitAsync(stage.Held with { Mishap = "kill", Milliseconds = 300 });
            neighbour = await first.Client.SubmitAsync(forEver.Held);
            await forEver.WhenAsync("started", 1);
            stage.Open();
            await first.ExitCodeAsync();
        }

        await using (var second = new ServiceProcess([Data, attempts]))
        {
            await second.ExitCodeAsync();
        }

        await using (var third = new ServiceProcess([Data, attempts]))
        {
            await Http.EventuallyAsync(() =>
                Task.FromResult(
                    stage.Seen("started").Concat(forEver.Seen("started")).Any(start => start.Process == third.Id)));
            forEver.Open();
            await third.ExitCodeAsync();
        }

        await using var last = await ServiceProcess.StartAsync(Data, attempts);
        Assert.Equal("worker-lost", (string?)(await last.Client.FinishedJobAsync(poison))["error"]?["code"]);
        Assert.Equal(3, stage.Seen("started").Count);
        await last.Client.SucceedsAsync(neighbour);
    }

    [Fact]
    public async Task A_second_process_on_the_same_file_is_refused()
    {
        await using var first = await ServiceProcess.StartAsync(Data);
        var id = await first.Client.SubmitAsync(stage.Held);
        await using var second = new ServiceProcess([Data]);
        Assert.Equal(1, await second.ExitCodeAsync());
        Assert.Contains($"Another Lifebound process is using {data.Path}", second.Output);

        stage.Open();
        await first.Client.SucceedsAsync(id);
        Assert.Single(stage.Seen("started"));
    }

    [Fact]
    public async Task A_full_disk_refuses_new_jobs_and_loses_no_accepted_one()
    {
        // The process gets a 2 MB file system of its own, which the test enlarges later.
        string[] smallDisk =
        [
            "unshare", "--map-root-user", "--mount", "sh", "-c",
            """mount -t tmpfs -o size=2m small "$0" && exec "$@" """, data.Path,
        ];
        Requirements.Need(
            Requirements.FindProgram("unshare") is not null
                && (await Shell.TryAsync([.. smallDisk, "true"])).ExitCode == 0,
            "Linux mount namespaces");
        await using var service = await new ServiceProcess([Data], smallDisk).ReadyAsync();

        var script = stage.Held with { Echo = new string('x', 20_000) };
        var accepted = new List<string>();
        Reply reply;
        while ((reply = await service.Client.PostAsync(script)).Status == HttpStatusCode.Accepted)
        {
            accepted.Add((string)reply.Json["id"]!);
        }

        reply.Faults(HttpStatusCode.ServiceUnavailable);
        Assert.NotNull(reply.Headers.RetryAfter);
        Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync($"/v1/jobs/{accepted[0]}")).Status);

        // The results do not fit either, until there is room again.
        stage.Open();
        await Http.EventuallyAsync(
            () => Task.FromResult(service.Output.Split("disk is full").Length > 2), () => service.Output);
        await Shell.RunAsync(
            "nsenter", "--target", $"{service.Id}", "--user", "--mount", "--preserve-credentials",
            "mount", "-o", "remount,size=64m", data.Path);
        foreach (var id in accepted)
        {
            Assert.Equal(script.Echo, (string?)(await service.Client.SucceedsAsync(id))["echo"]);
        }

        Assert.Equal(
            accepted.Count, (await service.Client.FetchAsync("/v1/jobs?limit=1000")).Json["jobs"]!.AsArray().Count);
        await service.Client.SucceedsAsync(await service.Client.SubmitAsync(new Script()));
    }

    public void Dispose()
    {
        data.Dispose();
        stage.Dispose();
    }
}
