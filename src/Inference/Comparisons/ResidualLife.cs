using MathNet.Numerics.Integration;

namespace Lifebound.Inference.Comparisons;

/// <summary>The mean residual life m(x) = ∫ₓ^∞ S/S(x) along a grid, by summing cells from the top down.</summary>
internal static class ResidualLife
{
    /// <summary>
    /// Past this ln S, the tail is taken as a power law, for which m = 1/(h − 1/x), and trusted to a fifth.
    /// </summary>
    private const double FarTail = -100,
        FarError = 0.2;

    private static readonly GaussLegendreRule Rule = new(0, 1, Lanes);
    private static readonly Vec Nodes = Load(Rule.Abscissas);
    private static readonly Vec Weights = Load(Rule.Weights);

    /// <summary>Whether the survival falls faster than 1/x at the farthest quantile that a double can hold.</summary>
    public static bool IsFinite(SystemStrength distribution, StrengthTable table) =>
        double.IsFinite(distribution.Support.Upper)
        || table.Quantiles.OfType<StrengthPoint>().Last() is var last && (last.X <= 0 || TailIndex(last) > 1 + 1e-6);

    /// <summary>
    /// Each m with a bound on its relative error. The points are in order, and include the distribution's own
    /// quantiles.
    /// </summary>
    public static (double Mean, double Error)[] Along(SystemStrength distribution, StrengthPoint[] points)
    {
        var results = new (double Mean, double Error)[points.Length];
        for (var i = points.Length - 1; i >= 0; i--)
        {
            var here = points[i];
            if (double.IsNegativeInfinity(here.LogSurvival))
            {
                results[i] = (0, 0);
            }
            else if (i == points.Length - 1 || here.LogSurvival < FarTail)
            {
                var isPowerLaw = here.X > 0 && TailIndex(here) > 1;
                var mean = Math.Exp(-here.LogHazard) / (isPowerLaw ? 1 - 1 / TailIndex(here) : 1);
                results[i] = (mean, (here.LogSurvival < FarTail ? FarError : 1) + here.Noise);
            }
            else
            {
                var (area, areaError) = Cell(distribution, here, points[i + 1]);
                var rest = results[i + 1].Mean * Math.Exp(points[i + 1].LogSurvival - here.LogSurvival);
                results[i] = (
                    area + rest,
                    (areaError + area * here.Noise + rest * results[i + 1].Error) / (area + rest));
            }
        }
        return results;
    }

    private static double TailIndex(StrengthPoint point) => Math.Exp(Math.Log(point.X) + point.LogHazard);

    /// <summary>
    /// The area under S/S(from). How far the same rule misses the known area under the density bounds its error.
    /// </summary>
    private static (double Area, double Error) Cell(SystemStrength distribution, StrengthPoint from, StrengthPoint to)
    {
        var width = Math.Min(to.X, distribution.Support.Upper) - from.X;
        var logRatio = Math.Log(Math.Min(to.X, distribution.Support.Upper) / from.X);
        var isGeometric = from.X > 0 && logRatio is > 0.1 and < 8;
        var x = isGeometric ? from.X * Exp(logRatio * Nodes) : from.X + width * Nodes;
        var weights = Weights * (isGeometric ? logRatio * x : width);
        var (_, logSurvival, logDensity) = distribution.At(x, isDeep: false);
        var lost = 1 - Math.Exp(to.LogSurvival - from.LogSurvival);
        return (
            (weights * Exp(logSurvival - from.LogSurvival)).Sum(),
            width * Math.Abs((weights * Exp(logDensity - from.LogSurvival)).Sum() - lost));
    }
}
