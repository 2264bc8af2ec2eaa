using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Quantities;

/// <summary>
/// The number of successes in unequal trials, by the shifted binomial with the same first three moments (Peköz, Röllin,
/// Čekanavičius and Shwartz 2009). It is exact for equal trials, and its cost does not grow with their number.
/// </summary>
internal struct CountMoments
{
    /// <summary>Past this variance the Cornish-Fisher expansion is as good as the sum.</summary>
    private const double MostSummed = 40;

    private Vec trials;
    private Vec mean;
    private Vec variance;
    private Vec third;

    public void Add(double count, in Vec chance)
    {
        var spread = count * chance * (1 - chance);
        trials += (chance > 0) & count;
        mean = Fma(count, chance, mean);
        variance += spread;
        third = Fma(spread, 1 - (2 * chance), third);
    }

    /// <summary>The count whose cumulative probability first reaches that of a normal score.</summary>
    public readonly Vec Quantile(in Vec score)
    {
        var isWide = variance > MostSummed;
        var count = Floor(mean + (score * Sqrt(variance)) + (third / variance * ((score * score) - 1) / 6) + 0.5);
        if (!isWide.All)
        {
            // Where most trials succeed, the others are counted, so that the sum stays short.
            var isTurned = third < 0;
            var summed = Sum(
                Select(isTurned, trials - mean, mean),
                Abs(third),
                Select(isTurned, -score, score),
                ~isWide & (variance > 0));
            count = Select(isWide, count, Select(isTurned, trials - summed, summed));
        }

        return Clamp(Select(variance > 0, count, Floor(mean + 0.5)), 0, trials);
    }

    private readonly Vec Sum(in Vec expected, in Vec skew, in Vec score, Vec active)
    {
        var shift = Max(Floor(expected - (2 * variance / (1 + (skew / variance))) + 1e-6), 0);
        var rest = expected - shift;
        var chance = Clamp(1 - (variance / rest), 1e-12, 1 - 1e-12);
        var target = StandardDistribution.Normal.Cdf(score, default, out _);
        var term = Exp(rest / chance * Log1P(-chance));
        var below = term;
        Vec count = 0;
        for (var k = 0; (active &= (below < target) & (rest > k * chance)).Any && k < 400; k++)
        {
            term *= (rest - (k * chance)) / ((k + 1) * (1 - chance));
            below += term;
            count += active & 1;
        }

        return shift + count;
    }
}
