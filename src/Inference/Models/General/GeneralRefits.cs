using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>The refits of the general model, eight at a time.</summary>
internal sealed class GeneralRefits(GeneralModel model) : IRefits
{
    private readonly IntervalOptions options = model.Specification.Options;
    private readonly Draw draw = model.Structure.NewDraw();
    private readonly List<Refit> refits = [];

    public int Count => refits.Count;

    private LaneLikelihood Likelihood => model.Peak.Likelihood;

    public void Run(RandomStream random, RunOptions run)
    {
        var all = new Refit?[options.Resamples];
        Workers.Run((all.Length + Lanes - 1) / Lanes, run, () =>
        {
            var replayer = new Replayer(Likelihood, model.Designs);
            replayer.Aim(model.Peak.DrawAt(model.Peak.Point));
            var resamplers =
                options.Resampling == Resampling.Nonparametric
                    ? Array.ConvertAll(model.Data, data => new LaneResampler(data))
                    : null;
            return batch =>
            {
                var lanes = all.AsSpan(batch * Lanes, Math.Min(Lanes, all.Length - (batch * Lanes)));
                RunBatch(replayer, resamplers, random.Fork(batch), lanes);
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

        Likelihood.Realize(point, draw);
        return draw;
    }

    public Draw At(int resample)
    {
        Likelihood.Realize(PointOf(resample), draw);
        return draw;
    }

    public double StandardError(int resample, Estimand estimand) =>
        FittedModel.Length(
            GeneralFit.Gradient(Likelihood, PointOf(resample), refits[resample].Directions, estimand.At));

    private Vec[] PointOf(int resample) => Array.ConvertAll(refits[resample].Point, value => (Vec)value);

    private void RunBatch(Replayer replayer, LaneResampler[]? resamplers, RandomStream random, Span<Refit?> into)
    {
        if (resamplers is null)
        {
            replayer.Simulate(random);
        }

        foreach (var (sample, resampler) in (resamplers ?? []).Index())
        {
            resampler.Run(ref random, replayer.Samples[sample]);
        }

        var values = replayer.Fit();
        var optimizer = replayer.Optimizer;
        optimizer.Climb(1e-8);
        for (var lane = 0; lane < into.Length; lane++)
        {
            if (!double.IsNaN(values[lane]))
            {
                var directions = options.Methods.Contains(Method.BootstrapT)
                    ? GeneralFit.DirectionsOf(optimizer.Information, Likelihood.Size, lane)
                    : [];
                into[lane] = new(Array.ConvertAll(optimizer.Point, each => each[lane]), directions);
            }
        }
    }

    private sealed record Refit(double[] Point, double[][] Directions);

    /// <summary>Draws each group's units with replacement, as new counts for its rows.</summary>
    private sealed class LaneResampler(LifeData data)
    {
        private readonly UnitRow[][] groups =
        [
            .. Enumerable.Range(0, data.GroupCount).Select(group => data.RowsOf(group).ToArray()),
        ];

        public void Run(ref RandomStream random, LaneSample into)
        {
            into.Clear();
            foreach (var rows in groups)
            {
                var units = 0.0;
                var ends = Array.ConvertAll(rows, row => units += row.Count);
                var counts = new double[rows.Length * Lanes];
                for (var unit = 0L; unit < units * Lanes; unit++)
                {
                    counts[(~Array.BinarySearch(ends, random.NextBelow((long)units) + 0.5) * Lanes) + (unit % Lanes)]++;
                }

                for (var i = 0; i < rows.Length; i++)
                {
                    into.Add(rows[i], Load(counts.AsSpan(i * Lanes)));
                }
            }
        }
    }
}
