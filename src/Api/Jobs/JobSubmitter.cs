using System.Diagnostics;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>Accepts validated requests as jobs.</summary>
internal sealed class JobSubmitter(JobStore store, JobReader reader, JobDocuments documents, JobTelemetry telemetry, Limits limits)
{
    public const string IdempotencyHeader = "Idempotency-Key";
    public const int LongestKey = 255;

    /// <summary>Stores the job and gives the route's whole answer.</summary>
    public async Task<IResult> SubmitAsync(HttpContext context, string kind, ReadOnlyMemory<byte> request, long seed)
    {
        string? key = context.Request.Headers[IdempotencyHeader];
        if (key is not null && (key.Length > LongestKey || key.AsSpan().ContainsAnyExceptInRange(' ', '~')))
        {
            return Problems.Of(
                StatusCodes.Status400BadRequest,
                $"{IdempotencyHeader} must be at most {LongestKey} printable ASCII characters. A UUID will do.");
        }

        var (admission, job) = await store.AddAsync(new NewJob(context.Caller(), kind, request, seed)
        {
            IdempotencyKey = string.IsNullOrEmpty(key) ? null : key,
            TraceParent = Activity.Current?.Id,
        });
        context.ReleaseBody();
        switch (admission)
        {
            case Admission.QueueFull:
                return Problems.Unavailable(
                    $"The queue holds its limit of {limits.QueueLength} jobs. "
                    + $"Try again shortly, or raise {Limits.Setting(nameof(Limits.QueueLength))}.");
            case Admission.KeyReused:
                return Problems.Of(
                    StatusCodes.Status422UnprocessableEntity,
                    $"{IdempotencyHeader} \"{key}\" belongs to job {job!.Id}, which had another request. "
                    + "Send that request again, or use a new key.");
            case Admission.Accepted:
                telemetry.Accepted(job!);
                break;
        }

        return new Answer(job!, reader, documents);
    }

    /// <summary>Waits only once the route's handler has returned, so that a waiting request no longer holds its body and sample.</summary>
    private sealed class Answer(JobRecord accepted, JobReader reader, JobDocuments documents) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            var job = accepted;
            var wait = reader.PreferredWait(httpContext);
            try
            {
                job = wait > 0 ? await reader.WaitAsync(httpContext, job.Id, wait) ?? job : job;
            }
            catch (StoreUnavailableException)
            {
                // The job is stored, so the caller must learn its id.
            }

            var response = httpContext.Response;
            response.Headers.Location = JobDocuments.PathOf(job.Id);
            if (wait > 0 && job.IsFinished)
            {
                response.Headers["Preference-Applied"] = FormattableString.Invariant($"wait={Math.Ceiling(wait)}");
            }
            else
            {
                response.StatusCode = StatusCodes.Status202Accepted;
                response.Headers.RetryAfter = "1";
            }

            await response.WriteAsJsonAsync(documents.Whole(job));
        }
    }
}
