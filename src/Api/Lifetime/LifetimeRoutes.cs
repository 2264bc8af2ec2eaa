using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Lifetime;

/// <summary>The kinds of job under <c>/v1/lifetime</c>.</summary>
internal static class LifetimeRoutes
{
    public const string Section = "Lifetime";

    public static IntervalsJob<LifetimeIntervalsBody, LifetimeRequest, LifetimeResult> Intervals { get; } = new(
        new("lifetime/intervals", Section, "lifetimeIntervals", "Fit one sample: intervals, predictions and tests"),
        (request, run) => Analysis.Split(request, run));

    public static StudyJob<LifetimeStudyBody> Studies { get; } = new(
        new("lifetime/studies", Section, "lifetimeStudy", "Measure coverage, length, bias and error by simulation"));

    public static FitsJob Fits { get; } = new();

    public static PlanJob Plans { get; } = new();

    public static void AddLifetime(this WebApplicationBuilder builder) =>
        builder.AddJobKinds(Intervals, Studies, Fits, Plans);
}
