namespace Lifebound.Inference.Likelihoods;

/// <summary>
/// Newton's method within a trust region, for eight fits at once, free or with a quantity held. MathNet's optimizers
/// take one problem at a time and allocate at every step. Every accepted step gains, and keeps to the constraint. Not
/// for use by two threads.
/// </summary>
internal sealed class LaneOptimizer
{
    private const int MostSteps = 120;

    /// <summary>A replay that has not arrived by now is creeping along a ridge, and has little left to gain.</summary>
    private const int MostRoughSteps = 30;
    private const double FirstRadius = 4;

    /// <summary>Over so short a step a surface keeps its curvature.</summary>
    private const double ShortStep = 0.03;

    /// <summary>On the information's diagonal, it keeps a coordinate where it is.</summary>
    private const double Frozen = 1e18;

    private readonly LaneLikelihood likelihood;
    private readonly Coordinate[] coordinates;
    private readonly int size;
    private readonly Vec[] gradient;
    private readonly Vec[] trial;
    private readonly Vec[] trialGradient;
    private readonly Vec[] trialInformation;
    private readonly Vec[] factor;
    private readonly Vec[] step;
    private readonly Vec[] normal;
    private readonly Vec[] curvature;
    private readonly Vec[] direction;
    private Vec multiplier;

    public LaneOptimizer(LaneLikelihood likelihood)
    {
        this.likelihood = likelihood;
        coordinates = likelihood.Coordinates;
        size = coordinates.Length;
        Point = new Vec[size];
        gradient = new Vec[size];
        trial = new Vec[size];
        trialGradient = new Vec[size];
        step = new Vec[size];
        normal = new Vec[size];
        direction = new Vec[size];
        Information = new Vec[size * size];
        trialInformation = new Vec[size * size];
        factor = new Vec[size * size];
        curvature = new Vec[size * size];
    }

    /// <summary>Whether it fits replays, which need less precision than the observed data and far more speed.</summary>
    public bool IsRough { get; init; }

    public Vec[] Point { get; }

    /// <summary>The log-likelihood at the point; −∞ in a lane that has none.</summary>
    public Vec Value { get; private set; }

    /// <summary>The lower triangle of the observed information at the point.</summary>
    public Vec[] Information { get; }

    /// <summary>The lanes in which the last climb came to a peak, a plateau or a bound.</summary>
    public Vec Converged { get; private set; }

    /// <summary>Call when <see cref="Point"/> or the data have been set.</summary>
    public void Start() => Value = likelihood.At(Point, gradient, Information);

    /// <summary>Spares the search these lanes, until the next start.</summary>
    public void Drop(in Vec lanes) => Value = Select(lanes, double.NegativeInfinity, Value);

    /// <summary>
    /// Moves the point onto the surface by the way that costs least likelihood. A lane that cannot has no value.
    /// </summary>
    public void MoveOnto(Constraint constraint, double tolerance)
    {
        var isLive = IsFinite(Value);
        var isOff = isLive & ~(Abs(constraint.At(Point)) <= Slack(tolerance));
        if (!isOff.Any)
        {
            return;
        }

        multiplier = 0;
        constraint.Differentiate(Point, normal, curvature);
        Solve(constraint, 0.01);
        var arrived = constraint.Restore(Point, direction, isOff, Slack(tolerance));
        Start();
        Drop(~(arrived & isLive));
    }

    /// <summary>
    /// Climbs until the next step promises less than the tolerance, and returns the value with that promise added.
    /// </summary>
    public Vec Climb(double tolerance, Constraint? constraint = null)
    {
        Vec radius = FirstRadius;
        Vec boost = 1;
        Vec promise = 0;
        var done = ~IsFinite(Value) | (size <= (constraint is null ? 0 : 1) ? Everywhere : default);
        var hasMoved = true;
        var wasShort = false;
        multiplier = 0;
        for (var iteration = 0; iteration < (IsRough ? MostRoughSteps : MostSteps) && !done.All; iteration++)
        {
            if (hasMoved && iteration % 4 != 0 && (IsRough || wasShort))
            {
                constraint?.Renew(Point, normal, curvature);
            }
            else if (hasMoved)
            {
                constraint?.Differentiate(Point, normal, curvature);
            }

            var isDefinite = Solve(constraint, 0);
            var gain = 0.5 * Cholesky.Dot(gradient, step);
            var arrived = ~done & ~(gain >= Select(isDefinite, tolerance, 1e-3 * tolerance));
            promise = Select(arrived & (gain > 0), gain, promise);
            done |= arrived;
            if (done.All)
            {
                break;
            }

            var length = Length();
            if ((~done & (length > radius)).Any)
            {
                // Levenberg's damping turns a long step towards the gradient, where cutting it short would not.
                Solve(constraint, (length > radius) & (Cholesky.Dot(gradient, step) / (length * radius)));
                length = Length();
            }

            var share = Min(boost, radius / length);
            var accepted = Try(share, ~done, constraint, tolerance, out var rise);
            hasMoved = accepted.Any;
            wasShort = (share * length < ShortStep).All;
            radius = Select(accepted, Max(radius, 2 * share * length), 0.25 * share * length);

            // Towards a plateau each step gains more than it promised, and the rest of the way is best taken in
            // strides.
            boost = Select(accepted & (rise > 1.2 * gain) & (gain < 0.5) & (length > 0.3), 2 * boost, 1);
            done |= radius < 1e-8;
        }

        Converged = IsRough ? IsFinite(Value) : done & IsFinite(Value);
        return Value + promise;
    }

