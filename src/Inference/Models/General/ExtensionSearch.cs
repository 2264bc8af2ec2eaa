using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Models;

/// <summary>
/// Finds the peaks of an extended model from many starts, since its likelihood can have several, and spikes beside
/// them. Not for use by two threads.
/// </summary>
/// <param name="isRough">Whether it searches replays, which need less care than the observed data.</param>
internal sealed class ExtensionSearch(LaneLikelihood likelihood, bool isRough = false)
{
    /// <summary>A threshold's logit past this lies within its margin of the ceiling.</summary>
    public const double AtCeiling = 11;

    public const int MixtureStarts = 4 * Lanes;

    private const double Tolerance = 1e-5;

    private readonly LaneOptimizer optimizer = new(likelihood) { IsRough = isRough };
    private readonly Extension extension = likelihood.Structure.Extension!.Value;

    /// <summary>
    /// The distinct peaks of one sample, proper ones first and then the highest first, each in every lane.
    /// </summary>
    /// <param name="sample">The sample in every lane.</param>
    public List<Vec[]> Peaks(LaneSample sample, LifeData data)
    {
        likelihood.Load([sample]);
        var found = new List<(bool IsProper, double Value, Vec[] Point)>();
        var failed = data.FailureCount / data.UnitCount;
        for (var round = 0; round < (extension == Extension.Mixture ? MixtureStarts / Lanes : 1); round++)
        {
            var values = Climb(Indices + (round * Lanes), failed, data.FailureCount, out var isProper);
            for (var lane = 0; lane < Lanes; lane++)
            {
                if (double.IsFinite(values[lane]) && (extension != Extension.Mixture || isProper[lane] != 0))
                {
                    found.Add(
                        (
                            isProper[lane] != 0,
                            values[lane] - SpikePenalty()[lane],
                            Array.ConvertAll(optimizer.Point, each => (Vec)each[lane])));
                }
            }
        }

        var peaks = found
            .OrderByDescending(peak => peak.IsProper)
            .ThenByDescending(peak => peak.Value)
            .DistinctBy(peak => Math.Round(peak.Value, 2));
        return [.. peaks.Select(peak => Ordered(peak.Point))];
    }

    /// <summary>
    /// The highest proper peak of each lane's own sample that a few starts find; −∞ where they find none.
    /// </summary>
    /// <param name="starts">For a mixture: how many of the starts of <see cref="Peaks"/> to try.</param>
    public Vec Highest(LaneSample samples, double failedShare, double failures, int starts)
    {
        likelihood.Load([samples]);
        Vec best = double.NegativeInfinity;
        Vec proper = double.NegativeInfinity;
        Vec any = double.NegativeInfinity;

        // Steps of 13 visit every start, and each kind of start early.
        var spread = Enumerable.Range(0, starts).Select(i => (4 + (13 * i)) % MixtureStarts);
        foreach (var start in extension == Extension.Mixture ? spread : [2, 5])
        {
            var values = Climb(start, failedShare, failures, out var isProper);
            var merit = values - SpikePenalty();
            var isBetter = isProper & (merit > best);
            best = Select(isBetter, merit, best);
            proper = Select(isBetter, values, proper);
            any = Max(any, values);
        }

        return extension == Extension.Mixture ? proper : Select(IsFinite(proper), proper, any);
    }

    /// <summary>
    /// The lanes in which the point is no spike: a threshold clear of the first failure, or two real components.
    /// </summary>
    public static Vec IsProper(LaneLikelihood likelihood, LaneOptimizer optimizer)
    {
        var isProper = optimizer.Converged;
        foreach (
            var frame in likelihood.Frames.Where(frame => frame.ShapeIndex >= 0 && frame.Component.Family.Limit is null)
        )
        {
            isProper &= ~optimizer.IsAtBound(frame.ShapeIndex);
        }

        return likelihood is { Structure.Extension: Extension.Threshold, ExtraIndex: >= 0 and var extra }
            ? isProper & (optimizer.Point[extra] < AtCeiling)
            : isProper;
    }

    /// <param name="start">The number of each lane's start.</param>
    private Vec Climb(in Vec start, double failedShare, double failures, out Vec isProper)
    {
        var plain = new double[likelihood.Size];
        foreach (var frame in likelihood.Frames)
        {
            frame.Start(plain, 0);
        }

        var point = optimizer.Point;
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = plain[i];
        }

        var place = (start - (Lanes * Floor(start / Lanes)) + 0.5) / Lanes;
        var logit = extension switch
        {
            Extension.Threshold => (11 * place) - 3,
            Extension.LimitedPopulation => Support.Unit.Link(
                Min(Exp(Math.Log(failedShare) * (1 - (place * place))), 0.97)),
            _ => Split(point, place, Floor(start / Lanes), failedShare),
        };
        if (likelihood.ExtraIndex >= 0)
        {
            point[likelihood.ExtraIndex] = logit;
        }

