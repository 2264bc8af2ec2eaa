using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary>The sums of one sample at eight shapes, with totals relative to H at the anchor.</summary>
/// <param name="W">2·Σ ln(S_d/S_k), over every group.</param>
/// <param name="First">Σ S₁.</param>
/// <param name="Rest">Σ (S_d − S₁).</param>
internal readonly record struct SpacingSums(Vec W, Vec First, Vec Rest);

/// <summary>
/// A sample's failures in the order of rising H, with the units at risk before each. A suspension moves back to the
/// failure at or before it, and is dropped if there is none.
/// </summary>
internal sealed class Spacings(Likelihood sample)
{
    private readonly Family family = sample.Model.Family;
    private readonly List<double> values = [],
        atRisk = [];
    private readonly List<int> groupEnds = [];

    public int Failures => values.Count;

    /// <summary>Groups with at least one failure.</summary>
    public int Groups => groupEnds.Count;

    /// <summary>The y with the greatest H.</summary>
    public double Anchor { get; private set; }

    public void Load(LifeData data)
    {
        values.Clear();
        atRisk.Clear();
        groupEnds.Clear();
        var sign = family.Standard.ExposureSign;
        var extreme = double.NegativeInfinity;
        for (var group = 0; group < data.GroupCount; group++)
        {
            var failures = data.FailuresOf(group);
            if (failures.IsEmpty)
            {
                continue;
            }
            var end = values.Count + failures.Length;
            Span<double> y = values.Resize(end)[^failures.Length..],
                units = atRisk.Resize(end)[^failures.Length..];
            failures.CopyTo(y);
            y.Sort();
            CountAtRisk(y, data.SuspensionsOf(group), units);
            sample.Data.ToAxis(y, y);
            if (sign < 0)
            {
                y.Reverse();
            }
            extreme = Math.Max(extreme, sign * y[^1]);
            groupEnds.Add(end);
        }
        Anchor = sign * extreme;
    }

    /// <summary>S_k = S_(k−1) + (units at risk)·(H_k − H_(k−1)).</summary>
    public SpacingSums At(in Shape shape, bool needsW)
    {
        var sign = family.Standard.ExposureSign;
        Vec anchor = family.Transform(Anchor, shape);
        Vec w = 0;
        Vec first = 0;
        Vec rest = 0;
        ReadOnlySpan<double> y = values.AsSpan(),
            units = atRisk.AsSpan();
        var start = 0;
        foreach (var end in groupEnds.AsSpan())
        {
            // Each group is taken relative to its own greatest H, lest a whole group underflow.
            Vec top = family.Transform(y[end - 1], shape);
            Vec previous = Exp(sign * (family.Transform(y[start], shape) - top));
            Vec opening = units[start] * previous;
            Vec later = 0;
            Vec logSums = 0;
            for (var k = start + 1; k < end; k++)
            {
                logSums += needsW ? Log(opening + later) : 0;
                var h = Exp(sign * (family.Transform(y[k], shape) - top));
                later = later + units[k] * Max(h - previous, 0);
                previous = h;
            }
            var weight = Exp(sign * (top - anchor));
            w += 2 * ((end - start - 1) * Log(opening + later) - logSums);
            first = first + weight * opening;
            rest = rest + weight * later;
            start = end;
        }
        return new(Max(w, 0), first, rest);
    }

    private static void CountAtRisk(
        ReadOnlySpan<double> failures,
        ReadOnlySpan<Censored> suspensions,
        Span<double> units)
    {
        units.Fill(1);
        foreach (var suspension in suspensions)
        {
            if (LifeData.CountUpTo(failures, suspension.At) is > 0 and var before)
            {
                units[before - 1] += suspension.Count;
            }
        }
        for (var k = units.Length - 2; k >= 0; k--)
        {
            units[k] += units[k + 1];
        }
    }
}
