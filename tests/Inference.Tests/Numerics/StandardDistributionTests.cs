using Lifebound.Inference.Distributions;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Numerics;

public class StandardDistributionTests
{
    private static readonly Row[] Rows = Oracle.Read<Row>("laws");

    public static TheoryData<string, double> Laws => [.. Rows.Select(row => (row.Law, row.Shape))];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Tails_density_and_quantile_match_mpmath(string name, double k)
    {
        var law = name switch
        {
            "normal" => StandardDistribution.Normal,
            "logistic" => StandardDistribution.Logistic,
            "smallest" => StandardDistribution.SmallestExtreme,
            "largest" => StandardDistribution.LargestExtreme,
            _ => StandardDistribution.Gamma,
        };
        var shape = new Shape(k, Math.Log(k));
        foreach (var point in Rows.Single(row => row.Law == name && row.Shape == k).Points)
        {
            var z = point[0];
            var logCdf = point[1];
            var logSurvival = point[2];
            var logDensity = point[3];
            var tails = law.TailsAt(z, shape);
            Oracle.Near(logCdf, tails.LogCdf.First, 1e-9, 1e-300, $"ln G({z})");
            Oracle.Near(logSurvival, tails.LogSurvival.First, 1e-9, 1e-300, $"ln S({z})");
            Oracle.Near(logSurvival, law.LogSurvival(z, shape).First, 1e-9, 1e-300, $"ln S({z}) alone");
            Oracle.Near(logDensity, law.LogDensity(z, shape).First, 1e-12, 1e-12, $"ln g({z})");
            Oracle.Near(logDensity - logSurvival, tails.LogHazard.First, 1e-8, 1e-9, $"hazard at {z}");
            Oracle.Near(logDensity - logCdf, tails.LogReversedHazard.First, 1e-8, 1e-9, $"reversed hazard at {z}");
            Oracle.Near(Math.Exp(logCdf), law.Cdf(z, shape, out var survival).First, 1e-9, 1e-300, $"G({z})");
            Oracle.Near(Math.Exp(logSurvival), survival.First, 1e-9, 1e-300, $"S({z})");
            Oracle.Near(z, law.Quantile(logCdf, logSurvival, shape).First, 1e-9, 1e-9 / Math.Sqrt(k), "quantile");

            var step = 1e-5 / Math.Sqrt(Math.Max(k, 1));
            var slope = law.DensitySlope(z, shape, out var curvature).First;
            Oracle.Near(
                slope,
                (law.LogDensity(z + step, shape) - law.LogDensity(z - step, shape)).First / (2 * step),
                1e-6,
                1e-6,
                $"slope at {z}");
            var change = law.DensitySlope(z + step, shape, out _) - law.DensitySlope(z - step, shape, out _);
            Oracle.Near(curvature.First, change.First / (2 * step), 1e-6, 1e-6, $"curvature at {z}");
        }
    }

    /// <summary>Each point is z, ln G, ln(1 − G) and ln g.</summary>
    private sealed record Row(string Law, double Shape, double[][] Points);
}
