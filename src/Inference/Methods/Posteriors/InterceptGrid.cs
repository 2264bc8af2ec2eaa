using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Tables;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The general path's distribution of the intercept given λ. At each shape it steps outward from the peak of the
/// concave log density, integrates, and keeps the quantiles at even normal scores. A draw interpolates in both
/// directions.
/// </summary>
internal sealed class InterceptGrid(Likelihood sample, int firstColumn) : IInterceptSampler
{
    public const int Quantiles = 19;

    /// <summary>The column of the median, and how many standard deviations lie between it and the next.</summary>
    public const int MedianColumn = Quantiles / 2;
    public const double ScoreStep = 0.6;

    private const int MostSteps = 40;
    private const int Middle = MostSteps;
    private const double Depth = 17;
    private const double TiltDepth = 7;

    private readonly Vec[] intercepts = new Vec[2 * MostSteps + 1];
    private readonly Vec[] logDensities = new Vec[2 * MostSteps + 1];
    private readonly Vec[] masses = new Vec[2 * MostSteps + 2];
    private readonly Vec[] scores = new Vec[2 * MostSteps + 1];
    private readonly Vec[] rises = new Vec[2 * MostSteps + 1];
    private readonly List<double> coefficients = [];

    public double Anchor => sample.Anchor;

    /// <summary>
    /// Returns the logarithm of the density's integral over the intercept, at the shapes that the sample was last set
    /// to.
    /// </summary>
    /// <param name="tilt">
    /// A Jacobian that varies with the intercept, raised to <paramref name="power"/> relative to its value at the peak.
    /// </param>
    /// <param name="peakIntercept">Where the density without the tilt is greatest.</param>
    public Vec Integrate(in Shape shape, Jacobian? tilt, double power, Span<Vec> columns, out Vec peakIntercept)
    {
        var peak = sample.Profile(out peakIntercept, out var peakCurvature);
        var alive = IsFinite(peak + peakIntercept);
        var peakTilt = tilt?.LogAt(shape, peakIntercept - sample.AnchorTransform) ?? 0;
        intercepts[Middle] = peakIntercept;
        logDensities[Middle] = 0;
        int first = Middle;
        int last = Middle;
        for (var direction = -1; direction <= 1; direction += 2)
        {
            // Intervals can make a plateau, whose curvature says nothing about where it ends.
            var step =
                sample.Data.Intervals.Count > 0
                    ? Abs(
                        sample.InterceptBelowPeak(peak, peakIntercept, peakCurvature, 0.15, direction) - peakIntercept)
                    : 0.6 / Sqrt(-peakCurvature);
            Vec value = 0;
            Vec slope = 0;
            Vec lean = 0;
            Vec leanSlope = 0;
            var node = Middle;
            do
            {
                var intercept = intercepts[node] + direction * step;
                var next = Max(sample.At(intercept, out var nextSlope, out var curvature) - peak, value - 60);
                nextSlope = Select(IsFinite(nextSlope), Abs(nextSlope), 60 / step);
                var nextLean = lean + leanSlope * step;
                if (tilt is not null && (alive & (value > -TiltDepth)).Any)
                {
                    var found = power * (tilt.LogAt(shape, intercept - sample.AnchorTransform) - peakTilt);
                    nextLean = Select(IsFinite(found) & (value > -TiltDepth), found, nextLean);
                }
                node += direction;
                masses[direction < 0 ? node + 1 : node] =
                    step * CellMean(value, next, -slope * step, -nextSlope * step, lean, nextLean);
                intercepts[node] = intercept;
                logDensities[node] = next + nextLean;
                leanSlope = (nextLean - lean) / step;
                value = next;
                slope = nextSlope;
                lean = nextLean;
                step = Min(Min(1.5 * step, 0.6 / Sqrt(Abs(curvature))), 2.2 / slope);
            } while (Math.Abs(node - Middle) < MostSteps && (alive & (value > -Depth)).Any);

            masses[direction < 0 ? node : node + 1] = Exp(logDensities[node]) / Max(slope, 1e-300);
            (first, last) = direction < 0 ? (node, last) : (first, node);
        }

        var total = ToScores(first, last);
        Invert(first, last, columns.Slice(firstColumn, Quantiles));
        return Select(alive, peak + Log(total), double.NegativeInfinity);
    }

