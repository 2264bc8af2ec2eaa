using System.Numerics;
using System.Runtime.Intrinsics;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// Standard normal values from Sobol points. Each block of draws gets its own random digital shift, so blocks are
/// independent and unbiased, and their spread measures the Monte Carlo error honestly.
/// </summary>
internal static class SobolScores
{
    public const int LargestBlock = 4096;
    private const int LeastBlocks = 24, Bits = 12;

    /// <summary>The primitive polynomials and first direction numbers of Joe and Kuo (2008), after the first dimension.</summary>
    private static readonly (int Polynomial, int[] Initial)[] Generators = [(0, [1]), (1, [1, 3]), (1, [1, 3, 1])];

    /// <summary>Points as the fraction bits of a double in [1, 2).</summary>
    private static readonly ulong[][] Points = [.. Enumerable.Range(0, Generators.Length + 1).Select(Generate)];

    /// <summary>A power of two, as large as leaves enough blocks to judge their spread.</summary>
    public static int BlockSize(int draws) => Math.Clamp(1 << BitOperations.Log2((uint)(draws / LeastBlocks)), Lanes, LargestBlock);

    /// <summary>Fills one block's values, a multiple of eight, for one of four dimensions. All lie within ±6.4.</summary>
    public static void Fill(Span<double> scores, int dimension, ulong randomBits)
    {
        var shift = Vector512.Create((randomBits >> 32 << 20) | (1UL << 19) | BitConverter.DoubleToUInt64Bits(1));
        ReadOnlySpan<ulong> points = Points[dimension];
        var vectors = Over(scores);
        for (var i = 0; i < vectors.Length; i++)
        {
            var u = new Vec((Vector512.Create(points[(i * Lanes)..]) ^ shift).AsDouble());
            vectors[i] = Gaussian.Score(u - 1, 2 - u);
        }
    }

    private static ulong[] Generate(int dimension)
    {
        var m = new int[Bits];
        var (polynomial, initial) = dimension == 0 ? (0, [.. Enumerable.Repeat(1, Bits)]) : Generators[dimension - 1];
        initial.CopyTo(m, 0);
        for (int i = initial.Length, degree = initial.Length; i < Bits; i++)
        {
            m[i] = m[i - degree] ^ (m[i - degree] << degree);
            for (var k = 1; k < degree; k++)
            {
                m[i] ^= ((polynomial >> (degree - 1 - k)) & 1) * (m[i - k] << k);
            }
        }
        var points = new ulong[LargestBlock];
        for (var i = 1; i < LargestBlock; i++)
        {
            var bit = BitOperations.TrailingZeroCount(i);
            points[i] = points[i - 1] ^ ((ulong)m[bit] << (51 - bit));
        }
        return points;
    }
}
