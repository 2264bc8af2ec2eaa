using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Numerics;

/// <summary>A cubic in s, which runs from 0 to 1 across a cell.</summary>
internal readonly record struct Cubic(double Constant, double Linear, double Square, double Cube)
{
    /// <summary>From the values and the slopes in s at both ends.</summary>
    [MethodImpl(Inline)]
    public static Cubic Hermite(double from, double to, double fromSlope, double toSlope) =>
        new(from, fromSlope, 3 * (to - from) - 2 * fromSlope - toSlope, fromSlope + toSlope - 2 * (to - from));

    /// <summary>
    /// The same for a rising function, with the slopes limited so that the cubic rises too (Fritsch and Carlson 1980).
    /// </summary>
    [MethodImpl(Inline)]
    public static Cubic Rising(double from, double to, double fromSlope, double toSlope) =>
        Hermite(from, to, Limit(fromSlope, 3 * (to - from)), Limit(toSlope, 3 * (to - from)));

    [MethodImpl(Inline)]
    public double At(double s) =>
        double.MultiplyAddEstimate(
            double.MultiplyAddEstimate(double.MultiplyAddEstimate(Cube, s, Square), s, Linear),
            s,
            Constant);

    [MethodImpl(Inline)]
    public double Slope(double s) => (3 * Cube * s + 2 * Square) * s + Linear;

    [MethodImpl(Inline)]
    private static double Limit(double slope, double most) => slope > 0 ? (slope < most ? slope : most) : 0;
}
