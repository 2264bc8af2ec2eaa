using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// The values of a quantity that a Monte Carlo test does not reject. The observed sample counts as one more replay, and
/// ties count against rejection, so that go/no-go data give Clopper and Pearson's bound.
/// </summary>
internal sealed class CalibratedLimits(Profile profile, ReplayPool pool, MethodContext context) : ConfidenceLimits
{
    /// <summary>Scores this close are the same outcome, told apart only by the tolerance of the fits.</summary>
    private const double Tie = 2e-3;

    private const int MostPasses = 10;

    private const int MostUnasked = 4000;

    /// <summary>The replays beyond a limit that serves only for a study's mean length.</summary>
    private const int BeyondForALength = 10;

    /// <summary>How closely a trial limit is placed at its score; far inside the Monte Carlo error.</summary>
    private const double Accuracy = 2e-3;

    private int fewestUsable = int.MaxValue;

    public override bool IsCostly => true;

    public override int Draws => fewestUsable == int.MaxValue ? context.Options.Resamples : fewestUsable;

    /// <summary>
    /// Whether the signed root's distribution is smooth, and barely changes over a short move of the limit.
    /// </summary>
    private bool IsNearlyPivotal { get; } =
        profile.Likelihood.IsLinear
        && Array.TrueForAll(profile.Likelihood.Frames, frame => frame is { ShapeIndex: >= 0, InterceptIndex: >= 0 })
        && Array.TrueForAll(context.Model.Traits, each =>
            each is { HasIntervals: false, HasLateEntry: false, FailuresPerParameter: >= 4 });

    /// <summary>
    /// Whether the estimate lies at an edge of the model. Near it the scores all shrink to zero, and the test alone
    /// could reject every value but the edge, so the limits are never narrower than those of the likelihood ratio.
    /// </summary>
    public bool IsAtEdge { get; init; }

    /// <summary>A level so high that too few replays would lie beyond its limit gets more, within reason.</summary>
    public static int ResamplesFor(int asked, double miss) =>
        (int)Math.Max(asked, Math.Min(Math.Ceiling(2 / miss), MostUnasked));

    /// <summary>Monte Carlo error could cross the limits of a level near zero.</summary>
    public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
    {
        var (lower, upper) = base.Interval(coverage);
        return lower.Value > upper.Value ? (upper, lower) : (lower, upper);
    }

    public override Limit At(in Tail tail)
    {
        var way = tail.IsUpper ? 1 : -1;
        var miss = tail.IsUpper ? 1 - tail.Probability : tail.Probability;
        var enough = context.AveragesLimits ? Math.Ceiling(BeyondForALength / miss) : int.MaxValue;
        var resamples = ResamplesFor((int)Math.Min(context.Options.Resamples, enough), miss);
        var target = -Gaussian.Quantile(miss);

        // Distances are scores, signed so that outward is positive. The limit lies between these two.
        var inside = double.NegativeInfinity;
        var outside = double.PositiveInfinity;
        var distance = IsNearlyPivotal ? FirstGuess(way, target, miss, resamples / 4) : target;
        var error = 0.0;
        Pass? last = null;
        for (var passes = 1; ; passes++)
        {
            if (profile.Find(way * distance, Accuracy, out var isOpen) is not { } held)
            {
                return new(double.NaN);
            }

            var pass = Test(held, way, miss, resamples);
            if (isOpen && way * held.Score < distance && !pass.Rejects)
            {
                return new(profile.EndOn(way));
            }

            (inside, outside) = pass.Rejects
                ? (inside, Math.Min(outside, pass.Distance))
                : (Math.Max(inside, pass.Distance), outside);
            var noise =
                Math.Sqrt(miss * (1 - miss) / Math.Max(pass.Usable, 1)) / Math.Exp(Gaussian.LogDensity(target).First);
            var slope = pass.Slope(last);
            var step = pass.StepTo(slope);
            var next = pass.Distance + step;
            var isBracketed = next > inside && next < outside;
            error = noise / slope;
            if (IsNearlyPivotal && !isOpen && Math.Abs(pass.Critical - pass.Distance) < Math.Min(2 * error, 0.15))
            {
                distance = pass.Critical;
                break;
            }

            if (pass.Usable * miss >= 1 && Math.Abs(pass.Excess) < 0.4 * noise && Math.Abs(step) < 0.5 * error)
            {
                var found = Math.Abs(pass.Critical - pass.Distance) < error ? pass.Critical : next;
                distance = Math.Clamp(found, Math.Min(inside, outside), outside);
                break;
            }

            if (outside - inside < Math.Min(0.3 * error, 0.02) || passes == MostPasses)
            {
                if (!double.IsFinite(outside))
                {
                    return new(profile.EndOn(way));
                }

                distance = double.IsFinite(inside) && outside - inside < 0.1 ? 0.5 * (inside + outside) : outside;
                break;
            }

            distance = isBracketed || !double.IsFinite(outside - inside) ? next : 0.5 * (inside + outside);
            last = pass;
        }

        return LimitAt(way, IsAtEdge ? Math.Max(distance, target) : distance, error);
    }

    public override double PValue(double bound) => PValue(bound, way: -1);

    public override double PValueOfAtLeast(double bound) => PValue(bound, way: 1);

