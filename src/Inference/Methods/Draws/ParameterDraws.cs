using System.Buffers;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Tables;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Methods.Draws;

/// <summary>
/// Draws from a method's distribution, held as columns: λ, ln λ and the offset of each sample, and a score for
/// predictions.
/// </summary>
internal sealed class ParameterDraws : IDisposable
{
    private readonly Fitter fitter;
    private readonly int count;
    private readonly int padded;
    private readonly double[][] shapes;
    private readonly double[][] logShapes;
    private readonly double[][] offsets;
    private readonly double[] future;
    private readonly double[] values;
    private readonly double[] positions;
    private readonly int[] cells;

    public ParameterDraws(Fitter fitter, int count, bool hasPredictions)
    {
        this.fitter = fitter;
        this.count = count;
        padded = Padded(count);
        BlockSize = SobolScores.BlockSize(count);
        shapes = [.. fitter.Groups.Select(_ => Rent(padded))];
        logShapes = [.. fitter.Groups.Select(_ => Rent(padded))];
        offsets = [.. fitter.Samples.Select(_ => Rent(padded))];
        future = Rent(hasPredictions ? padded : 0);
        values = Rent(padded);
        positions = Rent(SobolScores.LargestBlock);
        cells = ArrayPool<int>.Shared.Rent(SobolScores.LargestBlock);
    }

    /// <summary>Draws come in independent blocks of this size.</summary>
    public int BlockSize { get; }

    /// <param name="samplers">One for each of the fitter's shape groups.</param>
    public void Fill(IReadOnlyList<TabulatedSampler> samplers, RandomStream random, CancellationToken cancellation)
    {
        for (var start = 0; start < padded; start += SobolScores.LargestBlock)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = Math.Min(SobolScores.LargestBlock, padded - start);
            var dimension = 0;
            for (var g = 0; g < samplers.Count; g++)
            {
                var group = samplers[g].Group;
                var t = logShapes[g].AsSpan(start, length);
                FillScores(t, group.Model.ShapeIsFree, ref dimension, ref random);
                for (var i = 0; i < group.Samples.Length; i++)
                {
                    FillScores(
                        offsets[group.First + i].AsSpan(start, length),
                        group.Samples[i].Model.RateIsFree,
                        ref dimension,
                        ref random);
                }
                samplers[g]
                    .Draw(
                        t,
                        offsets[group.First].AsSpan(start, length),
                        offsets[^1].AsSpan(start, length),
                        cells,
                        positions,
                        shapes[g].AsSpan(start, length));
            }
            if (future.Length > 0)
            {
                FillScores(future.AsSpan(start, length), true, ref dimension, ref random);
            }
        }
    }

    /// <summary>The estimand at every draw. The next call overwrites the result.</summary>
    public Memory<double> Evaluate(Estimand estimand, CancellationToken cancellation)
    {
        var draw = new Draw(offsets.Length);
        var results = Over(values.AsSpan(0, padded));
        for (var sample = 0; sample < offsets.Length; sample++)
        {
            draw.LeastLogShapes[sample] = fitter.Fits[sample].LeastLogShape;
        }

        var isPrediction = estimand is Prediction;
        var first = new Columns(fitter.Samples[0].Model.Family, Over(shapes[0]), Over(logShapes[0]), Over(offsets[0]));
        var last = new Columns(
            fitter.Samples[^1].Model.Family,
            Over(shapes[^1]),
            Over(logShapes[^1]),
            Over(offsets[^1]));
        var lives = draw.Lives;
        for (var i = 0; i < results.Length; i++)
        {
            if (i % 64 == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            lives[0] = first.At(i);
            if (lives.Length > 1)
            {
                lives[1] = last.At(i);
            }

            if (isPrediction)
            {
                draw.Future = Load(future.AsSpan(i * Lanes));
            }

            results[i] = estimand.At(draw);
        }

        return values.AsMemory(0, count);
    }

    public void Dispose()
    {
        foreach (var column in shapes.Concat(logShapes).Concat(offsets).Concat([future, values, positions]))
        {
            ArrayPool<double>.Shared.Return(column);
        }
        ArrayPool<int>.Shared.Return(cells);
    }

    private static double[] Rent(int length) => ArrayPool<double>.Shared.Rent(length);

    private void FillScores(Span<double> scores, bool isFree, ref int dimension, ref RandomStream random)
    {
        if (!isFree)
        {
            scores.Clear();
            return;
        }
        for (var start = 0; start < scores.Length; start += BlockSize)
        {
            SobolScores.Fill(
                scores.Slice(start, Math.Min(BlockSize, scores.Length - start)),
                positions.AsSpan(0, BlockSize),
                dimension,
                random.NextBits());
        }
        dimension++;
    }

    private readonly ref struct Columns(Family family, Span<Vec> shapes, Span<Vec> logShapes, Span<Vec> offsets)
    {
        private readonly Span<Vec> shapes = shapes;
        private readonly Span<Vec> logShapes = logShapes;
        private readonly Span<Vec> offsets = offsets;

        [System.Runtime.CompilerServices.MethodImpl(Inline)]
        public LifeDistribution At(int i) => new(family, new Shape(shapes[i], logShapes[i]), offsets[i]);
    }
}
