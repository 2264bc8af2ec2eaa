namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// Finds the distance at which a Monte Carlo test starts to reject: by the secant method on its excess, within a
/// bracket, until the rest of the way is lost in the replays' own error.
/// </summary>
/// <param name="isRough">Whether the limit is only to be drawn, so that a jump need not be placed closely.</param>
internal sealed class LimitSearch(double start, bool isRough)
{
    private const int MostPasses = 10;

    /// <summary>Over so short a move a nearly pivotal root keeps its distribution, and a slope is noise.</summary>
    private const double ShortMove = 0.15;

    /// <summary>A root that is normal keeps its mean and spread over a longer one.</summary>
    private const double RegularMove = 0.4;

    /// <summary>A slope from two noisy passes is believed only within these bounds.</summary>
    private const double LeastSlope = 0.15, MostSlope = 2;

    private const double LongestStep = 3;

    /// <summary>An excess and a step that are these shares of their errors end the search.</summary>
    private const double SettledExcess = 0.4, SettledStep = 0.5;

    /// <summary>Among ties the excess jumps, so a bracket under this width and share of the error ends it.</summary>
    private const double ClosedWidth = 0.02, ClosedShare = 0.3;

    /// <summary>A wider bracket gives its cautious end, rather than its middle.</summary>
    private const double WidestSplit = 0.1;

    /// <summary>The critical score is trusted while its step is within these multiples of the excess's.</summary>
    private const double LeastAgreement = 0.7, MostAgreement = 3;

    private double inside = double.NegativeInfinity;
    private double outside = double.PositiveInfinity;
    private TrialLimit? last;

    /// <summary>The distance to try next; once it has ended, the limit's, which is infinite for an open one.</summary>
    public double Distance { get; private set; } = start;

    /// <summary>The Monte Carlo error of that distance.</summary>
    public double Error { get; private set; }

    public bool HasEnded { get; private set; }

    public int Passes { get; private set; }

    /// <param name="trustsOnePass">Whether the replays' critical score holds a short way off.</param>
    public void Add(TrialLimit trial, bool trustsOnePass)
    {
        inside = trial.Rejects ? inside : Math.Max(inside, trial.Distance);
        outside = trial.Rejects ? Math.Min(outside, trial.Distance) : outside;
        var slope = last is not null && Math.Abs(trial.Distance - last.Distance) > ShortMove
            ? Math.Clamp((trial.Excess - last.Excess) / (trial.Distance - last.Distance), LeastSlope, MostSlope)
            : 1 / trial.Spread;
        Error = trial.Noise / slope;
        last = trial;
        Passes++;

        // Where the scores are continuous the critical one is the best guess; among ties it says nothing.
        var toCritical = trial.Critical - trial.Distance;
        var byExcess = Math.Clamp(-trial.Excess / slope, -LongestStep, LongestStep);
        var step = toCritical / byExcess is > LeastAgreement and < MostAgreement ? toCritical : byExcess;
        var next = trial.Distance + step;
        var width = outside - inside;
        var isSettled = trial.Usable * trial.Miss >= 1
            && Math.Abs(trial.Excess) < SettledExcess * trial.Noise
            && Math.Abs(step) < SettledStep * Error;

        HasEnded = true;
        if (trustsOnePass && Math.Abs(toCritical) < (trial.IsByMoments ? RegularMove : Math.Min(2 * Error, ShortMove)))
        {
            Distance = trial.Critical;
        }
        else if (isSettled)
        {
            var found = Math.Abs(toCritical) < Error ? trial.Critical : next;
            Distance = Math.Clamp(found, Math.Min(inside, outside), outside);
        }
        else if (width < (isRough ? WidestSplit : Math.Min(ClosedShare * Error, ClosedWidth)) || Passes == MostPasses)
        {
            Distance = width < WidestSplit ? 0.5 * (inside + outside) : outside;
        }
        else
        {
            Distance = (next > inside && next < outside) || !double.IsFinite(width) ? next : 0.5 * (inside + outside);
            HasEnded = false;
        }
    }
}
