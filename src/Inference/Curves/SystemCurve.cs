using Lifebound.Domain.Systems;
using MathNet.Numerics;

namespace Lifebound.Inference.Curves;

/// <summary>The strength of an s-out-of-k system of like components: the (k − s + 1)-th least of k, whose F is a beta variable.</summary>
internal sealed class SystemCurve(LifeCurve component, SystemLayout layout)
{
    private readonly double below = layout.Components - layout.Required, above = layout.Required - 1;

    public double Density(double x) => component.Density(x) is > 0 and var density
        ? density * Math.Exp(LogPower(component.Cdf(x), below)
            + LogPower(component.Survival(x), above) - SpecialFunctions.BetaLn(below + 1, above + 1))
        : 0;

    public double Quantile(double probability)
    {
        double Excess(double logit) => SpecialFunctions.BetaRegularized(below + 1, above + 1, Logistic(logit)) - probability;
        return component.Quantile(Logistic(Roots.OfRising(Excess, Math.Log((below + 1) / (above + 1)), 1, -40, 36, 1e-9)));
    }

    private static double Logistic(double logit) => 1 / (1 + Math.Exp(-logit));

    private static double LogPower(double value, double power) => power == 0 ? 0 : power * Math.Log(value);
}
