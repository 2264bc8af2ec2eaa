using System.Runtime.CompilerServices;
using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// The one log-likelihood, for every family and all censoring. <see cref="SetShapes"/> takes eight shapes in one pass
/// over the data; it is then a concave function of the intercept. Terms of the form e^(sz) are summed in that pass into
/// the exposure, so in the common form nothing is left to loop over.
/// </summary>
internal sealed class Likelihood(BoundModel model)
{
    private readonly Family family = model.Family;
    private readonly StandardDistribution standard = model.Family.Standard;
    private readonly int sign = model.Family.Standard.UsesShape ? 1 : model.Family.Standard.ExposureSign;
    private readonly Buffer<Vec> transforms = new();
    private Shape shape;
    private Vec constant;
    private Vec meanTransform;

    public BoundModel Model => model;

    public Observations Data { get; } = new(model.Family);

    public CancellationToken Cancellation { get; set; }

    /// <summary>A prior that multiplies the likelihood, as a density in the intercept.</summary>
    public Prior? RatePrior { get; set; }

    /// <summary>
    /// The y at which the intercept is taken: the largest term of the exposure, so that no term overflows.
    /// </summary>
    public double Anchor { get; private set; }

    public Vec AnchorTransform { get; private set; }

    /// <summary>
    /// Σ H/H(anchor), over failures and the units censored on the side where the distribution is exponential.
    /// </summary>
    public Vec Exposure { get; private set; }

    /// <summary>Whether the likelihood is θ^d·e^(−θT) times a function of λ.</summary>
    public bool IsGammaInRate =>
        family.IsCommonForm && OtherSuspensions.Length + OtherLeftCensored.Length + Data.Intervals.Count == 0;

    /// <summary>Where <see cref="IsGammaInRate"/>: the log-likelihood less d·s·m − e^(sm)·Exposure.</summary>
    public Vec ShapePart => constant;

    private ReadOnlySpan<Censored> InExposure =>
        standard.ExposureSign switch
        {
            > 0 => Data.Suspensions.AsSpan(),
            < 0 => Data.LeftCensored.AsSpan(),
            _ => [],
        };

    private ReadOnlySpan<Censored> OtherSuspensions => standard.ExposureSign > 0 ? [] : Data.Suspensions.AsSpan();

    private ReadOnlySpan<Censored> OtherLeftCensored => standard.ExposureSign < 0 ? [] : Data.LeftCensored.AsSpan();

    private int OtherFailures => sign == 0 ? Data.Failures.Count : 0;

    private int OtherValues =>
        OtherFailures + OtherSuspensions.Length + OtherLeftCensored.Length + 2 * Data.Intervals.Count;

    /// <summary>Call after the observations change.</summary>
    public void Reset()
    {
        var extreme = double.NegativeInfinity;
        if (sign != 0)
        {
            foreach (var y in Data.Failures.AsSpan())
            {
                extreme = double.MaxNative(extreme, sign * y);
            }
            foreach (var row in InExposure)
            {
                extreme = double.MaxNative(extreme, sign * row.At);
            }
        }
        Anchor = double.IsFinite(extreme) ? sign * extreme : Data.Span.Mean;
    }

    public void SetShapes(in Shape shapes)
    {
        Cancellation.ThrowIfCancellationRequested();
        shape = shapes;
        var others = transforms.Take(OtherValues);
        var anchor = family.Transform(Anchor, shapes);
        var (logSlopes, sum, exposure) =
            sign != 0 && family.HasLinearTransform ? SumLinear(anchor) : SumEach(anchor, others);
        var next = OtherFailures;
        foreach (var row in OtherSuspensions)
        {
            others[next++] = family.Transform(row.At, shapes) - anchor;
        }
        foreach (var row in OtherLeftCensored)
        {
            others[next++] = family.Transform(row.At, shapes) - anchor;
        }
        foreach (var row in Data.Intervals.AsSpan())
        {
            others[next++] = family.Transform(row.From, shapes) - anchor;
            others[next++] = family.Transform(row.To, shapes) - anchor;
        }

        var d = Data.Failures.Count;
        AnchorTransform = anchor;
        Exposure = exposure;
        meanTransform = d > 0 ? sum / d : family.Transform(Data.Span.Mean, shapes) - anchor;
        constant =
            Data.AxisLogSlope
            + logSlopes
            + (standard.UsesShape ? shapes.Value * (sum + d) + d * LogGamma.Normalizer(shapes.Value) : sign * sum);
        for (var i = 0; i < d && standard == StandardDistribution.Normal; i++)
        {
            constant += Gaussian.LogDensity(others[i] - meanTransform);
        }
    }

