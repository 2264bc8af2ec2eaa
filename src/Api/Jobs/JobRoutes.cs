using System.ComponentModel;
using System.Globalization;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>A page of the caller's jobs.</summary>
/// <param name="Jobs">The jobs, newest first, without their results.</param>
/// <param name="Next">The path of the next page, if there is one.</param>
internal sealed record JobPage(
    IReadOnlyList<Job> Jobs,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Next);

internal static class JobRoutes
{
    private const int DefaultPage = 50;
    private const int LargestPage = 1000;
    private const double EventInterval = 0.25;
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    private static readonly Dictionary<string, JobStatus?> Statuses =
        Enum.GetValues<JobStatus>().ToDictionary(JobRow.Name, value => (JobStatus?)value);

    public static void MapJobs(this RouteGroupBuilder v1)
    {
        var jobs = v1.MapGroup("/jobs").WithTags("Jobs").ProducesProblems(503);
        jobs.MapGet("", ListAsync)
            .WithName("listJobs")
            .WithSummary("List your jobs, newest first")
            .Produces<JobPage>()
            .ProducesProblems(400);

        var job = jobs.MapGroup("/{id}").ProducesProblems(404);
        job.MapGet("", GetAsync)
            .WithName("getJob")
            .WithSummary("Get a job, with its result once it has succeeded")
            .WithMetadata(new WaitsForJobMetadata())
            .Produces<Job<AnyResult>>();
        job.MapDelete("", DeleteAsync)
            .WithName("deleteJob")
            .WithSummary("Delete a job, stopping it if it runs")
            .Produces(StatusCodes.Status204NoContent);
        job.MapPost("/cancel", CancelAsync)
            .WithName("cancelJob")
            .WithSummary("Cancel a job")
            .WithDescription("A job that has already ended is left as it is.")
            .Produces<Job<AnyResult>>();
        job.MapGet("/events", EventsAsync)
            .WithName("followJob")
            .WithSummary("Follow a job's progress as server-sent events")
            .WithDescription(
                "Each `progress` event carries the job. The last event, `done`, carries it with its result or error.")
            .Produces<string>(contentType: "text/event-stream");
    }

    private static async Task<IResult> ListAsync(
        HttpContext context,
        JobStore store,
        JobDocuments documents,
        [Description("Jobs on a page, from 1 to 1000; 50 by default.")] int? limit,
        [Description("Where the page begins; take it from `next`.")] long? cursor,
        [Description("Only jobs that are queued, running, succeeded, failed or canceled.")] string? status,
        [Description("Only jobs of this kind, such as lifetime-intervals.")] string? kind)
    {
        if (FaultOfList(limit, status, kind) is { } fault)
        {
            return Problems.Of(StatusCodes.Status400BadRequest, fault);
        }

        var (jobs, before) = await store.ListAsync(
            context.Caller(), limit ?? DefaultPage, cursor, Statuses.GetValueOrDefault(status ?? ""), kind);
        var next = QueryString.Create(new Dictionary<string, string?>
        {
            ["limit"] = limit?.ToString(CultureInfo.InvariantCulture),
            ["status"] = status,
            ["kind"] = kind,
            ["cursor"] = before?.ToString(CultureInfo.InvariantCulture),
        }.Where(parameter => parameter.Value is not null));
        var pathBase = context.Request.PathBase;
        return TypedResults.Ok(new JobPage(
            [.. jobs.Select(job => documents.Summary(job, pathBase))],
            before is null ? null : $"{pathBase}/v1/jobs{next}"));
    }

    private static string? FaultOfList(int? limit, string? status, string? kind)
    {
        if (limit is < 1 or > LargestPage)
        {
            return $"limit is {limit}, but must lie between 1 and {LargestPage}.";
        }

        if (status is not null && !Statuses.ContainsKey(status))
        {
            return $"status must be one of {string.Join(", ", Statuses.Keys)}.";
        }

        var isKind = kind is null || kind.All(letter => char.IsAsciiLetterLower(letter) || letter == '-');
        return isKind ? null : "kind must be a job's kind, such as lifetime-intervals.";
    }

    private static async Task<IResult> GetAsync(
        HttpContext context, string id, JobReader reader, JobDocuments documents, Limits limits)
    {
        context.Response.Headers.Vary = Prefer.Header;
        if (await reader.WaitAsync(context, id, Prefer.WaitSeconds(context.Request, limits)) is not { } job)
        {
            return JobReader.NotFound(id);
        }

        if (!job.IsFinished)
        {
            context.Response.Headers.RetryAfter = "1";
        }

        return TypedResults.Ok(documents.Whole(job, context.Request.PathBase));
    }

    private static async Task<IResult> DeleteAsync(HttpContext context, string id, JobStore store) =>
        JobReader.IsId(id) && await store.DeleteAsync(context.Caller(), id)
            ? TypedResults.NoContent()
            : JobReader.NotFound(id);

    private static async Task<IResult> CancelAsync(
        HttpContext context, string id, JobStore store, JobReader reader, JobDocuments documents, Limits limits)
    {
        if (JobReader.IsId(id))
        {
            await store.CancelAsync(context.Caller(), id);
        }

        return await GetAsync(context, id, reader, documents, limits);
    }

    private static async Task<IResult> EventsAsync(
        HttpContext context, string id, JobReader reader, JobDocuments documents, IHostApplicationLifetime lifetime)
    {
        context.Response.Headers["X-Accel-Buffering"] = "no"; // Or nginx holds the events back.
        return await reader.FindAsync(context, id) is { } first
            ? TypedResults.ServerSentEvents(Events(first))
            : JobReader.NotFound(id);

        // On shutdown or a store failure the stream ends with no "done", which makes an EventSource connect again.
        async IAsyncEnumerable<SseItem<Job<AnyResult>>> Events(
            JobRecord? job, [EnumeratorCancellation] CancellationToken gone = default)
        {
            (JobStatus Status, long Completed, long Total)? sent = null;
            var sentAt = DateTime.UtcNow;
            var stopping = lifetime.ApplicationStopping;
            while (job is not null && !gone.IsCancellationRequested && !stopping.IsCancellationRequested)
            {
                var state = (job.Status, job.Progress.Completed, job.Progress.Total);
                if (state != sent || DateTime.UtcNow - sentAt > KeepAlive)
                {
                    sent = state;
                    sentAt = DateTime.UtcNow;
                    var document = documents.Whole(job, context.Request.PathBase);
                    yield return new(document, job.IsFinished ? "done" : "progress");
                }

                try
                {
                    job = job.IsFinished ? null : await reader.WaitAsync(context, id, EventInterval);
                }
                catch (StoreUnavailableException)
                {
                    job = null;
                }
            }
        }
    }
}
