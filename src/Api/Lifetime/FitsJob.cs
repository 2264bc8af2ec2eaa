using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.GoodnessOfFit;
using Fault = Lifebound.Domain.Fault;

namespace Lifebound.Api.Lifetime;

internal sealed class FitsJob() : JobKind<LifetimeFitsBody, FitsRequest, FitsResult>("lifetime-fits")
{
    protected override IEnumerable<Fault> CheckForm(FitsRequest request) => FitRanking.CheckForm(request);

    protected override void CheckLimits(FitsRequest request, LimitChecks limits)
    {
        var (resamples, observations) = (FitRanking.ResamplesOf(request), request.Sample.Groups.Sum(LimitChecks.RecordsOf));
        limits.AtMost(request.Resamples ?? 0, limits.Limits.Resamples, "resamples", "/resamples", nameof(Limits.Resamples));
        if (resamples > 0)
        {
            limits.AtMost(observations, limits.Limits.Observations, "observations in each simulated sample", "/resamples", nameof(Limits.Observations));
        }
        limits.CheckWork(FitRanking.CandidatesOf(request).Count * observations * resamples);
    }

    protected override IReadOnlyList<Fault> Check(FitsRequest request) => FitRanking.CheckFits(request);

    protected override long SeedOf(FitsRequest request) => request.Seed;

    protected override IJobWork Open(FitsRequest request) => new WholeWork<FitsResult>(FitRanking.ProgressTotal(request), run => FitRanking.Run(request, run));
}
