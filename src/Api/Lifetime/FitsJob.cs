using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.GoodnessOfFit;
using Fault = Lifebound.Domain.Fault;

namespace Lifebound.Api.Lifetime;

internal sealed class FitsJob() : JobKind<LifetimeFitsBody, FitsRequest, FitsResult>(new JobRoute(
    "lifetime/fits", LifetimeRoutes.Section, "lifetimeFits", "Fit several families, rank them, and test each fit"))
{
    protected override IEnumerable<Fault> CheckForm(FitsRequest request) => FitRanking.CheckForm(request);

    protected override void CheckLimits(FitsRequest request, LimitChecks limits)
    {
        const string Path = "/resamples";
        limits.AtMost(request.Resamples ?? 0, limits.Limits.Resamples, "resamples", Path, nameof(Limits.Resamples));
        limits.Check([request.Sample], replayedFor: request.Resamples > 0 ? Path : null);
    }

    protected override double Work(FitsRequest request) => FitRanking.Work(request);

    protected override long SeedOf(FitsRequest request) => request.Seed;

    protected override IJobWork Prepare(FitsRequest request, RunOptions run) =>
        new ChunkedWork<FitsResult>(FitRanking.Split(request, run));
}
