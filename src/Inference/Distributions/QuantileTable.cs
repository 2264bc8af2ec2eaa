using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Lifebound.Inference.Distributions;

/// <summary>
/// A distribution's quantile as a function of the normal score, on a scale where that is nearly straight. Cubic Hermite
/// pieces keep it to about 1e-8 of a standard deviation, at a fiftieth of the cost of a sampler.
/// </summary>
internal sealed class QuantileTable
{
    public const double Reach = 10;
    private const int Cells = 200;
    private const int MostCached = 2000;
    private const double Step = 2 * Reach / Cells;

    private static readonly ConcurrentDictionary<(double, double), QuantileTable> Cache = new();

    private readonly Cubic[] cells = new Cubic[Cells];
    private readonly Func<double, double> scoreOf;

    private QuantileTable(Func<Vec, (Vec Value, Vec LogDensity)> quantile)
    {
        scoreOf = ScoreOf;
        double[] values = new double[Cells + 1];
        double[] slopes = new double[Cells + 1];
        for (var i = 0; i <= Cells; i += Lanes)
        {
            var score = Min(i + Indices, Cells) * Step - Reach;
            var (value, logDensity) = quantile(score);
            value.StorePadded(values, i);
            (Step * Exp(Gaussian.LogDensity(score) - logDensity)).StorePadded(slopes, i);
        }
        for (var i = 0; i < Cells; i++)
        {
            cells[i] = Cubic.Hermite(values[i], values[i + 1], slopes[i], slopes[i + 1]);
        }
    }

    /// <summary>ln X, for X gamma with this shape and unit rate.</summary>
    public static QuantileTable LogOfGamma(double k) => Cached(k, 0, score =>
    {
        var shape = Shape.FromLog(Math.Log(k));
        var tails = StandardDistribution.Normal.TailsAt(score, shape);
        var z = StandardDistribution.Gamma.Quantile(tails.LogCdf, tails.LogSurvival, shape);
        return (z + shape.Log, StandardDistribution.Gamma.LogDensity(z, shape));
    });

    /// <summary>ln(X/(1 − X)), for X beta.</summary>
    public static QuantileTable LogitOfBeta(double a, double b) => Cached(a, b, score =>
    {
        var logit = Map(score, z => z <= 0 ? LowerLogit(z, a, b) : -LowerLogit(-z, b, a));
        return (logit, -a * Softplus(-logit) - b * Softplus(logit) - SpecialFunctions.BetaLn(a, b));
    });

    [MethodImpl(Inline)]
    public double At(double score)
    {
        var position = (score + Reach) * (1 / Step);
        var cell = Math.Clamp(double.ConvertToIntegerNative<int>(position), 0, Cells - 1);
        return cells[cell].At(position - cell);
    }

    public Vec At(in Vec scores)
    {
        Span<double> lanes = stackalloc double[Lanes];
        scores.Store(lanes);
        foreach (ref var lane in lanes)
        {
            lane = At(lane);
        }
        return Load(lanes);
    }

    public Vec ScoreOf(in Vec values) => Map(values, scoreOf);

    /// <summary>
    /// The normal score of a value. Beyond the table it keeps rising, slowly, so that root searches still converge.
    /// </summary>
    public double ScoreOf(double value)
    {
        double least = cells[0].At(0);
        double greatest = cells[^1].At(1);
        if (!(value > least && value < greatest))
        {
            return value <= least ? -Reach - Math.Atan(least - value) : Reach + Math.Atan(value - greatest);
        }
        var cell = 0;
        for (var stride = 128; stride > 0; stride /= 2)
        {
            cell += cell + stride < Cells && cells[cell + stride].Constant <= value ? stride : 0;
        }
        var cubic = cells[cell];
        var s = (value - cubic.Constant) / (cubic.At(1) - cubic.Constant);
        s -= (cubic.At(s) - value) / cubic.Slope(s);
        s -= (cubic.At(s) - value) / cubic.Slope(s);
        return (cell + s) * Step - Reach;
    }

    private static QuantileTable Cached(double a, double b, Func<Vec, (Vec, Vec)> quantile)
    {
        if (Cache.TryGetValue((a, b), out var table))
        {
            return table;
        }
        if (Cache.Count >= MostCached)
        {
            Cache.Clear();
        }
        return Cache[(a, b)] = new(quantile);
    }

    private static double LowerLogit(double score, double a, double b)
    {
        var logTail = StandardDistribution.Normal.TailsAt(score, default).LogCdf;
        if (a == 1 || b == 1)
        {
            return (b == 1 ? -LogExpM1(-logTail / a) : LogExpM1(-Log1MExp(-logTail) / b)).First;
        }
        var spread = Math.Sqrt(1 / a + 1 / b);
        return Roots.OfRising(
            logit => Math.Log(SpecialFunctions.BetaRegularized(a, b, SpecialFunctions.Logistic(logit))) - logTail.First,
            Math.Log(a / b) + score * spread, spread, -700, 700);
    }
}
