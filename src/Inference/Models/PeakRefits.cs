using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Models;

/// <summary>The refits of any model, eight at a time.</summary>
internal sealed class PeakRefits(FittedModel model) : IRefits
{
    private readonly IntervalOptions options = model.Specification.Options;
    private readonly List<Refit> refits = [];

    public int Count => refits.Count;

    private LaneLikelihood Likelihood => model.Peak.Likelihood;

    public void Run(RandomStream random, RunOptions run)
    {
        var all = new Refit?[options.Resamples];
        Workers.Run((all.Length + Lanes - 1) / Lanes, run, () =>
        {
            var replayed = Likelihood.Fork();
            var replayer = new Replayer(replayed);
            replayer.Aim(model.Peak.ToDraw());
            return batch =>
            {
                var lanes = all.AsSpan(batch * Lanes, Math.Min(Lanes, all.Length - (batch * Lanes)));
                RunBatch(replayed, replayer, random.Fork(batch), lanes);
                run.Progress?.Invoke(lanes.Length);
            };
        });
        refits.Clear();
        refits.AddRange(all.OfType<Refit>());
    }

    public Draw From(int first)
    {
        var point = new Vec[Likelihood.Size];
        for (var lane = 0; lane < Lanes; lane++)
        {
            var own = refits[Math.Min(first + lane, Count - 1)].Point;
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = Select(AreEqual(Indices, lane), own[i], point[i]);
            }
        }

        return Likelihood.DrawAt(point);
    }

    public Draw At(int resample) => Likelihood.DrawAt(PointOf(resample));

    public double StandardError(int resample, Estimand estimand) =>
        FittedModel.Length(Peak.Gradient(Likelihood, PointOf(resample), refits[resample].Directions, estimand.At));

    private Vec[] PointOf(int resample) => Array.ConvertAll(refits[resample].Point, value => (Vec)value);

    private void RunBatch(LaneLikelihood replayed, Replayer replayer, RandomStream random, Span<Refit?> into)
    {
        if (options.Resampling == Resampling.Parametric)
        {
            replayed.Replay(random);
        }
        else
        {
            replayed.Resample(ref random);
        }

        var values = replayer.Fit();
        var optimizer = replayer.Optimizer;
        optimizer.Climb(1e-8);
        for (var lane = 0; lane < into.Length; lane++)
        {
            if (!double.IsNaN(values[lane]))
            {
                var directions = options.Methods.Contains(Method.BootstrapT)
                    ? Peak.DirectionsOf(optimizer.Information, Likelihood.Size, lane)
                    : [];
                into[lane] = new(Array.ConvertAll(optimizer.Point, each => each[lane]), directions);
            }
        }
    }

    private sealed record Refit(double[] Point, double[][] Directions);
}
