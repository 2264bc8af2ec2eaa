namespace Lifebound.Inference.Models;

/// <summary>The best fit with a quantity held at a value.</summary>
/// <param name="Score">
/// How far that value lies above the estimate: the root of twice the loss in log-likelihood, with its sign.
/// </param>
internal sealed record HeldFit(double Value, double Score, Vec[] Point);

/// <summary>
/// The fits of the observed data with one quantity held, each of which starts from the nearest so far.
/// </summary>
internal sealed class Profile : IProfileLimits
{
    private const double Tolerance = 1e-8;

    /// <summary>On the linked scale, a limit this far beyond both the estimate and zero is infinite.</summary>
    private const double Reach = 150;

    private const int MostSteps = 100;

    /// <summary>A held fit that loses more log-likelihood than this has mostly missed its peak.</summary>
    private const double SuspectLoss = 30;

    /// <summary>In scores: another peak will hardly take over this near to a fit that has had every start.</summary>
    private const double NearGap = 0.2;

    /// <summary>After so many changes of peak, every step of a search has every start.</summary>
    private const int MostChanges = 3;

    private const double LeastJump = 1e-3;

    /// <summary>
    /// A peak that is lost more often than this has run into a wall, and the limit there is left open.
    /// </summary>
    private const int MostSetbacks = 6;

    private readonly Peak peak;
    private readonly Estimand estimand;
    private readonly Support range;
    private readonly List<HeldFit> known = [];

    /// <summary>The scores of the fits that have had every start.</summary>
    private readonly List<double> searched = [];

    private readonly HeldStarts starts;
    private readonly double centre;
    private readonly double firstStep;
    private int changes;
    private int setbacks;

    /// <param name="ceiling">A value that the quantity cannot pass.</param>
    public Profile(Peak peak, Estimand estimand, double ceiling)
    {
        this.peak = peak;
        this.estimand = estimand;
        range = estimand.Range with { Upper = Math.Min(estimand.Range.Upper, ceiling) };
        starts = new(peak);

        // A mixture's peaks are found from one another along the way, so none of its steps goes without every start.
        changes = peak.Likelihood.Landscape is { HasSeveralPeaks: true, HasParts: true } ? MostChanges : 0;

        // A shape or a quantity under a ceiling may lie on a plateau, which is no place to start a search.
        var around = starts.Scattered().Prepend(starts.Inner);
        centre = (estimand.IsShape || range != estimand.Range ? around : around.Prepend(peak.Point))
            .Select(Linked)
            .FirstOrDefault(double.IsFinite);
        centre = estimand.LeastHeld > range.Lower ? Math.Max(centre, Link(estimand.LeastHeld) + 1e-3) : centre;
        var gradient = peak.Gradient(draw => range.Link(estimand.At(draw)));
        var error = FittedModel.Length([.. gradient.Where((_, j) => !Peak.IsEndless(peak.Directions[j]))]);
        firstStep =
            double.IsFinite(range.Lower) ? (error is > 0 and < 1 ? error : 1)
            : error is > 0 and < double.PositiveInfinity ? error
            : peak.Likelihood.Landscape.Unit;
        known.Add(new(estimand.At(peak.ToDraw()).First, 0, peak.Point));
    }

    public bool WasOpen => false;

    public Support Range => range;

    public Estimand Estimand => estimand;

    public double Estimate => known[0].Value;

    public double Extreme(double score) =>
        Find(score, 1e-8, out var isOpen) is { } fit && !isOpen ? fit.Value : EndOn(score);

    /// <summary>The end of the quantity's range on one side.</summary>
    public double EndOn(double side) => side > 0 ? range.Upper : range.Lower;

    public Draw DrawOf(HeldFit fit) => peak.Likelihood.DrawAt(fit.Point);

    /// <summary>
    /// The held fit with this score; or, where no value scores that much, the farthest that could be fitted.
    /// </summary>
    /// <remarks>
    /// The search follows one peak. A higher one could only lower a score, so the values that it passes are kept in
    /// any case, and only the fit that it ends on needs every start.
    /// </remarks>
    public HeldFit? Find(double score, double accuracy, out bool isOpen)
    {
        setbacks = Math.Min(setbacks, MostSetbacks - 1);
        var fit = Search(score, accuracy, out isOpen);
        while (fit is not null && changes < MostChanges)
        {
            // A true profile has no jumps, so a search that ends short of its score had a fit on a lower peak.
            var hasJumped = !isOpen && Math.Abs(fit.Score - score) > Math.Max(accuracy, LeastJump);
            if (!hasJumped && !HasHigherPeak(fit))
            {
                break;
            }

            changes = hasJumped ? MostChanges : changes + 1;
            known.RemoveAll(each => each.Score != 0 && !searched.Contains(each.Score));
            fit = Search(score, accuracy, out isOpen);
        }

        // Where the estimate is an end of the range, even the nearest value that can be held may score more.
        isOpen &= !(fit?.Score / score > 1);
        return fit;
    }

    /// <summary>The best fit with the quantity at this value; null where none can be found.</summary>
    public HeldFit? At(double value) => At(value, isThorough: true);

    private HeldFit? Follow(double value) => At(value, isThorough: changes >= MostChanges);

    private bool HasHigherPeak(HeldFit fit) =>
        !searched.Exists(score => Math.Abs(score - fit.Score) < NearGap)
        && At(fit.Value) is { } best
        && Math.Abs(best.Score) < Math.Abs(fit.Score) - 1e-5;

