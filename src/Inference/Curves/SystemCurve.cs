using Lifebound.Domain.Systems;
using Lifebound.Inference.Comparisons;
using MathNet.Numerics;

namespace Lifebound.Inference.Curves;

/// <summary>
/// The strength of an s-out-of-k system of like components: the (k − s + 1)-th least of k, whose F is a beta variable.
/// </summary>
internal sealed class SystemCurve(LifeCurve component, SystemLayout layout) : LifeCurve
{
    private readonly double below = layout.Components - layout.Required;
    private readonly double above = layout.Required - 1;

    internal override Support Support => component.Support;

    public override double Survival(double x) => Beta(above, below, component.Survival(x));

    public override double Cdf(double x) => Beta(below, above, component.Cdf(x));

    public override double Density(double x)
    {
        var density = component.Density(x);
        var logWeight = LogPower(component.Cdf(x), below) + LogPower(component.Survival(x), above);
        return density > 0 ? density * Math.Exp(logWeight - SpecialFunctions.BetaLn(below + 1, above + 1)) : 0;
    }

    public override double Quantile(double probability)
    {
        double Excess(double logit) => Beta(below, above, Logistic(logit)) - probability;
        var logit = Roots.OfRising(Excess, Math.Log((below + 1) / (above + 1)), 1, -40, 36, 1e-9);
        return component.Quantile(Logistic(logit));
    }

    private static double Beta(double before, double after, double share) =>
        double.IsNaN(share) ? share : SpecialFunctions.BetaRegularized(before + 1, after + 1, Math.Clamp(share, 0, 1));

    private static double Logistic(double logit) => 1 / (1 + Math.Exp(-logit));

    private static double LogPower(double value, double power) => power == 0 ? 0 : power * Math.Log(value);
}

/// <summary>The strength of a system whose components may all differ.</summary>
internal sealed class KnownSystemCurve(KnownSystem system, CancellationToken cancellation) : LifeCurve
{
    private readonly SystemStrength strength = new(system, cancellation);

    internal override Support Support => strength.Support;

    public override double Survival(double x) => Math.Exp(strength.At(x, isDeep: false).LogSurvival.First);

    public override double Cdf(double x) => Math.Exp(strength.At(x, isDeep: false).LogCdf.First);

    public override double Density(double x) => Math.Exp(strength.At(x, isDeep: false).LogDensity.First);

    public override double Quantile(double probability) =>
        strength.Quantiles([MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, probability)])[0];
}
