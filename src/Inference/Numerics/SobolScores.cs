using System.Numerics;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// Standard normal values from Sobol points. Each block of draws gets its own random digital shift, so blocks are
/// independent and unbiased, and their spread measures the Monte Carlo error honestly.
/// </summary>
internal static class SobolScores
{
    public const int LargestBlock = 4096;
    private const int LeastBlocks = 24;
    private const int Bits = 12;

    /// <summary>
    /// The primitive polynomials and first direction numbers of Joe and Kuo (2008), after the first dimension.
    /// </summary>
    private static readonly (int Polynomial, int[] Initial)[] Generators = [(0, [1]), (1, [1, 3]), (1, [1, 3, 1])];

    /// <summary>Each point as its stratum among <see cref="LargestBlock"/>.</summary>
    private static readonly ushort[][] Points = [.. Enumerable.Range(0, Generators.Length + 1).Select(Generate)];

    /// <summary>For each block size, four Taylor coefficients of the score about the middle of each stratum.</summary>
    private static readonly Vec[]?[] Expansions = new Vec[Bits + 1][];

    /// <summary>A power of two, as large as leaves enough blocks to judge their spread.</summary>
    public static int BlockSize(int draws) =>
        Math.Clamp(1 << BitOperations.Log2((uint)(draws / LeastBlocks)), Lanes, LargestBlock);

    /// <summary>
    /// Fills a block, or the start of one, for one of four dimensions. A shifted block has one point in each stratum,
    /// all at the same place within theirs, so their scores come from the expansions (good to 1e-6) and are then put in
    /// the points' order. All lie within ±6.4.
    /// </summary>
    /// <param name="strata">Scratch space whose length is the block size.</param>
    public static void Fill(Span<double> scores, Span<double> strata, int dimension, ulong randomBits)
    {
        var size = strata.Length;
        var bits = BitOperations.Log2((uint)strata.Length);
        var within = (((uint)randomBits >> bits) + 0.5) / (1L << (32 - bits));
        ReadOnlySpan<Vec> terms = Expansions[bits] ??= Expand(size);
        var sorted = Over(strata);
        Vec offset = within - 0.5;
        Vec outer = Indices + within;
        Vec mirrored = Lanes - outer;
        for (var i = 1; i < sorted.Length - 1; i++)
        {
            sorted[i] = Fma(
                Fma(Fma(terms[4 * i + 3], offset, terms[4 * i + 2]), offset, terms[4 * i + 1]),
                offset,
                terms[4 * i]);
        }
        sorted[0] = Gaussian.Score(outer / size, 1 - outer / size);
        sorted[^1] = Gaussian.Score(1 - mirrored / size, mirrored / size);

        var shift = (int)(randomBits >> 32) & (size - 1);
        var drop = Bits - bits;
        ReadOnlySpan<ushort> points = Points[dimension].AsSpan(0, scores.Length);
        for (var i = 0; i < points.Length; i++)
        {
            scores[i] = strata[(points[i] >> drop) ^ shift];
        }
    }

    /// <summary>With w = 1/φ(z), the derivatives of z = Φ⁻¹(u) are w, z·w² and (1 + 2z²)·w³.</summary>
    private static Vec[] Expand(int size) =>
        [
            .. Enumerable
                .Range(0, size / Lanes)
                .SelectMany(i =>
                {
                    Vec u = (i * Lanes + Indices + 0.5) / size;
                    Vec z = Gaussian.Score(u, 1 - u);
                    Vec w = Exp(-Gaussian.LogDensity(z)) / size;
                    return new[] { z, w, z * w * w / 2, (1 + 2 * z * z) * w * w * w / 6 };
                }),
        ];

    private static ushort[] Generate(int dimension)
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
        var points = new ushort[LargestBlock];
        for (var i = 1; i < LargestBlock; i++)
        {
            var bit = BitOperations.TrailingZeroCount(i);
            points[i] = (ushort)(points[i - 1] ^ (m[bit] << (Bits - 1 - bit)));
        }
        return points;
    }
}