    public void Prepare(Curve curve)
    {
        var cells = Math.Max(curve.Count - 1, 1);
        var all = coefficients.Resize(cells * 4 * Quantiles);
        for (var quantile = 0; quantile < Quantiles; quantile++)
        {
            var column = curve.Column(firstColumn + quantile);
            for (var cell = 0; cell < cells; cell++)
            {
                var cubic = Interpolation.Across(curve.Nodes, column, cell);
                var at = 4 * (cell * Quantiles + quantile);
                (all[at], all[at + 1], all[at + 2], all[at + 3]) = cubic;
            }
        }
    }

    public void Draw(Span<double> scores, ReadOnlySpan<int> cells, ReadOnlySpan<double> positions)
    {
        ReadOnlySpan<Cubic> cubics = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Cubic>(
            coefficients.AsSpan());
        for (var i = 0; i < scores.Length; i++)
        {
            // Lagrange's cubic through the four quantiles at −1, 0, 1 and 2.
            var place = scores[i] * (1 / ScoreStep) + MedianColumn;
            var index = Math.Clamp(double.ConvertToIntegerNative<int>(place), 1, Quantiles - 3);
            var near = cubics.Slice(cells[i] * Quantiles + index - 1, 4);
            double s = place - index;
            double position = positions[i];
            double outer = s * (s - 1) * (1.0 / 6);
            double inner = (s + 1) * (s - 2) * 0.5;
            scores[i] =
                outer * ((s + 1) * near[3].At(position) - (s - 2) * near[0].At(position))
                + inner * ((s - 1) * near[1].At(position) - s * near[2].At(position));
        }
    }

    /// <summary>
    /// The mean of the density over a cell: three-point Gauss on the Hermite cubic of its falling logarithm.
    /// </summary>
    private static Vec CellMean(
        in Vec from,
        in Vec to,
        in Vec fromSlope,
        in Vec toSlope,
        in Vec fromLean,
        in Vec toLean)
    {
        var fall = Min(to - from, 0);
        Vec first = Max(fromSlope, 3 * fall);
        Vec last = Max(toSlope, 3 * fall);
        Vec square = 3 * fall - 2 * first - last;
        Vec cube = first + last - 2 * fall;
        Vec linear = first + toLean - fromLean;
        Vec sum = 0;
        for (var point = -1; point <= 1; point++)
        {
            var s = 0.5 + point * 0.3872983346207417;
            sum += (point == 0 ? 8.0 / 18 : 5.0 / 18) * Exp(from + fromLean + s * (linear + s * (square + s * cube)));
        }
        return sum;
    }

    /// <summary>
    /// Gives each node its normal score and d(intercept)/d(score). masses[i] lies between nodes i − 1 and i.
    /// </summary>
    private Vec ToScores(int first, int last)
    {
        Vec total = 0;
        for (var node = first; node <= last; node++)
        {
            scores[node] = total += masses[node];
        }
        var above = masses[last + 1];
        total += above;
        for (var node = last; node >= first; above += masses[node--])
        {
            scores[node] = Clamp(Gaussian.Score(scores[node] / total, above / total), -30, 30);
            rises[node] = total * Exp(Gaussian.LogDensity(scores[node]) - logDensities[node]);
        }
        return total;
    }

    private void Invert(int first, int last, Span<Vec> quantiles)
    {
        // Nodes that every lane has passed need not be looked at again.
        var start = first;
        for (var quantile = 0; quantile < Quantiles; quantile++)
        {
            Vec target = (quantile - MedianColumn) * ScoreStep;
            while (start < last - 1 && (~(scores[start + 1] > target)).All)
            {
                start++;
            }
            Vec z0 = scores[start];
            Vec z1 = scores[start + 1];
            Vec m0 = intercepts[start];
            Vec m1 = intercepts[start + 1];
            Vec r0 = rises[start];
            Vec r1 = rises[start + 1];
            for (var node = start + 1; node < last && (z1 <= target).Any; node++)
            {
                var passed = z1 <= target;
                z0 = Select(passed, z1, z0);
                m0 = Select(passed, m1, m0);
                r0 = Select(passed, r1, r0);
                z1 = Select(passed, scores[node + 1], z1);
                m1 = Select(passed, intercepts[node + 1], m1);
                r1 = Select(passed, rises[node + 1], r1);
            }
            Vec width = z1 - z0;
            Vec rise = m1 - m0;
            Vec s = (target - z0) / width;
            Vec within = Clamp(s, 0, 1);
            r0 = Min(r0 * width, 3 * rise);
            r1 = Min(r1 * width, 3 * rise);
            quantiles[quantile] =
                m0
                + within * (r0 + within * (3 * rise - 2 * r0 - r1 + within * (r0 + r1 - 2 * rise)))
                + (s - within) * rise;
        }
    }
}
