using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The extremes of a estimand over the parameters whose log-likelihood is within a given drop of its peak; these are
/// the profile-likelihood limits. The estimand is monotone in each intercept, so at given shapes the intercepts spend
/// all of the drop that is left. That leaves a search over the shapes and, for two samples, over how they share the
/// rest.
/// </summary>
internal sealed class LikelihoodRegion : IProfileLimits
{
    private const int Share = 2;

    private readonly Fitter fitter;
    private readonly Estimand estimand;
    private readonly ShapeGroup[] groups;
    private readonly Component[] components;
    private readonly Draw atFit;
    private readonly Draw draw;

    /// <summary>
    /// For each sample: 1 where the estimand rises with its intercept, −1 where it falls, 0 where that intercept stays
    /// put.
    /// </summary>
    private readonly int[] trends;

    public LikelihoodRegion(ShapeRateModel fitted, Estimand estimand)
    {
        fitter = fitted.Likelihood;
        this.estimand = estimand;
        components = fitted.Structure.Components;
        atFit = fitted.Fill(fitted.Structure.NewDraw(), fitter.Fits);
        draw = atFit.Copy();
        groups = estimand.Sample is { } sample ? [fitter.GroupOf(sample)] : fitter.Groups;
        trends =
        [
            .. fitted.Models.Select(
                (model, i) => model.RateIsFree && estimand.DependsOn(i) && !estimand.IsShape ? Trend(i) : 0),
        ];
    }

    /// <summary>Whether the last region reached an end of a shape's range other than an ordinary limit.</summary>
    public bool WasOpen { get; private set; }

    /// <summary>
    /// The greatest value for a positive score, the least for a negative one; the drop is half its square.
    /// </summary>
    public double Extreme(double score)
    {
        WasOpen = false;
        if (Math.Abs(score) < 1e-6)
        {
            return estimand.At(atFit).First;
        }
        if (estimand.IsShape)
        {
            return groups[0].Range.ShapeAt(ShapeLimit(groups[0], score));
        }

        // Shapes are searched as asinh(t − centre), so that a long plateau towards a limit takes few nodes.
        Span<double> point = [0, 0, Math.PI / 4],
            lower = [0, 0, 0],
            upper = [0, 0, trends is [not 0, not 0] ? Math.PI / 2 : 0];
        for (var g = 0; g < groups.Length; g++)
        {
            if (groups[g].Model.ShapeIsFree)
            {
                point[g] = Math.Asinh(fitter.Fits[groups[g].First].LogShape - Centre(g));
                lower[g] = Math.Asinh(ShapeLimit(groups[g], -Math.Abs(score)) - Centre(g));
                upper[g] = Math.Asinh(ShapeLimit(groups[g], Math.Abs(score)) - Centre(g));
            }
        }

        var best = ValuesAt(point[0], point[1], point[Share], score).First;
        Span<double> reach = [upper[0] - lower[0], upper[1] - lower[1], upper[Share]];
        var isSingle = reach.Count(0) >= 2;
        for (var cycle = 0; cycle < 60; cycle++)
        {
            var largestMove = 0.0;
            for (var axis = 0; axis < point.Length; axis++)
            {
                var from = point[axis];
                var width = upper[axis] - lower[axis];
                if (width > 0)
                {
                    Climb(axis, point, lower[axis], upper[axis], reach[axis], score, ref best, isSingle ? 1e-4 : 0.02);
                    var move = Math.Abs(point[axis] - from);
                    reach[axis] = Math.Max(2 * move, 0.3 * reach[axis]);
                    largestMove = Math.Max(largestMove, move / width);
                }
            }
            if (isSingle || (cycle > 0 && largestMove < 3e-4))
            {
                break;
            }
        }
        return Math.Sign(score) * best;
    }

    /// <summary>Zooms a grid of eight in on the best value along one axis.</summary>
    private void Climb(
        int axis,
        Span<double> point,
        double lower,
        double upper,
        double reach,
        double score,
        ref double best,
        double precision)
    {
        var scans = axis < groups.Length && !groups[axis].Model.Family.IsRegular && reach >= upper - lower ? 8 : 1;
        for (var least = precision * reach; reach > least && best < double.PositiveInfinity; scans = 1)
        {
            double from = Math.Max(lower, point[axis] - reach);
            double to = Math.Min(upper, point[axis] + reach);
            reach = (to - from) / (scans * Lanes - 1);
            for (var scan = 0; scan < scans; scan++)
            {
                var nodes = from + reach * (scan * Lanes + Indices);
                var values = ValuesAt(
                    axis == 0 ? nodes : point[0],
                    axis == 1 ? nodes : point[1],
                    axis == Share ? nodes : point[Share],
                    score);
                for (var lane = 0; lane < Lanes && best < double.PositiveInfinity; lane++)
                {
                    // On a plateau, the node nearest the centre is the one beside any peak.
                    var gain = values[lane] - best;
                    if (values[lane] > best + 1e-13 * Math.Abs(best)
                        || (double.IsNegativeInfinity(best) && gain > 0)
                        || (axis != Share
                            && gain >= -1e-13 * Math.Abs(best)
                            && Math.Abs(nodes[lane]) < Math.Abs(point[axis])))
                    {
                        best = values[lane];
                        point[axis] = nodes[lane];
                    }
                }
            }
        }
    }

