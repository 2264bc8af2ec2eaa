using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.StressStrength;

internal static class StressStrengthRoutes
{
    public static IntervalsJob<StressStrengthIntervalsBody, StressStrengthRequest, StressStrengthResult> Intervals { get; } =
        new("stress-strength-intervals", Analysis.Split);

    public static StudyJob<StressStrengthStudyBody> Studies { get; } = new("stress-strength-studies");

    public static ComparisonJob Comparisons { get; } = new();

    public static void AddStressStrength(this WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<IJobKind>(Intervals).AddSingleton<IJobKind>(Studies).AddSingleton<IJobKind>(Comparisons);

    public static void MapStressStrength(this RouteGroupBuilder v1)
    {
        var stressStrength = v1.MapGroup("/stress-strength").WithTags("Stress-strength");
        Intervals.Map(stressStrength, "/intervals")
            .WithName("stressStrengthIntervals")
            .WithSummary("Find a system's reliability from samples of strength and stress");
        Studies.Map(stressStrength, "/studies")
            .WithName("stressStrengthStudy")
            .WithSummary("Measure the intervals for a system's reliability by simulation");
        Comparisons.Map(stressStrength, "/comparisons")
            .WithName("stressStrengthComparison")
            .WithSummary("Find the reliability of known systems, and how their strengths are ordered");
    }
}
