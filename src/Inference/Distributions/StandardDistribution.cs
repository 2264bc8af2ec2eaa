using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Distributions;

/// <summary>A family's shape parameter λ, with ln λ beside it since most formulas need both.</summary>
internal readonly struct Shape(in Vec value, in Vec log)
{
    public readonly Vec Value = value;
    public readonly Vec Log = log;

    [MethodImpl(Inline)]
    public static Shape FromLog(Vec log) => new(Exp(log), log);
}

/// <summary>Both tails at a point, and the density over each, all as logarithms.</summary>
internal readonly record struct Tails(in Vec LogCdf, in Vec LogSurvival, in Vec LogHazard, in Vec LogReversedHazard)
{
    /// <summary>From the tail that is known best.</summary>
    public Vec LogDensity =>
        Select(
            IsFinite(LogCdf + LogSurvival),
            Select(LogCdf < LogSurvival, LogCdf + LogReversedHazard, LogSurvival + LogHazard),
            double.NegativeInfinity);

    public static Tails Of(in Vec logCdf, in Vec logSurvival, in Vec logDensity)
    {
        var isInside = logDensity > double.NegativeInfinity;
        return new(
            logCdf,
            logSurvival,
            Select(isInside, logDensity - logSurvival, logDensity),
            Select(isInside, logDensity - logCdf, logDensity));
    }

    /// <summary>
    /// The log probability between two points, by a difference on the side where it keeps its digits, and the density
    /// at each end over that probability.
    /// </summary>
    public static Vec Between(in Tails from, in Tails to, out Vec atFrom, out Vec atTo)
    {
        var isUpper = from.LogSurvival < to.LogCdf;
        var near = Select(isUpper, from.LogSurvival, to.LogCdf);
        var gap = Max(near - Select(isUpper, to.LogSurvival, from.LogCdf), 0);
        gap = Select(IsNaN(gap), double.PositiveInfinity, gap);
        var share = Log1MExp(gap);
        atFrom = Exp(Select(isUpper, from.LogHazard, from.LogReversedHazard - gap) - share);
        atTo = Exp(Select(isUpper, to.LogHazard - gap, to.LogReversedHazard) - share);
        atFrom = Select(IsNaN(atFrom), 0, atFrom);
        atTo = Select(IsNaN(atTo), 0, atTo);
        return near + share;
    }

    /// <summary>The tails of −Z at −z.</summary>
    public Tails Mirrored => new(LogSurvival, LogCdf, LogReversedHazard, LogHazard);
}

/// <summary>
/// The derivatives of an interval's term, in a shift of both its ends and in its width at a set upper end.
/// </summary>
internal readonly record struct IntervalSlopes(Vec Slope, Vec Curvature, Vec WidthSlope, Vec WidthCurvature, Vec Cross)
{
    /// <summary>From the density at each end over the interval's probability, and the slope of its logarithm.</summary>
    [MethodImpl(Inline)]
    public static IntervalSlopes Of(in Vec atFrom, in Vec fromSlope, in Vec atTo, in Vec toSlope)
    {
        var fromBend = (atFrom > 0) & (atFrom * fromSlope);
        var toBend = (atTo > 0) & (atTo * toSlope);
        var slope = atTo - atFrom;
        var curvature = toBend - fromBend - (slope * slope);
        return new(slope, curvature, atFrom, -fromBend - (atFrom * atFrom), fromBend - (atFrom * slope));
    }
}

/// <summary>
/// The distribution G of a family's standardized variable z, on the whole real line. Each has a log-concave density,
/// which makes the likelihood concave in a shift of z under any censoring. Only the gamma distribution uses the shape.
/// </summary>
internal abstract class StandardDistribution
{
    protected const double LeastPlain = 1e-250;

    public static readonly StandardDistribution SmallestExtreme = new ExtremeValueDistribution(1);
    public static readonly StandardDistribution LargestExtreme = new ExtremeValueDistribution(-1);
    public static readonly StandardDistribution Normal = new NormalDistribution();
    public static readonly StandardDistribution Logistic = new LogisticDistribution();
    public static readonly StandardDistribution Gamma = new GammaDistribution();

    /// <summary>
    /// The s for which e^(sz) is unit exponential: 1 in a direct family of the common form, −1 in a reversed one,
    /// and 0 where there is none.
    /// </summary>
    public virtual int ExposureSign => 0;

    public virtual bool UsesShape => false;

    public abstract Vec LogDensity(in Vec z, in Shape shape);

    /// <summary>The first and second derivatives of the log density.</summary>
    public abstract Vec DensitySlope(in Vec z, in Shape shape, out Vec curvature);

    public abstract Tails TailsAt(in Vec z, in Shape shape);

    /// <summary>A failure's term of the log-likelihood, with its first two derivatives in z.</summary>
    public virtual Vec FailureTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        slope = DensitySlope(z, shape, out curvature);
        return LogDensity(z, shape);
    }

    /// <summary>A suspension's term of the log-likelihood, with its first two derivatives in z.</summary>
    public virtual Vec SuspensionTerm(in Vec z, in Shape shape, out Vec slope, out Vec curvature)
    {
        var tails = TailsAt(z, shape);
        slope = -Exp(tails.LogHazard);
        curvature = Select(slope < 0, slope * (DensitySlope(z, shape, out _) - slope), 0);
        return tails.LogSurvival;
    }

    /// <summary>
    /// The log probability of an interval. This form holds however far out it lies; an override may work with plain
    /// probabilities while they are above <see cref="LeastPlain"/>.
    /// </summary>
    public virtual Vec IntervalTerm(in Vec from, in Vec to, in Shape shape, out IntervalSlopes slopes)
    {
        var term = Tails.Between(TailsAt(from, shape), TailsAt(to, shape), out var atFrom, out var atTo);
        slopes = IntervalSlopes.Of(atFrom, DensitySlope(from, shape, out _), atTo, DensitySlope(to, shape, out _));
        return term;
    }

    /// <summary>Takes both tails of the probability, and uses the one that is more precise.</summary>
    public abstract Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape);

    public virtual Vec LogSurvival(in Vec z, in Shape shape) => TailsAt(z, shape).LogSurvival;

    /// <summary>G(z), with 1 − G(z) to full relative precision.</summary>
    public abstract Vec Cdf(in Vec z, in Shape shape, out Vec survival);
}
