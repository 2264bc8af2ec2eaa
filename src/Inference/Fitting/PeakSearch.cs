using Lifebound.Inference.Families;

namespace Lifebound.Inference.Fitting;

/// <summary>A function of one variable, taken at eight points at once.</summary>
internal interface ILaneFunction
{
    Vec At(in Vec t);
}

/// <summary>
/// Finds the peak of a smooth function with a grid of eight points: it slides and widens until the peak is inside,
/// then narrows until the polynomial through the points places the peak. Two passes usually do, where a scalar
/// optimizer takes a dozen.
/// </summary>
internal static class PeakSearch
{
    private const double Accuracy = 1e-8;
    private const double Middle = (Lanes - 1) / 2.0;

    /// <summary>The coefficients of each node's Lagrange polynomial, in the distance from the grid's middle.</summary>
    private static readonly Vec[] Basis = [.. Enumerable.Range(0, Lanes).Select(LagrangeCoefficients)];

    /// <summary>
    /// The best of a wide scan, for a function that may have several peaks. Ties go to the point nearest the start.
    /// </summary>
    public static double Scan(ILaneFunction function, in ShapeRange range)
    {
        var best = range.Start;
        var bestValue = double.NegativeInfinity;
        for (var pass = 0; pass < 12; pass++)
        {
            var distance = pass % 2 == 0 ? 4 * pass + Indices : -4 * (pass - 1) - 1 - Indices;
            var t = Clamp(range.Start + distance * (0.2 + 0.004 * Abs(distance)), range.Lower, range.Upper);
            var values = function.At(t);
            for (var lane = 0; lane < Lanes; lane++)
            {
                if (values[lane] - Noise(values[lane]) > bestValue)
                {
                    best = t[lane];
                    bestValue = values[lane];
                }
            }
        }
        return best;
    }

    /// <summary>
    /// Refines each other hump of a scan about the start that comes near the height of a peak already found, and
    /// returns the highest. A scan alone cannot rank peaks whose heights differ by less than its own error.
    /// </summary>
    public static double HighestPeak(ILaneFunction function, in ShapeRange range, double peak, ref double step)
    {
        const int Points = 5 * Lanes;
        const double Spacing = 0.25;
        Span<double> values = stackalloc double[Points];
        var first = range.Start - Spacing * Points / 2;
        for (var i = 0; i < Points; i += Lanes)
        {
            function.At(Clamp(first + Spacing * (i + Indices), range.Lower, range.Upper)).Store(values[i..]);
        }
        var height = function.At(peak).First;
        for (var i = 1; i < Points - 1; i++)
        {
            var t = first + Spacing * i;
            var rivalStep = 0.08;
            var isHump = values[i] > Math.Max(values[i - 1], values[i + 1]) + 100 * Noise(values[i]);
            if (isHump
                && values[i] > height - 1
                && Math.Abs(t - peak) > Spacing
                && Find(function, range, t, ref rivalStep) is var rival
                && function.At(rival).First is var rivalHeight
                && rivalHeight > height)
            {
                peak = rival;
                height = rivalHeight;
                step = rivalStep;
            }
        }
        return peak;
    }

