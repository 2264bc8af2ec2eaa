using Lifebound.Domain;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// The values of a quantity that a Monte Carlo test does not reject. The observed sample counts as one more replay, and
/// ties count against rejection, so that go/no-go data give Clopper and Pearson's bound.
/// </summary>
/// <param name="hold">Gives a new profile, so that the fits for one level do not steer those for another.</param>
internal sealed class CalibratedLimits(Func<Profile> hold, ReplayPool pool, MethodContext context) : ConfidenceLimits
{
    private const int MostUnasked = 4000;

    /// <summary>So many replays beyond a limit will do for a first guess, or for a study's mean length.</summary>
    private const int RoughlyEnough = 10;

    /// <summary>How closely a trial limit is placed at its score; far inside the Monte Carlo error.</summary>
    private const double Accuracy = 2e-3;

    /// <summary>Replays are added until a limit's error is this share of the interval's length.</summary>
    private const double SteadyShare = 0.02;

    /// <summary>The error is itself rough, so it warns only from this multiple of that share.</summary>
    private const double Unsteady = 2;

    private const int MostGrowth = 16;

    /// <summary>Added replays may take about the work of this many rows of a Weibull for each one asked.</summary>
    private const double MostRowsAdded = 1500;

    private Profile? known;
    private int asked = context.Options.Resamples;
    private int fewestUsable = int.MaxValue;

    public override bool IsCostly => true;

    public override int Draws => fewestUsable == int.MaxValue ? context.Options.Resamples : fewestUsable;

    /// <summary>
    /// Whether the estimate lies at an edge of the model. Near it the scores all shrink to zero, and the test alone
    /// could reject every value but the edge, so the limits are never narrower than those of the likelihood ratio.
    /// </summary>
    public bool IsAtEdge { get; init; }

    /// <summary>Whether the limits are the least and greatest whole numbers that the test keeps.</summary>
    public bool IsCount { get; init; }

    private Profile Profile => known ??= hold();

    private string Name => Profile.Estimand.Quantity.Kind.Name();

    /// <summary>A level so high that too few replays would lie beyond its limit gets more, within reason.</summary>
    public static int ResamplesFor(int asked, double miss) =>
        (int)Math.Max(asked, Math.Min(Math.Ceiling(2 / miss), MostUnasked));

    /// <summary>Unsteady limits are found again with more replays, unless the caller named a number.</summary>
    public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
    {
        known = null;
        asked = context.Options.Resamples;
        var limits = Search(coverage, out var share);
        var traits = context.Model.Traits;
        var affordable = Math.Min(MostRowsAdded / ((traits.Events + 30) * traits.Cost), MostGrowth);
        var growth = Math.Min(Math.Pow(Math.Max(share, 0) / SteadyShare, 2), affordable);
        if (growth >= 2 && !context.Options.NamesResamples)
        {
            asked *= (int)growth;
            limits = Search(coverage, out share);
        }

        if (share > Unsteady * SteadyShare)
        {
            context.Warnings?.Add(
                WarningCodes.FewDraws,
                $"At level {coverage.Level}, a calibrated-likelihood limit of {Name} varies from seed to seed by "
                    + $"about {100 * share:F0}% of the interval's length. Raise resamples above {asked}.");
        }

        return limits;
    }

    public override Limit At(in Tail tail)
    {
        var way = tail.IsUpper ? 1 : -1;
        var miss = tail.IsUpper ? 1 - tail.Probability : tail.Probability;
        var enough = context.AveragesLimits ? Math.Ceiling(RoughlyEnough / miss) : int.MaxValue;
        var resamples = ResamplesFor((int)Math.Min(asked, enough), miss);
        var normal = -Gaussian.Quantile(miss);
        var isNearlyPivotal = context.Model.IsNearlyPivotal;
        var search = new LimitSearch(isNearlyPivotal ? FirstGuess(way, normal, miss, resamples / 4) : normal);
        while (!search.HasEnded)
        {
            if (Profile.Find(way * search.Distance, Accuracy, out var isOpen) is not { } held)
            {
                return new(double.NaN);
            }

            var trial = TrialLimit.Of(Outward(held, way, resamples), way * held.Score, miss);
            fewestUsable = Math.Min(fewestUsable, Math.Max(trial.Usable, 1));
            if (isOpen && trial.Distance < search.Distance && !trial.Rejects)
            {
                return new(Profile.EndOn(way));
            }

            search.Add(trial, trustsOnePass: isNearlyPivotal && !isOpen);
        }

        if (pool.WasShort)
        {
            context.Warnings?.Add(
                WarningCodes.ApproximateLevel,
                $"At a limit of {Name}, almost no replay of the test has an estimate. That limit is therefore "
                    + $"little more than the likelihood ratio's, and may miss more often than it states.");
        }

        return double.IsPositiveInfinity(search.Distance)
            ? new(Profile.EndOn(way))
            : LimitAt(way, IsAtEdge ? Math.Max(search.Distance, normal) : search.Distance, search.Error);
    }

