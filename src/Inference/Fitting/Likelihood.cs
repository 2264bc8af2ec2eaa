using System.Runtime.CompilerServices;
using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// The one log-likelihood, for every family and all censoring. <see cref="SetShapes"/> takes eight shapes in one pass
/// over the data; it is then a concave function of the level. Terms of the form e^(sz) are summed in that pass into
/// the exposure, so in the common form nothing is left to loop over.
/// </summary>
internal sealed class Likelihood(BoundModel model)
{
    private readonly Family family = model.Family;
    private readonly StandardLaw law = model.Family.Law;
    private readonly int sign = model.Family.Law.UsesShape ? 1 : model.Family.Law.ExposureSign;
    private readonly Buffer<Vec> scores = new();
    private Shape shape;
    private Vec constant, meanScore;

    public BoundModel Model => model;

    public Observations Data { get; } = new(model.Family);

    /// <summary>A prior that multiplies the likelihood, as a density in the level.</summary>
    public Prior? RatePrior { get; set; }

    /// <summary>The y at which the level is taken: the largest term of the exposure, so that no term overflows.</summary>
    public double Anchor { get; private set; }

    public Vec AnchorScore { get; private set; }

    /// <summary>Σ H/H(anchor), over failures and the units censored on the side where the law is exponential.</summary>
    public Vec Exposure { get; private set; }

    /// <summary>Whether the likelihood is θ^d·e^(−θT) times a function of λ.</summary>
    public bool IsGammaInRate => family.IsCommonForm && LooseRight.Length + LooseLeft.Length + Data.Between.Count == 0;

    /// <summary>Where <see cref="IsGammaInRate"/>: the log-likelihood less d·s·m − e^(sm)·Exposure.</summary>
    public Vec ShapePart => constant;

    private ReadOnlySpan<Censored> Folded => law.ExposureSign switch { > 0 => Data.Right.AsSpan(), < 0 => Data.Left.AsSpan(), _ => [] };

    private ReadOnlySpan<Censored> LooseRight => law.ExposureSign > 0 ? [] : Data.Right.AsSpan();

    private ReadOnlySpan<Censored> LooseLeft => law.ExposureSign < 0 ? [] : Data.Left.AsSpan();

    private int LooseFailures => sign == 0 ? Data.Failures.Count : 0;

