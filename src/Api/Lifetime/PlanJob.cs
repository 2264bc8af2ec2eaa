using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Plans;

namespace Lifebound.Api.Lifetime;

internal sealed class PlanJob() : JobKind<LifetimePlanBody, PlanRequest, PlanResult>("lifetime-plans")
{
    protected override IEnumerable<Fault> CheckForm(PlanRequest request) => Demonstration.Check(request);

    protected override long SeedOf(PlanRequest request) => IntervalOptions.DefaultSeed;

    protected override IJobWork Open(PlanRequest request) => new WholeWork<PlanResult>(1, _ => Demonstration.Plan(request));
}
