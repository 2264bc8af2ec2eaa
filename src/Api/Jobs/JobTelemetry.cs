using System.Diagnostics;
using System.Diagnostics.Metrics;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>The log entries, metrics and spans of a job's life.</summary>
internal sealed partial class JobTelemetry
{
    private static readonly ActivitySource Spans = new(Observability.SourceName);

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800, 7200],
    };

    private readonly ILogger log;
    private readonly Meter meter;
    private readonly Counter<long> accepted;
    private readonly Counter<long> failures;
    private readonly Counter<long> retries;
    private readonly Histogram<double> wait;
    private readonly Histogram<double> duration;

    public JobTelemetry(IMeterFactory meters, ILogger<JobTelemetry> log)
    {
        this.log = log;
        meter = meters.Create(Observability.SourceName);
        accepted = meter.CreateCounter<long>("lifebound.jobs.accepted", "{job}", "Jobs that this process accepted.");
        failures = meter.CreateCounter<long>("lifebound.jobs.failures", "{job}", "Jobs that failed in this process.");
        retries =
            meter.CreateCounter<long>("lifebound.steps.retried", "{step}", "Steps taken over from a lost worker.");
        wait = meter.CreateHistogram(
            "lifebound.job.wait", "s", "Time from a job's acceptance to its start.", advice: Seconds);
        duration = meter.CreateHistogram(
            "lifebound.job.duration", "s", "Time from a job's start to its end.", advice: Seconds);
    }

    public void ObserveQueue(QueueDepth depth) => meter.CreateObservableGauge(
        "lifebound.queue.depth", depth.Observe, "{job}", "Unfinished jobs in the whole store.");

    /// <summary>A job that was computed at once has its whole life recorded here.</summary>
    public void Accepted(JobRecord job)
    {
        var kind = Tag("kind", job.Kind);
        accepted.Add(1, kind);
        Activity.Current?.SetTag("lifebound.job.id", job.Id);
        LogAccepted(job.Id, job.Kind);
        if (job is { StartedAt: { } start, FinishedAt: { } finish })
        {
            var seconds = (finish - start).TotalSeconds;
            wait.Record((start - job.CreatedAt).TotalSeconds, kind);
            duration.Record(seconds, kind, Tag("status", "succeeded"));
            using var span = Spans.StartActivity(ActivityKind.Internal, name: job.Kind, startTime: start);
            span?.SetTag("lifebound.job.id", job.Id);
            LogSucceeded(job.Id, seconds);
        }
    }

    public Activity? StepStarted(Step step, StepJob job, int lost)
    {
        if (job.StartedAt is null)
        {
            wait.Record(SecondsSince(job.CreatedAt), Tag("kind", job.Kind));
            job.StartedAt = Database.Now;
        }

        if (lost > 0)
        {
            retries.Add(1, Tag("kind", job.Kind));
            LogRetry(step.JobId, step.Index, lost);
        }

        return Spans.StartActivity(job.Kind, ActivityKind.Consumer, job.TraceParent)
            ?.SetTag("lifebound.job.id", step.JobId)
            .SetTag("lifebound.job.step", step.Index);
    }

    public void Succeeded(string id, StepJob job)
    {
        var seconds = SecondsSince(job.StartedAt!.Value);
        duration.Record(seconds, Tag("kind", job.Kind), Tag("status", "succeeded"));
        LogSucceeded(id, seconds);
    }

    /// <param name="fault">The exception, if the failure is Lifebound's own fault.</param>
    public void Failed(string id, StepJob job, JobError error, Exception? fault)
    {
        duration.Record(SecondsSince(job.StartedAt!.Value), Tag("kind", job.Kind), Tag("status", "failed"));
        failures.Add(1, Tag("kind", job.Kind), Tag("code", error.Code));
        Activity.Current?.SetStatus(ActivityStatusCode.Error, error.Code);
        LogFailed(fault is null ? LogLevel.Warning : LogLevel.Error, fault, id, error.Code, error.Message);
    }

    private static double SecondsSince(long time) => Math.Max(0, Database.Now - time) / 1000.0;

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    [LoggerMessage(LogLevel.Information, "Job {JobId} accepted: {Kind}")]
    private partial void LogAccepted(string jobId, string kind);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} takes up step {Step} again; lost attempts: {Lost}")]
    private partial void LogRetry(string jobId, int step, int lost);

    [LoggerMessage(LogLevel.Information, "Job {JobId} succeeded in {Seconds} s")]
    private partial void LogSucceeded(string jobId, double seconds);

    [LoggerMessage(Message = "Job {JobId} failed: {Code}: {Reason}")]
    private partial void LogFailed(LogLevel level, Exception? fault, string jobId, string code, string reason);
}
