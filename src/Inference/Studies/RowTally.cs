using System.Runtime.InteropServices;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;

namespace Lifebound.Inference.Studies;

/// <summary>The sums behind one row of a study. Only the lengths are kept one by one, for their median.</summary>
internal sealed class RowTally
{
    private const int Below = 0;
    private const int Above = 1;
    private const int Rejections = 2;
    private const int Errors = 3;
    private const int SquaredErrors = 4;
    private const int MeanErrors = 5;
    private const int SquaredMeanErrors = 6;

    private readonly double[] sums = new double[7];
    private readonly List<double> lengths = [];
    private int picks;
    private int count;

    public void Add(in RowLimits limits, double truth, Support range, Side side, double level)
    {
        if (limits.Miss is null)
        {
            return;
        }
        double lower = limits.Lower.Value;
        double upper = limits.Upper.Value;
        double error = limits.Estimate - truth;
        double meanError = limits.Mean - truth;
        count++;
        sums[Below] += limits.Miss < 0 ? 1 : 0;
        sums[Above] += limits.Miss > 0 ? 1 : 0;
        sums[Rejections] += limits.PValue <= 1 - level ? 1 : 0;
        (sums[Errors], sums[SquaredErrors]) = (sums[Errors] + error, sums[SquaredErrors] + error * error);
        (sums[MeanErrors], sums[SquaredMeanErrors]) = (
            sums[MeanErrors] + meanError,
            sums[SquaredMeanErrors] + meanError * meanError);
        var length = (side == Side.Lower ? range.Upper : upper) - (side == Side.Upper ? range.Lower : lower);
        if (limits.HasLimits)
        {
            lengths.Add(double.IsNaN(length) ? double.PositiveInfinity : length);
        }
        picks |= 1 << (int)limits.Method;
    }

    public void Merge(RowTally other)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += other.sums[i];
        }
        lengths.AddRange(other.lengths);
        picks |= other.picks;
        count += other.count;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(count);
        writer.Write(picks);
        writer.Write(lengths.Count);
        writer.Write(MemoryMarshal.AsBytes(sums.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(lengths.AsSpan()));
    }

    /// <param name="format">In the first, every interval had a length, and so no count was written.</param>
    public void Read(BinaryReader reader, int format)
    {
        int? counted = format > 1 ? reader.ReadInt32() : null;
        picks = reader.ReadInt32();
        var all = lengths.Resize(reader.ReadInt32());
        count = counted ?? all.Length;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(sums.AsSpan()));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(all));
    }

    public StudyRow ToRow(Quantity quantity, Method method, double level, double? truth, int replications)
    {
        var measured = lengths.Count;
        double? Mean(int sum) => (sums[sum] / count).OrNull();
        var coverage = (count - sums[Below] - sums[Above]) / count;
        var meanLength = lengths.Sum() / measured;
        var median =
            measured == 0
                ? double.NaN
                : 0.5 * Selection.Nth(lengths.AsSpan(), (measured - 1) / 2)
                    + 0.5 * Selection.Nth(lengths.AsSpan(), measured / 2);
        return new(
            quantity,
            method,
            level,
            truth,
            coverage.OrNull(),
            Math.Sqrt(coverage * (1 - coverage) / count).OrNull(),
            Mean(Below),
            Mean(Above),
            meanLength.OrNull(),
            median.OrNull(),
            Mean(Errors),
            Mean(SquaredErrors),
            replications - count)
        {
            RejectionRate = quantity.Exceeds is null ? null : Mean(Rejections),
            LengthReplications = measured < count ? measured : null,
            BiasOfMean = Mean(MeanErrors),
            MeanSquaredErrorOfMean = Mean(SquaredMeanErrors),
            Picks =
                method == Method.Auto
                    ? [.. MethodCatalog.Concrete.Where(pick => (picks & (1 << (int)pick)) != 0)]
                    : null,
        };
    }
}