    /// <summary>
    /// The test at the value itself. It stops once so many replays lie beyond it on both sides that it cannot reject.
    /// </summary>
    public override int? Place(double value, in Coverage coverage)
    {
        if (!profile.Range.Contains(value) || profile.At(value) is not { } held)
        {
            var (lower, upper) = Interval(coverage);
            return double.IsNaN(lower.Value) || double.IsNaN(upper.Value) ? null
                : value < lower.Value ? -1
                : value > upper.Value ? 1
                : 0;
        }

        var miss = coverage.Lower?.Probability ?? (1 - coverage.Upper!.Value.Probability);
        if (IsAtEdge && Math.Abs(held.Score) < -Gaussian.Quantile(miss))
        {
            return 0;
        }

        var resamples = ResamplesFor(context.Options.Resamples, miss);
        var hasLower = coverage.Lower is not null;
        var hasUpper = coverage.Upper is not null;
        var below = 0;
        var above = 0;
        var usable = 0;
        bool IsSettled(double score)
        {
            usable++;
            below += score <= held.Score + Tie ? 1 : 0;
            above += score >= held.Score - Tie ? 1 : 0;
            return !(hasLower && Rejects(below, resamples, miss)) && !(hasUpper && Rejects(above, resamples, miss));
        }

        Scores(held, resamples, IsSettled);
        return hasLower && Rejects(below, usable, miss) ? -1
            : hasUpper && Rejects(above, usable, miss) ? 1
            : 0;
    }

    private static bool Rejects(int beyond, int usable, double miss) => beyond + 1 <= (miss * (usable + 1)) + 1e-9;

    /// <param name="way">The side of the estimate on which a value is rejected.</param>
    private double PValue(double bound, int way)
    {
        if (!profile.Range.Contains(bound))
        {
            return bound <= profile.Range.Lower == way < 0 ? 0 : 1;
        }

        if (profile.At(bound) is not { } held)
        {
            return double.NaN;
        }

        var scores = Scores(held, context.Options.Resamples);
        var share = (1.0 + scores.Count(score => way * score >= (way * held.Score) - Tie)) / (1.0 + scores.Count);
        return IsAtEdge ? Math.Max(share, Gaussian.Cdf(-way * held.Score)) : share;
    }

    private List<double> Scores(HeldFit held, int resamples, Func<double, bool>? isSettled = null)
    {
        var truth = profile.DrawOf(held);
        return pool.Scores(truth, profile.Estimand.HeldThrough(truth, held.Value), resamples, isSettled);
    }

    /// <summary>
    /// A few replays at the likelihood-ratio limit come so near that one full pass mostly settles it.
    /// </summary>
    private double FirstGuess(int way, double target, double miss, int resamples)
    {
        if (resamples * miss < 10 || profile.Find(way * target, Accuracy, out var isOpen) is not { } held || isOpen)
        {
            return target;
        }

        var scores = Scores(held, resamples).ConvertAll(score => way * score).AsSpan();
        return scores.Length * miss < 5 ? target : Selection.Nth(scores, (int)((1 - miss) * scores.Length));
    }

    private Pass Test(HeldFit held, int way, double miss, int resamples)
    {
        var scores = Scores(held, resamples).AsSpan();
        var distance = way * held.Score;
        foreach (ref var score in scores)
        {
            score *= way;
        }

        var usable = scores.Length;
        var beyond = usable - Selection.CountAtMost(scores, distance - Tie);
        var allowed = (int)((miss * (usable + 1)) + 1e-9);
        fewestUsable = Math.Min(fewestUsable, Math.Max(usable, 1));
        if (allowed == 0)
        {
            return new(distance, usable, Rejects: false, Excess: -1, Critical: double.NaN, Spread: 1);
        }

        // The test rejects from the allowed-th greatest score outward.
        var critical = Selection.Nth(scores, Math.Max(usable - allowed, 0));
        var excess =
            Gaussian.Quantile((allowed + 0.5) / (usable + 2)) - Gaussian.Quantile((beyond + 1.0) / (usable + 2));
        var nearer = Math.Min(4 * miss, 0.5 * (1 + miss));
        var spread =
            (critical - Selection.Nth(scores, (int)((1 - nearer) * (usable - 1))))
            / (Gaussian.Quantile(nearer) - Gaussian.Quantile(miss));
        return new(distance, usable, Rejects(beyond, usable, miss), excess, critical + Tie, Math.Clamp(spread, 0.7, 4));
    }

    private Limit LimitAt(int way, double distance, double error)
    {
        if (profile.Find(way * distance, 1e-4, out var isOpen) is not { } held || isOpen)
        {
            return new(profile.EndOn(way));
        }

        var near = context.WantsDetail ? profile.Find(way * (distance - error), 0.02 * error, out _) : null;
        var far = context.WantsDetail ? profile.Find(way * (distance + error), 0.02 * error, out isOpen) : null;
        return new(
            held.Value,
            near is null || far is null || isOpen ? double.NaN : 0.5 * Math.Abs(far.Value - near.Value));
    }

    /// <summary>The test at one trial limit.</summary>
    /// <param name="Excess">How far its p-value lies below the wanted one, as a normal score.</param>
    /// <param name="Critical">The distance at which these replays would just reject.</param>
    /// <param name="Spread">The scale of the replays' tail, which is 1 for a normal one.</param>
    private sealed record Pass(double Distance, int Usable, bool Rejects, double Excess, double Critical, double Spread)
    {
        /// <summary>How fast the excess grows with the distance.</summary>
        public double Slope(Pass? last) =>
            last is not null && Math.Abs(Distance - last.Distance) > 0.15
                ? Math.Clamp((Excess - last.Excess) / (Distance - last.Distance), 0.15, 2)
                : 1 / Spread;

        /// <summary>
        /// Where the scores are continuous the critical one is the best guess; among ties it says nothing.
        /// </summary>
        public double StepTo(double slope)
        {
            var byExcess = Math.Clamp(-Excess / slope, -3, 3);
            var ratio = (Critical - Distance) / byExcess;
            return ratio is > 0.7 and < 3 ? Critical - Distance : byExcess;
        }
    }
}
