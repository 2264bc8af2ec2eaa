using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Methods.Bootstrap;

/// <summary>The fits of a problem's resamples. Each resample has its own random stream, so threads do not change them.</summary>
internal sealed class Refits(MethodContext context)
{
    private const int Batch = 32;

    private readonly int samples = context.Problem.Models.Length;
    private readonly Fit[] fits = new Fit[context.Options.Resamples * context.Problem.Models.Length];

    /// <summary>The resamples that have a fit.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<Fit> this[int resample] => fits.AsSpan(resample * samples, samples);

    public void Run(RandomStream random)
    {
        var resamples = context.Options.Resamples;
        Workers.Run((resamples + Batch - 1) / Batch, context.Run, () => Worker(random));
        Count = 0;
        for (var resample = 0; resample < resamples; resample++)
        {
            if (this[resample][0].IsFinite && this[resample][^1].IsFinite)
            {
                this[resample].CopyTo(fits.AsSpan(samples * Count++));
            }
        }
    }

    private Action<int> Worker(RandomStream random)
    {
        var problem = context.Problem;
        var fitter = new Fitter(problem.Models, problem.Question.CommonShape, context.Options.Estimator);
        LifeData[] data = [.. problem.Data.Select(_ => new LifeData())];
        SampleSimulator[] simulators =
        [
            .. problem.Models.Select((model, i) => context.Options.Resampling == Resampling.Nonparametric
                ? SampleSimulator.Resampling(problem.Data[i])
                : problem.Plans[i].At(problem.Estimates.Fits[i].MemberOf(model), problem.Data[i].GroupCount)),
        ];
        var inLanes = WeibullRefits.For(problem, simulators[0].OnlySchedule);
        return batch =>
        {
            var end = Math.Min((batch + 1) * Batch, context.Options.Resamples);
            for (var resample = batch * Batch; resample < end; resample += inLanes is null ? 1 : Lanes)
            {
                context.Run.Cancellation.ThrowIfCancellationRequested();
                if (inLanes is not null)
                {
                    inLanes.Run(random, resample, fits.AsSpan(resample..Math.Min(resample + Lanes, end)));
                    continue;
                }
                var stream = random.Fork(resample);
                for (var i = 0; i < samples; i++)
                {
                    simulators[i].Run(ref stream, data[i]);
                }
                fitter.Fit(data, problem.Estimates.Fits);
                fitter.Fits.CopyTo(fits, resample * samples);
            }
            context.Run.Progress?.Invoke(end - batch * Batch);
        };
    }
}
