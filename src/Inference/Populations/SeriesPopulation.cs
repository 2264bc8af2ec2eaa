using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Populations;

/// <summary>Units that fail by the first of several independent modes.</summary>
internal sealed class SeriesPopulation(LifePopulation[] modes)
    : LifePopulation(new(modes.Min(mode => mode.Support.Lower), modes.Min(mode => mode.Support.Upper)))
{
    public LifePopulation[] Modes => modes;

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

    public override Vec LogSurvival(Draw draw, in Vec time)
    {
        Vec sum = 0;
        foreach (var mode in modes)
        {
            sum += mode.LogSurvival(draw, time);
        }

        return sum;
    }

    /// <summary>The whole reaches a cumulative hazard before any mode does, and after one has reached its even share.</summary>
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
        return Select(isHeavy, double.PositiveInfinity, Integrate((logCdf, logSurvival) => Quantile(draw, logCdf, logSurvival)));
    }

    /// <summary>The chance that a failure by this time is of one mode: the mean of its share of the hazard.</summary>
    public Vec ShareOf(int mode, Draw draw, double time)
    {
        var logFailed = double.IsFinite(time) ? TailsAt(draw, time).LogCdf : 0;
        return Integrate((logCdf, _) =>
        {
            var at = Quantile(draw, logFailed + logCdf, Log1MExp(-logFailed - logCdf));
            var share = Exp(modes[mode].TailsAt(draw, at).LogHazard - TailsAt(draw, at).LogHazard);
            return Select(IsNaN(share), 0, share);
        });
    }
}
