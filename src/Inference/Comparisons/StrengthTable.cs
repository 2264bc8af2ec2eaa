using Lifebound.Domain.Systems;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Comparisons;

/// <summary>A system's distribution at one strength.</summary>
internal readonly record struct StrengthPoint(double X, double LogCdf, double LogSurvival, double LogDensity)
{
    public double LogOdds => LogCdf - LogSurvival;

    public double LogLesserTail => Math.Min(LogCdf, LogSurvival);

    /// <summary>Infinite past the end of the support, where nothing survives.</summary>
    public double LogHazard =>
        double.IsNegativeInfinity(LogSurvival) ? double.PositiveInfinity : LogDensity - LogSurvival;

    public double LogReversedHazard =>
        double.IsNegativeInfinity(LogCdf) ? double.PositiveInfinity : LogDensity - LogCdf;

    /// <summary>
    /// A bound on the error of the logarithms: that of the distributions themselves, and the effect of rounding x.
    /// </summary>
    public double Noise =>
        1e-9
        + (double.IsFinite(LogLesserTail + LogDensity) && Math.Log(Math.Abs(X)) is var logX && X != 0
                ? 1e-13 * Math.Abs(LogLesserTail)
                    + 2e-15 * (1 + Math.Abs(logX)) * Math.Exp(Math.Min(logX + LogDensity - LogLesserTail, 600))
                : 0);
}

/// <summary>The places at which one system is compared with others.</summary>
internal sealed class StrengthTable
{
    private const int MostLandmarkComponents = 32;

    public StrengthTable(KnownSystem system, CancellationToken cancellation)
    {
        var distribution = new SystemStrength(system, cancellation);
        Quantiles =
        [
            .. Points(distribution, distribution.Quantiles(Scores))
                .Zip(Scores, (point, score) => IsResolved(point, LogOddsOf(score)) ? point : (StrengthPoint?)null),
        ];

        // A component may bend the distribution where the system has too little probability for its own quantiles to
        // show it.
        var tails = StandardDistribution.Normal.TailsAt(Indices - 3.5, default);
        var stride = (distribution.Components.Count + MostLandmarkComponents - 1) / MostLandmarkComponents;
        var ofComponents = distribution.Components.Where((_, i) => i % stride == 0)
            .Select(part => part.Quantile(tails.LogCdf, tails.LogSurvival))
            .SelectMany(x => Enumerable.Range(0, Lanes).Select(lane => x[lane]));
        Landmarks =
        [
            .. Quantiles
                .OfType<StrengthPoint>()
                .Select(point => point.X)
                .Concat(ofComponents)
                .Where(distribution.Support.Contains),
        ];
    }

    /// <summary>Normal scores: by 0.05 up to 6, by 0.25 up to 14, and by 1 up to 30, where a tail is 5e-198.</summary>
    public static double[] Scores { get; } =
    [
        .. Enumerable
            .Range(-168, 337)
            .Select(i =>
                Math.Sign(i)
                * Math.Abs(i) switch
                {
                    <= 120 and var n => n / 20.0,
                    <= 152 and var n => 6 + (n - 120) / 4.0,
                    var n => 14.0 + (n - 152),
                }),
    ];

    /// <summary>At each of the <see cref="Scores"/>; null where no double is near enough to the quantile.</summary>
    public StrengthPoint?[] Quantiles { get; }

    public double[] Landmarks { get; }

    /// <summary>Whether doubles can tell apart the quantiles of the middle 68% of the distribution.</summary>
    public bool IsUsable => Quantiles.Zip(Scores).All(pair => Math.Abs(pair.Second) > 1 || pair.First is not null);

    public static StrengthPoint[] Points(SystemStrength distribution, ReadOnlySpan<double> x)
    {
        var points = new StrengthPoint[x.Length];
        for (var i = 0; i < x.Length; i += Lanes)
        {
            var (logCdf, logSurvival, logDensity) = distribution.At(LoadPadded(x, i));
            for (var lane = 0; lane < Math.Min(Lanes, x.Length - i); lane++)
            {
                points[i + lane] = new(x[i + lane], logCdf[lane], logSurvival[lane], logDensity[lane]);
            }
        }
        return points;
    }

    private static bool IsResolved(StrengthPoint point, double logOdds) =>
        double.IsFinite(point.LogDensity)
        && !double.IsSubnormal(point.X)
        && point.Noise < 1e-3
        && Math.Abs(point.LogOdds - logOdds) < point.Noise;

    private static double LogOddsOf(double score)
    {
        var tails = StandardDistribution.Normal.TailsAt(score, default);
        return (tails.LogCdf - tails.LogSurvival).First;
    }
}