    /// <summary>The log-likelihood at these intercepts, with its first two derivatives.</summary>
    public Vec At(in Vec intercept, out Vec slope, out Vec curvature)
    {
        Cancellation.ThrowIfCancellationRequested();
        Vec value = constant;
        Vec first = 0;
        Vec second = 0;
        if (sign != 0 && Data.Failures.Count + InExposure.Length > 0)
        {
            Vec power = standard.UsesShape ? shape.Value : 1;
            Vec expected = Exposure * Exp(sign * intercept);
            value += power * (sign * Data.Failures.Count * intercept - expected);
            first = sign * power * (Data.Failures.Count - expected);
            second = -power * expected;
        }

        var others = transforms.Take(OtherValues);
        var next = 0;
        if (standard == StandardDistribution.Normal)
        {
            // The spread about the mean is in the constant.
            next = OtherFailures;
            var z = intercept + meanTransform;
            value = value - 0.5 * next * z * z;
            first = -next * z;
            second = -next;
        }
        for (var count = OtherFailures; next < count; next++)
        {
            var z = intercept + others[next];
            value += standard.LogDensity(z, shape);
            first += standard.DensitySlope(z, shape, out var bend);
            second += bend;
        }
        foreach (var row in OtherSuspensions)
        {
            var z = intercept + others[next++];
            var tails = standard.TailsAt(z, shape);
            AddTerm(row.Count, tails.LogSurvival, -Exp(tails.LogHazard), z, ref value, ref first, ref second);
        }
        foreach (var row in OtherLeftCensored)
        {
            var z = intercept + others[next++];
            var tails = standard.TailsAt(z, shape);
            AddTerm(row.Count, tails.LogCdf, Exp(tails.LogReversedHazard), z, ref value, ref first, ref second);
        }
        foreach (var row in Data.Intervals.AsSpan())
        {
            AddInterval(row.Count, intercept, others[next++], others[next++], ref value, ref first, ref second);
        }
        if (RatePrior is not null)
        {
            AddPrior(intercept, ref value, ref first, ref second);
        }
        slope = first;
        curvature = second;
        return Select(value < double.PositiveInfinity, value, double.NegativeInfinity);
    }

    /// <summary>The greatest log-likelihood at each shape, where it lies, and the curvature there.</summary>
    public Vec Profile(out Vec intercept, out Vec curvature)
    {
        if (model.FixedRate is { } rate)
        {
            intercept = family.OffsetFor(shape, rate) + AnchorTransform;
            return At(intercept, out _, out curvature);
        }

        var d = Data.Failures.Count;
        intercept = sign != 0 && d > 0 ? sign * Log(d / Exposure) : -meanTransform;
        if (IsGammaInRate && RatePrior is null && d > 0)
        {
            curvature = -d;
            var value = constant + d * (sign * intercept - 1);
            return Select(value < double.PositiveInfinity, value, double.NegativeInfinity);
        }
        return this.Climb(ref intercept, out curvature);
    }

