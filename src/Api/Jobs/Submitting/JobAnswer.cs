using System.Diagnostics;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Submitting;

/// <summary>
/// The answer to a submission. It waits only once the route's handler has returned, so that a waiting request no longer
/// holds its body and sample.
/// </summary>
internal sealed class JobAnswer(JobRecord accepted, long arrivedAt) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        var limits = services.GetRequiredService<Limits>();
        var wait = Prefer.WaitSeconds(httpContext.Request, limits);

        // A proxy's clock has run since the request arrived, so the limit counts from then.
        var left = Math.Min(wait, limits.WaitSeconds - Stopwatch.GetElapsedTime(arrivedAt).TotalSeconds);
        var job = left > 0 && !accepted.IsFinished ? await WaitAsync(httpContext, left) : accepted;

        var pathBase = httpContext.Request.PathBase;
        var response = httpContext.Response;
        response.Headers.Location = JobDocuments.PathOf(job.Id, pathBase);
        response.Headers.Vary = Prefer.Header;
        if (wait > 0 && job.IsFinished)
        {
            response.Headers["Preference-Applied"] = FormattableString.Invariant($"wait={Math.Ceiling(wait)}");
        }
        else
        {
            response.StatusCode = StatusCodes.Status202Accepted;
            response.Headers.RetryAfter = "1";
        }

        await response.WriteAsJsonAsync(services.GetRequiredService<JobDocuments>().Whole(job, pathBase));
    }

    private async Task<JobRecord> WaitAsync(HttpContext context, double seconds)
    {
        try
        {
            var reader = context.RequestServices.GetRequiredService<JobReader>();
            var waiting = reader.WaitAsync(context, accepted.Id, seconds);
            return await waiting.WaitAsync(TimeSpan.FromSeconds(seconds) + JobReader.LastReadPatience) ?? accepted;
        }
        catch (Exception error) when (error is StoreUnavailableException or TimeoutException)
        {
            // The job is stored, so the caller must learn its id.
            return accepted;
        }
    }
}
