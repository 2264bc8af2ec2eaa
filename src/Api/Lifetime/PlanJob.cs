using Lifebound.Api.Jobs;
using Lifebound.Api.Wire;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Plans;

namespace Lifebound.Api.Lifetime;

internal sealed class PlanJob() : JobKind<LifetimePlanBody, PlanRequest, PlanResult>(new JobRoute(
    "lifetime/plans", LifetimeRoutes.Section, "lifetimePlan", "Size a test that demonstrates a reliability"))
{
    protected override IEnumerable<Fault> CheckForm(PlanRequest request) => Demonstration.Check(request);

    protected override double Work(PlanRequest request) => Demonstration.Work(request);

    protected override IJobWork Prepare(PlanRequest request, RunOptions run) =>
        new ChunkedWork<PlanResult>(Demonstration.Split(request));
}