    /// <summary>
    /// The estimand on the region's edge, signed so that greater is further out; −∞ where the shapes lie outside.
    /// </summary>
    private Vec ValuesAt(in Vec first, in Vec second, in Vec angle, double score)
    {
        Span<Vec> peaks = stackalloc Vec[2];
        Span<Vec> intercepts = stackalloc Vec[2];
        Span<Vec> curvatures = stackalloc Vec[2];
        Span<Shape> shapes = stackalloc Shape[2];
        Vec left = 0.5 * score * score;
        for (var g = 0; g < groups.Length; g++)
        {
            var group = groups[g];
            var grown = Exp(g == 0 ? first : second);
            var t = Centre(g) + 0.5 * (grown - 1 / grown);
            var shape = Shape.FromLog(Select(t < group.Range.Lower + 1e-9, group.Range.Lower, t));
            for (var i = group.First; i < group.First + group.Samples.Length; i++)
            {
                shapes[i] = shape;
                if (fitter.Samples[i].Data.RowCount > 0)
                {
                    fitter.Samples[i].SetShapes(shape);
                    peaks[i] = fitter.Samples[i].Profile(out intercepts[i], out curvatures[i]);
                    left -= fitter.Fits[i].Objective - peaks[i];
                }
            }
        }

        var firstShare = trends is [not 0, not 0] ? Map(angle, Math.Cos) : 1;
        for (var i = 0; i < trends.Length; i++)
        {
            if (estimand.DependsOn(i))
            {
                var sample = fitter.Samples[i];
                var share = i == 0 || trends[0] == 0 ? firstShare * firstShare : 1 - firstShare * firstShare;
                var intercept =
                    trends[i] == 0
                        ? intercepts[i]
                        : sample.InterceptBelowPeak(
                            peaks[i],
                            intercepts[i],
                            curvatures[i],
                            Max(left, 0) * share,
                            trends[i] * Math.Sign(score));
                var life = sample.Model.DistributionAt(shapes[i], intercept, sample.Anchor);
                components[i].Slot.Set(draw.Values, life, fitter.Fits[i].LeastLogShape);
            }
        }
        var values = Math.Sign(score) * estimand.At(draw);
        return Select((left > -1e-7) & ~IsNaN(values), values, double.NegativeInfinity);
    }

    private double Centre(int group) =>
        Math.Max(
            fitter.Fits[groups[group].First].LogShape,
            groups[group].HasLimit ? groups[group].Range.Start - 2 : double.MinValue);

    /// <summary>The outermost t at which the profile has dropped by half the square of the score.</summary>
    private double ShapeLimit(ShapeGroup group, double score)
    {
        var fit = fitter.Fits[group.First];
        var peak = fit.Objective + (group.Samples.Length > 1 ? fitter.Fits[1].Objective : 0);
        var range = group.Range;
        var direction = Math.Sign(score);
        var inside = fit.LogShape;
        var end = direction < 0 ? range.Lower : range.Upper;
        for (var pass = 0; pass < 12 && !group.Model.Family.IsRegular; pass++)
        {
            var t = Clamp(range.Start + 0.3 * (pass * Lanes + Indices - 48), range.Lower, range.Upper);
            var drops = peak - group.At(t);
            for (var lane = 0; lane < Lanes; lane++)
            {
                inside = drops[lane] < 0.5 * score * score && direction * (t[lane] - inside) > 0 ? t[lane] : inside;
            }
        }

        var step = Math.Abs(score) * (fit.ShapeSd is > 0 and < 1 && group.Model.Family.IsRegular ? fit.ShapeSd : 0.2);
        var limit = Roots.OfRising(
            t => direction * (Math.Sqrt(Math.Max(2 * (peak - group.At(t).First), 0)) - Math.Abs(score)),
            inside,
            step,
            Math.Min(inside, end),
            Math.Max(inside, end),
            1e-10);
        WasOpen |= limit == end && (direction > 0 || !group.HasLimit);
        return limit;
    }

    private int Trend(int sample)
    {
        // A greater intercept is a shorter life, even where the mean at the fit is infinite and shows no trend.
        if (estimand.IsTime)
        {
            return -1;
        }
        var nudged = atFit.Copy();
        var slot = components[sample].Slot;
        var life = slot.In(atFit);
        for (var reach = 1.0; reach < 1e5; reach *= 10)
        {
            slot.Set(nudged.Values, new(life.Family, life.Shape, life.Offset + Select(Indices < 1, -reach, reach)));
            var values = estimand.At(nudged);
            if (values[1] > values[0] || values[1] < values[0])
            {
                return values[1] > values[0] ? 1 : -1;
            }
        }
        return 0;
    }
}