    private HeldFit? Search(double score, double accuracy, out bool isOpen)
    {
        isOpen = true;
        var from = known
            .Where(fit => range.Contains(fit.Value) && fit.Score != 0)
            .MinBy(fit => Math.Abs(fit.Score - score));
        from ??= Follow(range.Unlink(centre + (score * firstStep)))
            ?? (score == 0 ? null : Follow(range.Unlink(centre)));
        if (from is null)
        {
            return null;
        }

        var way = Math.Sign(score - from.Score);
        var step = Math.Max(1.3 * Math.Abs(score - from.Score), accuracy) * firstStep;
        var misses = 0;
        for (var steps = 0; Math.Abs(score - from.Score) > accuracy; steps++)
        {
            if (steps == MostSteps)
            {
                return from;
            }

            var next = Link(from.Value) + (way * step);
            var value = range.Unlink(next);

            if (value == from.Value && misses == 0)
            {
                // The step was lost in rounding.
                step *= 4;
                continue;
            }

            var to = IsWithinReach(next) && range.Contains(value) ? Follow(value) : null;
            if (to is null)
            {
                step /= 4;
                if (++misses > 5)
                {
                    return from;
                }

                continue;
            }

            if (way * (to.Score - score) >= 0)
            {
                isOpen = false;
                return Between(from, to, score, accuracy);
            }

            // A score that has stopped growing, far from the estimate, has met a plateau of the likelihood.
            if (way * from.Score > 0.01 && step > 8 * firstStep && step > 4 && way * (to.Score - from.Score) < 1e-5)
            {
                return to;
            }

            from = to;
            step *= misses == 0 ? 2.5 : 1;
        }

        isOpen = false;
        return from;
    }

    private bool IsWithinReach(double linked) =>
        double.IsFinite(range.Lower)
            ? linked > Math.Min(centre, 0) - Reach && linked < Math.Max(centre, 0) + Reach
            : Math.Abs(linked - centre) < Reach * 1e4 * firstStep;

    private HeldFit? At(double value, bool isThorough, int depth = 0)
    {
        if (value < estimand.LeastHeld)
        {
            return null;
        }

        var nearest = known.MinBy(fit =>
            Math.Abs(Link(fit.Value) - Link(value)) is var gap && double.IsNaN(gap) ? double.MaxValue : gap)!;
        var constraint = new Constraint(peak.Likelihood, estimand.HeldAt(value), nearest.Point);
        var beyond = known
            .Where(fit => fit.Value > value != nearest.Value > value)
            .MinBy(fit => Math.Abs(fit.Value - value));
        var isConcave = constraint.IsPlane && !peak.Likelihood.Landscape.HasRidges;
        var best = Best(
            constraint,
            isConcave ? [nearest.Point]
            : isThorough ? starts.Usual(nearest.Point, beyond?.Point)
            : starts.Near(nearest.Point, beyond?.Point));
        if (best is null && !isThorough)
        {
            return ++setbacks > MostSetbacks ? null : At(value, isThorough: true, depth);
        }

        if (best is null
            && depth < 3
            && range.Contains(nearest.Value)
            && At(range.Unlink(0.5 * (Link(nearest.Value) + Link(value))), isThorough: false, depth + 1) is not null)
        {
            return At(value, isThorough, depth + 1);
        }

        if (isThorough
            && (best is null || (!constraint.IsPlane && best.Value.Height < peak.Value - SuspectLoss))
            && Best(constraint, starts.LastResorts()) is { } rival
            && !(rival.Height <= best?.Height))
        {
            best = rival;
        }

        if (best is not var (height, point))
        {
            return null;
        }

        known.Add(new(value, ScoreOf(constraint, height), point));
        if (isThorough || isConcave)
        {
            searched.Add(known[^1].Score);
        }

        return known[^1];
    }

    private double ScoreOf(Constraint constraint, double height) =>
        (constraint.At(peak.Point).First > 0 ? -1 : 1) * Math.Sqrt(Math.Max(2 * (peak.Value - height), 0));

    private (double Height, Vec[] Point)? Best(Constraint constraint, IEnumerable<Vec[]> points)
    {
        var optimizer = peak.Optimizer;
        (double Height, Vec[] Point)? best = null;
        foreach (var start in points)
        {
            start.CopyTo(optimizer.Point, 0);
            optimizer.Start();
            optimizer.MoveOnto(constraint, Tolerance);
            var height = optimizer.Climb(Tolerance, constraint).First;
            if (optimizer.Converged.Any && !(height <= best?.Height))
            {
                best = (height, [.. optimizer.Point]);
            }
        }

        return best;
    }

    /// <summary>The Illinois method, between two fits whose scores lie on either side.</summary>
    private HeldFit Between(HeldFit inside, HeldFit outside, double score, double accuracy)
    {
        var insideMiss = inside.Score - score;
        var outsideMiss = outside.Score - score;
        for (var iteration = 0; iteration < 60 && Math.Abs(outside.Score - score) > accuracy; iteration++)
        {
            var (from, to) = (Link(inside.Value), Link(outside.Value));
            var share =
                iteration % 4 == 3 && Math.Abs(outsideMiss) > 0.1 ? 0.5 : insideMiss / (insideMiss - outsideMiss);
            if (Math.Abs(to - from) < 1e-9 * firstStep)
            {
                break;
            }

            if (Follow(range.Unlink(from + (share * (to - from)))) is not { } middle)
            {
                return score * inside.Score > score * outside.Score ? inside : outside;
            }

            var miss = middle.Score - score;
            (inside, insideMiss) = miss * outsideMiss < 0 ? (outside, outsideMiss) : (inside, insideMiss / 2);
            outside = middle;
            outsideMiss = miss;
        }

        return outside;
    }

    private double Link(double value) => range.Link(value).First;

    private double Linked(Vec[] point) => Link(estimand.At(peak.Likelihood.DrawAt(point)).First);
}
