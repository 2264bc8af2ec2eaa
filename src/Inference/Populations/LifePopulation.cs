using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Populations;

/// <summary>
/// The lives of some units, as a function of the model's parameters. It holds no parameter values, so threads share it.
/// Its functions accept any time, inside the support or not.
/// </summary>
internal abstract class LifePopulation(Support support)
{
    private const double NodeStep = 0.2;

    /// <summary>Normal scores and their weights for an expectation by the trapezoid rule.</summary>
    private static readonly (Vec LogCdf, Vec LogSurvival, Vec Weight)[] Nodes =
    [
        .. Enumerable
            .Range(-4, 9)
            .Select(block => NodeStep * ((block * Lanes) + Indices - 1))
            .Select(scores =>
                (
                    Map(scores, score => Math.Log(Gaussian.Cdf(score))),
                    Map(scores, score => Math.Log(Gaussian.Cdf(-score))),
                    NodeStep * Exp(Gaussian.LogDensity(scores)))),
    ];

    public Support Support => support;

    /// <summary>About the work of one vector of its tails.</summary>
    public virtual double Cost => 15;

    public virtual double MeanCost => Cost;

    /// <summary>A function of a probability, given as the logarithms of both its tails.</summary>
    protected delegate Vec Integrand(Vec logCdf, Vec logSurvival);

    public abstract Tails TailsAt(Draw draw, in Vec time);

    public abstract Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival);

    public abstract Vec Mean(Draw draw);

    public virtual Vec LogSurvival(Draw draw, in Vec time) => TailsAt(draw, time).LogSurvival;

    /// <summary>Also gives the hazard, which may leave the range of a double far out.</summary>
    public virtual Vec LogSurvival(Draw draw, in Vec time, out Vec hazard)
    {
        var tails = TailsAt(draw, time);
        hazard = Exp(tails.LogHazard);
        return tails.LogSurvival;
    }

    public virtual Vec LogDensity(Draw draw, in Vec time) => TailsAt(draw, time).LogDensity;

    /// <summary>The time at which −ln S takes this value.</summary>
    public virtual Vec AtCumulativeHazard(Draw draw, in Vec hazard) => Quantile(draw, Log1MExp(hazard), -hazard);

    /// <summary>F or S at a set time.</summary>
    public virtual DrawFunction TailAt(double time, bool isCdf) =>
        draw => Exp(isCdf ? TailsAt(draw, time).LogCdf : LogSurvival(draw, time));

    public virtual DrawFunction QuantileAt(double probability) =>
        draw => Quantile(draw, Log(probability), Log1P(-probability));

    /// <summary>
    /// A function with the sign of F(time) less a probability, and as nearly linear in the parameters as may be.
    /// </summary>
    public virtual DrawFunction ExcessAt(double time, double logCdf, double logSurvival)
    {
        var target = LogCumulativeHazard(logCdf, logSurvival);
        return draw =>
        {
            var hazard = -LogSurvival(draw, time);
            if ((hazard > 1e-290).All)
            {
                return Log(hazard) - target;
            }

            var tails = TailsAt(draw, time);
            return LogCumulativeHazard(tails.LogCdf, tails.LogSurvival) - target;
        };
    }

    /// <summary>The integral over probability from 0 to 1. Lanes that are one point share the nodes.</summary>
    protected static Vec Integrate(Draw draw, Integrand integrand)
    {
        if (draw.IsOnePoint)
        {
            return Nodes.Sum(nodes => (nodes.Weight * integrand(nodes.LogCdf, nodes.LogSurvival)).Sum());
        }

        Vec sum = 0;
        foreach (var (logCdf, logSurvival, weight) in Nodes)
        {
            for (var node = 0; node < Lanes; node++)
            {
                sum += weight[node] * integrand(logCdf[node], logSurvival[node]);
            }
        }

        return sum;
    }

    /// <summary>The quantile between two times that bracket it, by Newton's method on ln(−ln S).</summary>
    protected Vec Invert(Draw draw, in Vec logCdf, in Vec logSurvival, Vec lower, Vec upper)
    {
        var isPositive = Support.Lower >= 0;
        var target = LogCumulativeHazard(logCdf, logSurvival);
        var time = upper;
        var active = IsFinite(target) & (upper > lower) & IsFinite(upper);
        lower = isPositive ? Max(lower, 1e-300) : lower;
        for (var iteration = 0; iteration < 100 && active.Any; iteration++)
        {
            var reached = -LogSurvival(draw, time, out var hazard);
            var miss = target - Log(reached);
            lower = Select(miss > 0, time, lower);
            upper = Select(miss > 0, upper, time);
            var step = miss * reached / hazard;
            var newton = isPositive ? time * Exp(step / time) : time + step;
            var middle = isPositive ? Sqrt(lower) * Sqrt(upper) : 0.5 * (lower + upper);

            // Every third step past the first few bisects, lest Newton's method bounce between two plateaus.
            var isTrusted =
                (newton >= lower)
                & (newton <= upper)
                & (iteration > 6 && iteration % 3 == 0 ? Abs(miss) < 1e-3 : Everywhere);
            time = Select(active, Select(isTrusted, newton, middle), time);
            active &= ~(isTrusted & (Abs(miss) < 1e-5)) & (upper - lower > 1e-14 * Abs(upper));
        }

        return time;
    }

    private static Vec LogCumulativeHazard(in Vec logCdf, in Vec logSurvival) =>
        Select(logCdf < -30, logCdf, Log(-logSurvival));
}
