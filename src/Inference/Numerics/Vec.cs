using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// Eight doubles worked on at once. The width is the same on every machine (narrower hardware splits it), so that
/// searches take the same steps everywhere. A comparison gives a mask for <see cref="Select"/>. A method that is not
/// inlined takes it with <c>in</c>: by value it is copied in pieces, and the load that follows stalls.
/// </summary>
internal readonly struct Vec(Vector512<double> raw)
{
    public const int Lanes = 8;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector512<double> Raw = raw;

    /// <summary>0, 1, …, 7.</summary>
    public static Vec Indices
    {
        [MethodImpl(Inline)]
        get => new(Vector512<double>.Indices);
    }

    /// <summary>The mask of every lane.</summary>
    public static Vec Everywhere
    {
        [MethodImpl(Inline)]
        get => new(Vector512<double>.AllBitsSet);
    }

    public double First
    {
        [MethodImpl(Inline)]
        get => Raw.ToScalar();
    }

    public bool Any
    {
        [MethodImpl(Inline)]
        get => Raw.ExtractMostSignificantBits() != 0;
    }

    public bool All
    {
        [MethodImpl(Inline)]
        get => Raw.ExtractMostSignificantBits() == 0xFF;
    }

    /// <summary>A mask as bits, lane 0 lowest.</summary>
    public uint Bits
    {
        [MethodImpl(Inline)]
        get => (uint)Raw.ExtractMostSignificantBits();
    }

    public double this[int lane]
    {
        [MethodImpl(Inline)]
        get => Raw.GetElement(lane);
    }

    [MethodImpl(Inline)]
    public static implicit operator Vec(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Vec operator +(Vec a, Vec b) => new(a.Raw + b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator -(Vec a, Vec b) => new(a.Raw - b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator *(Vec a, Vec b) => new(a.Raw * b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator /(Vec a, Vec b) => new(a.Raw / b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator -(Vec a) => new(-a.Raw);

    [MethodImpl(Inline)]
    public static Vec operator <(Vec a, Vec b) => new(Vector512.LessThan(a.Raw, b.Raw));

    [MethodImpl(Inline)]
    public static Vec operator >(Vec a, Vec b) => new(Vector512.GreaterThan(a.Raw, b.Raw));

    [MethodImpl(Inline)]
    public static Vec operator <=(Vec a, Vec b) => new(Vector512.LessThanOrEqual(a.Raw, b.Raw));

    [MethodImpl(Inline)]
    public static Vec operator >=(Vec a, Vec b) => new(Vector512.GreaterThanOrEqual(a.Raw, b.Raw));

    [MethodImpl(Inline)]
    public static Vec operator &(Vec a, Vec b) => new(a.Raw & b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator |(Vec a, Vec b) => new(a.Raw | b.Raw);

    [MethodImpl(Inline)]
    public static Vec operator ~(Vec a) => new(~a.Raw);

    [MethodImpl(Inline)]
    public static Vec Select(Vec mask, Vec yes, Vec no) => new(Vector512.ConditionalSelect(mask.Raw, yes.Raw, no.Raw));

    [MethodImpl(Inline)]
    public static Vec AreEqual(Vec a, Vec b) => new(Vector512.Equals(a.Raw, b.Raw));

    [MethodImpl(Inline)]
    public static Vec Floor(Vec x) => new(Vector512.Floor(x.Raw));

    [MethodImpl(Inline)]
    public static Vec IsNaN(Vec x) => new(Vector512.IsNaN(x.Raw));

    [MethodImpl(Inline)]
    public static Vec IsFinite(Vec x) => Abs(x) < double.PositiveInfinity;

    [MethodImpl(Inline)]
    public static Vec Abs(Vec x) => new(Vector512.Abs(x.Raw));

    [MethodImpl(Inline)]
    public static Vec Sqrt(Vec x) => new(Vector512.Sqrt(x.Raw));

    [MethodImpl(Inline)]
    public static Vec Fma(Vec a, Vec b, Vec c) => new(Vector512.MultiplyAddEstimate(a.Raw, b.Raw, c.Raw));

    /// <summary>The lesser; <paramref name="x"/> where either is NaN.</summary>
    [MethodImpl(Inline)]
    public static Vec Min(Vec x, Vec bound) => Select(bound < x, bound, x);

    /// <summary>The greater; <paramref name="x"/> where either is NaN.</summary>
    [MethodImpl(Inline)]
    public static Vec Max(Vec x, Vec bound) => Select(bound > x, bound, x);

    [MethodImpl(Inline)]
    public static Vec Clamp(Vec x, Vec lower, Vec upper) => Min(Max(x, lower), upper);

    [MethodImpl(Inline)]
    public static Vec Load(ReadOnlySpan<double> values) => new(Vector512.Create(values));

    /// <summary>Loads from a position, and fills the lanes past the end with the last value.</summary>
    [MethodImpl(Inline)]
    public static Vec LoadPadded(ReadOnlySpan<double> values, int start) =>
        start + Lanes <= values.Length ? Load(values[start..]) : LoadTail(values[start..]);

    /// <summary>The least multiple of <see cref="Lanes"/> that holds this many values.</summary>
    public static int Padded(int count) => (count + Lanes - 1) & -Lanes;

    /// <summary>Whether two runs of vectors agree in every lane.</summary>
    public static bool IsSame(ReadOnlySpan<Vec> first, ReadOnlySpan<Vec> second) =>
        MemoryMarshal.Cast<Vec, double>(first).SequenceEqual(MemoryMarshal.Cast<Vec, double>(second));

    /// <summary>Views whole groups of eight values as vectors.</summary>
    [MethodImpl(Inline)]
    public static Span<Vec> Over(Span<double> values) => MemoryMarshal.Cast<double, Vec>(values);

    /// <summary>Applies a scalar function to each lane.</summary>
    public static Vec Map(in Vec x, Func<double, double> function)
    {
        if (AreEqual(x, x.First).All)
        {
            return function(x.First);
        }

        Span<double> lanes = stackalloc double[Lanes];
        for (var lane = 0; lane < Lanes; lane++)
        {
            lanes[lane] = lane > 0 && x[lane] == x[lane - 1] ? lanes[lane - 1] : function(x[lane]);
        }
        return Load(lanes);
    }

    [MethodImpl(Inline)]
    public double Sum() => Vector512.Sum(Raw);

    /// <summary>The greatest lane, where none is NaN.</summary>
    [MethodImpl(Inline)]
    public double Greatest()
    {
        var four = Vector256.MaxNative(Raw.GetLower(), Raw.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }

    [MethodImpl(Inline)]
    public void Store(Span<double> values) => Raw.CopyTo(values);

    /// <summary>Stores at a position as many lanes as fit.</summary>
    [MethodImpl(Inline)]
    public void StorePadded(Span<double> values, int start)
    {
        if (start + Lanes <= values.Length)
        {
            Store(values[start..]);
        }
        else
        {
            StoreTail(this, values[start..]);
        }
    }

    private static Vec LoadTail(ReadOnlySpan<double> tail)
    {
        Span<double> lanes = stackalloc double[Lanes];
        for (var lane = 0; lane < Lanes; lane++)
        {
            lanes[lane] = tail[Math.Min(lane, tail.Length - 1)];
        }
        return Load(lanes);
    }

    private static void StoreTail(in Vec x, Span<double> tail)
    {
        Span<double> lanes = stackalloc double[Lanes];
        x.Store(lanes);
        for (var lane = 0; lane < tail.Length; lane++)
        {
            tail[lane] = lanes[lane];
        }
    }
}