        likelihood.Confine(point);
        optimizer.Start();
        optimizer.Climb(isRough ? 100 * Tolerance : Tolerance);
        isProper = IsProper(likelihood, optimizer);
        if (extension == Extension.Mixture)
        {
            isProper &= HasTwoParts(point, failures / failedShare);
        }

        return optimizer.Value;
    }

    /// <summary>
    /// Starts a mixture with the failures split at a share of them, or with a narrow component at that share within a
    /// wide one. Returns the logit of the fraction.
    /// </summary>
    private Vec Split(Span<Vec> point, in Vec share, in Vec round, double failedShare)
    {
        var isNested = round > 1.5;
        var narrowing = Select(isNested, 3 * (round - 1), 1.5 + (1.5 * round));
        var score = Gaussian.Score(share, 1 - share);
        var tailMean = Exp(Gaussian.LogDensity(score));
        var first = likelihood.Frames[0];
        var second = likelihood.Frames[1];
        Place(point, first, Select(isNested, score, -tailMean / share), narrowing);
        Place(
            point,
            second,
            Select(isNested, 0, tailMean / (1 - share)) + (1 - failedShare),
            Select(isNested, 1, narrowing));
        return Support.Unit.Link(Select(isNested, 0.3, share) * failedShare);
    }

    /// <summary>
    /// Centres a component so many spreads from the anchor, and so many times as narrow as the sample.
    /// </summary>
    private static void Place(Span<Vec> point, ComponentFrame frame, in Vec spreads, in Vec narrowing)
    {
        var family = frame.Component.Family;
        var isLinear = frame.Component.IsLinear;
        Vec logShape = frame.Component.Model.FixedLogShape ?? 0;
        if (frame.ShapeIndex >= 0)
        {
            logShape =
                frame.Range.Start
                + (Log(narrowing)
                    * (family.ShapeIsScale ? -1
                        : family.Standard.UsesShape ? 2
                        : 1));
            point[frame.ShapeIndex] = isLinear ? narrowing : logShape;
        }

        if (frame.InterceptIndex >= 0)
        {
            var y = Clamp(frame.Anchor + (spreads * frame.Span.Spread), frame.Span.Least, frame.Span.Greatest);
            var shape = Shape.FromLog(logShape);
            point[frame.InterceptIndex] = isLinear
                ? (frame.ShapeIndex < 0 ? 1 : narrowing) * (frame.Anchor - y) / frame.Unit
                : family.Transform(frame.Anchor, shape) - family.Transform(y, shape);
        }
    }

    /// <summary>
    /// A component gains ln 2 for each of its failures whenever its spread is halved, so a chance cluster can outscore
    /// the true mixture. In the choice between peaks, two failures' worth of that gain is not counted.
    /// </summary>
    private Vec SpikePenalty()
    {
        if (likelihood.Frames is not [{ ShapeIndex: >= 0 } first, { ShapeIndex: >= 0 } second])
        {
            return 0;
        }

        var one = optimizer.Point[first.ShapeIndex];
        var other = optimizer.Point[second.ShapeIndex];
        return first.Component.IsLinear ? 2 * Abs(Log(one / other))
            : first.Component.Family.Limit is null ? Abs(one - other)
            : 0;
    }

    /// <summary>
    /// A component that accounts for fewer than about three units is a chance cluster, and so is a much narrower one
    /// with only a few more.
    /// </summary>
    private Vec HasTwoParts(ReadOnlySpan<Vec> point, double units)
    {
        const double LeastUnits = 2.5;
        var fraction = likelihood.ExtraIndex < 0 ? 0.5 : Logistic(point[likelihood.ExtraIndex]);
        var narrower = likelihood.Frames
            is [{ ShapeIndex: >= 0, Component.IsLinear: true } one, { ShapeIndex: >= 0 } other]
            ? Log(point[one.ShapeIndex] / point[other.ShapeIndex])
            : 0;
        return (fraction * units > LeastUnits + Max(narrower, 0))
            & ((1 - fraction) * units > LeastUnits + Max(-narrower, 0));
    }

    /// <summary>
    /// Gives a mixture's first component the shorter median, where the two are otherwise interchangeable.
    /// </summary>
    private Vec[] Ordered(Vec[] point)
    {
        if (extension != Extension.Mixture
            || likelihood.Structure.Source.Fixed.Keys.Any(name => name.Contains('.') || name == "fraction"))
        {
            return point;
        }

        var draw = likelihood.Structure.NewDraw();
        likelihood.Realize(point, draw);
        if (draw.Lives[0].Quantile(0.5).First > draw.Lives[1].Quantile(0.5).First)
        {
            (draw.Lives[0], draw.Lives[1]) = (draw.Lives[1], draw.Lives[0]);
            draw.Extras[0] = 1 - draw.Extras[0];
            likelihood.Locate(draw, point);
        }

        return point;
    }
}
