using Dapper;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace Lifebound.Api.Tests.Jobs;

public sealed class StoreOnSqlite : StoreTests
{
    protected override Task<string?> NewPostgresAsync() => Task.FromResult<string?>(null);
}

public sealed class StoreOnPostgres(PostgresServer postgres) : StoreTests
{
    [Fact]
    public async Task A_step_that_the_queue_has_lost_is_queued_again_and_no_other()
    {
        var (lost, _) = (await AddAsync(), await AddAsync());
        await SqlAsync($"UPDATE qrtz_triggers SET trigger_state = 'ERROR' WHERE job_group = '{lost}'");
        Assert.Equal(0, await Steps.RequeueStrandedAsync(DateTimeOffset.UtcNow.AddHours(-1)));
        Assert.Equal(1, await Steps.RequeueStrandedAsync(DateTimeOffset.UtcNow.AddHours(1)));
        Assert.Equal(0, await Steps.RequeueStrandedAsync(DateTimeOffset.UtcNow.AddHours(1)));
    }

    [Fact]
    public async Task A_second_delivery_leaves_a_step_with_its_live_worker()
    {
        var id = await AddAsync();
        var healthy = await ClaimAsync(id, Step.Start);
        await Steps.ReportAsync(healthy, 5, 10);

        Assert.Null(await TakeAsync(healthy with { Token = "copy" }));
        Assert.False(await Steps.PutBackAsync(healthy.Step));
        Assert.Equal(5, (await Jobs.FindAsync("", id))!.Progress.Completed);
        Assert.True(await Steps.ReportAsync(healthy, 6, 10));
    }

    [Fact]
    public async Task A_step_that_is_put_back_or_swept_up_can_be_taken_at_once()
    {
        var id = await AddAsync();
        var dead = await ClaimAsync(id, Step.Start);
        await LetClaimsLapseAsync();
        Assert.True(await Steps.PutBackAsync(dead.Step));
        await ClaimAsync(id, Step.Start);

        await LetClaimsLapseAsync();
        await SqlAsync("UPDATE qrtz_triggers SET trigger_state = 'ERROR'");
        Assert.Equal(1, await Steps.RequeueStrandedAsync(DateTimeOffset.UtcNow));
        await ClaimAsync(id, Step.Start);
    }

    protected override async Task<string?> NewPostgresAsync() => await postgres.NewDatabaseAsync();
}

/// <summary>
/// The store's promises to workers, on either database. The scheduler is off, and the test plays the workers.
/// </summary>
public abstract class StoreTests : IAsyncLifetime
{
    private readonly TestService service = new()
    {
        ConfigureServices = services =>
            services.PostConfigureAll<QuartzHostedServiceOptions>(options => options.AutoStart = false),
    };

    private protected StepStore Steps => service.Services.GetRequiredService<StepStore>();

    private protected JobStore Jobs => service.Services.GetRequiredService<JobStore>();

    [Fact]
    public async Task Only_the_latest_attempt_writes_and_a_job_ends_once()
    {
        var id = await AddAsync();
        var frozen = await ClaimAsync(id, Step.Start);
        await LetClaimsLapseAsync();
        var heir = await ClaimAsync(id, Step.Start);
        Assert.False(await Steps.ReportAsync(frozen, 1, null));
        Assert.False(await Steps.SucceedAsync(frozen, [1], 1));
        Assert.False(await Steps.FailAsync(frozen, new JobError("late", "")));
        Assert.False(await Steps.SplitAsync(frozen, 3, 3));

        Assert.True(await Steps.SucceedAsync(heir, [2], 1));
        Assert.False(await Steps.SucceedAsync(heir, [3], 1));
        Assert.False(await Jobs.CancelAsync("", id));
        Assert.Null(await TakeAsync(frozen));
        Assert.Equal([2], (await Jobs.FindAsync("", id))!.Result);
    }

    [Fact]
    public async Task A_lost_attempt_counts_but_not_a_repeated_claim_or_a_clean_hand_back()
    {
        var id = await AddAsync();
        var first = await ClaimAsync(id, Step.Start);
        Assert.Equal(0, (await TakeAsync(first))!.Lost);
        await Steps.ReleaseAsync(first);
        Assert.Equal(0, (await TakeAsync(first with { Token = "second" }))!.Lost);
        await LetClaimsLapseAsync();
        Assert.Equal(1, (await TakeAsync(first with { Token = "third" }))!.Lost);
        await LetClaimsLapseAsync();
        var declined = await Steps.ClaimAsync(first with { Token = "fourth" }, _ => false);
        Assert.Equal((2, false), (declined!.Lost, declined.IsTaken));
        Assert.Equal(2, (await TakeAsync(first with { Token = "fifth" }))!.Lost);
    }