    public override double PValue(double bound) => PValue(bound, way: -1);

    public override double PValueOfAtLeast(double bound) => PValue(bound, way: 1);

    /// <summary>
    /// The test at the value itself. It stops once so many replays lie beyond it on both sides that it cannot reject.
    /// </summary>
    public override int? Place(double value, in Coverage coverage)
    {
        if (!Profile.Range.Contains(value) || Profile.At(value) is not { } held)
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
            below += score <= held.Score + TrialLimit.Tie ? 1 : 0;
            above += score >= held.Score - TrialLimit.Tie ? 1 : 0;
            return !(hasLower && TrialLimit.Rejection(below, resamples, miss))
                && !(hasUpper && TrialLimit.Rejection(above, resamples, miss));
        }

        Scores(held, resamples, IsSettled);
        return hasLower && TrialLimit.Rejection(below, usable, miss) ? -1
            : hasUpper && TrialLimit.Rejection(above, usable, miss) ? 1
            : 0;
    }

    /// <param name="share">
    /// The greater error of the limits, over the interval's length. With one limit, that is twice the way to it.
    /// </param>
    private (Limit Lower, Limit Upper) Search(in Coverage coverage, out double share)
    {
        fewestUsable = int.MaxValue;
        var (lower, upper) = base.Interval(coverage);

        if (IsCount)
        {
            lower = lower with { Value = Math.Ceiling(lower.Value) };
            upper = upper with { Value = Math.Floor(upper.Value) };
        }

        // Monte Carlo error could cross the limits of a level near zero, or put one on the estimate.
        (lower, upper) = lower.Value > upper.Value ? (upper, lower) : (lower, upper);
        var length = double.IsFinite(upper.Value - lower.Value)
            ? upper.Value - lower.Value
            : 2 * Math.Abs((double.IsFinite(lower.Value) ? lower.Value : upper.Value) - Profile.Estimate);
        var isOuter = (coverage.Lower ?? coverage.Upper)!.Value.Score is <= -1 or >= 1;
        var error = double.MaxNumber(lower.Error, upper.Error);

        // A count's limit moves by whole steps, which no number of replays can prevent.
        share = !isOuter ? 0 : IsCount ? (error - 0.5) / (length + 1) : error / length;
        return (lower, upper);
    }

    /// <param name="way">The side of the estimate on which a value is rejected.</param>
    private double PValue(double bound, int way)
    {
        if (!Profile.Range.Contains(bound))
        {
            return bound <= Profile.Range.Lower == way < 0 ? 0 : 1;
        }

        if (Profile.At(bound) is not { } held)
        {
            return double.NaN;
        }

        var scores = Scores(held, context.Options.Resamples);
        var beyond = scores.Count(score => way * score >= (way * held.Score) - TrialLimit.Tie);
        var share = (1.0 + beyond) / (1.0 + scores.Count);
        return IsAtEdge ? Math.Max(share, Gaussian.Cdf(-way * held.Score)) : share;
    }

    private List<double> Scores(HeldFit held, int resamples, Func<double, bool>? isSettled = null)
    {
        var truth = Profile.DrawOf(held);
        return pool.Scores(truth, Profile.Estimand.HeldThrough(truth, held.Value), resamples, isSettled);
    }

    /// <summary>
    /// A few replays at the likelihood-ratio limit come so near that one full pass mostly settles it.
    /// </summary>
    private double FirstGuess(int way, double target, double miss, int resamples)
    {
        if (resamples * miss < RoughlyEnough
            || Profile.Find(way * target, Accuracy, out var isOpen) is not { } held
            || isOpen)
        {
            return target;
        }

        var scores = Outward(held, way, resamples);
        return scores.Length * miss < RoughlyEnough / 2
            ? target
            : Selection.Nth(scores, (int)((1 - miss) * scores.Length));
    }

    /// <summary>The replays' scores, signed so that outward is positive.</summary>
    private Span<double> Outward(HeldFit held, int way, int resamples) =>
        Scores(held, resamples).ConvertAll(score => way * score).AsSpan();

    private Limit LimitAt(int way, double distance, double error)
    {
        if (Profile.Find(way * distance, 1e-4, out var isOpen) is not { } held || isOpen)
        {
            return new(Profile.EndOn(way));
        }

        var near = context.WantsDetail ? Profile.Find(way * (distance - error), 0.02 * error, out _) : null;
        var far = context.WantsDetail ? Profile.Find(way * (distance + error), 0.02 * error, out isOpen) : null;
        return new(
            held.Value,
            near is null || far is null || isOpen ? double.NaN : 0.5 * Math.Abs(far.Value - near.Value));
    }
}
