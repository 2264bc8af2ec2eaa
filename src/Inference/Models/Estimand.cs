using Lifebound.Domain.Quantities;
using Lifebound.Domain.Results;

namespace Lifebound.Inference.Models;

/// <summary>A quantity as a function of a model's parameters.</summary>
internal abstract class Estimand(Quantity quantity, Support range)
{
    public Quantity Quantity => quantity;

    /// <summary>The values that it can take, ends included.</summary>
    public Support Range => range;

    public bool IsBounded => double.IsFinite(range.Upper - range.Lower);

    /// <summary>The one sample that it depends on; null when it depends on both.</summary>
    public virtual int? Sample => 0;

    /// <summary>The parameter that it is, if it is one.</summary>
    public virtual ModelParameter? Parameter => null;

    /// <summary>Whether it is a free shape.</summary>
    public bool IsShape => Parameter is { Role: ParameterRole.Shape, Known: null };

    /// <summary>Whether it is a time, whose distribution may have too heavy a tail for a mean.</summary>
    public virtual bool IsTime => false;

    /// <summary>
    /// Whether, in a location-scale family, its limits move with the data, as exact conditional limits need.
    /// </summary>
    public virtual bool IsEquivariant => false;

    /// <summary>For a probability: one minus it, computed directly.</summary>
    public virtual Estimand? Complement => null;

    /// <summary>Whether it is the same whatever the parameters, as a reliability at time zero is.</summary>
    public virtual bool IsCertain => false;

    /// <summary>About the nanoseconds that one value takes.</summary>
    public virtual double Cost => 15;

    /// <summary>About the work of one value of <see cref="HeldThrough"/>, in the units of a request's work.</summary>
    public virtual double HoldingCost => 10;

    /// <summary>Below this its values have too few sound digits for a fit to hold one.</summary>
    public virtual double LeastHeld => double.NegativeInfinity;

    public bool DependsOn(int sample) => Sample is null || Sample == sample;

    public abstract Vec At(Draw draw);

    /// <summary>What is reported as its estimate, given the fit.</summary>
    public virtual double EstimateAt(Draw fit) => At(fit).First;

    /// <summary>
    /// A function that is zero where the quantity has this value, and rises with it. The more linear, the faster.
    /// </summary>
    public virtual DrawFunction HeldAt(double value)
    {
        var linked = range.Link(value).First;
        return draw => range.Link(At(draw)) - linked;
    }

    /// <summary>
    /// Like <see cref="HeldAt"/>, for the replays from a draw that has this value. A costly quantity gives way to a
    /// close likeness, whose surface passes through that draw.
    /// </summary>
    public virtual DrawFunction HeldThrough(Draw truth, double value)
    {
        var rough = RoughlyNear(truth);
        var held = rough?.Invoke(truth).First ?? double.NaN;
        return rough is not null && double.IsFinite(held) ? draw => rough(draw) - held : HeldAt(value);
    }

    /// <summary>Why it has no meaning at this fit; null where it has.</summary>
    public virtual string? WhyUndefined(FittedModel model) => null;

    /// <summary>
    /// A cheap, smooth function that rises with a costly quantity near a draw; null where none is needed.
    /// </summary>
    protected virtual DrawFunction? RoughlyNear(Draw draw) => null;
}

/// <summary>A future observation. A draw's <see cref="Draw.Future"/> places it within its distribution.</summary>
internal abstract class Prediction(Quantity quantity, Support range) : Estimand(quantity, range)
{
    public override bool IsTime => true;

    /// <summary>Whether it is a whole number.</summary>
    public virtual bool IsCount => false;

    /// <summary>The greatest value that it can take.</summary>
    public virtual double Most => Range.Upper;

    /// <summary>The normal score of a value's place under a draw; for a count, a smooth likeness of that.</summary>
    public abstract Vec ScoreOf(Draw draw, in Vec value);

    /// <summary>About the value whose score is the draw's <see cref="Draw.Future"/>, and just that at zero.</summary>
    public virtual Vec SmoothlyAt(Draw draw) => At(draw);

    /// <summary>The value that has, under one draw, the probability that this value has under another.</summary>
    public abstract Vec Transfer(in Vec value, Draw from, Draw to);
}
