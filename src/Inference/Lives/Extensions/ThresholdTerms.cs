using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The terms of a threshold τ on a family that is location-scale in ln x, with exact derivatives. With X = x − τ, and D
/// the same for the anchor T, the frame has z = a·u + m for u = (D/T)·ln(X/D)/unit. Intervals go the general way.
/// </summary>
internal sealed class ThresholdTerms(LifeLikelihood likelihood) : ILikelihoodTerms
{
    private readonly ComponentFrame frame = likelihood.Frames[0];
    private readonly WholeTerms general = new(likelihood);
    private readonly DerivativeSums sums = new([
        likelihood.Frames[0].ShapeIndex,
        likelihood.Frames[0].InterceptIndex,
        likelihood.ExtraIndex,
    ]);
    private LaneSample sample = new();

    public double Cost =>
        sample.Intervals.Count > 0 ? general.Cost : sample.RowCount * (4 + frame.Component.Family.Cost);

    public static bool Suits(ComponentFrame frame) =>
        frame is { InterceptIndex: >= 0, Component: { IsLinear: true, Covariates: null } }
        && frame.Component.Family.Axis == Axis.Logarithmic;

    public void Load(LaneSample sample)
    {
        this.sample = sample;
        general.Load(sample);
    }

    public Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        if (sample.Intervals.Count > 0)
        {
            return general.Add(point, gradient, information);
        }

        var threshold = likelihood.ExtraAt(point);
        var a = frame.ShapeIndex < 0 ? 1 : point[frame.ShapeIndex];
        var m = point[frame.InterceptIndex];
        sums.Clear();
        var value =
            AddRows(sample.Failures, isFailure: true, 1, threshold, a, m)
            + AddRows(sample.Suspensions, isFailure: false, 1, threshold, a, m)
            + AddRows(sample.Entries, isFailure: false, -1, threshold, a, m);

        // From τ to its logit below the ceiling.
        var share = threshold / likelihood.Ceiling;
        var rise = threshold * (1 - share);
        sums[2, 2] = (sums[2, 2] * rise * rise) + (sums.Gradient[2] * rise * (1 - (2 * share)));
        sums[2, 1] *= rise;
        sums[2, 0] *= rise;
        sums.Gradient[2] *= rise;
        sums.AddTo(gradient, information);
        return value;
    }

    private Vec AddRows(List<LaneRow> rows, bool isFailure, double sign, in Vec threshold, in Vec a, in Vec m)
    {
        var standard = frame.Component.Family.Standard;
        var anchor = Math.Exp(frame.Anchor);
        var reach = anchor - threshold;
        var overReach = 1 / reach;

        // With the shape known, the frame does not stretch its unit.
        var stretches = frame.ShapeIndex >= 0;
        var scale = (stretches ? reach / anchor : 1) / frame.Unit;
        var logPrecision = isFailure ? Log(a * scale * overReach) : 0;
        var inShape = isFailure ? 1 / a : 0;
        Vec value = 0;
        foreach (ref readonly var row in rows.AsSpan())
        {
            var isPast = (row.Count > 0) & (row.From > threshold);
            var count = isPast & (sign * row.Count);
            var ratio = Select(isPast, reach / (row.From - threshold), 1);
            var logRatio = -Log(ratio);
            var u = scale * logRatio;
            var uRise = scale * overReach * (1 - ratio - (stretches ? logRatio : 0));
            var uBend = scale * overReach * overReach * (1 - ratio) * (stretches ? ratio - 1 : 1 + ratio);
            var z = Fma(a, u, m);
            var term = isFailure
                ? standard.FailureTerm(z, default, out var slope, out var curvature)
                : standard.SuspensionTerm(z, default, out slope, out curvature);
            slope *= count;
            curvature *= count;
            var zRise = a * uRise;
            sums.Gradient[0] += (slope * u) + (count * inShape);
            sums.Gradient[1] += slope;
            sums.Gradient[2] += slope * zRise;
            sums[0, 0] += (curvature * u * u) - (count * inShape * inShape);
            sums[1, 0] += curvature * u;
            sums[1, 1] += curvature;
            sums[2, 0] += (curvature * u * zRise) + (slope * uRise);
            sums[2, 1] += curvature * zRise;
            sums[2, 2] += (curvature * zRise * zRise) + (slope * a * uBend);
            if (isFailure)
            {
                // ln dz/dx, and a failure that comes before the threshold is impossible.
                term += logPrecision - logRatio;
                sums.Gradient[2] += count * overReach * (stretches ? ratio - 1 : ratio);
                sums[2, 2] += count * overReach * overReach * ((ratio * ratio) - (stretches ? 1 : 0));
                value += ((row.Count > 0) & ~isPast) & double.NegativeInfinity;
            }

            value += count * term;
        }

        return value;
    }
}