    /// <summary>Σ ln h′ and Σ (h − h(anchor)) over the failures, and the exposure.</summary>
    private (Vec LogSlopes, Vec Scores, Vec Exposure) SumEach(in Vec anchor, Span<Vec> others)
    {
        Vec logSlopes = 0;
        Vec sum = 0;
        Vec exposure = 0;
        var next = 0;
        foreach (var y in Data.Failures.AsSpan())
        {
            Vec transform = family.Transform(y, shape);
            Vec relative = transform - anchor;
            logSlopes += family.LogSlope(y, shape, transform);
            sum += relative;
            if (sign == 0)
            {
                others[next++] = relative;
            }
            else
            {
                exposure += Exp(sign * relative);
            }
        }
        foreach (var row in InExposure)
        {
            exposure += row.Count * Exp(sign * (family.Transform(row.At, shape) - anchor));
        }
        return (logSlopes, sum, exposure);
    }

    /// <summary>The same for a linear transform, with no call for each row: three times as fast.</summary>
    private (Vec LogSlopes, Vec Scores, Vec Exposure) SumLinear(in Vec anchor)
    {
        Vec slope = family.Transform(1, shape);
        Vec rate = sign * slope;
        Vec exposure = 0;
        double origin = Anchor;
        double sum = 0;
        foreach (var y in Data.Failures.AsSpan())
        {
            sum += y - origin;
            exposure += Exp(rate * (y - origin));
        }
        foreach (var row in InExposure)
        {
            exposure += row.Count * Exp(rate * (row.At - origin));
        }
        return (Data.Failures.Count * family.LogSlope(origin, shape, anchor), slope * sum, exposure);
    }

    /// <summary>Adds the logarithm of one tail at z, given its slope ±g/tail.</summary>
    [MethodImpl(Inline)]
    private void AddTerm(double count, Vec logTail, Vec slope, Vec z, ref Vec value, ref Vec first, ref Vec second)
    {
        value += count * logTail;
        first += count * slope;
        second += count * (Bend(slope, z) - slope * slope);
    }

    /// <summary>g′/P, given g/P.</summary>
    [MethodImpl(Inline)]
    private Vec Bend(Vec rate, Vec z) => Select(Abs(rate) > 0, rate * standard.DensitySlope(z, shape, out _), 0);

    private void AddInterval(
        double count,
        in Vec intercept,
        in Vec fromTransform,
        in Vec toTransform,
        ref Vec value,
        ref Vec first,
        ref Vec second)
    {
        Vec from = intercept + fromTransform;
        Vec to = intercept + toTransform;
        Vec middle = 0.5 * (from + to);
        Vec width = toTransform - fromTransform;
        var term = Tails.Between(
            standard.TailsAt(from, shape),
            standard.TailsAt(to, shape),
            out var atFrom,
            out var atTo);
        var slope = atTo - atFrom;
        var bend = Bend(atTo, to) - Bend(atFrom, from) - slope * slope;

        // The difference of two close tails has few digits; the midpoint rule has more.
        var narrow = (width < 1e-5) & (width * Abs(slope) < 1e-3);
        if (narrow.Any)
        {
            term = Select(narrow, standard.LogDensity(middle, shape) + Log(width), term);
            slope = Select(narrow, standard.DensitySlope(middle, shape, out var middleBend), slope);
            bend = Select(narrow, middleBend, bend);
        }
        value = value + count * term;
        first = first + count * slope;
        second = second + count * bend;
    }

    private void AddPrior(in Vec intercept, ref Vec value, ref Vec first, ref Vec second)
    {
        var (scale, origin) = family.RateLine(shape);
        var linked = scale * (intercept - AnchorTransform) + origin;
        if (RatePrior is GammaPrior gamma)
        {
            var pull = gamma.Rate * Exp(linked);
            value = value + gamma.Shape * linked - pull;
            first = first + scale * (gamma.Shape - pull);
            second = second - scale * scale * pull;
        }
        else if (RatePrior is NormalPrior normal)
        {
            Vec z = (linked - normal.Mean) / normal.Sd;
            Vec rise = scale / normal.Sd;
            value = value - 0.5 * z * z;
            first = first - z * rise;
            second = second - rise * rise;
        }
    }
}
