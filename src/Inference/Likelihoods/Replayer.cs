namespace Lifebound.Inference.Likelihoods;

/// <summary>Replays a model's test eight at a time, and fits each replay. Not for use by two threads.</summary>
/// <param name="likelihood">A fork, whose data it replaces.</param>
internal sealed class Replayer(LaneLikelihood likelihood)
{
    /// <summary>With the last step's promise added, a signed root is then good to about 1e-4.</summary>
    public const double Tolerance = 5e-4;

    /// <summary>Where the likelihood is nearly quadratic, this much leaves a root good to about 1e-3.</summary>
    public const double FirmTolerance = 0.02;

    private readonly Vec[] held = new Vec[likelihood.Size];
    private readonly Vec[] start = new Vec[likelihood.Size];
    private readonly Vec[][] otherStarts = Array.ConvertAll(likelihood.Landscape.ReplayShifts, likelihood.NaturalPoint);
    private Draw truth = new(likelihood.DrawSize);
    private Constraint? constraint;

    public LaneOptimizer Optimizer { get; } = new(likelihood) { IsRough = true };

    /// <summary>The work of the last <see cref="Roots"/>.</summary>
    public double Spent => likelihood.Spent;

    /// <summary>Sets the parameters that the replays come from.</summary>
    /// <param name="residual">That of the quantity to be held, for <see cref="Roots"/>.</param>
    /// <param name="cost">The work of one value of that.</param>
    public void Aim(Draw draw, DrawFunction? residual = null, double cost = 0)
    {
        truth = draw;
        likelihood.Aim(draw);
        constraint = residual is null ? null : new(likelihood, residual, likelihood.PointOf(draw), cost);
        likelihood.Focus(constraint is null ? [] : constraint.Normal);
    }

    /// <summary>The greatest log-likelihood of the present samples; NaN in a lane that has no estimate.</summary>
    public Vec Fit()
    {
        var isUsable = Begin();
        if (!isUsable.Any)
        {
            return double.NaN;
        }

        var value = Optimizer.Climb(Tolerance);
        return Select(isUsable & HasPeak(), value, double.NaN);
    }

    /// <summary>
    /// The signed root of the likelihood ratio at the held value, in eight new replays; NaN where there is no estimate.
    /// </summary>
    public Vec Roots(in RandomStream random, double tolerance = Tolerance)
    {
        likelihood.Replay(random);
        likelihood.Spent = likelihood.ReplayCost;
        var isUsable = Begin();
        if (!isUsable.Any)
        {
            return double.NaN;
        }

        likelihood.Locate(truth.Values, held);
        Vec fromTruth = double.NegativeInfinity;
        if (!IsSame(held, Optimizer.Point))
        {
            // The truth keeps to the constraint, but lies on a plateau from which no search finds its way back.
            Restart(held, Everywhere, isUsable);
            fromTruth = Optimizer.Climb(tolerance, constraint);
            Restart(start, Everywhere, isUsable);
        }

        Optimizer.MoveOnto(constraint!, tolerance);
        var fromStart = Optimizer.Climb(tolerance, constraint);
        var heldValue = Max(fromStart, fromTruth);

        // The free fit goes on from the held one, unless that was lost on the way.
        var isLost = ~(IsFinite(fromStart) & (fromStart >= fromTruth));
        if ((isUsable & (likelihood.LeavePlateaus(Optimizer.Point) | isLost)).Any)
        {
            Restart(start, isLost, isUsable);
        }

        var best = Optimizer.Climb(tolerance);
        var sign = Sign();
        foreach (var other in otherStarts)
        {
            // The observed sample had every start, and a replay that missed its peak would score too little.
            Restart(other, Everywhere, isUsable);
            var value = Optimizer.Climb(tolerance);
            sign = Select(value > best + tolerance, Sign(), sign);
            best = Max(best, value);
        }

        return Select(isUsable & IsFinite(heldValue), sign * Sqrt(2 * Max(best - heldValue, 0)), double.NaN);
    }

    /// <summary>Starts at the truth. Returns the lanes that a request would not refuse.</summary>
    private Vec Begin()
    {
        var isUsable = likelihood.Estimable();
        if (isUsable.Any)
        {
            likelihood.Locate(truth.Values, start);
            likelihood.LeavePlateaus(start);
            Restart(start, Everywhere, isUsable);
        }

        return isUsable;
    }

    private void Restart(Vec[] from, in Vec lanes, in Vec isUsable)
    {
        for (var i = 0; i < from.Length; i++)
        {
            Optimizer.Point[i] = Select(lanes, from[i], Optimizer.Point[i]);
        }

        Optimizer.Start();
        Optimizer.Drop(~isUsable);
    }

    /// <summary>The side of the held value on which the free fit lies; NaN where it has no peak.</summary>
    private Vec Sign() => Select(HasPeak(), Select(constraint!.At(Optimizer.Point) < 0, -1, 1), double.NaN);

    private Vec HasPeak()
    {
        var hasPeak = IsFinite(Optimizer.Value);
        for (var i = 0; i < held.Length; i++)
        {
            hasPeak &= likelihood.Coordinates[i].IsRatio ? ~Optimizer.IsAtBound(i) : Everywhere;
        }

        return hasPeak;
    }
}
