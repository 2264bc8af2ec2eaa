using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// Hannig's J in the coordinates (t, intercept): Σ_(i&lt;j) wᵢwⱼ|rᵢ − rⱼ|, where w = dx/dz and r is the change in z
/// that matches a unit change in t. With the terms in order of r, running sums make it linear in the sample size.
/// </summary>
internal sealed class Jacobian(Likelihood sample)
{
    private const double Nudge = 1e-6;

    private readonly Family family = sample.Model.Family;
    private readonly List<double> points = [],
        logAxisSlopes = [];
    private readonly Buffer<Vec> weights = new(),
        shifts = new();
    private readonly Buffer<double> laneWeights = new(),
        laneShifts = new();

    public int Count => points.Count;

    /// <summary>
    /// The failures, with the middle of each interval. Where these are not two distinct values, the censored rows join
    /// them.
    /// </summary>
    public void Load()
    {
        var data = sample.Data;
        points.Clear();
        points.AddRange(data.Failures);
        data.Intervals.ForEach(row => points.Add(0.5 * (row.From + row.To)));
        points.Sort();
        if (points.Count == 0 || points[0] == points[^1])
        {
            points.AddRange(data.LeftCensored.Concat(data.Suspensions).Select(row => row.At));
            points.Sort();
        }
        Span<double> y = points.AsSpan(),
            slopes = logAxisSlopes.Resize(points.Count);
        for (var i = 0; i < y.Length; i += Lanes)
        {
            var values = LoadPadded(y, i);
            family.Axis.LogSlope(family.Axis.Backward(values), values).StorePadded(slopes, i);
        }
    }

    /// <summary>
    /// ln J. The offset matters only to the gamma family, and where the rate is fixed: J is then Σ|dx/dt|.
    /// </summary>
    public Vec LogAt(in Shape shape, in Vec offset)
    {
        Span<Vec> w = weights.Take(Count);
        Span<Vec> r = shifts.Take(Count);
        var nudged = family.Standard.UsesShape ? Shape.FromLog(shape.Log + Nudge) : shape;
        var normalizerChange = family.Standard.UsesShape
            ? LogGamma.Normalizer(nudged.Value) - LogGamma.Normalizer(shape.Value)
            : 0;
        Vec heaviest = double.NegativeInfinity;
        for (var i = 0; i < w.Length; i++)
        {
            var score = family.Transform(points[i], shape);
            w[i] = -family.LogSlope(points[i], shape, score) - logAxisSlopes[i];
            r[i] = family.Standard.UsesShape
                ? GammaDistribution.ShapeShift(offset + score, shape, nudged, normalizerChange)
                : family.ShapeSlope(points[i], shape, score);
            heaviest = Max(heaviest, w[i]);
        }
        foreach (ref var weight in w)
        {
            weight = Exp(weight - heaviest);
        }

        if (sample.Model.FixedRate is { } rate)
        {
            Vec drift =
                (
                    family.OffsetFor(Shape.FromLog(shape.Log + 1e-4), rate)
                    - family.OffsetFor(Shape.FromLog(shape.Log - 1e-4), rate)) / 2e-4;
            Vec sum = 0;
            for (var i = 0; i < w.Length; i++)
            {
                sum += w[i] * Abs(r[i] + drift);
            }
            return heaviest + Log(sum);
        }
        if (!family.IsRegular)
        {
            SortLanes(w, r);
        }
        Vec before = 0;
        Vec moment = 0;
        Vec total = 0;
        for (var i = 1; i < w.Length; i++)
        {
            before += w[i - 1];
            moment += before * Abs(r[i] - r[i - 1]);
            total += w[i] * moment;
        }
        return 2 * heaviest + Log(total);
    }

    private void SortLanes(Span<Vec> w, Span<Vec> r)
    {
        Span<double> allWeights = System.Runtime.InteropServices.MemoryMarshal.Cast<Vec, double>(w),
            ownWeights = laneWeights.Take(Count);
        Span<double> allShifts = System.Runtime.InteropServices.MemoryMarshal.Cast<Vec, double>(r),
            ownShifts = laneShifts.Take(Count);
        for (var lane = 0; lane < Lanes; lane++)
        {
            for (var i = 0; i < Count; i++)
            {
                ownWeights[i] = allWeights[i * Lanes + lane];
                ownShifts[i] = allShifts[i * Lanes + lane];
            }
            ownShifts.Sort(ownWeights);
            for (var i = 0; i < Count; i++)
            {
                allWeights[i * Lanes + lane] = ownWeights[i];
                allShifts[i * Lanes + lane] = ownShifts[i];
            }
        }
    }
}
