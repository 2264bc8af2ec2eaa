using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.StressStrength;

/// <summary>
/// The chance that a system fails under each of eight stresses, given on the stress family's axis, with its complement.
/// </summary>
internal delegate Vec SystemCdf(Vec stress, out Vec holds);

/// <summary>
/// Reliability by adaptive quadrature over the stress's normal score. The system's distribution is monotone and the
/// Lobatto rule includes each panel's ends, so no step or narrow peak can hide between nodes.
/// </summary>
internal sealed class AdaptiveIntegral
{
    private const double Reach = 12;
    private const double PanelWidth = 1.5;
    private const int Panels = (int)(2 * Reach / PanelWidth);
    private const int Deepest = 36;

    private static readonly Vec Nodes = Load([
        -1,
        -0.8717401485096066,
        -0.5917001814331423,
        -0.2092992179024789,
        0.2092992179024789,
        0.5917001814331423,
        0.8717401485096066,
        1,
    ]);

    private static readonly Vec Weights = Load([
        1 / 28.0,
        0.210704227143506,
        0.3411226924835044,
        0.4124587946587039,
        0.4124587946587039,
        0.3411226924835044,
        0.210704227143506,
        1 / 28.0,
    ]);

    private readonly LifeDistribution stress;
    private readonly SystemCdf system;

    /// <summary>Rounding noise in the integrand would otherwise be refined without end.</summary>
    private int panelsLeft = 4000;

    private AdaptiveIntegral(in LifeDistribution stress, SystemCdf system) =>
        (this.stress, this.system) = (stress, system);

    /// <summary>
    /// The lesser of the two keeps about seven digits down to 1e-25. The stress must be the same in every lane.
    /// </summary>
    public static (double Reliability, double FailureProbability) Of(in LifeDistribution stress, SystemCdf system)
    {
        var integral = new AdaptiveIntegral(stress, system);
        Span<(double Holds, double Fails)> panels = stackalloc (double, double)[Panels];
        double holds = 0;
        double fails = 0;
        for (var i = 0; i < Panels; i++)
        {
            panels[i] = integral.Panel(i * PanelWidth - Reach, PanelWidth);
            holds = holds + panels[i].Holds;
            fails = fails + panels[i].Fails;
        }

        var failureIsLesser = fails < holds;
        double tolerance = Math.Min(2e-10, 1e-8 * Math.Min(holds, fails) + 1e-33);
        double lesser = 0;
        for (var i = 0; i < Panels; i++)
        {
            var whole = failureIsLesser ? panels[i].Fails : panels[i].Holds;
            lesser +=
                whole < tolerance
                    ? whole
                    : integral.Refine(i * PanelWidth - Reach, PanelWidth, whole, failureIsLesser, tolerance, 0);
        }
        return failureIsLesser ? (1 - lesser, lesser) : (lesser, 1 - lesser);
    }

    private double Refine(double from, double width, double whole, bool ofFailure, double tolerance, int depth)
    {
        var half = width / 2;
        var first = Panel(from, half);
        var second = Panel(from + half, half);
        var (left, right) = ofFailure ? (first.Fails, second.Fails) : (first.Holds, second.Holds);
        return Math.Abs(left + right - whole) > tolerance && depth < Deepest && (panelsLeft -= 2) > 0
            ? Refine(from, half, left, ofFailure, tolerance, depth + 1)
                + Refine(from + half, half, right, ofFailure, tolerance, depth + 1)
            : left + right;
    }

    private (double Holds, double Fails) Panel(double from, double width)
    {
        Vec score = from + 0.5 * width * (Nodes + 1);
        Vec weight = 0.5 * width * Weights * Exp(Gaussian.LogDensity(score));
        var tails = StandardDistribution.Normal.TailsAt(score, default);
        var z = stress.Family.Standard.Quantile(tails.LogCdf, tails.LogSurvival, stress.Shape);
        var fails = system(stress.Family.Inverse(z - stress.Offset, stress.Shape), out var holds);
        return ((weight * holds).Sum(), (weight * fails).Sum());
    }
}
