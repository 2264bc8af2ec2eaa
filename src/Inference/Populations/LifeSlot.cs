using System.Runtime.CompilerServices;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Populations;

/// <summary>
/// Where one family's parameters lie in a draw: λ, ln λ, the offset, the ln λ that stands for λ = 0, and then the slope
/// of each term. With terms, the offset is that at the centre of the conditions.
/// </summary>
internal readonly record struct LifeSlot(Family Family, int First = 0)
{
    /// <summary>The values before the slopes.</summary>
    public const int Size = 4;

    public int Offset => First + 2;

    public int LeastLogShape => First + 3;

    /// <summary>A draw of one family alone.</summary>
    public static Draw DrawOf(in LifeDistribution life)
    {
        var draw = new Draw(Size);
        new LifeSlot(life.Family).Set(draw.Values, life);
        return draw;
    }

    public int Slope(int term) => First + Size + term;

    [MethodImpl(Inline)]
    public Shape ShapeIn(ReadOnlySpan<Vec> draw) => new(draw[First], draw[First + 1]);

    [MethodImpl(Inline)]
    public LifeDistribution In(ReadOnlySpan<Vec> draw) => new(Family, ShapeIn(draw), draw[Offset]);

    [MethodImpl(Inline)]
    public LifeDistribution In(Draw draw) => In(draw.Values);

    [MethodImpl(Inline)]
    public void Set(Span<Vec> draw, in LifeDistribution life, double leastLogShape = double.NegativeInfinity)
    {
        draw[First] = life.Shape.Value;
        draw[First + 1] = life.Shape.Log;
        draw[Offset] = life.Offset;
        draw[LeastLogShape] = leastLogShape;
    }
}
