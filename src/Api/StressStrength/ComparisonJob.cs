using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Comparisons;

namespace Lifebound.Api.StressStrength;

internal sealed class ComparisonJob() : JobKind<ComparisonBody, ComparisonRequest, ComparisonResult>(new JobRoute(
    "stress-strength/comparisons",
    StressStrengthRoutes.Section,
    "stressStrengthComparison",
    "Find the reliability of known systems, and how their strengths are ordered"))
{
    protected override IEnumerable<Fault> CheckForm(ComparisonRequest request) => SystemComparison.Check(request);

    protected override double Work(ComparisonRequest request) => SystemComparison.Work(request);

    protected override IJobWork Prepare(ComparisonRequest request, RunOptions run) =>
        new ChunkedWork<ComparisonResult>(SystemComparison.Split(request));
}
