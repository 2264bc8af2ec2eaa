using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// A second-order dual number over <see cref="Vec"/>: a value with its first and second derivatives in the variables
/// of the thread's current <see cref="DualSum"/>, which holds them. .NET's libraries for this are scalar, and allocate
/// at every step.
/// </summary>
/// <param name="at">Where its derivatives are; zero for a constant, which costs no more than its value.</param>
[method: MethodImpl(Inline)]
internal readonly struct Dual(Vec value, int at = 0)
{
    public readonly Vec Value = value;
    public readonly int At = at;

    public bool IsConstant => At == 0;

    [MethodImpl(Inline)]
    public static implicit operator Dual(Vec value) => new(value);

    [MethodImpl(Inline)]
    public static implicit operator Dual(double value) => new(value);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a) => new(-a.Value, a.IsConstant ? 0 : DualSum.Blend(a.At, -1, 0, 0));

    [MethodImpl(Inline)]
    public static Dual operator +(in Dual a, in Dual b) =>
        new(a.Value + b.Value, a.IsConstant || b.IsConstant ? a.At + b.At : DualSum.Blend(a.At, 1, b.At, 1));

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a, in Dual b) =>
        new(a.Value - b.Value, b.IsConstant ? a.At : DualSum.Blend(b.At, -1, a.At, 1));

    [MethodImpl(Inline)]
    public static Dual operator *(in Dual a, in Dual b) => new(
        a.Value * b.Value,
        a.At + b.At == 0 ? 0 : DualSum.Bend(DualSum.Blend(a.At, b.Value, b.At, a.Value), 1, a.At, b.At));

    public static Dual operator /(in Dual a, in Dual b)
    {
        var inverse = 1 / b.Value;
        return (a * b.Relative(inverse, -inverse, 2 * inverse)).WithValue(a.Value / b.Value);
    }

    /// <summary>The chain rule for a function of two numbers, given its value and derivatives there.</summary>
    public static Dual Through(
        in Vec value, in Dual a, in Vec byA, in Vec byAA, in Dual b, in Vec byB, in Vec byBB, in Vec byAB)
    {
        var sum = a.Through(value, byA, byAA) + b.Through(0, byB, byBB);
        return new(value, DualSum.Bend(sum.At, byAB, a.At, b.At));
    }

    /// <summary>The chain rule for a function f of this number, given f, f′ and f″ here.</summary>
    [MethodImpl(Inline)]
    public Dual Through(in Vec value, in Vec slope, in Vec curvature) =>
        new(value, IsConstant ? 0 : DualSum.Chain(At, 1, slope, curvature));

    /// <summary>The same, given f, x·f′ and x²·f″, which stay in range however small or large x is.</summary>
    [MethodImpl(Inline)]
    public Dual Relative(in Vec value, in Vec slope, in Vec curvature) =>
        new(value, IsConstant ? 0 : DualSum.Chain(At, 1 / Value, slope, curvature));

    [MethodImpl(Inline)]
    public Dual WithValue(Vec value) => new(value, At);

    /// <summary>This number in some lanes, and a constant in the rest, whatever it was there.</summary>
    [MethodImpl(Inline)]
    public Dual Where(Vec lanes, Vec otherwise) =>
        new(Select(lanes, Value, otherwise), IsConstant || lanes.All ? At : DualSum.Mask(At, lanes));
}
