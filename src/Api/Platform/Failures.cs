namespace Lifebound.Api.Platform;

/// <summary>Lets a feature say what one of its exceptions means to a caller. Register it as a singleton.</summary>
internal interface IKnownFailure
{
    ProblemResult? Explain(Exception error);
}

/// <summary>Turns every exception, and every error status that has no body, into a problem document.</summary>
internal sealed partial class Failures(RequestDelegate next, IEnumerable<IKnownFailure> known, ILogger<Failures> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Problems.Of(context.Response.StatusCode, Explain(context)).ExecuteAsync(context);
            }
        }
        catch (Exception error)
            when (context.RequestAborted.IsCancellationRequested && error is OperationCanceledException or IOException)
        {
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            await Explain(error).ExecuteAsync(context);
        }
    }

    private static string Explain(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound =>
            $"There is nothing at {context.Request.Path}. "
            + "/swagger lists the routes; a worker serves only health and metrics.",
        StatusCodes.Status405MethodNotAllowed =>
            $"{context.Request.Path} does not take {context.Request.Method}. Use {context.Response.Headers.Allow}.",
        StatusCodes.Status415UnsupportedMediaType =>
            "The route does not take this Content-Type. Send JSON with Content-Type: application/json.",
        _ => "The request was refused.",
    };

    private ProblemResult Explain(Exception error) => error switch
    {
        ProblemException problem => problem.Result,
        BadHttpRequestException bad => Problems.Of(bad.StatusCode, bad.Message),
        OutOfMemoryException => Problems.Unavailable(
            "The service has too little memory for this request just now. Try again, or send less."),
        _ => known.Select(failure => failure.Explain(error)).FirstOrDefault(result => result is not null)
            ?? Unexpected(error),
    };

    private ProblemResult Unexpected(Exception error)
    {
        LogUnexpected(error);
        return Problems.Of(
            StatusCodes.Status500InternalServerError,
            "The request met a fault in Lifebound. The service's log has the details.");
    }

    [LoggerMessage(LogLevel.Error, "A request met an unexpected fault")]
    private partial void LogUnexpected(Exception error);
}
