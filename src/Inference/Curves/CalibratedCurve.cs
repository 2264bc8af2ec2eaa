using Lifebound.Domain.Requests;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Curves;

/// <summary>
/// Calibrated limits along a curve, from replays at a few of its points. Such a limit is a likelihood-ratio limit at a
/// score that the replays set, and that score changes slowly along the curve, so it is interpolated.
/// </summary>
internal sealed class CalibratedCurve
{
    /// <summary>Replays say little about a probability this near 0 or 1, and no plot shows it.</summary>
    private const double FarTail = 1e-4;

    /// <summary>With so many events for each parameter the correction is small, and two anchors tell it.</summary>
    private const double ManyEvents = 12;

    /// <summary>A replay that costs as much as this many rows of a Weibull allows no more than two either.</summary>
    private const double CostlyReplay = 300;

    /// <summary>How closely a point is placed at its score; far within the width of a line.</summary>
    private const double Accuracy = 2e-3;

    private readonly LifeModel model;
    private readonly Estimand[] estimands;

    /// <param name="estimands">The points of one curve, in order.</param>
    public CalibratedCurve(LifeModel model, Estimand[] estimands)
    {
        this.model = model;
        this.estimands = estimands;
        int[] all = [.. Enumerable.Range(0, estimands.Length)];
        var inner = Array.FindAll(all, i => !estimands[i].IsBounded || EstimateOf(i) is > FarTail and < 1 - FarTail);
        var usable = inner.Length > 0 ? inner : all;
        var places = PlacesFor(model, estimands[0]);
        Anchors = [.. places.Select(place => usable[(int)(place * usable.Length)]).Distinct()];
    }

    /// <summary>The points at which to replay.</summary>
    public int[] Anchors { get; }

    /// <summary>How far along a curve its anchors lie.</summary>
    public static double[] PlacesFor(LifeModel model, Estimand point) =>
        model.Traits.EventsPerParameter(point) >= ManyEvents
        || (model.Traits.Events + model.Structure.Cells.Count) * model.Traits.Cost >= CostlyReplay
            ? [0.15, 0.85]
            : [0.07, 0.36, 0.64, 0.93];

    /// <summary>The limits at every point, from those at the anchors.</summary>
    public PointLimits[] Through(PointLimits[] anchored, CancellationToken cancellation)
    {
        double[] estimates = [.. estimands.Select((_, i) => EstimateOf(i))];

        double[] Edge(Func<PointLimits, double> limitOf)
        {
            var scores = ScoresOf(anchored, limitOf);
            return new BandEdge(estimates, estimands[0].Range, i =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Array.IndexOf(Anchors, i) is >= 0 and var anchor
                    ? limitOf(anchored[anchor])
                    : LimitAt(estimands[i], At(scores, i));
            }).Through(Anchors);
        }

        var (lower, upper) = (Edge(limits => limits.Lower), Edge(limits => limits.Upper));
        var method = anchored[0].Method;
        return [.. estimates.Select((estimate, i) => new PointLimits(method, estimate, lower[i], upper[i]))];
    }

    /// <summary>Beside an open limit the nearer anchor counts, and beyond the anchors the last.</summary>
    private static double At(List<CurvePoint> scores, int point)
    {
        if (scores.Count == 0)
        {
            return double.NaN;
        }

        var before = scores.LastOrDefault(score => score.X <= point, scores[0]);
        var after = scores.FirstOrDefault(score => score.X >= point, scores[^1]);
        var share = after.X > before.X ? (point - before.X) / (after.X - before.X) : 0;
        return double.IsFinite(before.Y + after.Y) ? double.Lerp(before.Y, after.Y, share)
            : share < 0.5 ? before.Y
            : after.Y;
    }

    private double LimitAt(Estimand estimand, double score)
    {
        if (double.IsNaN(score) || model.WhyUndefined(estimand) is not null)
        {
            return double.NaN;
        }

        var profile = model.HoldWorking(estimand);
        return double.IsFinite(score) && profile.Find(score, Accuracy, out var isOpen) is { } fit && !isOpen
            ? fit.Value
            : profile.EndOn(score);
    }

    private double EstimateOf(int point) =>
        model.Identifies(estimands[point]) ? estimands[point].EstimateAt(model.Estimate) : double.NaN;

    /// <summary>Each anchor that has the limit, with its score there. That of an open limit is infinite.</summary>
    private List<CurvePoint> ScoresOf(PointLimits[] anchored, Func<PointLimits, double> limitOf)
    {
        double ScoreOf(Estimand estimand, double limit) => double.IsNaN(limit) ? limit
            : limit <= estimand.Range.Lower ? double.NegativeInfinity
            : limit >= estimand.Range.Upper ? double.PositiveInfinity
            : model.HoldWorking(estimand).At(limit)?.Score ?? double.NaN;

        return
        [
            .. Anchors.Zip(
                anchored, (point, limits) => new CurvePoint(point, ScoreOf(estimands[point], limitOf(limits))))
                .Where(score => !double.IsNaN(score.Y)),
        ];
    }
}
