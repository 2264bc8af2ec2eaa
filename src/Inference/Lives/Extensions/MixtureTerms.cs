using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The terms of a mixture of location-scale components, with exact derivatives. A limited population is one whose
/// second component never fails. A row's likelihood is e^u₁ + e^u₂; with r the first's part of that and d = ∇u₁ − ∇u₂,
/// its second derivatives are r·u₁″ + (1 − r)·u₂″ + r(1 − r)·d·dᵀ. Intervals go the general way.
/// </summary>
internal sealed class MixtureTerms(LifeLikelihood likelihood) : ILikelihoodTerms
{
    private readonly ComponentFrame[] frames = likelihood.Frames;
    private readonly WholeTerms general = new(likelihood);
    private readonly DerivativeSums sums = new([
        .. likelihood.Frames.SelectMany(frame => (int[])[frame.ShapeIndex, frame.InterceptIndex]),
        likelihood.ExtraIndex,
    ]);

    private readonly List<Row> rows = [];
    private readonly Part[] parts = new Part[2];
    private readonly Vec[] gap = new Vec[(2 * likelihood.Frames.Length) + 1];
    private Vec axisLogSlope;
    private bool hasIntervals;

    public double Cost =>
        hasIntervals ? general.Cost : rows.Count * (5 + (frames.Length * (2 + frames[0].Component.Family.Cost)));

    public static bool Suits(ComponentFrame frame) => frame.Component is { IsLinear: true, Covariates: null };

    public void Load(LaneSample sample)
    {
        general.Load(sample);
        hasIntervals = sample.Intervals.Count > 0;
        rows.Clear();
        axisLogSlope = 0;
        Append(sample.Failures, isFailure: true, 1);
        Append(sample.Suspensions, isFailure: false, 1);
        Append(sample.Entries, isFailure: false, -1);
    }

    public Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        if (hasIntervals)
        {
            return general.Add(point, gradient, information);
        }

        var fraction = likelihood.ExtraAt(point);
        for (var c = 0; c < parts.Length; c++)
        {
            parts[c].LogWeight = c == 0 ? Log(fraction) : Log1P(-fraction);
            if (c < frames.Length)
            {
                parts[c].A = frames[c].ShapeIndex < 0 ? 1 : point[frames[c].ShapeIndex];
                parts[c].M = frames[c].InterceptIndex < 0 ? 0 : point[frames[c].InterceptIndex];
                parts[c].LogPrecision = Log(parts[c].A / frames[c].Unit);
            }
        }

        sums.Clear();
        var value = axisLogSlope;
        foreach (ref readonly var row in rows.AsSpan())
        {
            var first = Term(0, row);
            var second =
                frames.Length > 1 ? Term(1, row)
                : row.IsFailure ? double.NegativeInfinity
                : parts[1].LogWeight;
            var odds = Exp(-Abs(first - second));
            value += row.Count * (Max(first, second) + Log1P(odds));
            if (!gradient.IsEmpty)
            {
                var isFirst = first >= second;
                parts[0].Share = Select(isFirst, 1, odds) / (1 + odds);
                parts[1].Share = Select(isFirst, odds, 1) / (1 + odds);
                AddDerivatives(row, fraction);
            }
        }

        sums.AddTo(gradient, information);
        return value;
    }

    private void Append(List<LaneRow> from, bool isFailure, double sign)
    {
        var family = frames[0].Component.Family;
        foreach (ref readonly var row in from.AsSpan())
        {
            var y = family.Axis.Forward(row.From);
            var isUsed = (row.Count > 0) & (y > family.AxisSupport.Lower);
            rows.Add(new(isUsed & (sign * row.Count), Select(isUsed, y, frames[0].Anchor), isFailure));
            axisLogSlope += isFailure ? isUsed & (row.Count * family.Axis.LogSlope(row.From, y)) : 0;
        }
    }

    private Vec Term(int component, in Row row)
    {
        var frame = frames[component];
        var standard = frame.Component.Family.Standard;
        ref var part = ref parts[component];
        part.U = (row.Y - frame.Anchor) * (1 / frame.Unit);
        var z = Fma(part.A, part.U, part.M);
        return part.LogWeight
            + (row.IsFailure
                    ? standard.FailureTerm(z, default, out part.Slope, out part.Curvature) + part.LogPrecision
                    : standard.SuspensionTerm(z, default, out part.Slope, out part.Curvature));
    }

    private void AddDerivatives(in Row row, in Vec fraction)
    {
        for (var c = 0; c < frames.Length; c++)
        {
            ref readonly var part = ref parts[c];

            // A component with no part in a row may have an endless slope there.
            var matters = part.Share > 1e-100;
            var slope = matters & part.Slope;
            var curvature = matters & part.Curvature;
            var inShape = row.IsFailure ? 1 / part.A : 0;
            var byShape = Fma(slope, part.U, inShape);
            var weight = row.Count * part.Share;
            var shape = 2 * c;
            sums.Gradient[shape] += weight * byShape;
            sums.Gradient[shape + 1] += weight * slope;
            sums[shape, shape] += weight * ((curvature * part.U * part.U) - (inShape * inShape));
            sums[shape + 1, shape] += weight * curvature * part.U;
            sums[shape + 1, shape + 1] += weight * curvature;
            gap[shape] = c == 0 ? byShape : -byShape;
            gap[shape + 1] = c == 0 ? slope : -slope;
        }

        var logit = gap.Length - 1;
        gap[logit] = 1;
        sums.Gradient[logit] += row.Count * (parts[0].Share - fraction);
        sums[logit, logit] -= row.Count * fraction * (1 - fraction);
        sums.AddOuterProduct(row.Count * parts[0].Share * parts[1].Share, gap);
    }

    private readonly record struct Row(Vec Count, Vec Y, bool IsFailure);

    /// <summary>One component at the present point and row.</summary>
    private struct Part
    {
        public Vec A;
        public Vec M;
        public Vec LogWeight;
        public Vec LogPrecision;
        public Vec U;
        public Vec Slope;
        public Vec Curvature;
        public Vec Share;
    }
}
