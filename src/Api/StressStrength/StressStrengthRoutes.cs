using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.StressStrength;

/// <summary>The kinds of job under <c>/v1/stress-strength</c>.</summary>
internal static class StressStrengthRoutes
{
    public const string Section = "Stress-strength";

    public static IntervalsJob<StressStrengthIntervalsBody, StressStrengthRequest, StressStrengthResult> Intervals
    { get; } = new(
        new JobRoute(
            "stress-strength/intervals",
            Section,
            "stressStrengthIntervals",
            "Find a system's reliability from samples of strength and stress"),
        (request, run) => Analysis.Split(request, run));

    public static StudyJob<StressStrengthStudyBody> Studies { get; } = new(new JobRoute(
        "stress-strength/studies",
        Section,
        "stressStrengthStudy",
        "Measure the intervals for a system's reliability by simulation"));

    public static ComparisonJob Comparisons { get; } = new();

    public static void AddStressStrength(this WebApplicationBuilder builder) =>
        builder.AddJobKinds(Intervals, Studies, Comparisons);
}
