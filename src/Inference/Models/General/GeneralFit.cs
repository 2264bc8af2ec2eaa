using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>The maximum of the general likelihood for the observed samples. Not for use by two threads.</summary>
internal sealed class GeneralFit
{
    public const double Tolerance = 1e-10;

    /// <summary>
    /// A standard error this large, in coordinates of order one, marks a direction in which the fit ran off.
    /// </summary>
    private const double Endless = 200;

    private GeneralFit(ModelStructure structure, LifeData[] data, CancellationToken cancellation)
    {
        Data = data;
        Likelihood = new(structure, data) { Cancellation = cancellation };
        Samples = Array.ConvertAll(data, each =>
            Likelihood.CanPool ? LaneSample.Pooled(each) : LaneSample.Repeated(each));
        Likelihood.Load(Samples);
        Optimizer = new(Likelihood);
    }

    public LifeData[] Data { get; }

    public LaneSample[] Samples { get; }

    public LaneLikelihood Likelihood { get; }

    /// <summary>An optimizer on the observed data, which any later search may use.</summary>
    public LaneOptimizer Optimizer { get; }

    /// <summary>The same in every lane.</summary>
    public Vec[] Point { get; private set; } = [];

    public double Value { get; private set; } = double.NegativeInfinity;

    public bool HasConverged { get; private set; }

    /// <summary>For a mixture: whether every start led to a spike or to one component.</summary>
    public bool HasNoProperPeak { get; private set; }

    /// <summary>The columns of a square root of the covariance: independent moves of one standard error each.</summary>
    public double[][] Directions { get; private set; } = [];

    /// <summary>Lower peaks, at which a held fit may do better.</summary>
    public List<Vec[]> Rivals { get; } = [];

    /// <param name="start">A fit to start from, where one is known.</param>
    public static GeneralFit Of(
        ModelStructure structure,
        LifeData[] data,
        CancellationToken cancellation,
        Draw? start = null)
    {
        var fit = new GeneralFit(structure, data, cancellation);
        var point = new Vec[fit.Likelihood.Size];
        if (start is not null)
        {
            fit.Likelihood.Locate(start, point);
            fit.Climb(point);
        }
        else if (structure.Extension is not null)
        {
            fit.ClimbExtension();
        }
        else
        {
            var isConcave = fit.Likelihood.IsLinear && !Array.Exists(data, each => each.HasLateEntry);
            var isRegular = Array.TrueForAll(structure.Components, component => component.Family.IsRegular);
            foreach (
                var shift in isConcave ? [0]
                : isRegular ? [0, -1.5]
                : (double[])[0, -1.5, 1.5, 3])
            {
                fit.Climb(fit.StartAt(shift));
            }
        }

        return fit;
    }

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
        LaneLikelihood likelihood,
        ReadOnlySpan<Vec> point,
        double[][] directions,
        DrawFunction function)
    {
        const int AtOnce = Lanes / 2;
        var draw = likelihood.Structure.NewDraw();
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

            likelihood.Realize(stencil, draw);
            var values = function(draw);
            for (var j = 0; j < batch.Length; j++)
            {
                gradient[first + j] = (values[2 * j] - values[(2 * j) + 1]) / (2 * nudges[j]);
            }
        }

        return gradient;
    }

    public double[] Gradient(DrawFunction function) => Gradient(Likelihood, Point, Directions, function);

    /// <summary>A coordinate's standard error; for a ratio, as a share of itself.</summary>
    public double ErrorOf(int coordinate) =>
        Math.Sqrt(Directions.Sum(direction => direction[coordinate] * direction[coordinate]))
        / (Likelihood.Coordinates[coordinate].IsRatio ? Point[coordinate].First : 1);

    public Draw DrawAt(ReadOnlySpan<Vec> point)
    {
        var draw = Likelihood.Structure.NewDraw();
        Likelihood.Realize(point, draw);
        return draw;
    }

    /// <summary>The point that the data's own place and spread suggest, with no regard for late entry.</summary>
    /// <param name="shift">How far each shape lies from its natural size, as a logarithm.</param>
    public Vec[] NaturalPoint(double shift)
    {
        var start = new double[Likelihood.Size];
        foreach (var frame in Likelihood.Frames)
        {
            frame.Start(start, shift);
        }

        return Array.ConvertAll(start, value => (Vec)value);
    }

    private Vec[] StartAt(double shift)
    {
        var point = NaturalPoint(shift);
        if (Array.Exists(Data, each => each.HasLateEntry))
        {
            LowerIntercepts(point);
        }

        return point;
    }

    /// <summary>
    /// Lengthens the lives of a start while that gains. With late entry, a start that expects far too many failures
    /// would rather shed them by flattening its shape, and be caught on that ridge.
    /// </summary>
    private void LowerIntercepts(Vec[] point)
    {
        const double Step = 1;
        const int MostSteps = 30;
        int[] intercepts = [.. Likelihood.Frames.Select(frame => frame.InterceptIndex).Where(index => index >= 0)];
        foreach (var index in intercepts)
        {
            var best = Likelihood.At(point).First;
            for (var steps = 0; steps < MostSteps; steps++)
            {
                point[index] -= Step;
                var value = Likelihood.At(point).First;
                if (!(value > best))
                {
                    point[index] += Step;
                    break;
                }

                best = value;
            }
        }
    }

    /// <summary>Keeps the peak above this start, if it is the highest so far.</summary>
    private void Climb(Vec[] start)
    {
        start.CopyTo(Optimizer.Point, 0);
        Optimizer.Start();
        Optimizer.Climb(Tolerance * Math.Max(1, 1e-4 * Math.Abs(Optimizer.Value.First)));
        if (Point.Length == 0 || Optimizer.Value.First > Value + 1e-7)
        {
            Point = [.. Optimizer.Point];
            Value = Optimizer.Value.First;
            HasConverged = Optimizer.Converged.Any;
            Directions = DirectionsOf(Optimizer.Information, Likelihood.Size, 0);
        }
    }

    /// <summary>
    /// Tries many starts at once on a copy of the data in each lane, and polishes the best proper peak.
    /// </summary>
    private void ClimbExtension()
    {
        var search = new ExtensionSearch(Likelihood.Fork());
        var peaks = search.Peaks(LaneSample.Repeated(Data[0]), Data[0]);
        Climb(peaks.Count > 0 ? peaks[0] : StartAt(0));
        Rivals.AddRange(peaks.Skip(1).Take(2));
        HasNoProperPeak = peaks.Count == 0;
    }
}