    [Fact]
    public async Task Chunks_saved_at_once_and_twice_are_each_kept_once_and_then_joined()
    {
        var id = await AddAsync();
        await Steps.SplitAsync(await ClaimAsync(id, Step.Start), 4, 40);
        var attempts = await Task.WhenAll(Enumerable.Range(0, 4).Select(index => ClaimAsync(id, index)));
        Assert.Null(await TakeAsync(new Attempt(new Step(id, Step.Join), "early")));

        var saved = await Task.WhenAll(attempts.Concat(attempts).Reverse()
            .Select(attempt =>
                Task.Run(() => Steps.SaveChunkAsync(attempt, new byte[attempt.Index], 10, TimeSpan.Zero))));
        Assert.Equal(4, saved.Count(kept => kept));
        Assert.Equal([0, 1, 2, 3], (await Steps.ReadChunksAsync(id, 0, 16)).Select(chunk => chunk.Length));
        Assert.Equal(40, (await Jobs.FindAsync("", id))!.Progress.Completed);
        Assert.Null(await TakeAsync(attempts[0]));

        await Steps.SucceedAsync(await ClaimAsync(id, Step.Join), [1], 40);
        Assert.Equal(0, await SqlAsync("SELECT COUNT(*) FROM job_steps"));
        await Jobs.DeleteAsync("", id);
        Assert.Equal(0, await SqlAsync("SELECT COUNT(*) FROM job_request_parts"));
    }

    [Fact]
    public async Task Jobs_far_back_in_a_lane_get_their_steps_in_order_as_those_ahead_start_or_are_canceled()
    {
        var ids = new List<string>();
        for (var i = 0; i < Backlog.Window + 3; i++)
        {
            ids.Add(await AddAsync());
        }

        Assert.Equal(Backlog.Window, await SqlAsync("SELECT COUNT(*) FROM job_steps"));
        await ClaimAsync(ids[0], Step.Start);
        Assert.Equal(new long[] { 1, 0, 0 }, await Task.WhenAll(ids[^3..].Select(StepsOfAsync)));

        await Jobs.CancelAsync("", ids[1]);
        await Jobs.CancelAsync("", ids[^2]);
        await service.Services.GetRequiredService<Backlog>().MoveUpAllAsync();
        Assert.Equal(new long[] { 1, 0, 1 }, await Task.WhenAll(ids[^3..].Select(StepsOfAsync)));

        Task<long> StepsOfAsync(string id) => SqlAsync($"SELECT COUNT(*) FROM job_steps WHERE job_id = '{id}'");
    }

    [Fact]
    public async Task A_job_split_by_another_engine_starts_again()
    {
        var id = await AddAsync();
        await Steps.SplitAsync(await ClaimAsync(id, Step.Start), 2, 20);
        await Steps.SaveChunkAsync(await ClaimAsync(id, 0), [1], 10, TimeSpan.Zero);
        await SqlAsync("UPDATE jobs SET engine_version = '0.9.0'");

        Assert.Null(await TakeAsync(new Attempt(new Step(id, 1), "new")));
        await ClaimAsync(id, Step.Start);
        var job = (await Jobs.FindAsync("", id))!;
        Assert.Equal((0, Product.Version), (job.Progress.Completed, job.EngineVersion));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1 << 16)]
    [InlineData((3 << 20) + 1)]
    public async Task A_request_of_any_size_is_read_back_as_it_was(int length)
    {
        var body = new byte[length];
        new Random(length).NextBytes(body);
        var id = (await Jobs.AddAsync(new NewJob("lab", ScriptedKind.Kind, body, 1))).Job!.Id;
        Assert.Equal(body, await Steps.ReadRequestAsync(id));
    }

    [Fact]
    public async Task An_owner_reaches_only_its_own_jobs_and_idempotency_keys()
    {
        var request = new NewJob("lab", ScriptedKind.Kind, "{}"u8.ToArray(), long.MinValue)
        {
            IdempotencyKey = new("same"),
        };
        var id = (await Jobs.AddAsync(request)).Job!.Id;
        Assert.Equal(Admission.Accepted, (await Jobs.AddAsync(request with { Id = "b", Owner = "plant" })).Admission);
        Assert.Equal(Admission.KeyReused, (await Jobs.AddAsync(request with { Id = "c", Kind = "other" })).Admission);

        Assert.Null(await Jobs.FindAsync("plant", id));
        Assert.Null(await Jobs.ReadRequestAsync("plant", id));
        Assert.False(await Jobs.CancelAsync("plant", id));
        Assert.False(await Jobs.DeleteAsync("plant", id));
        Assert.Equal("{}"u8.ToArray(), await Jobs.ReadRequestAsync("lab", id));
        var listed = Assert.Single((await Jobs.ListAsync("lab", 10)).Jobs);
        Assert.Equal((id, JobStatus.Queued, long.MinValue), (listed.Id, listed.Status, listed.Seed));
    }

    public async ValueTask InitializeAsync()
    {
        service.Settings["ConnectionStrings:Postgres"] = await NewPostgresAsync();
        service.Settings["Lifebound:ChunksInFlight"] = "4";
    }

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected abstract Task<string?> NewPostgresAsync();

    protected async Task<string> AddAsync() =>
        (await Jobs.AddAsync(new NewJob("", ScriptedKind.Kind, "{}"u8.ToArray(), 1))).Job!.Id;

    protected Task<long> SqlAsync(string sql) =>
        service.Services.GetRequiredService<Database>()
            .ReadAsync(connection => connection.ExecuteScalarAsync<long>(sql));

    protected Task LetClaimsLapseAsync() => SqlAsync("UPDATE job_steps SET updated_at = 0");

    private protected Task<Claim?> TakeAsync(Attempt attempt) => Steps.ClaimAsync(attempt, _ => true);

    private protected async Task<Attempt> ClaimAsync(string id, int index)
    {
        var attempt = new Attempt(new Step(id, index), Guid.NewGuid().ToString());
        Assert.True((await TakeAsync(attempt))?.IsTaken);
        return attempt;
    }
}