    /// <summary>The lanes in which a coordinate has come to rest at a bound.</summary>
    public Vec IsAtBound(int coordinate) =>
        (Point[coordinate] <= coordinates[coordinate].Lower) | (Point[coordinate] >= coordinates[coordinate].Upper);

    /// <summary>How far a point may lie off the surface.</summary>
    private static double Slack(double tolerance) => Math.Max(0.03 * tolerance, 1e-9);

    /// <summary>
    /// Sets Newton's step, along the surface where there is one. Returns the lanes whose information is positive.
    /// </summary>
    private Vec Solve(Constraint? constraint, in Vec damping)
    {
        Information.CopyTo(factor, 0);
        if (constraint is not null)
        {
            Augment(constraint.IsPlane);
        }

        for (var i = 0; i < size; i++)
        {
            var push = constraint is null ? gradient[i] : gradient[i] - (multiplier * normal[i]);
            var isStuck =
                ((Point[i] <= coordinates[i].Lower) & (push < 0)) | ((Point[i] >= coordinates[i].Upper) & (push > 0));
            factor[(i * size) + i] += Select(
                isStuck,
                Frozen,
                coordinates[i].IsRatio ? damping / (Point[i] * Point[i]) : damping);
        }

        var isDefinite = Cholesky.Factor(factor, size);
        gradient.CopyTo(step, 0);
        Cholesky.Solve(factor, step);
        if (constraint is not null)
        {
            normal.CopyTo(direction, 0);
            Cholesky.Solve(factor, direction);
            var across = Cholesky.Dot(normal, step);
            var scale = 1 / Cholesky.Dot(normal, direction);
            for (var i = 0; i < size; i++)
            {
                direction[i] *= scale;
                step[i] -= across * direction[i];
            }

            var found = Cholesky.Dot(gradient, direction);
            multiplier = IsFinite(found) & found;
        }

        return isDefinite;
    }

    /// <summary>
    /// Adds the surface's own curvature, and enough across it to make the matrix positive. That leaves the step as it
    /// is.
    /// </summary>
    private void Augment(bool isPlane)
    {
        Vec trace = 1;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i && !isPlane; j++)
            {
                factor[(i * size) + j] += multiplier * curvature[(i * size) + j];
            }

            trace += Abs(factor[(i * size) + i]);
        }

        var weight = (isPlane ? 1 : 30) * trace / Cholesky.Dot(normal, normal);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                factor[(i * size) + j] += weight * normal[i] * normal[j];
            }
        }
    }

    /// <summary>The largest move of any coordinate. A ratio may fall by four fifths within the first radius.</summary>
    private Vec Length()
    {
        Vec length = 0;
        for (var i = 0; i < size; i++)
        {
            length = Max(length, coordinates[i].IsRatio ? Max(step[i], -5 * step[i]) / Point[i] : Abs(step[i]));
        }

        return length;
    }

    /// <summary>Takes a share of the step in the lanes where that gains, and returns those.</summary>
    private Vec Try(Vec share, in Vec active, Constraint? constraint, double tolerance, out Vec rise)
    {
        for (var i = 0; i < size; i++)
        {
            share = coordinates[i].IsRatio ? Select(step[i] < 0, Min(share, -0.9 * Point[i] / step[i]), share) : share;
        }

        for (var i = 0; i < size; i++)
        {
            trial[i] = Select(active, Fma(share, step[i], Point[i]), Point[i]);
        }

        likelihood.Confine(trial);
        var isAllowed = constraint?.Restore(trial, direction, active, Slack(tolerance)) ?? Everywhere;
        var value = likelihood.At(trial, trialGradient, trialInformation);
        rise = value - Value;
        var accepted = active & isAllowed & (rise > 0);
        Value = Select(accepted, value, Value);
        Keep(accepted, trial, Point);
        Keep(accepted, trialGradient, gradient);
        Keep(accepted, trialInformation, Information);
        return accepted;
    }

    private static void Keep(in Vec lanes, ReadOnlySpan<Vec> from, Span<Vec> into)
    {
        for (var i = 0; i < from.Length; i++)
        {
            into[i] = Select(lanes, from[i], into[i]);
        }
    }
}
