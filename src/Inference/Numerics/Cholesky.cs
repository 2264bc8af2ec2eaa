namespace Lifebound.Inference.Numerics;

/// <summary>
/// Eight small symmetric systems at once, one to a lane. MathNet factors one matrix at a time and allocates, and a
/// calibration solves a hundred thousand of these. Matrices are square, by rows, and only the lower triangle is read.
/// </summary>
internal static class Cholesky
{
    private const double LeastPivot = 1e-14;

    /// <summary>
    /// Overwrites a matrix with L and D of L·D·Lᵀ. A pivot that is not positive is replaced by its size, so that a
    /// Newton step still climbs. Returns the lanes in which none was clearly negative.
    /// </summary>
    public static Vec Factor(Span<Vec> matrix, int size)
    {
        var isDefinite = Everywhere;
        for (var j = 0; j < size; j++)
        {
            var row = matrix.Slice(j * size, j + 1);
            var pivot = row[j];
            for (var k = 0; k < j; k++)
            {
                var above = matrix.Slice(k * size, k + 1);
                var sum = row[k];
                for (var i = 0; i < k; i++)
                {
                    sum -= row[i] * above[i] * matrix[(i * size) + i];
                }

                row[k] = sum / above[k];
                pivot -= row[k] * sum;
            }

            isDefinite &= pivot > -1e-5;
            row[j] = Max(Abs(pivot), LeastPivot * (1 + Abs(row[j])));
        }

        return isDefinite;
    }

    /// <summary>Overwrites the right-hand side with the solution.</summary>
    public static void Solve(ReadOnlySpan<Vec> factor, Span<Vec> values)
    {
        var size = values.Length;
        for (var j = 1; j < size; j++)
        {
            for (var k = 0; k < j; k++)
            {
                values[j] -= factor[(j * size) + k] * values[k];
            }
        }

        for (var j = 0; j < size; j++)
        {
            values[j] /= factor[(j * size) + j];
        }

        SolveTransposed(factor, values);
    }

    /// <summary>Overwrites v with L⁻ᵀv.</summary>
    public static void SolveTransposed(ReadOnlySpan<Vec> factor, Span<Vec> values)
    {
        var size = values.Length;
        for (var j = size - 2; j >= 0; j--)
        {
            for (var k = j + 1; k < size; k++)
            {
                values[j] -= factor[(k * size) + j] * values[k];
            }
        }
    }

    public static Vec LogDeterminant(ReadOnlySpan<Vec> factor, int size)
    {
        Vec sum = 0;
        for (var j = 0; j < size; j++)
        {
            sum += Log(factor[(j * size) + j]);
        }

        return sum;
    }

    public static Vec Dot(ReadOnlySpan<Vec> first, ReadOnlySpan<Vec> second)
    {
        Vec sum = 0;
        for (var i = 0; i < first.Length; i++)
        {
            sum = Fma(first[i], second[i], sum);
        }

        return sum;
    }
}