    private int LooseScores => LooseFailures + LooseRight.Length + LooseLeft.Length + 2 * Data.Between.Count;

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
            foreach (var row in Folded)
            {
                extreme = double.MaxNative(extreme, sign * row.At);
            }
        }
        Anchor = double.IsFinite(extreme) ? sign * extreme : Data.Span.Mean;
    }

    public void SetShapes(in Shape shapes)
    {
        shape = shapes;
        var loose = scores.Take(LooseScores);
        var anchor = family.Score(Anchor, shapes);
        var (logSlopes, sum, exposure) = sign != 0 && family.HasLinearScore ? SumLinear(anchor) : SumEach(anchor, loose);
        var next = LooseFailures;
        foreach (var row in LooseRight)
        {
            loose[next++] = family.Score(row.At, shapes) - anchor;
        }
        foreach (var row in LooseLeft)
        {
            loose[next++] = family.Score(row.At, shapes) - anchor;
        }
        foreach (var row in Data.Between.AsSpan())
        {
            loose[next++] = family.Score(row.From, shapes) - anchor;
            loose[next++] = family.Score(row.To, shapes) - anchor;
        }

        var d = Data.Failures.Count;
        (AnchorScore, Exposure) = (anchor, exposure);
        meanScore = d > 0 ? sum / d : family.Score(Data.Span.Mean, shapes) - anchor;
        constant = Data.AxisLogSlope + logSlopes + (law.UsesShape ? shapes.Value * (sum + d) + d * LogGamma.Normalizer(shapes.Value) : sign * sum);
        for (var i = 0; i < d && law == StandardLaw.Normal; i++)
        {
            constant += Gaussian.LogDensity(loose[i] - meanScore);
        }
    }

    /// <summary>The log-likelihood at these levels, with its first two derivatives.</summary>
    public Vec At(in Vec level, out Vec slope, out Vec curvature)
    {
        Vec value = constant, first = 0, second = 0;
        if (sign != 0 && Data.Failures.Count + Folded.Length > 0)
        {
            Vec power = law.UsesShape ? shape.Value : 1, expected = Exposure * Exp(sign * level);
            value += power * (sign * Data.Failures.Count * level - expected);
            (first, second) = (sign * power * (Data.Failures.Count - expected), -power * expected);
        }

        var loose = scores.Take(LooseScores);
        var next = 0;
        if (law == StandardLaw.Normal)
        {
            // The spread about the mean is in the constant.
            next = LooseFailures;
            var z = level + meanScore;
            (value, first, second) = (value - 0.5 * next * z * z, -next * z, -next);
        }
        for (var count = LooseFailures; next < count; next++)
        {
            var z = level + loose[next];
            value += law.LogDensity(z, shape);
            first += law.DensitySlope(z, shape, out var bend);
            second += bend;
        }
        foreach (var row in LooseRight)
        {
            var z = level + loose[next++];
            var tails = law.TailsAt(z, shape);
            AddTerm(row.Count, tails.LogSurvival, -Exp(tails.LogHazard), z, ref value, ref first, ref second);
        }
        foreach (var row in LooseLeft)
        {
            var z = level + loose[next++];
            var tails = law.TailsAt(z, shape);
            AddTerm(row.Count, tails.LogCdf, Exp(tails.LogReversedHazard), z, ref value, ref first, ref second);
        }
        foreach (var row in Data.Between.AsSpan())
        {
            AddInterval(row.Count, level, loose[next++], loose[next++], ref value, ref first, ref second);
        }
        if (RatePrior is not null)
        {
            AddPrior(level, ref value, ref first, ref second);
        }
        (slope, curvature) = (first, second);
        return Select(value < double.PositiveInfinity, value, double.NegativeInfinity);
    }

    /// <summary>The greatest log-likelihood at each shape, where it lies, and the curvature there.</summary>
    public Vec Profile(out Vec level, out Vec curvature)
    {
        if (model.FixedRate is { } rate)
        {
            level = family.OffsetFor(shape, rate) + AnchorScore;
            return At(level, out _, out curvature);
        }

        var d = Data.Failures.Count;
        level = sign != 0 && d > 0 ? sign * Log(d / Exposure) : -meanScore;
        if (IsGammaInRate && RatePrior is null && d > 0)
        {
            curvature = -d;
            var value = constant + d * (sign * level - 1);
            return Select(value < double.PositiveInfinity, value, double.NegativeInfinity);
        }
        return this.Climb(ref level, out curvature);
    }

    /// <summary>Σ ln h′ and Σ (h − h(anchor)) over the failures, and the exposure.</summary>
    private (Vec LogSlopes, Vec Scores, Vec Exposure) SumEach(in Vec anchor, Span<Vec> loose)
    {
        Vec logSlopes = 0, sum = 0, exposure = 0;
        var next = 0;
        foreach (var y in Data.Failures.AsSpan())
        {
            Vec score = family.Score(y, shape), relative = score - anchor;
            logSlopes += family.LogSlope(y, shape, score);
            sum += relative;
            if (sign == 0)
            {
                loose[next++] = relative;
            }
            else
            {
                exposure += Exp(sign * relative);
            }
        }
        foreach (var row in Folded)
        {
            exposure += row.Count * Exp(sign * (family.Score(row.At, shape) - anchor));
        }
        return (logSlopes, sum, exposure);
    }

    /// <summary>The same for a linear score, with no call for each row: three times as fast.</summary>
    private (Vec LogSlopes, Vec Scores, Vec Exposure) SumLinear(in Vec anchor)
    {
        Vec slope = family.Score(1, shape), rate = sign * slope, exposure = 0;
        double origin = Anchor, sum = 0;
        foreach (var y in Data.Failures.AsSpan())
        {
            sum += y - origin;
            exposure += Exp(rate * (y - origin));
        }
        foreach (var row in Folded)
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
    private Vec Bend(Vec rate, Vec z) => Select(Abs(rate) > 0, rate * law.DensitySlope(z, shape, out _), 0);

    private void AddInterval(double count, in Vec level, in Vec fromScore, in Vec toScore, ref Vec value, ref Vec first, ref Vec second)
    {
        Vec from = level + fromScore, to = level + toScore, middle = 0.5 * (from + to), width = toScore - fromScore;
        Tails a = law.TailsAt(from, shape), b = law.TailsAt(to, shape);
        var upper = a.LogSurvival < b.LogCdf;
        Vec near = Select(upper, a.LogSurvival, b.LogCdf), gap = Max(near - Select(upper, b.LogSurvival, a.LogCdf), 0);
        gap = Select(IsNaN(gap), double.PositiveInfinity, gap);
        var share = Log1MExp(gap);
        var atFrom = Exp(Select(upper, a.LogHazard, a.LogReversedHazard - gap) - share);
        var atTo = Exp(Select(upper, b.LogHazard - gap, b.LogReversedHazard) - share);
        (atFrom, atTo) = (Select(IsNaN(atFrom), 0, atFrom), Select(IsNaN(atTo), 0, atTo));
        Vec term = near + share, slope = atTo - atFrom, bend = Bend(atTo, to) - Bend(atFrom, from) - slope * slope;

        // The difference of two close tails has few digits; the midpoint rule has more.
        var narrow = (gap < 3e-5) & (width < 1e-2);
        if (narrow.Any)
        {
            term = Select(narrow, law.LogDensity(middle, shape) + Log(width), term);
            slope = Select(narrow, law.DensitySlope(middle, shape, out var middleBend), slope);
            bend = Select(narrow, middleBend, bend);
        }
        (value, first, second) = (value + count * term, first + count * slope, second + count * bend);
    }

    private void AddPrior(in Vec level, ref Vec value, ref Vec first, ref Vec second)
    {
        var (scale, intercept) = family.RateLine(shape);
        var linked = scale * (level - AnchorScore) + intercept;
        if (RatePrior is GammaPrior gamma)
        {
            var pull = gamma.Rate * Exp(linked);
            (value, first, second) = (value + gamma.Shape * linked - pull, first + scale * (gamma.Shape - pull), second - scale * scale * pull);
        }
        else if (RatePrior is NormalPrior normal)
        {
            Vec z = (linked - normal.Mean) / normal.Sd, rise = scale / normal.Sd;
            (value, first, second) = (value - 0.5 * z * z, first - z * rise, second - rise * rise);
        }
    }
}
