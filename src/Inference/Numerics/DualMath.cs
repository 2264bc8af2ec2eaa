namespace Lifebound.Inference.Numerics;

/// <summary>The functions of <see cref="VecMath"/> for dual numbers.</summary>
internal static class DualMath
{
    /// <summary>A part of a sum with a smaller share than this adds nothing, though its slope may be endless.</summary>
    private const double LeastShare = 1e-100;

    public static Dual Exp(in Dual x)
    {
        var value = VecMath.Exp(x.Value);
        return x.Through(value, value, value);
    }

    public static Dual Log(in Dual x) => x.Relative(VecMath.Log(x.Value), 1, -1);

    public static Dual Log1P(in Dual x) => (1 + x).Relative(VecMath.Log1P(x.Value), 1, -1);

    public static Dual Softplus(in Dual x)
    {
        var odds = VecMath.Exp(-Abs(x.Value));
        var greater = 1 / (1 + odds);
        var slope = Select(x.Value < 0, odds * greater, greater);
        return x.Through(Max(x.Value, 0) + VecMath.Log1P(odds), slope, odds * greater * greater);
    }

    public static Dual LogSoftplus(in Dual x)
    {
        var odds = VecMath.Exp(-Abs(x.Value));
        var softplus = Max(x.Value, 0) + VecMath.Log1P(odds);
        var isFar = x.Value < Negligible;
        var greater = 1 / (1 + odds);
        var slope = Select(isFar, 1, Select(x.Value < 0, odds * greater, greater) / softplus);
        var value = Select(isFar, x.Value, VecMath.Log(Max(softplus, 1e-300)));
        return x.Through(value, slope, slope * (Select(x.Value < 0, greater, odds * greater) - slope));
    }

    public static Dual LogSum(in Dual a, in Dual b)
    {
        var odds = VecMath.Exp(-Abs(a.Value - b.Value));
        var isFirst = a.Value >= b.Value;
        var first = Select(isFirst, 1, odds) / (1 + odds);
        var second = Select(isFirst, odds, 1) / (1 + odds);
        var bend = first * second;
        var value = Max(a.Value, b.Value) + (IsFinite(odds) & VecMath.Log1P(odds));
        return Dual.Through(
            value, a.Where(first > LeastShare, 0), first, bend, b.Where(second > LeastShare, 0), second, bend, -bend);
    }

    public static Dual Log1MExp(in Dual a)
    {
        var value = VecMath.Log1MExp(a.Value, out var slope);
        return Stretched(a, value, slope, -slope * (slope + a.Value));
    }

    public static Dual LogExpM1(in Dual a)
    {
        var value = a.Value + VecMath.Log1MExp(a.Value, out var rest);
        return Stretched(a, value, a.Value + rest, -rest * (rest + a.Value));
    }

    public static Dual LogExpM1OfExp(in Dual x)
    {
        var a = VecMath.Exp(Max(x.Value, Negligible));
        var value = Select(x.Value < Negligible, x.Value, a + VecMath.Log1MExp(a, out var rest));
        return x.Through(value, a + rest, (a + rest) * (1 - rest));
    }

    public static Dual LogNegLog1MExp(in Dual a)
    {
        var isFar = a.Value > -Negligible;
        var inner = VecMath.Log1MExp(Min(a.Value, -Negligible), out var elasticity);
        var slope = Select(isFar, -a.Value, elasticity / inner);
        var value = Select(isFar, -a.Value, VecMath.Log(-inner));
        return Stretched(a, value, slope, ~isFar & (-slope * (a.Value + slope + elasticity)));
    }

    /// <summary>At an end of its range the argument no longer moves the value.</summary>
    private static Dual Stretched(in Dual a, in Vec value, in Vec slope, in Vec curvature) =>
        a.Relative(value, slope, curvature).Where(IsFinite(a.Value) & (a.Value > 0), value);
}
