using System.Diagnostics;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>Reads the jobs that belong to the caller's key.</summary>
internal sealed class JobReader(JobStore store, JobEndings endings, IHostApplicationLifetime lifetime)
{
    /// <summary>How long the read at the end of a wait may take.</summary>
    public static readonly TimeSpan LastReadPatience = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    public static bool IsId(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    public static ProblemResult NotFound(string id) => Problems.Of(
        StatusCodes.Status404NotFound,
        $"There is no job {(id.Length > 64 ? id[..64] : id)}. "
        + "It may have been deleted, have passed its retention, or belong to another key.");

    /// <summary>The job with its result, or null if the caller has no such job.</summary>
    public async Task<JobRecord?> FindAsync(HttpContext context, string id) =>
        IsId(id) ? await store.FindAsync(context.Caller(), id) : null;

    /// <summary>The body that the job was accepted with, or null if the caller has no such job.</summary>
    public async Task<byte[]?> ReadRequestAsync(HttpContext context, string id) =>
        IsId(id) ? await store.ReadRequestAsync(context.Caller(), id) : null;

    /// <summary>The job once it has ended, or as it stands when the time is up or the service shuts down.</summary>
    public async Task<JobRecord?> WaitAsync(HttpContext context, string id, double seconds)
    {
        using var leaving =
            CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        var clock = Stopwatch.StartNew();
        while (true)
        {
            using var watch = endings.Begin(id);
            var job = await FindAsync(context, id);
            var left = TimeSpan.FromSeconds(seconds) - clock.Elapsed;
            var isOver = left < TimeSpan.FromMilliseconds(1) || leaving.IsCancellationRequested;
            if (job is null or { IsFinished: true } || isOver)
            {
                return job;
            }

            await watch.WaitAsync(left < PollInterval ? left : PollInterval, leaving.Token);
        }
    }
}
