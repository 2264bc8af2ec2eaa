using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>The database cannot be read or written just now: it is restarting, out of reach, or full.</summary>
internal sealed class StoreUnavailableException(Exception cause)
    : Exception($"The job store is unavailable: {cause.Message}", cause);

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
        return Problems.Unavailable(
            "The job store is out of reach or full. Accepted jobs are safe. Send this request again shortly.");
    }
}

internal static partial class StoreOutages
{
    private const int TriesPerLogEntry = 60;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Waits out a database restart or a full disk, so that finished work is not thrown away.</summary>
    public static async Task<T> PersistAsync<T>(this ILogger log, Func<Task<T>> use, CancellationToken cancellation)
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                return await use();
            }
            catch (StoreUnavailableException error)
            {
                if (tries % TriesPerLogEntry == 0)
                {
                    log.StoreUnavailable(error.Message);
                }

                await Task.Delay(RetryInterval, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Reason}")]
    public static partial void StoreUnavailable(this ILogger log, string reason);
}
