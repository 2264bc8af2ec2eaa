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

    /// <summary>The error is itself rough, so it warns only from this multiple of the steady share.</summary>
    private const double Unsteady = 2;

    private int? fewestUsable;
    private bool isUnsteady;

    public override bool IsCostly => true;

    public override int Draws => fewestUsable ?? context.Options.Resamples;

    public override bool IsUnsteady => isUnsteady;

    /// <summary>
    /// Whether the estimate lies at an edge of the model. Near it the scores all shrink to zero, and the test alone
    /// could reject every value but the edge, so the limits are never narrower than those of the likelihood ratio.
    /// </summary>
    public bool IsAtEdge { get; init; }

    /// <summary>Whether the limits are the least and greatest whole numbers that the test keeps.</summary>
    public bool IsCount { get; init; }

    private LimitFinder Finder => field ??= NewFinder();

    private Profile Profile => Finder.Profile;

    private string Name => Profile.Estimand.Quantity.Kind.Name();

    private double Budget => context.Effort * ReplayBudget.Work
        / (Profile.Estimand.Parameter is null ? 1 : context.Model.Parameters.Length);

    /// <summary>A level so high that too few replays would lie beyond its limit gets more, within reason.</summary>
    public static int ResamplesFor(int asked, double miss) =>
        (int)Math.Max(asked, Math.Min(Math.Ceiling(2 / miss), MostUnasked));

    /// <summary>Unless the caller named a number, a limit that is unsteady is found again with more replays.</summary>
    public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
    {
        var finder = NewFinder();
        var before = pool.Spent;
        FoundLimit[] sides = [.. new[] { coverage.Lower, coverage.Upper }.OfType<Tail>().Select(finder.Find)];
        var shares = SharesOf(sides);
        while (finder.ChoosesReplays
            && ReplayBudget.Neediest(sides, shares, Budget - (pool.Spent - before)) is var (side, replays))
        {
            sides[side] = finder.FindAgain(sides[side], replays);
            shares = SharesOf(sides);
        }

        fewestUsable = sides.Min(each => each.Usable);
        isUnsteady = shares.Max() > Unsteady * ReplayBudget.SteadyShare;
        Warn(coverage.Level, sides, shares);
        var lower = coverage.Lower is null ? new(double.NegativeInfinity) : sides[0].Limit;
        var upper = coverage.Upper is null ? new(double.PositiveInfinity) : sides[^1].Limit;
        if (IsCount)
        {
            lower = lower with { Value = Math.Ceiling(lower.Value) };
            upper = upper with { Value = Math.Floor(upper.Value) };
        }

        // Monte Carlo error could cross the limits of a level near zero, or put one on the estimate.
        return lower.Value > upper.Value ? (upper, lower) : (lower, upper);
    }

    public override Limit At(in Tail tail) => Finder.Find(tail).Limit;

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
            below += -score >= TrialLimit.TiedFrom(-held.Score, miss) ? 1 : 0;
            above += score >= TrialLimit.TiedFrom(held.Score, miss) ? 1 : 0;
            return !(hasLower && TrialLimit.Rejection(below, resamples, miss))
                && !(hasUpper && TrialLimit.Rejection(above, resamples, miss));
        }

        Finder.Scores(held, resamples, IsSettled);
        return hasLower && TrialLimit.Rejection(below, usable, miss) ? -1
            : hasUpper && TrialLimit.Rejection(above, usable, miss) ? 1
            : 0;
    }

    private LimitFinder NewFinder() => new(hold(), pool, context) { IsAtEdge = IsAtEdge };

    /// <summary>Each limit's error over the interval's length. With one limit, that is twice the way to it.</summary>
    private double[] SharesOf(FoundLimit[] sides)
    {
        double[] finite = [.. sides.Select(each => each.Limit.Value).Where(double.IsFinite)];
        var length = finite switch
        {
            [var lower, var upper] => Math.Abs(upper - lower),
            [var only] => 2 * Math.Abs(only - Profile.Estimate),
            _ => double.NaN,
        };

        // A count's limit moves by whole steps, which no number of replays can prevent.
        return Array.ConvertAll(sides, each =>
            Math.Abs(each.Tail.Score) < 1 ? 0
            : each.IsNearlyOpen && !IsCount ? 1
            : IsCount ? (each.Limit.Error - 0.5) / (length + 1)
            : each.Limit.Error / length);
    }

    private void Warn(double level, FoundLimit[] sides, double[] shares)
    {
        if (Array.Exists(sides, each => each.WasShort))
        {
            context.Warnings?.Add(
                WarningCodes.ApproximateLevel,
                $"At a limit of {Name}, almost no replay of the test has an estimate. That limit is therefore "
                    + $"little more than the likelihood ratio's, and may miss more often than it states.");
        }

        var worst = Array.IndexOf(shares, shares.Max());
        if (isUnsteady)
        {
            var variation = sides[worst].IsNearlyOpen
                ? "is so loosely held that another seed may leave it open"
                : InvariantText.Of(
                    $"varies from seed to seed by about {100 * shares[worst]:F0}% of the interval's length");
            context.Warnings?.Add(
                WarningCodes.FewDraws,
                $"At level {level}, a calibrated-likelihood limit of {Name} {variation}. "
                    + $"Raise resamples above {sides[worst].Replays}.");
        }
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

        var scores = Finder.Scores(held, context.Options.Resamples);
        double ShareAt(double miss) =>
            (1.0 + scores.Count(score => way * score >= TrialLimit.TiedFrom(way * held.Score, miss)))
            / (1.0 + scores.Count);

        var share = ShareAt(ShareAt(0.5));
        return IsAtEdge ? Math.Max(share, Gaussian.Cdf(-way * held.Score)) : share;
    }
}
