using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>Two populations of one family, with a fraction of the units in the first.</summary>
internal sealed class Mixture() : LifeExtension("fraction", Support.Unit)
{
    /// <summary>A component that accounts for fewer units than this is a chance cluster.</summary>
    private const double LeastUnits = 2.5;

    public override string[] Prefixes => ["first.", "second."];

    public override double? Narrowest => 200;

    public override (double Value, string Words) Edge => (1, "one component");

    public override int Starts => 4 * Lanes;

    public override (double Own, double Dual) Cost => (12, 50);

    public override LifePopulation PopulationOf(LifePopulation[] parts, int slot) =>
        new MixedPopulation(parts[0], parts[1], slot);

    public override RowTerm TermOf(DualLife[] lives, Dual value)
    {
        var (first, second) = (Log(value), Log1P(-value));
        return (outcome, in row) => LogSum(
            first + lives[0].Term(outcome, row.From, row.To), second + lives[1].Term(outcome, row.From, row.To));
    }

    public override ILikelihoodTerms? OwnTerms(LifeLikelihood likelihood) =>
        MixtureTerms.Suits(likelihood.Frames[0]) ? new MixtureTerms(likelihood) : null;

    /// <summary>Splits the failures at a share of them, or puts a narrow component there within a wide one.</summary>
    public override Vec Start(ComponentFrame[] frames, Span<Vec> point, in Vec place, in Vec round, double failedShare)
    {
        var isNested = round > 1.5;
        var narrowing = Select(isNested, 3 * (round - 1), 1.5 + (1.5 * round));
        var score = Gaussian.Score(place, 1 - place);
        var tailMean = Exp(Gaussian.LogDensity(score));
        var later = Select(isNested, 0, tailMean / (1 - place)) + (1 - failedShare);
        Place(point, frames[0], Select(isNested, score, -tailMean / place), narrowing);
        Place(point, frames[1], later, Select(isNested, 1, narrowing));
        return Support.Unit.Link(Select(isNested, 0.3, place) * failedShare);
    }

    /// <summary>Each component needs a few units, and a much narrower one a few more.</summary>
    public override Vec IsProper(LifeLikelihood likelihood, ReadOnlySpan<Vec> point, double units)
    {
        var fraction = likelihood.ExtraIndex < 0 ? 0.5 : Logistic(point[likelihood.ExtraIndex]);
        var narrower = likelihood.Frames[0].Component.IsLinear ? Narrowing(likelihood.Frames, point) : 0;
        return (fraction * units > LeastUnits + Max(narrower, 0))
            & ((1 - fraction) * units > LeastUnits + Max(-narrower, 0));
    }

    /// <summary>
    /// A component gains ln 2 for each of its failures whenever its spread is halved, so a chance cluster can outscore
    /// the true mixture. Two failures' worth of that gain is not counted.
    /// </summary>
    public override Vec Penalty(LifeLikelihood likelihood, ReadOnlySpan<Vec> point) =>
        Abs(Narrowing(likelihood.Frames, point)) * likelihood.Frames[0].Component switch
        {
            { IsLinear: true } => 2,
            { Family.Limit: null } => 1,
            _ => 0,
        };

    /// <summary>Gives the first component the shorter median, where the two are otherwise interchangeable.</summary>
    public override Vec[] Ordered(LifeLikelihood likelihood, Vec[] point)
    {
        var structure = likelihood.Structure;
        var draw = likelihood.DrawAt(point);
        var (first, second) = (structure.LifeIn(draw, 0), structure.LifeIn(draw, 1));
        if (structure.Source.Fixed.Keys.Any(name => name.Contains('.') || name == ParameterName)
            || !(first.Quantile(0.5).First > second.Quantile(0.5).First))
        {
            return point;
        }

        structure.Components[0].Slot.Set(draw.Values, second);
        structure.Components[1].Slot.Set(draw.Values, first);
        draw[structure.ExtraSlot] = 1 - draw[structure.ExtraSlot];
        return likelihood.PointOf(draw);
    }

    public override string? WhyUndefined(Estimand estimand, double estimate, bool isAtEdge) =>
        isAtEdge && estimand.Parameter is { Component: not 0 }
            ? "The best proper fit has one component, so there is no second and no fraction to estimate."
            : null;

    public override string Doubt(LifeModel model) =>
        "a mixture's likelihood has several peaks, and the limits may miss one that lies far from the fit";

    /// <summary>The logarithm of the first component's shape over the second's, where both are free.</summary>
    private static Vec Narrowing(ComponentFrame[] frames, ReadOnlySpan<Vec> point) =>
        frames is not [{ ShapeIndex: >= 0 and var first }, { ShapeIndex: >= 0 and var second }] ? 0
        : frames[0].Component.IsLinear ? Log(point[first] / point[second])
        : point[first] - point[second];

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
            var power = family.ShapeIsScale ? -1 : family.Standard.UsesShape ? 2 : 1;
            logShape = frame.Range.Start + (Log(narrowing) * power);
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
}
