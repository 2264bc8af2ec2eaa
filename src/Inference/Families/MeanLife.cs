namespace Lifebound.Inference.Families;

/// <summary>
/// Expectations under a family of the common form, by the trapezoid rule in w = ln θH, whose density is exp(w − e^w).
/// </summary>
internal static class MeanLife
{
    // The integrand is analytic within π/2 of the real line, so the rule's error is near exp(−π²/Step).
    private const double Step = 0.3;
    private const double Top = 6.6;
    private const int Nodes = 96;

    private static readonly double[] Weights =
    [
        .. Enumerable.Range(0, Nodes).Select(node => Top - node * Step).Select(w => Step * Math.Exp(w - Math.Exp(w))),
    ];

    public delegate Vec Integrand(in LifeDistribution life, in Vec z);

    public static Vec Integrate(in LifeDistribution life) =>
        Integrate(life, static (in LifeDistribution m, in Vec z) => m.At(z));

    public static Vec Integrate(in LifeDistribution life, Integrand integrand)
    {
        Vec sum = 0;
        Vec term = 0;
        Vec previous = 0;
        for (var node = 0; node < Nodes; node++)
        {
            previous = term;
            term = Weights[node] * integrand(life, life.Family.Standard.ExposureSign * (Top - node * Step));
            sum += Weights[node] < 1e-30 ? Select(IsFinite(term), term, 0) : term;
        }

        // A power-law tail leaves a geometric series; one that does not fall means that there is no mean.
        var ratio = term / previous;
        var rest = Select(ratio < 1 - 1e-6, term * ratio / (1 - ratio), double.PositiveInfinity);
        return sum + Select((ratio > 0) & (Abs(term) > 1e-11 * Abs(sum)), rest, 0);
    }
}