    /// <summary>The peak, or the end of the range that the function rises towards; NaN where none is found.</summary>
    public static double Find(
        ILaneFunction function,
        in ShapeRange range,
        double centre,
        ref double step,
        double accuracy = Accuracy)
    {
        // The peak lies between these. Without them a sliding grid can jump back and forth over it for ever.
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        for (var pass = 0; ; pass++)
        {
            step = Math.Min(step, (range.Upper - range.Lower) / Lanes);
            centre = Math.Clamp(centre, range.Lower + Middle * step, range.Upper - Middle * step);
            var t = centre + step * (Indices - Middle);
            var values = function.At(t);
            var best = Best(values, t, range.Start);
            if (best < 0 || pass == 60)
            {
                return double.NaN;
            }

            low = best > 0 ? t[best - 1] : low;
            high = best < Lanes - 1 ? t[best + 1] : high;
            if (best is 0 or Lanes - 1)
            {
                var (outward, end) = best == 0 ? (-1, range.Lower) : (1, range.Upper);
                var isFlat = values[best] - values[Lanes - 1 - best] <= Noise(values[best]);
                if (isFlat || (Math.Abs(t[best] - end) < 1e-9 && step < 0.3))
                {
                    return isFlat ? t[best] : end;
                }
                (centre, step) =
                    Math.Abs(t[best] - end) < 1e-9 ? (end, step / 6)
                    : high > low && high - low < 14 * step ? (0.5 * (low + high), (high - low) / (Lanes - 1))
                    : (t[best] + outward * 6 * step, 2 * step);
                continue;
            }

            double left = values[best - 1];
            double right = values[best + 1];
            double bend = 2 * values[best] - left - right;
            if (bend <= Noise(values[best]))
            {
                return t[best];
            }
            var shift = double.IsFinite(bend) ? 0.5 * (right - left) / bend : 0;
            var coefficients = Interpolate(values - values[best]);
            var error = (10 * Math.Abs(coefficients[7]) + 0.2 * Math.Abs(coefficients[6])) / bend * step;
            var isCentral = best is > 1 and < Lanes - 2;
            if (error < (isCentral ? accuracy : accuracy / 30)
                || (isCentral && double.IsFinite(error) && (step < 1e-3 || bend < 100 * Noise(values[best]))))
            {
                return centre + step * PeakOfPolynomial(coefficients, best - Middle + shift);
            }
            centre = t[best] + step * shift;
            step *= double.IsFinite(error)
                ? Math.Clamp(0.7 * Math.Sqrt(Math.Sqrt(accuracy / error)), 0.125, 0.5)
                : 0.25;
        }
    }

    private static double Noise(double value) => 1e-11 + 1e-14 * Math.Abs(value);

    /// <summary>On a plateau rounding would pick at random, so the point nearest the start is taken.</summary>
    private static int Best(in Vec values, in Vec t, double start)
    {
        var top = Select(IsNaN(values), double.NegativeInfinity, values).Greatest();
        var best = -1;
        for (var ties = double.IsFinite(top) ? (values >= top - Noise(top)).Bits : 0; ties != 0; ties &= ties - 1)
        {
            var lane = System.Numerics.BitOperations.TrailingZeroCount(ties);
            best = best < 0 || Math.Abs(t[lane] - start) < Math.Abs(t[best] - start) ? lane : best;
        }
        return best;
    }

    private static Vec Interpolate(in Vec v)
    {
        var basis = Basis;
        return (v[0] * basis[0] + v[1] * basis[1] + (v[2] * basis[2] + v[3] * basis[3]))
            + (v[4] * basis[4] + v[5] * basis[5] + (v[6] * basis[6] + v[7] * basis[7]));
    }

    /// <summary>Newton's method on the polynomial's slope.</summary>
    private static double PeakOfPolynomial(in Vec c, double start)
    {
        Cubic low = new(c[1], 2 * c[2], 3 * c[3], 4 * c[4]),
            high = new(5 * c[5], 6 * c[6], 7 * c[7], 0);
        var x = start;
        for (var iteration = 0; iteration < 3; iteration++)
        {
            double cube = x * x * x;
            double upper = high.At(x);
            x -= (low.At(x) + cube * x * upper) / (low.Slope(x) + cube * (4 * upper + x * high.Slope(x)));
        }
        return Math.Abs(x - start) < 1 ? x : start;
    }

    private static Vec LagrangeCoefficients(int node)
    {
        var product = new MathNet.Numerics.Polynomial(1.0);
        foreach (var other in Enumerable.Range(0, Lanes).Where(other => other != node))
        {
            product *= new MathNet.Numerics.Polynomial((Middle - other) / (node - other), 1.0 / (node - other));
        }
        return Load(product.Coefficients);
    }
}
