using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Quantities;

/// <summary>Eight values of every parameter of a problem: of one sample, or of a strength and a stress.</summary>
internal struct Draw
{
    public Member First, Second;

    /// <summary>The normal score that places a future observation within its law. Zero is its median.</summary>
    public Vec Future;

    /// <summary>For each sample, the ln λ that stands for λ = 0.</summary>
    public double FirstLimit, SecondLimit;

    public static Draw AtFit(IReadOnlyList<BoundModel> models, ReadOnlySpan<Fit> fits)
    {
        var draw = default(Draw);
        for (var i = 0; i < fits.Length; i++)
        {
            draw.Set(i, fits[i].MemberOf(models[i]), fits[i].LeastLogShape);
        }
        return draw;
    }

    public void Set(int sample, in Member member, double limit)
    {
        if (sample == 0)
        {
            (First, FirstLimit) = (member, limit);
        }
        else
        {
            (Second, SecondLimit) = (member, limit);
        }
    }
}

/// <summary>A quantity as a function of the parameters. At a given shape, each is monotone in each sample's offset.</summary>
internal abstract class Measure(Quantity quantity, Support range)
{
    public Quantity Quantity => quantity;

    /// <summary>The values that it can take, ends included.</summary>
    public Support Range => range;

    public bool IsBounded => double.IsFinite(range.Upper - range.Lower);

    /// <summary>The one sample that it depends on; null when it depends on both.</summary>
    public virtual int? Sample => 0;

    /// <summary>Whether it is that sample's shape.</summary>
    public virtual bool IsShape => false;

    /// <summary>Whether it is a time, whose law may have too heavy a tail for a mean.</summary>
    public virtual bool IsTime => false;

    /// <summary>Whether, in a location-scale family, its limits move with the data, as exact conditional limits need.</summary>
    public virtual bool IsEquivariant => false;

    /// <summary>For a probability: one minus it, computed directly.</summary>
    public virtual Measure? Complement => null;

    public bool DependsOn(int sample) => Sample is null || Sample == sample;

    public abstract Vec At(in Draw draw);
}
