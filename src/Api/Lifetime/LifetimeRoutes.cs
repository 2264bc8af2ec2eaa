using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Lifetime;

internal static class LifetimeRoutes
{
    public static IntervalsJob<LifetimeIntervalsBody, LifetimeRequest, LifetimeResult> Intervals { get; } =
        new("lifetime-intervals", Analysis.Split);

    public static StudyJob<LifetimeStudyBody> Studies { get; } = new("lifetime-studies");

    public static FitsJob Fits { get; } = new();

    public static PlanJob Plans { get; } = new();

    public static void AddLifetime(this WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<IJobKind>(Intervals)
            .AddSingleton<IJobKind>(Studies)
            .AddSingleton<IJobKind>(Fits)
            .AddSingleton<IJobKind>(Plans);

    public static void MapLifetime(this RouteGroupBuilder v1)
    {
        var lifetime = v1.MapGroup("/lifetime").WithTags("Lifetime");
        Intervals.Map(lifetime, "/intervals")
            .WithName("lifetimeIntervals")
            .WithSummary("Fit one sample: intervals, predictions and tests");
        Studies.Map(lifetime, "/studies")
            .WithName("lifetimeStudy")
            .WithSummary("Measure coverage, length, bias and error by simulation");
        Fits.Map(lifetime, "/fits")
            .WithName("lifetimeFits")
            .WithSummary("Fit several families, rank them, and test each fit");
        Plans.Map(lifetime, "/plans")
            .WithName("lifetimePlan")
            .WithSummary("Size a test that demonstrates a reliability");
    }
}
