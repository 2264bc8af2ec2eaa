using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Comparisons;

namespace Lifebound.Api.StressStrength;

internal sealed class ComparisonJob() : JobKind<ComparisonBody, ComparisonRequest, ComparisonResult>("stress-strength-comparisons")
{
    protected override IEnumerable<Fault> CheckForm(ComparisonRequest request) => SystemComparison.Check(request);

    protected override long SeedOf(ComparisonRequest request) => IntervalOptions.DefaultSeed;

    protected override IJobWork Open(ComparisonRequest request) =>
        new WholeWork<ComparisonResult>(SystemComparison.ProgressTotal(request), run => SystemComparison.Run(request, run));
}
