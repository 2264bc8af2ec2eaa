using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>Ready means that the store answers and takes writes, and that the process is not shutting down.</summary>
internal sealed class StoreHealth(Database database, IHostApplicationLifetime lifetime) : IHealthCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            if (!await database.IsWritableAsync().WaitAsync(Patience, cancellationToken))
            {
                return HealthCheckResult.Unhealthy("The database is read-only.");
            }

            return lifetime.ApplicationStopping.IsCancellationRequested
                ? HealthCheckResult.Unhealthy("Shutting down.")
                : HealthCheckResult.Healthy();
        }
        catch (Exception error) when (error is StoreUnavailableException or TimeoutException)
        {
            return HealthCheckResult.Unhealthy(error.Message);
        }
    }
}
