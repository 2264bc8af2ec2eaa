using System.Diagnostics;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Submitting;

/// <summary>Checks a submission, and stores it as a job: finished if it is small and its caller waits.</summary>
internal sealed class JobSubmitter(
    JobStore store,
    RequestWork requestWork,
    OpenedWork opened,
    JobTelemetry telemetry,
    Settings settings,
    IHostApplicationLifetime lifetime)
{
    /// <summary>A job that seemed small but is not done by then goes to the queue after all.</summary>
    private const double AtOnceSeconds = 2;

    private Limits Limits => settings.Limits;

    /// <summary>Stores the job and gives the route's whole answer.</summary>
    public async Task<IResult> SubmitAsync(HttpContext context, Submission submission)
    {
        var job = new NewJob(context.Caller(), submission.Kind, submission.Request, submission.Seed)
        {
            IdempotencyKey = IdempotencyKey.Of(context.Request),
            TraceParent = Activity.Current?.Id,
        };
        var receipt = await store.FindEarlierAsync(job) ?? await AddAsync(context, job, submission);
        context.ReleaseBody();
        return receipt.Admission switch
        {
            Admission.QueueFull => QueueFull(),
            Admission.KeyReused => Problems.Of(
                StatusCodes.Status422UnprocessableEntity,
                $"{IdempotencyKey.Header} \"{job.IdempotencyKey!.Value}\" belongs to job {receipt.Job!.Id}, "
                + "which had another request. Send that request again, or use a new key."),
            _ => new JobAnswer(receipt.Job!, submission.ArrivedAt),
        };
    }

    /// <param name="work">Null if the checks ran out of time.</param>
    private static Lane LaneOf(Submission submission, IJobWork? work) => work switch
    {
        _ when submission.Request.Length > RequestBody.LargeBytes => Lane.Large,
        null => Lane.Long,
        { ChunkCount: 0 } when submission.Work > Submission.LongWork => Lane.Long,
        _ => Lane.Short,
    };

    private async Task<Receipt> AddAsync(HttpContext context, NewJob job, Submission submission)
    {
        var effort = submission.Work <= Submission.SmallWork ? Effort.Small : Effort.Heavy;
        var wait = Prefer.WaitSeconds(context.Request, Limits);
        if (effort == Effort.Small && wait > 0 && settings.ComputeAtOnce
            && await ComputeAtOnceAsync(context, submission, wait) is { } computed)
        {
            return await StoreAsync(job with { Computed = computed });
        }

        var work = await TryComputeAsync(context, effort, Limits.CheckSeconds, submission.Prepare);
        if (work is not null && settings.Role == Role.All)
        {
            opened.HandOver(job.Id, work, job.Request.Length);
        }

        return await StoreAsync(job with { Lane = LaneOf(submission, work) });
    }

    private async Task<Receipt> StoreAsync(NewJob job)
    {
        var receipt = await store.AddAsync(job);
        if (receipt.Admission == Admission.Accepted)
        {
            telemetry.Accepted(receipt.Job!);
        }
        else
        {
            opened.Forget(job.Id);
        }

        return receipt;
    }

    /// <summary>Gives null if the job must be queued after all.</summary>
    private async Task<Computed?> ComputeAtOnceAsync(HttpContext context, Submission submission, double wait)
    {
        var createdAt = Database.Now;
        var seconds = Math.Min(wait, Math.Min(AtOnceSeconds, Limits.RunSeconds));
        try
        {
            return await TryComputeAsync(context, Effort.Small, seconds, run =>
            {
                var startedAt = Database.Now;
                var work = submission.Prepare(run);
                var chunks = Enumerable.Range(0, work.ChunkCount).Select(index => work.RunChunk(index, run));
                return new Computed(work.Finish(chunks, run), work.ProgressTotal, createdAt, startedAt);
            });
        }
        catch (Exception error) when (error is not ProblemException && !context.RequestAborted.IsCancellationRequested)
        {
            // A worker will meet the same failure, and record it as it does any other.
            return null;
        }
    }

    /// <summary>Gives null if the time runs out or the service shuts down, and throws if the caller hangs up.</summary>
    private async Task<T?> TryComputeAsync<T>(
        HttpContext context, Effort effort, double seconds, Func<JobRun, T> compute)
        where T : class
    {
        using var limit =
            CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        limit.CancelAfter(TimeSpan.FromSeconds(seconds));
        try
        {
            return await requestWork.RunAsync(context.Caller(), effort, compute, limit.Token);
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            return null;
        }
    }

    private ProblemResult QueueFull()
    {
        var cause = settings.ApiKeys.Count > 1
            ? $"This key holds its share of the queue's {Limits.QueueLength} places."
            : $"The queue holds its limit of {Limits.QueueLength} jobs.";
        return Problems.Unavailable(
            $"{cause} Try again shortly, or raise {Limits.Setting(nameof(Limits.QueueLength))}.");
    }
}
