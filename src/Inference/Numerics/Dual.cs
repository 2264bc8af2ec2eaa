namespace Lifebound.Inference.Numerics;

/// <summary>
/// A second-order dual number over <see cref="Vec"/>: a value with its first and second derivatives in the variables
/// of a <see cref="DualSum"/>, which holds them. .NET's libraries for this are scalar, and allocate at every step.
/// </summary>
/// <param name="sum">Null for a constant, which costs no more than its value.</param>
/// <param name="at">Where its derivatives start in the sum's scratch space.</param>
internal readonly struct Dual(in Vec value, DualSum? sum = null, int at = 0)
{
    public readonly Vec Value = value;
    private readonly DualSum? sum = sum;

    public bool IsConstant => sum is null;

    /// <summary>The gradient, and then the lower triangle of the second derivatives by rows.</summary>
    public ReadOnlySpan<Vec> Derivatives => sum is null ? [] : sum.At(at);

    public static implicit operator Dual(in Vec value) => new(value);

    public static implicit operator Dual(double value) => new(value);

    public static Dual operator -(in Dual a) => Blend(-a.Value, a, -1, 0, 0);

    public static Dual operator +(in Dual a, in Dual b) =>
        b.IsConstant ? a.WithValue(a.Value + b.Value)
        : a.IsConstant ? b.WithValue(a.Value + b.Value)
        : Blend(a.Value + b.Value, a, 1, b, 1);

    public static Dual operator -(in Dual a, in Dual b) =>
        b.IsConstant ? a.WithValue(a.Value - b.Value) : Blend(a.Value - b.Value, a, 1, b, -1);

    public static Dual operator *(in Dual a, in Dual b) =>
        Blend(a.Value * b.Value, a, b.Value, b, a.Value).Bent(1, a, b);

    public static Dual operator /(in Dual a, in Dual b)
    {
        var inverse = 1 / b.Value;
        return (a * (b * inverse).Through(inverse, -inverse, 2 * inverse)).WithValue(a.Value / b.Value);
    }

    /// <summary>The chain rule for a function of two numbers, given its value and derivatives there.</summary>
    public static Dual Through(
        in Vec value, in Dual a, in Vec byA, in Vec byAA, in Dual b, in Vec byB, in Vec byBB, in Vec byAB) =>
        Blend(value, a, byA, b, byB).Bent(0.5 * byAA, a, a).Bent(0.5 * byBB, b, b).Bent(byAB, a, b);

    /// <summary>The chain rule for a function of this number, given its value and derivatives here.</summary>
    public Dual Through(in Vec value, in Vec slope, in Vec curvature)
    {
        if (sum is null)
        {
            return value;
        }

        var into = sum.Take(out var start);
        var own = sum.At(at);
        for (int i = 0, next = sum.Variables; i < sum.Variables; i++)
        {
            into[i] = slope * own[i];
            var bend = curvature * own[i];
            for (var j = 0; j <= i; j++, next++)
            {
                into[next] = Fma(bend, own[j], slope * own[next]);
            }
        }

        return new(value, sum, start);
    }

    public Dual WithValue(in Vec value) => new(value, sum, at);

    /// <summary>This number in some lanes, and a constant in the rest, whatever it was there.</summary>
    public Dual Where(in Vec lanes, in Vec otherwise)
    {
        if (sum is null || lanes.All)
        {
            return WithValue(Select(lanes, Value, otherwise));
        }

        var into = sum.Take(out var start);
        var own = sum.At(at);
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = lanes & own[i];
        }

        return new(Select(lanes, Value, otherwise), sum, start);
    }

    /// <summary>A new number whose derivatives are a weighted sum of those of two others.</summary>
    private static Dual Blend(in Vec value, in Dual a, in Vec weightOfA, in Dual b, in Vec weightOfB)
    {
        if (a.sum is null)
        {
            return b.sum is null ? value : Blend(value, b, weightOfB, a, weightOfA);
        }

        var into = a.sum.Take(out var start);
        var first = a.Derivatives;
        var second = b.Derivatives;
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = second.IsEmpty ? weightOfA * first[i] : Fma(weightOfA, first[i], weightOfB * second[i]);
        }

        return new(value, a.sum, start);
    }

    /// <summary>Adds weight·(∇a·∇bᵀ + ∇b·∇aᵀ) to the second derivatives of a number that is new.</summary>
    private Dual Bent(in Vec weight, in Dual a, in Dual b)
    {
        if (sum is not null && !a.IsConstant && !b.IsConstant)
        {
            var into = sum.At(at);
            var first = a.Derivatives;
            var second = b.Derivatives;
            for (int i = 0, next = sum.Variables; i < sum.Variables; i++)
            {
                for (var j = 0; j <= i; j++, next++)
                {
                    into[next] = Fma(weight, Fma(first[i], second[j], second[i] * first[j]), into[next]);
                }
            }
        }

        return this;
    }
}
