using System.Buffers;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>
/// Draws from a method's distribution, held as columns: λ, ln λ and the offset of each sample, and a score for
/// predictions.
/// </summary>
internal sealed class ParameterDraws : IDisposable
{
    private readonly Fitter fitter;
    private readonly LifeStructure structure;
    private readonly int count;
    private readonly int padded;
    private readonly double[][] shapes;
    private readonly double[][] logShapes;
    private readonly double[][] offsets;
    private readonly double[] future;
    private readonly double[] values;
    private readonly double[] positions;
    private readonly int[] cells;

    public ParameterDraws(IShapeProfile model, int count, bool hasPredictions)
    {
        fitter = model.Likelihood;
        structure = model.Structure;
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
        var draw = structure.NewDraw();
        var results = Over(values.AsSpan(0, padded));
        var first = new Columns(this, 0, draw);
        var last = new Columns(this, offsets.Length - 1, draw);
        var isPrediction = estimand is Prediction;
        for (var i = 0; i < results.Length; i++)
        {
            if (i % 64 == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            first.Set(i);
            if (offsets.Length > 1)
            {
                last.Set(i);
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

    /// <summary>One sample's columns, and its slot in a draw.</summary>
    private readonly ref struct Columns
    {
        private readonly Span<Vec> shapes, logShapes, offsets, slot;

        public Columns(ParameterDraws all, int sample, Draw draw)
        {
            var group = Math.Min(sample, all.shapes.Length - 1);
            var place = all.structure.Components[sample].Slot;
            shapes = Over(all.shapes[group]);
            logShapes = Over(all.logShapes[group]);
            offsets = Over(all.offsets[sample]);
            slot = draw.Values.AsSpan(place.First, LifeSlot.Size);
            draw[place.LeastLogShape] = all.fitter.Fits[sample].LeastLogShape;
        }

        [System.Runtime.CompilerServices.MethodImpl(Inline)]
        public void Set(int i) => (slot[0], slot[1], slot[2]) = (shapes[i], logShapes[i], offsets[i]);
    }
}
