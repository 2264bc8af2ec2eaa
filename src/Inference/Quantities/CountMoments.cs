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

    /// <summary>Keeps a score finite where every trial is all but certain.</summary>
    private const double MostStretch = 1e4;

    private Vec trials;
    private Vec mean;
    private Vec variance;
    private Vec third;

    private static ReadOnlySpan<double> ExcessSeries => [1.0 / 2, 1.0 / 6, 1.0 / 12, 1.0 / 20, 1.0 / 30, 1.0 / 42];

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

    /// <summary>
    /// The signed root of the binomial deviance of a count, which need not be whole. Unequal trials vary less than
    /// equal ones, and the root is stretched to match.
    /// </summary>
    public readonly Vec ScoreOf(in Vec count, double most)
    {
        var expected = Clamp(mean, 1e-300, most * (1 - 1e-15));
        var deviance = 2 * (Excess(count, expected) + Excess(most - count, most - expected));
        var stretch = Clamp(expected * (1 - (expected / most)) / Max(variance, 1e-300), 1, MostStretch);
        var root = Sqrt(Max(deviance, 0) * stretch);
        return Select(count < expected, -root, root);
    }

    /// <summary>About the count that has this score, by the normal law of its logit.</summary>
    public readonly Vec Near(in Vec score, double most)
    {
        var share = Clamp(mean / most, 1e-300, 1 - 1e-15);
        var error = Min(Sqrt(variance) / (most * share * (1 - share)), 1);
        return most * Logistic(Log(share) - Log1P(-share) + (score * error));
    }

    /// <summary>x log(x/m) − (x − m), without cancellation where x is near m.</summary>
    private static Vec Excess(in Vec x, in Vec m)
    {
        var u = (x - m) / m;
        var far = Select(x > 0, x * (Log(x) - Log(m)), 0) - (x - m);
        return Select(Abs(u) < 0.01, m * u * u * Polynomial(-u, ExcessSeries), far);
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
