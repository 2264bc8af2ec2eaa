using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>Tells callers to come back while the store is unavailable. The cause goes to the log alone.</summary>
internal sealed class StoreFailureHandler(ILogger<StoreFailureHandler> log) : IKnownFailure
{
    public ProblemResult? Explain(Exception error)
    {
        if (error is not StoreUnavailableException)
        {
            return null;
        }

        log.StoreUnavailable(error.Message);
        return Problems.Unavailable("The job store is out of reach or full. Accepted jobs are safe. Send this request again shortly.");
    }
}
