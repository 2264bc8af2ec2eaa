using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>Marks a route that accepts a job, so that its description gains the headers that all such routes share.</summary>
internal sealed class JobRouteMetadata;

internal static class JobRouteDescription
{
    /// <summary>Describes the answers and headers of a route that accepts a job with this type of result.</summary>
    public static RouteHandlerBuilder ProducesJob<TResult>(this RouteHandlerBuilder route)
        where TResult : class =>
        route.WithMetadata(new JobRouteMetadata())
            .Produces<Job<TResult>>(StatusCodes.Status200OK)
            .Produces<Job<TResult>>(StatusCodes.Status202Accepted)
            .ProducesProblems(400, 413, 415, 422, 503);
}
