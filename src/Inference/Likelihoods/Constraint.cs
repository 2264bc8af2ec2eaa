namespace Lifebound.Inference.Likelihoods;

/// <summary>A quantity held at a value, as a surface among the coordinates. Not for use by two threads.</summary>
internal sealed class Constraint
{
    private readonly LaneLikelihood likelihood;
    private readonly DrawFunction residual;
    private readonly double cost;
    private readonly Draw draw;
    private readonly Differences differences;
    private readonly Vec[] origin;

    /// <summary>Where the surface is a plane: its normal, and the residual at the origin.</summary>
    private readonly (Vec[] Normal, Vec Offset)? plane;

    /// <summary>The derivatives where every replay starts.</summary>
    private readonly (Vec[] Point, Vec[] Normal, Vec[] Curvature)? atStart;

    /// <param name="near">A point near the surface, the same in every lane.</param>
    /// <param name="cost">
    /// For replays, whose lanes each have their own data: the work of one value of the residual.
    /// </param>
    public Constraint(LaneLikelihood likelihood, DrawFunction residual, ReadOnlySpan<Vec> near, double? cost = null)
    {
        this.cost = (cost ?? 0) + (2 * likelihood.Size);
        this.likelihood = likelihood;
        this.residual = residual;
        draw = new(likelihood.DrawSize);
        differences = new(At, likelihood.Coordinates, sharesLanes: cost is null);
        origin = new Vec[near.Length];
        plane = likelihood.Landscape.IsLinear ? PlaneThrough(near) : null;
        if (plane is null && cost is not null)
        {
            atStart = (near.ToArray(), new Vec[near.Length], new Vec[near.Length * near.Length]);
            differences.Take(near, atStart.Value.Normal, atStart.Value.Curvature);
        }
    }

    public bool IsPlane => plane is not null;

    /// <summary>Empty unless the surface is a plane.</summary>
    public ReadOnlySpan<Vec> Normal => plane?.Normal;

    /// <summary>Positive where the quantity exceeds its held value.</summary>
    public Vec At(ReadOnlySpan<Vec> point)
    {
        if (plane is var (normal, offset))
        {
            return offset + Cholesky.Dot(normal, point);
        }

        likelihood.Spent += cost;
        likelihood.Realize(point, draw.Values);
        return residual(draw);
    }

    /// <summary>
    /// Sets the normal and, unless the surface is a plane, the lower triangle of the second derivatives.
    /// </summary>
    public void Differentiate(ReadOnlySpan<Vec> point, Span<Vec> normal, Span<Vec> curvature)
    {
        if (plane is { } flat)
        {
            flat.Normal.CopyTo(normal);
        }
        else if (atStart is { } start && IsSame(point, start.Point))
        {
            start.Normal.CopyTo(normal);
            start.Curvature.CopyTo(curvature);
        }
        else
        {
            differences.Take(point, normal, curvature);
        }
    }

    /// <summary>
    /// Sets the normal alone, at a third of the cost, where the second derivatives near here are known.
    /// </summary>
    public void Renew(ReadOnlySpan<Vec> point, Span<Vec> normal, ReadOnlySpan<Vec> curvature)
    {
        if (plane is null)
        {
            differences.TakeGradient(point, normal, curvature);
        }
    }

    /// <summary>
    /// Moves a point onto the surface by the secant method within a bracket, and returns the lanes that arrived.
    /// </summary>
    /// <param name="direction">A move that raises the residual by about one.</param>
    /// <param name="wanted">The lanes that need to move.</param>
    public Vec Restore(Span<Vec> point, ReadOnlySpan<Vec> direction, in Vec wanted, double tolerance)
    {
        var miss = At(point);
        var active = wanted & IsFinite(miss) & (Abs(miss) > tolerance);
        if (!active.Any)
        {
            return IsFinite(miss);
        }

        point.CopyTo(origin);
        Vec size = 0;
        for (var i = 0; i < point.Length; i++)
        {
            size = Max(size, Abs(direction[i]) / (likelihood.Coordinates[i].IsRatio ? point[i] : 1));
        }

        // The distance runs the way that lessens the miss. Short of the surface, the miss keeps its first sign.
        var way = Select(miss > 0, -1, 1);
        var reach = IsPlane ? double.PositiveInfinity : 2 / size;
        Vec distance = 0;
        Vec tooShort = 0;
        Vec tooFar = double.PositiveInfinity;
        Vec rate = 1;
        for (var iteration = 0; iteration < 30 && active.Any; iteration++)
        {
            var next = Min(distance - (way * miss / rate), tooShort + reach);
            var isInside =
                (next > tooShort)
                & (next < tooFar)
                & (iteration < 8 || iteration % 2 == 0 ? Everywhere : ~IsFinite(tooFar));
            next = Select(isInside, next, Select(IsFinite(tooFar), 0.5 * (tooShort + tooFar), tooShort + reach));
            next = Select(active, next, distance);
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = Select(active, origin[i] + (way * next * direction[i]), point[i]);
            }

            likelihood.Confine(point);
            var found = At(point);
            var isShort = way * found < 0;
            tooShort = Select(isShort, next, tooShort);
            tooFar = Select(isShort, tooFar, next);
            rate = way * (found - miss) / (next - distance);
            distance = next;
            miss = found;
            reach *= 2;
            active &= ~(Abs(miss) <= tolerance) & (tooShort * size < 500);
        }

        return Abs(miss) < 100 * tolerance;
    }

    /// <summary>
    /// The plane through a long step along each coordinate, if it also holds at eight points further off.
    /// </summary>
    private (Vec[], Vec)? PlaneThrough(ReadOnlySpan<Vec> near)
    {
        var normal = new Vec[near.Length];
        var value = At(near);
        near.CopyTo(origin);
        for (var i = 0; i < near.Length; i++)
        {
            origin[i] = near[i] + 1;
            normal[i] = At(origin) - value;
            origin[i] = near[i];
        }

        var offset = value - Cholesky.Dot(normal, near);
        var random = new RandomStream(0);
        for (var i = 0; i < near.Length; i++)
        {
            origin[i] = near[i] + (3 * random.NextUniforms());
        }

        var expected = offset + Cholesky.Dot(normal, origin);
        var scale = Sqrt(Cholesky.Dot(normal, normal));
        return ((Abs(At(origin) - expected) < 1e-9 * scale) & IsFinite(scale)).All ? (normal, offset) : null;
    }
}
