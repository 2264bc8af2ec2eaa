using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>
/// A family at given parameters, which may differ by lane. Its functions accept any x, inside the support or not.
/// </summary>
internal readonly struct LifeDistribution(Family family, in Shape shape, in Vec offset)
{
    public readonly Shape Shape = shape;

    /// <summary>b. A greater offset is a shorter life.</summary>
    public readonly Vec Offset = offset;

    public readonly Family Family = family;

    public LifeDistribution(Family family, double logShape, double offset)
        : this(family, Shape.FromLog(logShape), offset) { }

    /// <summary>One lane's parameters in every lane.</summary>
    public LifeDistribution Lane(int lane) => new(Family, new Shape(Shape.Value[lane], Shape.Log[lane]), Offset[lane]);

    /// <summary>z = b + h(y), infinite outside the support.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    public Vec Standardize(in Vec y)
    {
        var z = Offset + Family.Transform(y, Shape);
        var support = Family.AxisSupport;
        return Select(
            y <= support.Lower,
            double.NegativeInfinity,
            Select(y >= support.Upper, double.PositiveInfinity, z));
    }

    /// <summary>The x whose standardized value is z.</summary>
    public Vec At(in Vec z) => Family.Axis.Backward(Family.Inverse(z - Offset, Shape));

    public Vec LogSurvival(in Vec x) => Family.Standard.LogSurvival(Standardize(Family.Axis.Forward(x)), Shape);

    public Vec Cdf(in Vec x, out Vec survival) =>
        Family.Standard.Cdf(Standardize(Family.Axis.Forward(x)), Shape, out survival);

    /// <summary>The hazards are of x. Outside the support they are zero.</summary>
    public Tails TailsAt(in Vec x)
    {
        var y = Family.Axis.Forward(x);
        var tails = Family.Standard.TailsAt(Standardize(y), Shape);
        var logSlope = Family.LogSlope(y, Shape, Family.Transform(y, Shape)) + Family.Axis.LogSlope(x, y);
        var inside = (y > Family.AxisSupport.Lower) & (y < Family.AxisSupport.Upper);
        return tails with
        {
            LogHazard = Select(inside, tails.LogHazard + logSlope, double.NegativeInfinity),
            LogReversedHazard = Select(inside, tails.LogReversedHazard + logSlope, double.NegativeInfinity),
        };
    }

    public Vec LogDensity(in Vec x)
    {
        var y = Family.Axis.Forward(x);
        var transform = Family.Transform(y, Shape);
        var logSlope = Family.LogSlope(y, Shape, transform) + Family.Axis.LogSlope(x, y);
        var logDensity = Family.Standard.LogDensity(Offset + transform, Shape) + logSlope;
        var isInside = (y > Family.AxisSupport.Lower) & (y < Family.AxisSupport.Upper) & ~IsNaN(logDensity);
        return Select(isInside, logDensity, double.NegativeInfinity);
    }

    public Vec Quantile(in Vec logCdf, in Vec logSurvival) => At(Family.Standard.Quantile(logCdf, logSurvival, Shape));

    public Vec Quantile(in Vec probability) => Quantile(Log(probability), Log1P(-probability));

    /// <summary>The x at which −ln S(x) takes this value.</summary>
    public Vec AtCumulativeHazard(in Vec hazard) =>
        Family.Standard.ExposureSign > 0 ? At(Log(hazard)) : Quantile(Log1MExp(hazard), -hazard);

    public Vec Mean() => Family.Mean(this);
}
