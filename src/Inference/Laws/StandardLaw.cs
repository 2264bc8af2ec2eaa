using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Laws;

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
    /// <summary>The tails of −Z at −z.</summary>
    public Tails Mirrored => new(LogSurvival, LogCdf, LogReversedHazard, LogHazard);
}

/// <summary>
/// The law G of a family's standardized variable z, on the whole real line. Each has a log-concave density, which
/// makes the likelihood concave in a shift of z under any censoring. Only the gamma law uses the shape.
/// </summary>
internal abstract class StandardLaw
{
    public static readonly StandardLaw SmallestExtreme = new ExtremeValueLaw(1);
    public static readonly StandardLaw LargestExtreme = new ExtremeValueLaw(-1);
    public static readonly StandardLaw Normal = new NormalLaw();
    public static readonly StandardLaw Logistic = new LogisticLaw();
    public static readonly StandardLaw Gamma = new GammaLaw();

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

    /// <summary>Takes both tails of the probability, and uses the one that is more precise.</summary>
    public abstract Vec Quantile(in Vec logCdf, in Vec logSurvival, in Shape shape);

    public virtual Vec LogSurvival(in Vec z, in Shape shape) => TailsAt(z, shape).LogSurvival;

    /// <summary>G(z), with 1 − G(z) to full relative precision.</summary>
    public abstract Vec Cdf(in Vec z, in Shape shape, out Vec survival);
}
