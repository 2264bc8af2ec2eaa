using Lifebound.Domain.Systems;
using Lifebound.Inference.Families;
using MathNet.Numerics;

namespace Lifebound.Inference.StressStrength;

/// <summary>The distribution of an s-out-of-k system's strength, from that of a component.</summary>
internal sealed class SystemDistribution(SystemLayout layout)
{
    /// <summary>Up to here no product of powers underflows while its term still matters.</summary>
    private const int MostSummed = 200;

    private readonly int s = layout.Required;
    private readonly int k = layout.Components;

    private readonly double[] binomials =
        layout.Components > MostSummed
            ? []
            :
            [
                .. Enumerable
                    .Range(0, layout.Components + 1)
                    .Select(j => SpecialFunctions.Binomial(layout.Components, j)),
            ];

    /// <summary>
    /// A life's two tails at a point given on another family's axis. A shared axis is used as it is, since x may
    /// underflow.
    /// </summary>
    public static Vec Cdf(in LifeDistribution life, Axis axis, in Vec y, out Vec survival)
    {
        var own = life.Family.Axis;
        return life.Family.Standard.Cdf(
            life.Standardize(own == axis ? y : own.Forward(axis.Backward(y))),
            life.Shape,
            out survival);
    }

    /// <summary>
    /// The chance that fewer than s components hold, with its complement. Both are sums of positive terms.
    /// </summary>
    public Vec Fails(in Vec componentFails, in Vec componentHolds, out Vec holds)
    {
        if (k == 1)
        {
            holds = componentHolds;
            return componentFails;
        }
        if (k > MostSummed)
        {
            holds = Map(componentHolds, p => Beta(s, k - s + 1, p));
            return Map(componentFails, p => Beta(k - s + 1, s, p));
        }
        holds = AtLeast(s, componentHolds, componentFails);
        return AtLeast(k - s + 1, componentFails, componentHolds);
    }

    private static double Beta(double a, double b, double p) =>
        double.IsNaN(p) ? p : SpecialFunctions.BetaRegularized(a, b, Math.Clamp(p, 0, 1));

    /// <summary>Σ C(k, j)·p^j·q^(k − j) over j ≥ least, by Horner's rule in both variables.</summary>
    private Vec AtLeast(int least, in Vec p, in Vec q)
    {
        Vec sum = 1;
        Vec power = 1;
        for (var j = k - 1; j >= least; j--)
        {
            power *= q;
            sum = Fma(sum, p, binomials[j] * power);
        }
        var square = p;
        for (var exponent = least; exponent > 0; exponent /= 2, square *= square)
        {
            sum *= exponent % 2 == 1 ? square : 1;
        }
        return sum;
    }
}
