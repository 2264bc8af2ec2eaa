using Lifebound.Api.Jobs.Running;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>
/// Holds back all but the first few waiting jobs of each key's lane. Quartz reads past every step of a full lane each
/// time that it looks for work, which took 0.2 s on PostgreSQL with 5,000 of them.
/// </summary>
internal sealed class Backlog(Database database)
{
    public const int Window = 16;

    private const string Unstarted = "started_at IS NULL AND finished_at IS NULL";

    /// <summary>Queues the held jobs that have come near the front. Call it when a job joins or starts.</summary>
    public static async Task MoveUpAsync(Change change, string owner, Lane lane)
    {
        var front = await change.AllAsync<(string Id, int IsHeld)>(
            $"""
            SELECT id, is_held FROM jobs WHERE owner = @owner AND lane = @lane AND {Unstarted}
            ORDER BY seq LIMIT {Window}
            """,
            new { owner, lane = (int)lane });
        foreach (var (id, _) in front.Where(job => job.IsHeld == 1))
        {
            // Another process may have moved it up, or canceled it, since it was read.
            var moved = await change.ExecuteAsync(
                "UPDATE jobs SET is_held = 0 WHERE id = @id AND is_held = 1 AND status = 'queued'", new { id });
            if (moved > 0)
            {
                await StepStore.QueueAsync(change, new QueuedStep(new Step(id, Step.Start), owner, lane));
            }
        }
    }

    /// <summary>Moves up the lanes whose first jobs were canceled or deleted, and so never started.</summary>
    public Task MoveUpAllAsync() => database.WriteAsync(async change =>
    {
        var lanes = await change.AllAsync<(string Owner, int Lane)>(
            $"SELECT DISTINCT owner, lane FROM jobs WHERE is_held = 1 AND {Unstarted} ORDER BY owner, lane");
        foreach (var (owner, lane) in lanes)
        {
            await MoveUpAsync(change, owner, (Lane)lane);
        }

        return change.Queued.Count;
    });
}
