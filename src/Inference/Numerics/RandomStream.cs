using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lifebound.Inference.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014). Each piece of work forks its own stream by its index, so results do not
/// depend on how work is split. System.Random cannot be forked, and its seeded sequence is not promised to last.
/// </summary>
internal struct RandomStream(long seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Mix((ulong)seed + Increment);

    /// <summary>An independent stream. It leaves this one as it was.</summary>
    public readonly RandomStream Fork(long key) =>
        new((long)(state ^ Mix((ulong)key * Increment + 0x632BE59BD9B4E019)));

    public ulong NextBits() => Mix(state += Increment);

    /// <summary>Uniform, and never 0 or 1.</summary>
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0, …, count − 1.</summary>
    public long NextBelow(long count) => (long)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>The next eight values of <see cref="NextUniform"/>.</summary>
    public Vec NextUniforms()
    {
        if (!Avx512F.IsSupported)
        {
            var low = NextFourUniforms();
            return NarrowMath.Join(low, NextFourUniforms());
        }

        var x = Vector512.Create(state) + ((Vector512<ulong>.Indices + Vector512<ulong>.One) * Increment);
        state += unchecked(Lanes * Increment);
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        x ^= x >> 31;
        var fromOneToTwo = ((x >> 12) | Vector512<double>.One.AsUInt64()).AsDouble();
        return new Vec(fromOneToTwo) - (1 - (1.0 / (1L << 53)));
    }

    /// <summary>Eight unit exponential values.</summary>
    public Vec NextExponentials() => -Log(NextUniforms());

    /// <summary>Eight standard normal values.</summary>
    public Vec NextNormals()
    {
        var uniforms = NextUniforms();
        return Gaussian.Score(uniforms, 1 - uniforms);
    }

    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    private Vector256<double> NextFourUniforms()
    {
        var bits = Vector256.Create(NextBits(), NextBits(), NextBits(), NextBits());
        return ((bits >> 12) | Vector256<double>.One.AsUInt64()).AsDouble() - Vector256.Create(1 - (1.0 / (1L << 53)));
    }

    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
