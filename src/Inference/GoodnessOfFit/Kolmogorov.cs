using MathNet.Numerics;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>
/// The distribution of the Kolmogorov-Smirnov distance of a complete sample from a known distribution. MathNet has
/// none.
/// </summary>
internal static class Kolmogorov
{
    private const int MostExact = 2000;
    private const int Band = 24;

    /// <summary>P(D ≥ distance) for n values: exact up to 2,000 values, and within 1e-5 beyond.</summary>
    public static double UpperTail(int n, double distance) =>
        distance <= 0.5 / n ? 1
        : distance >= 1 ? 0
        : n * distance * distance > 4 || distance >= 0.5 ? 2 * OneSided(n, distance)
        : Math.Clamp(n <= MostExact ? 1 - Durbin(n, distance) : Limit(n, distance), 0, 1);

    /// <summary>Smirnov's formula. Far out, the two sides are as good as exclusive.</summary>
    private static double OneSided(int n, double d)
    {
        var sum = 0.0;
        for (var j = 0; d + (double)j / n < 1; j++)
        {
            var p = d + (double)j / n;
            sum += Math.Exp(SpecialFunctions.BinomialLn(n, j) + (n - j) * Math.Log(1 - p) + (j - 1) * Math.Log(p));
        }
        return d * sum;
    }

    /// <summary>
    /// Durbin's formula n!/nⁿ·(Hⁿ)ₖₖ, with H applied to a vector n times. Entries past the band are below 1e-23.
    /// </summary>
    private static double Durbin(int n, double d)
    {
        var k = (int)(n * d) + 1;
        var (m, h) = (2 * k - 1, k - n * d);
        double[] inverse = [.. Enumerable.Range(0, Band + 1).Select(i => 1 / SpecialFunctions.Factorial(i))];
        double[] power = [.. Enumerable.Range(0, Band + 1).Select(i => Math.Pow(h, i))];
        var corner = Math.Pow(Math.Max(2 * h - 1, 0), m);
        double[] current = new double[m];
        double[] next = new double[m];
        current[k - 1] = 1;
        var logScale = 0.0;
        for (var step = 1; step <= n; step++)
        {
            for (var row = 0; row < m; row++)
            {
                next[row] = 0;
                for (var column = Math.Max(0, row + 1 - Band); column <= Math.Min(row + 1, m - 1); column++)
                {
                    var order = row - column + 1;
                    var edges =
                        (column == 0 ? power[order] : 0)
                        + (row == m - 1 ? power[order] : 0)
                        - (order == m ? corner : 0);
                    next[row] += (1 - edges) * inverse[order] * current[column];
                }
            }
            var greatest = next.Max();
            logScale += Math.Log(greatest * step / n);
            for (var row = 0; row < m; row++)
            {
                current[row] = next[row] / greatest;
            }
        }
        return current[k - 1] * Math.Exp(logScale);
    }

    /// <summary>Kolmogorov's series, at Vrbik's corrected argument.</summary>
    private static double Limit(int n, double d)
    {
        var x = Math.Sqrt(n) * d;
        x += 1 / (6 * Math.Sqrt(n)) + (x - 1) / (4.0 * n);
        return x < 0.15
            ? 1
            : 2 * Enumerable.Range(1, 40).Sum(j => (j % 2 == 1 ? 1 : -1) * Math.Exp(-2 * j * j * x * x));
    }
}
