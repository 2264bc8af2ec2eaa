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
    public const int MostAnchors = 4;

    /// <summary>Replays say little about a probability this near 0 or 1, and no plot shows it.</summary>
    private const double FarTail = 1e-4;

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
        var places = Enumerable.Range(0, MostAnchors).Select(i => (i + 0.25) / (MostAnchors - 0.5));
        Anchors = [.. places.Select(place => usable[(int)(place * usable.Length)]).Distinct()];
    }

    /// <summary>The points at which to replay.</summary>
    public int[] Anchors { get; }

    /// <summary>The limits at every point, from those at the anchors.</summary>
    public PointLimits[] Through(PointLimits[] anchored, CancellationToken cancellation)
    {
        var lower = ScoresOf(anchored, limits => limits.Lower);
        var upper = ScoresOf(anchored, limits => limits.Upper);
        return
        [
            .. estimands.Select((estimand, i) =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (Array.IndexOf(Anchors, i) is >= 0 and var anchor)
                {
                    return anchored[anchor];
                }

                var profile = model.WhyUndefined(estimand) is not null ? null
                    : model.Samples[0].Failures > 0 ? model.ProfileLimits(estimand)
                    : model.Hold(estimand);
                double LimitAt(double score) => profile is null || double.IsNaN(score) ? double.NaN
                    : double.IsFinite(score) ? profile.Extreme(score)
                    : score < 0 ? estimand.Range.Lower
                    : estimand.Range.Upper;

                return new(Method.CalibratedLikelihood, EstimateOf(i), LimitAt(At(lower, i)), LimitAt(At(upper, i)));
            }),
        ];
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

    private double EstimateOf(int point) =>
        model.Identifies(estimands[point]) ? estimands[point].EstimateAt(model.Estimate) : double.NaN;

    /// <summary>Each anchor that has the limit, with its score there. That of an open limit is infinite.</summary>
    private List<CurvePoint> ScoresOf(PointLimits[] anchored, Func<PointLimits, double> limitOf)
    {
        double ScoreOf(Estimand estimand, double limit) => double.IsNaN(limit) ? limit
            : limit <= estimand.Range.Lower ? double.NegativeInfinity
            : limit >= estimand.Range.Upper ? double.PositiveInfinity
            : model.Hold(estimand).At(limit)?.Score ?? double.NaN;

        return
        [
            .. Anchors.Zip(
                anchored, (point, limits) => new CurvePoint(point, ScoreOf(estimands[point], limitOf(limits))))
                .Where(score => !double.IsNaN(score.Y)),
        ];
    }
}
