using Lifebound.Domain.Models;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Curves;

/// <summary>The two scales on which a family's distribution is a straight line.</summary>
public sealed class ProbabilityPaper
{
    private readonly Family family;
    private readonly Shape shape;

    internal ProbabilityPaper(in LifeDistribution life)
    {
        family = life.Family;
        shape = life.Shape;
    }

    /// <summary>The name of the family.</summary>
    public string Family => family.Name;

    /// <summary>The paper on which a known distribution is a straight line.</summary>
    public static ProbabilityPaper Of(Distribution distribution) => new(LifeCurve.Bind(distribution));

    /// <summary>A value's place across the paper. For Weibull it is a multiple of ln x.</summary>
    public double Across(double x) => family.Transform(family.Axis.Forward(x), shape).First;

    /// <summary>The value at a place across the paper.</summary>
    public double ValueAcross(double place) => family.Axis.Backward(family.Inverse(place, shape)).First;

    /// <summary>A probability's place up the paper. For Weibull it is ln(−ln(1 − p)).</summary>
    public double Up(double probability) => probability switch
    {
        <= 0 => double.NegativeInfinity,
        >= 1 => double.PositiveInfinity,
        _ => family.Standard.Quantile(Log(probability), Log1P(-probability), shape).First,
    };
}
