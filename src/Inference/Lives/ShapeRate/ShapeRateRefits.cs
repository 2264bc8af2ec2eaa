using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>The refits of the fast model, each of which starts from the parent's fit.</summary>
internal sealed class ShapeRateRefits(ShapeRateModel model) : IRefits
{
    private const int Batch = 32;

    private readonly IntervalOptions options = model.Specification.Options;
    private readonly int samples = model.Models.Length;
    private readonly Fit[] fits = new Fit[model.Specification.Options.Resamples * model.Models.Length];
    private readonly Draw draw = model.Structure.NewDraw();

    public int Count { get; private set; }

    private ReadOnlySpan<Fit> this[int resample] => fits.AsSpan(resample * samples, samples);

    public void Run(RandomStream random, RunOptions run)
    {
        Workers.Run((options.Resamples + Batch - 1) / Batch, run, () => Worker(random, run));
        Count = 0;
        for (var resample = 0; resample < options.Resamples; resample++)
        {
            if (this[resample][0].IsFinite && this[resample][^1].IsFinite)
            {
                this[resample].CopyTo(fits.AsSpan(samples * Count++));
            }
        }
    }

    public Draw From(int first)
    {
        Span<double> logShapes = stackalloc double[Lanes];
        Span<double> intercepts = stackalloc double[Lanes];
        Span<double> anchors = stackalloc double[Lanes];
        for (var sample = 0; sample < samples; sample++)
        {
            var limit = double.NegativeInfinity;
            for (var lane = 0; lane < Lanes; lane++)
            {
                ref readonly var fit = ref this[Math.Min(first + lane, Count - 1)][sample];
                logShapes[lane] = fit.LogShape;
                intercepts[lane] = fit.Intercept;
                anchors[lane] = fit.Anchor;
                limit = fit.Status == FitStatus.AtLimit ? Math.Max(limit, fit.LogShape) : limit;
            }

            var component = model.Structure.Components[sample];
            var life = component.Model.DistributionAt(Shape.FromLog(Load(logShapes)), Load(intercepts), Load(anchors));
            component.Slot.Set(draw.Values, life, limit);
        }

        return draw;
    }

    public Draw At(int resample) => model.Fill(draw, this[resample]);

    public double StandardError(int resample, Estimand estimand) =>
        FittedModel.Length(model.Gradient(estimand.At, this[resample], draw));

    private Action<int> Worker(RandomStream random, RunOptions run)
    {
        var fitter = new Fitter(model.Models, model.Structure.CommonShape, options.Estimator);
        var isParametric = options.Resampling == Resampling.Parametric;
        LifeData[] data = [.. model.Data.Select(_ => new LifeData())];
        SampleSimulator[] simulators =
        [
            .. model.Data.Select((seen, i) => isParametric
                ? SampleSimulator.Of(model.Designs[i], model.Structure.PopulationsOf(i), model.Estimate)
                : SampleSimulator.Resampling(seen)),
        ];
        var inLanes = isParametric ? WeibullRefits.For(model) : null;
        return batch =>
        {
            var end = Math.Min((batch + 1) * Batch, options.Resamples);
            for (var resample = batch * Batch; resample < end; resample += inLanes is null ? 1 : Lanes)
            {
                run.Cancellation.ThrowIfCancellationRequested();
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

                fitter.Fit(data, model.Estimates.Fits);
                fitter.Fits.CopyTo(fits, resample * samples);
            }

            run.Progress?.Invoke(end - (batch * Batch));
        };
    }
}
