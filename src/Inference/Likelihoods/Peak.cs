namespace Lifebound.Inference.Likelihoods;

/// <summary>The maximum of a likelihood for the observed data. Not for use by two threads.</summary>
internal class Peak(LaneLikelihood likelihood)
{
    private const double Tolerance = 1e-10;

    /// <summary>A later start must gain this much to displace an earlier one.</summary>
    private const double LeastGain = 1e-7;

    /// <summary>
    /// A standard error this large, in coordinates of order one, marks a direction in which the fit ran off.
    /// </summary>
    private const double Endless = 200;

    /// <summary>The standard error of a spread, as a share of itself, from about ten failures.</summary>
    private const double FirmSpread = 0.33;

    public LaneLikelihood Likelihood => likelihood;

    /// <summary>An optimizer on the observed data, which any later search may use.</summary>
    public LaneOptimizer Optimizer { get; } = new(likelihood);

    /// <summary>The same in every lane.</summary>
    public Vec[] Point { get; private set; } = [];

    public double Value { get; private set; } = double.NegativeInfinity;

    public bool HasConverged { get; private set; }

    /// <summary>The columns of a square root of the covariance: independent moves of one standard error each.</summary>
    public double[][] Directions { get; private set; } = [];

    /// <summary>Whether the likelihood keeps rising in some direction, as where nothing failed.</summary>
    public bool RunsOff => Array.Exists(Directions, IsEndless);

    /// <summary>
    /// Whether it lies well inside its model: no direction is flat, and every spread is fairly known.
    /// </summary>
    public bool IsFirm =>
        !RunsOff && likelihood.Coordinates.Index().All(each => !each.Item.IsSpread || ErrorOf(each.Index) < FirmSpread);

    /// <summary>Lower peaks, at which a held fit may do better.</summary>
    public List<Vec[]> Rivals { get; } = [];

    /// <summary>The parameters at the peak, in a new draw.</summary>
    public Draw ToDraw() => likelihood.DrawAt(Point);

    public static bool IsEndless(double[] direction) => Array.Exists(direction, move => !(Math.Abs(move) < Endless));

    /// <summary>From the lower triangle of the information in one lane.</summary>
    public static double[][] DirectionsOf(ReadOnlySpan<Vec> information, int size, int lane)
    {
        var factor = information.ToArray();
        Cholesky.Factor(factor, size);
        var directions = new double[size][];
        var column = new Vec[size];
        for (var j = 0; j < size; j++)
        {
            Array.Clear(column);
            column[j] = 1 / Sqrt(factor[(j * size) + j]);
            Cholesky.SolveTransposed(factor, column);
            directions[j] = Array.ConvertAll(column, move => move[lane]);
        }

        return directions;
    }

    /// <summary>
    /// The change in a function for one standard error along each direction, four of them to an evaluation.
    /// </summary>
    public static double[] Gradient(
        LaneLikelihood likelihood, ReadOnlySpan<Vec> point, double[][] directions, DrawFunction function)
    {
        const int AtOnce = Lanes / 2;
        var draw = new Draw(likelihood.DrawSize);
        var gradient = new double[directions.Length];
        for (var first = 0; first < directions.Length; first += AtOnce)
        {
            var stencil = point.ToArray();
            var batch = directions[first..Math.Min(first + AtOnce, directions.Length)];
            var nudges = Array.ConvertAll(batch, direction => 1e-4 / Math.Max(1, direction.Max(Math.Abs)));
            for (var j = 0; j < batch.Length; j++)
            {
                var signs = (AreEqual(Indices, 2 * j) & 1) - (AreEqual(Indices, (2 * j) + 1) & 1);
                for (var i = 0; i < stencil.Length; i++)
                {
                    stencil[i] += signs * (nudges[j] * batch[j][i]);
                }
            }

            likelihood.Realize(stencil, draw.Values);
            var values = function(draw);
            for (var j = 0; j < batch.Length; j++)
            {
                gradient[first + j] = (values[2 * j] - values[(2 * j) + 1]) / (2 * nudges[j]);
            }
        }

        return gradient;
    }

    public double[] Gradient(DrawFunction function) => Gradient(likelihood, Point, Directions, function);

    /// <summary>False where a function moves mostly along the directions in which the fit ran off.</summary>
    public bool Identifies(DrawFunction function)
    {
        var parts = RunsOff
            ? Gradient(function).Zip(Directions).ToLookup(pair => IsEndless(pair.Second), pair => Math.Abs(pair.First))
            : null;
        return parts is null || parts[true].Sum() <= 10 * parts[false].Sum();
    }

    /// <summary>A coordinate's standard error; for a ratio, as a share of itself.</summary>
    public double ErrorOf(int coordinate) =>
        Math.Sqrt(Directions.Sum(direction => direction[coordinate] * direction[coordinate]))
        / (likelihood.Coordinates[coordinate].IsRatio ? Point[coordinate].First : 1);

    /// <summary>Whether it has converged, and no spread has run off towards zero or infinity.</summary>
    /// <param name="mayBeFlat">Whether a spread that the data barely tell will do.</param>
    public bool IsProper(bool mayBeFlat = false) =>
        HasConverged
        && likelihood.Coordinates.Index().Where(each => each.Item.MustPeak).All(each =>
            Point[each.Index].First > each.Item.Lower
            && Point[each.Index].First < each.Item.Upper
            && (mayBeFlat || ErrorOf(each.Index) < Endless / 2));

    /// <summary>Climbs from as many natural starts as the likelihood's landscape calls for.</summary>
    public void Climb()
    {
        double[] shifts = likelihood.Landscape switch
        {
            { IsLinear: true, HasRidges: false } => [0],
            { HasSeveralPeaks: false } => [0, -1.5],
            _ => [0, -1.5, 1.5, 3],
        };
        Array.ForEach(shifts, shift => Climb(StartAt(shift)));
    }

    /// <summary>Keeps the peak above this start, if it is the highest so far.</summary>
    public void Climb(Vec[] start)
    {
        start.CopyTo(Optimizer.Point, 0);
        Optimizer.Start();
        Optimizer.Climb(Tolerance * Math.Max(1, 1e-4 * Math.Abs(Optimizer.Value.First)));
        if (Point.Length == 0 || Optimizer.Value.First > Value + LeastGain)
        {
            Point = [.. Optimizer.Point];
            Value = Optimizer.Value.First;
            HasConverged = Optimizer.Converged.Any;
            Directions = DirectionsOf(Optimizer.Information, likelihood.Size, 0);
        }
    }

    /// <summary>
    /// A start that expects far too many events would rather shed them by flattening its spread, and be caught on a
    /// ridge. So where there are ridges, each level is first lowered while that gains.
    /// </summary>
    public Vec[] StartAt(double shift)
    {
        const int MostSteps = 30;
        var point = likelihood.NaturalPoint(shift);
        var levels = Enumerable.Range(0, point.Length).Where(i => likelihood.Coordinates[i].IsLevel);
        foreach (var i in likelihood.Landscape.HasRidges ? levels : [])
        {
            var best = likelihood.At(point).First;
            for (var steps = 0; steps < MostSteps; steps++)
            {
                point[i] -= 1;
                var value = likelihood.At(point).First;
                if (!(value > best))
                {
                    point[i] += 1;
                    break;
                }

                best = value;
            }
        }

        return point;
    }
}
