using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>A location may be any number; every other parameter is positive.</summary>
internal sealed record Parameter(string Name, ParameterRole Role, bool IsLocation = false);

/// <summary>The least and greatest of a sample's values on the family's axis, and their mean and spread.</summary>
internal readonly record struct DataSpan(double Least, double Greatest, double Mean, double Spread);

/// <summary>
/// Where the search for ln λ starts, and the range beyond which the family does not change or leaves double precision.
/// </summary>
internal readonly record struct ShapeRange(double Start, double Lower, double Upper)
{
    public static ShapeRange Around(double shape, double below = 40, double above = 25) =>
        new(Math.Log(shape), Math.Log(shape) - below, Math.Log(shape) + above);

    /// <summary>λ at t = ln λ, where the ends of the range stand for zero and infinity.</summary>
    public double ShapeAt(double t) =>
        t <= Lower ? 0
        : t >= Upper ? double.PositiveInfinity
        : Math.Exp(t);
}

/// <summary>
/// Every family is F(x) = G(b + h(y(x); λ)): an axis y, a rising transform h, an offset b and a standard distribution
/// G. In the common form exp(−θH), G is an extreme-value standard, and b + h is ln θH for a direct family, −ln θH for a
/// reversed one. A family gives h, its slopes and its inverse; <see cref="LifeDistribution"/> derives the rest.
/// </summary>
internal abstract class Family(
    string name,
    string formula,
    Support support,
    Axis axis,
    StandardDistribution standard,
    params Parameter[] parameters)
{
    public string Name { get; } = name;

    public string Formula { get; } = formula;

    public Support Support { get; } = support;

    public Axis Axis { get; } = axis;

    public StandardDistribution Standard { get; } = standard;

    public IReadOnlyList<Parameter> Parameters { get; } = parameters;

    public Parameter? ShapeParameter { get; } =
        parameters.FirstOrDefault(parameter => parameter.Role == ParameterRole.Shape);

    public Parameter RateParameter { get; } = parameters.First(parameter => parameter.Role == ParameterRole.Rate);

    /// <summary>The support on the axis.</summary>
    public Support AxisSupport { get; } = new(axis.Forward(support.Lower).First, axis.Forward(support.Upper).First);

    public bool IsCommonForm => Standard.ExposureSign != 0;

    public bool IsReversed => Standard.ExposureSign < 0;

    /// <summary>About the work of one vector of its tails or quantiles, in the units of a request's work.</summary>
    public double Cost => Standard.UsesShape ? 20 : (HasLinearTransform ? 0 : 4) + (Standard.ExposureSign > 0 ? 2 : 4);

    public virtual bool TakesBaseline => false;

    /// <summary>Whether y is a location-scale variable.</summary>
    public virtual bool IsLocationScale => false;

    /// <summary>Whether h is y times a function of λ.</summary>
    public virtual bool HasLinearTransform => IsLocationScale;

    /// <summary>
    /// Whether λ divides y, so that a greater λ flattens the transform and the pivots fall as it grows.
    /// </summary>
    public virtual bool ShapeIsScale => false;

    /// <summary>Whether the likelihood has one peak in λ and the pivots are monotone in it.</summary>
    public virtual bool IsRegular => true;

    /// <summary>The simpler distribution that the family tends to as λ → 0, where there is one.</summary>
    public virtual string? Limit => null;

    /// <summary>Whether times drawn under an uncertain shape or rate have tails too heavy for a mean.</summary>
    public virtual bool HasHeavyTimes(bool shapeIsFree) =>
        shapeIsFree && Axis == Axis.Logarithmic && Support == Support.Positive;

    public string DefaultPrior
    {
        get
        {
            var rate = RateParameter.IsLocation ? $"flat in {RateParameter.Name}" : $"1/{RateParameter.Name}";
            return ShapeParameter?.Name switch
            {
                null => rate,
                var shape when Limit is null => $"{rate}, and 1/{shape}",
                var shape when ShapeIsScale => $"{rate}, and flat in {shape}",
                var shape => $"{rate}, and 1/({shape} + c)^2, where c is the natural size of {shape} for the data",
            };
        }
    }

    /// <summary>Applies the constants and the baseline, for a family that has them.</summary>
    public virtual Family Bind(IReadOnlyDictionary<string, double> values, LifeDistribution? baseline) => this;

    /// <summary>h(y; λ).</summary>
    public abstract Vec Transform(in Vec y, in Shape shape);

    /// <summary>ln ∂h/∂y, given h.</summary>
    public abstract Vec LogSlope(in Vec y, in Shape shape, in Vec transform);

    /// <summary>The same two formulas in dual numbers, from which a general fit takes its derivatives.</summary>
    public abstract Dual Transform(in Dual y, in DualShape shape);

    public abstract Dual LogSlope(in Dual y, in DualShape shape, in Dual transform);

    /// <summary>∂h/∂ ln λ, given h.</summary>
    public abstract Vec ShapeSlope(in Vec y, in Shape shape, in Vec transform);

    /// <summary>The y with this transform.</summary>
    public abstract Vec Inverse(in Vec transform, in Shape shape);

    public abstract ShapeRange RangeFor(in DataSpan data);

    /// <summary>
    /// How far from the start of that range the likelihood can have other peaks, beyond a valley or a plateau.
    /// </summary>
    public virtual double[] FarPeaks(in DataSpan data) => IsRegular ? [] : [3, -4];

    /// <summary>
    /// The rate parameter's logarithm (for a location, its value) is slope·b + intercept. By default it is θ itself.
    /// </summary>
    public virtual (Vec Slope, Vec Intercept) RateLine(in Shape shape) => (Standard.ExposureSign, 0);

    /// <summary>The mean life, where there is a better way than the general quadrature.</summary>
    public virtual Vec Mean(in LifeDistribution life) => MeanLife.Integrate(life);

    /// <summary>
    /// The lanes whose distribution function bends so sharply inside the support that quadrature must allow for a
    /// corner.
    /// </summary>
    public virtual Vec HasCorner(in LifeDistribution life) => 0;

    public Vec RateValue(in Shape shape, in Vec offset)
    {
        var (slope, intercept) = RateLine(shape);
        var linked = slope * offset + intercept;
        return RateParameter.IsLocation ? linked : Exp(linked);
    }

    public Vec OffsetFor(in Shape shape, double rateValue)
    {
        var (slope, intercept) = RateLine(shape);
        return ((RateParameter.IsLocation ? rateValue : Math.Log(rateValue)) - intercept) / slope;
    }

    protected static Parameter ShapeNamed(string name) => new(name, ParameterRole.Shape);

    protected static Parameter RateNamed(string name) => new(name, ParameterRole.Rate);
}
