using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>One calibrated limit, and how it was found.</summary>
/// <param name="Distance">Its score, outward; infinite where it is open.</param>
internal sealed record FoundLimit(Tail Tail, int Replays, Limit Limit, double Distance)
{
    /// <summary>The fewest replays that had an estimate in any pass.</summary>
    public int Usable { get; init; }

    /// <summary>About the work that it would take to find it again with as many replays.</summary>
    public double Work { get; init; }

    /// <summary>Whether it rests on normal scores, for want of replays with an estimate.</summary>
    public bool WasShort { get; init; }

    /// <summary>Whether the limit would be open within its Monte Carlo error.</summary>
    public bool IsNearlyOpen { get; init; }

    public bool IsByMoments { get; init; }

    /// <summary>Whether it has had only its first replays.</summary>
    public bool IsFirst { get; init; } = true;
}

/// <summary>Moves a trial limit along a profile, with replays at each, until their test just rejects.</summary>
internal sealed class LimitFinder(Profile profile, ReplayPool pool, MethodContext context)
{
    /// <summary>So many replays beyond a limit will do for a first guess, or for a study's mean length.</summary>
    private const int RoughlyEnough = 10;

    /// <summary>How closely a trial limit is placed at its score; far inside the Monte Carlo error.</summary>
    private const double Accuracy = 2e-3;

    /// <summary>Where a smaller share of the replays has an estimate, they may lack a tail.</summary>
    private const double LeastUsableForMoments = 0.995;

    public Profile Profile => profile;

    /// <inheritdoc cref="CalibratedLimits.IsAtEdge"/>
    public bool IsAtEdge { get; init; }

    /// <summary>False where the caller named the replays, or a study wants only a mean length.</summary>
    public bool ChoosesReplays => !context.Options.NamesResamples && !context.AveragesLimits;

    private bool TakesMoments => ChoosesReplays && context.Model.HasNormalRoot(profile.Estimand);

    /// <summary>Whether the limit is only one point of a band.</summary>
    private bool IsRough => ChoosesReplays && !context.WantsDetail;

    public FoundLimit Find(Tail tail)
    {
        var miss = tail.Miss;
        var asked = ChoosesReplays ? ReplayBudget.First(miss, IsRough && TakesMoments) : context.Options.Resamples;
        var enough = context.AveragesLimits ? Math.Ceiling(RoughlyEnough / miss) : int.MaxValue;
        var replays = CalibratedLimits.ResamplesFor((int)Math.Min(asked, enough), miss);
        var guesses = context.Model.IsNearlyPivotal && !ChoosesReplays;
        return Search(tail, replays, guesses ? FirstGuess(tail, replays / 4) : NormalDistance(tail));
    }

    public FoundLimit FindAgain(FoundLimit last, int replays)
    {
        var start = double.IsFinite(last.Distance) ? last.Distance : NormalDistance(last.Tail);
        return Search(last.Tail, replays, start) with { IsFirst = false };
    }

    public List<double> Scores(HeldFit held, int replays, Func<double, bool>? isSettled = null)
    {
        var truth = profile.DrawOf(held);
        var residual = profile.Estimand.HeldThrough(truth, held.Value);
        var isQuadratic = TakesMoments && context.Model.IsNearlyPivotal;
        var tolerance = isQuadratic ? Replayer.FirmTolerance : Replayer.Tolerance;
        return pool.Scores(new(truth, residual, profile.Estimand.HoldingCost, tolerance), replays, isSettled);
    }

    private static double NormalDistance(in Tail tail) => -Gaussian.Quantile(tail.Miss);

    private FoundLimit Search(Tail tail, int replays, double start)
    {
        var search = new LimitSearch(start, IsRough);
        var before = pool.Spent;
        var usable = int.MaxValue;
        var shortFrom = double.PositiveInfinity;
        while (profile.Find(tail.Way * search.Distance, Accuracy, out var isOpen) is { } held)
        {
            var trial = Try(held, tail, replays);
            usable = Math.Min(usable, trial.IsByMoments ? replays : Math.Max(trial.Usable, 1));
            shortFrom = pool.WasShort ? Math.Min(shortFrom, trial.Distance) : shortFrom;
            var staysOpen = isOpen && trial.Distance < search.Distance && !trial.Rejects;
            var isSteady = context.Model.IsNearlyPivotal || (ChoosesReplays && trial.IsNearItsLimit);
            search.Add(trial, trustsOnePass: isSteady && !isOpen);
            if (staysOpen || search.HasEnded)
            {
                var distance = staysOpen ? double.PositiveInfinity : search.Distance;
                var limit = LimitAt(tail, distance, search.Error, out var isNearlyOpen);
                return new(tail, replays, limit, distance)
                {
                    Usable = usable,

                    // A search that starts near its end takes about half the passes.
                    Work = (pool.Spent - before) * Math.Max(0.6, 1.2 / search.Passes),
                    WasShort = pool.WasShort || shortFrom < distance + search.Error,
                    IsNearlyOpen = isNearlyOpen,
                    IsByMoments = trial.IsByMoments,
                };
            }
        }

        return new(tail, replays, new(double.NaN), double.NaN) { Usable = replays };
    }

    private TrialLimit Try(HeldFit held, in Tail tail, int replays)
    {
        var scores = Outward(held, tail.Way, replays);
        var distance = tail.Way * held.Score;
        var mayBeNormal = TakesMoments && scores.Length >= LeastUsableForMoments * replays;
        return (mayBeNormal ? TrialLimit.ByMoments(scores, distance, tail.Miss) : null)
            ?? TrialLimit.Of(scores, distance, tail.Miss);
    }

    /// <summary>
    /// A few replays at the likelihood-ratio limit come so near that one full pass mostly settles it.
    /// </summary>
    private double FirstGuess(in Tail tail, int replays)
    {
        var normal = NormalDistance(tail);
        if (replays * tail.Miss < RoughlyEnough
            || profile.Find(tail.Way * normal, Accuracy, out var isOpen) is not { } held
            || isOpen)
        {
            return normal;
        }

        var scores = Outward(held, tail.Way, replays);
        return scores.Length * tail.Miss < RoughlyEnough / 2
            ? normal
            : Selection.Nth(scores, (int)((1 - tail.Miss) * scores.Length));
    }

    /// <summary>The replays' scores, signed so that outward is positive.</summary>
    private double[] Outward(HeldFit held, int way, int replays) =>
        [.. Scores(held, replays).Select(score => way * score)];

    private Limit LimitAt(in Tail tail, double distance, double error, out bool isNearlyOpen)
    {
        var way = tail.Way;
        distance = IsAtEdge ? Math.Max(distance, NormalDistance(tail)) : distance;
        isNearlyOpen = false;
        if (double.IsPositiveInfinity(distance)
            || profile.Find(way * distance, 1e-4, out var isOpen) is not { } held
            || isOpen)
        {
            return new(profile.EndOn(way));
        }

        if (!context.WantsDetail)
        {
            return new(held.Value);
        }

        var near = profile.Find(way * (distance - error), 0.02 * error, out _);
        var far = profile.Find(way * (distance + error), 0.02 * error, out isOpen);
        isNearlyOpen = isOpen && double.IsInfinity(profile.EndOn(way));
        return near is null || far is null || isOpen
            ? new(held.Value)
            : new(held.Value, 0.5 * Math.Abs(far.Value - near.Value));
    }
}
