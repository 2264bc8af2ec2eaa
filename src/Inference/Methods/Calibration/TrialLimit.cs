namespace Lifebound.Inference.Methods.Calibration;

/// <summary>The Monte Carlo test at a trial limit. Distances are scores, signed so that outward is positive.</summary>
/// <param name="Usable">The replays that had an estimate.</param>
/// <param name="Miss">The chance of a miss that the limit should have.</param>
internal sealed record TrialLimit(double Distance, int Usable, double Miss)
{
    /// <summary>Scores this close are the same outcome, told apart only by the tolerance of the fits.</summary>
    private const double Tie = 2e-3;

    /// <summary>
    /// A fit stops once it has next to nothing to gain, so on a level likelihood scores nearer to zero than this cannot
    /// be told apart.
    /// </summary>
    private const double Level = 0.1;

    /// <summary>Keeps a count that is whole but for rounding from falling to the one below.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The scale of a tail is read from few replays, and is believed only within these bounds.</summary>
    private const double LeastSpread = 0.7, MostSpread = 4;

    public bool Rejects { get; private init; }

    /// <summary>How far its p-value lies below the wanted one, as a normal score.</summary>
    public double Excess { get; private init; } = -1;

    /// <summary>The distance at which these replays would just reject; NaN where they are too few to.</summary>
    public double Critical { get; private init; } = double.NaN;

    /// <summary>The scale of the replays' tail, which is 1 for a normal one.</summary>
    public double Spread { get; private init; } = 1;

    /// <summary>Whether the test takes the scores as normal, with the replays' mean and spread.</summary>
    public bool IsByMoments { get; private init; }

    /// <summary>Whether its critical score can be trusted: scores that crowd at the limit move along with it.</summary>
    public bool IsNearItsLimit => IsByMoments || (IsSmooth && Math.Abs(Excess) < 1.5 * Noise);

    /// <summary>The Monte Carlo error of the excess.</summary>
    public double Noise => IsByMoments
        ? Math.Sqrt((1 + (0.5 * Math.Pow(Gaussian.Quantile(Miss), 2))) / Usable)
        : Math.Sqrt(Miss * (1 - Miss) / Math.Max(Usable, 1))
            / Math.Exp(Gaussian.LogDensity(Gaussian.Quantile(Miss)).First);

    /// <summary>Whether no outcome near the limit is so common that the p-value jumps there.</summary>
    private bool IsSmooth { get; init; }

    /// <summary>Whether so few replays beyond the observed score reject. It counts as one more of them.</summary>
    public static bool Rejection(int beyond, int usable, double miss) => beyond + 1 <= (miss * (usable + 1)) + Rounding;

    /// <summary>The least score that counts as lying beyond a distance, since ties count against rejection.</summary>
    public static double TiedFrom(double distance, double miss) => IsLevel(distance, miss) ? -Level : distance - Tie;

    /// <param name="scores">Those of the replays, which it reorders.</param>
    public static TrialLimit Of(Span<double> scores, double distance, double miss)
    {
        var usable = scores.Length;
        var beyond = usable - Selection.CountAtMost(scores, TiedFrom(distance, miss));
        var allowed = (int)((miss * (usable + 1)) + Rounding);
        if (allowed == 0)
        {
            return new(distance, usable, miss);
        }

        // The test rejects from the allowed-th greatest score outward.
        var critical = Selection.Nth(scores, Math.Max(usable - allowed, 0));
        var nearer = Math.Min(4 * miss, 0.5 * (1 + miss));
        var spread = (critical - Selection.Nth(scores, (int)((1 - nearer) * (usable - 1))))
            / (Gaussian.Quantile(nearer) - Gaussian.Quantile(miss));
        return new(distance, usable, miss)
        {
            Rejects = Rejection(beyond, usable, miss),
            IsSmooth = Math.Max(Ties(scores, critical), Ties(scores, distance)) <= 1 + (0.1 * allowed),
            Excess = Gaussian.Quantile((allowed + 0.5) / (usable + 2))
                - Gaussian.Quantile((beyond + 1.0) / (usable + 2)),
            Critical = IsLevel(critical, miss) ? Level : critical + Tie,
            Spread = Math.Clamp(spread, LeastSpread, MostSpread),
        };
    }

    /// <summary>
    /// In a regular model the signed root is normal to the third order, but for its mean and spread (DiCiccio, Martin
    /// and Stern 2001). Those take a third of the replays that its tail does. Null where the scores show otherwise.
    /// </summary>
    public static TrialLimit? ByMoments(double[] scores, double distance, double miss)
    {
        const double MostErrors = 3;
        const double MostTied = 0.03;
        var count = scores.Length;
        var mean = scores.Average();
        var spread = Math.Sqrt(scores.Sum(score => (score - mean) * (score - mean)) / (count - 1));
        var skew = 0.0;
        var fourth = 0.0;
        foreach (var score in scores)
        {
            var standard = (score - mean) / spread;
            skew += standard * standard * standard / count;
            fourth += standard * standard * standard * standard / count;
        }

        Array.Sort(scores);
        var run = (int)(MostTied * count);
        var isNormal = Math.Abs(skew) < MostErrors * Math.Sqrt(6.0 / count)
            && Math.Abs(fourth - 3) < MostErrors * Math.Sqrt(24.0 / count)
            && !scores.Zip(scores.Skip(run), (first, last) => last - first).Any(gap => gap < 2 * Tie);
        var critical = mean - (spread * Gaussian.Quantile(miss));
        return !isNormal ? null : new(distance, count, miss)
        {
            IsByMoments = true,
            Rejects = distance > critical,
            Excess = (distance - critical) / spread,
            Critical = critical,
            Spread = spread,
        };
    }

    /// <summary>A limit near the middle of its distribution has such a score by right.</summary>
    private static bool IsLevel(double score, double miss) => miss < 0.25 && Math.Abs(score) < Level;

    private static int Ties(Span<double> scores, double score) =>
        Selection.CountAtMost(scores, score + Tie) - Selection.CountAtMost(scores, score - Tie);
}
