using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Populations;

/// <summary>Units that fail by the first of several independent modes.</summary>
internal sealed class SeriesPopulation(LifePopulation[] modes)
    : LifePopulation(new(modes.Min(mode => mode.Support.Lower), modes.Min(mode => mode.Support.Upper)))
{
    private static readonly (double Probability, double Weight)[] RoughNodes =
    [
        .. Enumerable
            .Range(-10, 20)
            .Select(node => 0.4 * node)
            .Select(score => (Gaussian.Cdf(score), Math.Exp(Gaussian.LogDensity(score).First))),
    ];

    public LifePopulation[] Modes => modes;

    public override double Cost => modes.Sum(mode => mode.Cost);

    /// <summary>About the work of <see cref="RoughAverages"/>.</summary>
    public double RoughCost => RoughNodes.Length * modes.Length * (Cost + 5);

    private DrawFunction[][] RoughQuantiles => field ??=
        Array.ConvertAll(modes, mode => Array.ConvertAll(RoughNodes, node => mode.QuantileAt(node.Probability)));

    public override Tails TailsAt(Draw draw, in Vec time)
    {
        Vec logSurvival = 0;
        Vec logHazard = double.NegativeInfinity;
        foreach (var mode in modes)
        {
            var tails = mode.TailsAt(draw, time);
            logSurvival += tails.LogSurvival;
            logHazard = LogSum(logHazard, tails.LogHazard);
        }

        var logCdf = Log1MExp(-logSurvival);
        return new(logCdf, logSurvival, logHazard, logHazard + logSurvival - logCdf);
    }

    public override Vec LogSurvival(Draw draw, in Vec time) => LogSurvivalOfOthers(-1, draw, time);

    public override Vec LogSurvival(Draw draw, in Vec time, out Vec hazard)
    {
        Vec logSurvival = 0;
        hazard = 0;
        foreach (var mode in modes)
        {
            logSurvival += mode.LogSurvival(draw, time, out var own);
            hazard += own;
        }

        return logSurvival;
    }

    public Vec LogSurvivalOfOthers(int mode, Draw draw, in Vec time)
    {
        Vec sum = 0;
        for (var other = 0; other < modes.Length; other++)
        {
            sum += other == mode ? 0 : modes[other].LogSurvival(draw, time);
        }

        return sum;
    }

    /// <summary>
    /// The whole reaches a cumulative hazard before any mode does, and after one has reached its even share.
    /// </summary>
    public override Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival)
    {
        Vec lower = double.PositiveInfinity;
        Vec upper = double.PositiveInfinity;
        foreach (var mode in modes)
        {
            lower = Min(lower, mode.AtCumulativeHazard(draw, -logSurvival / modes.Length));
            upper = Min(upper, mode.AtCumulativeHazard(draw, -logSurvival));
        }

        return Invert(draw, logCdf, logSurvival, lower, upper);
    }

    /// <summary>With power-law tails, the mean is infinite unless S falls faster than 1/t far out.</summary>
    public override Vec Mean(Draw draw)
    {
        var far = AtCumulativeHazard(draw, 30);
        var isHeavy = (far > 0) & ~(far * Exp(TailsAt(draw, far).LogHazard) > 1);
        return Select(
            isHeavy,
            double.PositiveInfinity,
            Integrate(draw, (logCdf, logSurvival) => Quantile(draw, logCdf, logSurvival)));
    }

    /// <summary>The chance that a failure by this time is of one mode: the mean of its share of the hazard.</summary>
    public Vec ShareOf(int mode, Draw draw, double time)
    {
        var logFailed = double.IsFinite(time) ? TailsAt(draw, time).LogCdf : 0;
        return Integrate(
            draw,
            (logCdf, _) =>
            {
                var at = Quantile(draw, logFailed + logCdf, Log1MExp(-logFailed - logCdf));
                modes[mode].LogSurvival(draw, at, out var own);
                LogSurvival(draw, at, out var whole);
                var share = own / whole;
                return Select(IsNaN(share), 0, share);
            });
    }

    /// <summary>
    /// For the failures by a time: one mode's share of them, and their mean time. Each mode is integrated over its own
    /// quantiles, which needs no inversion, but loses digits where another mode is far steeper.
    /// </summary>
    public (Vec Share, Vec Mean) RoughAverages(int mode, Draw draw, double time)
    {
        Vec all = 0;
        Vec own = 0;
        Vec times = 0;
        for (var striking = 0; striking < modes.Length; striking++)
        {
            var reach = double.IsFinite(time) ? -ExpM1(modes[striking].LogSurvival(draw, time)) : 1;
            for (var node = 0; node < RoughNodes.Length; node++)
            {
                var (probability, weight) = RoughNodes[node];
                var at = double.IsFinite(time)
                    ? modes[striking].AtCumulativeHazard(draw, -Log1P(-probability * reach))
                    : RoughQuantiles[striking][node](draw);
                var chance = weight * reach * Exp(LogSurvivalOfOthers(striking, draw, at));
                all += chance;
                own += striking == mode ? chance : 0;
                times += (chance > 0) & (chance * at);
            }
        }

        return (own / all, times / all);
    }
}
