namespace Lifebound.Inference.Comparisons;

/// <summary>Sums and products of probabilities, held as they are or as logarithms.</summary>
internal interface IArithmetic
{
    static abstract double Zero { get; }

    static abstract double One { get; }

    static abstract Vec Add(in Vec a, in Vec b);

    static abstract Vec Multiply(in Vec a, in Vec b);
}

internal readonly struct Plain : IArithmetic
{
    public static double Zero => 0;

    public static double One => 1;

    /// <summary>Drops what is nearly subnormal, since arithmetic on such numbers is very slow.</summary>
    public static Vec Add(in Vec a, in Vec b) => Select(a + b < 1e-290, 0, a + b);

    public static Vec Multiply(in Vec a, in Vec b) => a * b;
}

/// <summary>Some thirty times as slow, but nothing underflows.</summary>
internal readonly struct Logarithmic : IArithmetic
{
    public static double Zero => double.NegativeInfinity;

    public static double One => 0;

    public static Vec Add(in Vec a, in Vec b) => Max(a, b) + Select(IsFinite(a + b), Log1P(Exp(-Abs(a - b))), 0);

    public static Vec Multiply(in Vec a, in Vec b) => a + b;
}

/// <summary>One trial: its chance, the complement, and the size of the rate at which that chance changes.</summary>
internal readonly record struct Trial(Vec Yes, Vec No, Vec Rate);

/// <summary>
/// The number of successes in unequal trials, by the recursion over trials. No term is negative, so both tails keep
/// their digits.
/// </summary>
internal static class PoissonBinomial
{
    /// <summary>
    /// The chance of at least <paramref name="least"/> successes, as one trial. The rate is found only on request.
    /// </summary>
    /// <param name="scratch">Twice <paramref name="least"/> in length.</param>
    public static Trial AtLeast<T>(int least, ReadOnlySpan<Trial> trials, bool withRate, Span<Vec> scratch)
        where T : struct, IArithmetic
    {
        // exactly[j] = P(j successes so far); pivotal[j] = Σ rateᵢ·P(j successes among the others so far).
        scratch.Fill(T.Zero);
        Span<Vec> exactly = scratch[..least];
        Span<Vec> pivotal = scratch[least..];
        exactly[0] = T.One;
        Vec reached = T.Zero;
        Vec missed = T.Zero;
        for (var i = 0; i < trials.Length; i++)
        {
            var (yes, no, rate) = trials[i];
            reached = T.Add(reached, T.Multiply(exactly[^1], yes));
            for (var j = Math.Min(i, least - 1); j >= 0 && withRate; j--)
            {
                var carried = T.Add(T.Multiply(pivotal[j], no), T.Multiply(exactly[j], rate));
                pivotal[j] = j > 0 ? T.Add(carried, T.Multiply(pivotal[j - 1], yes)) : carried;
            }
            for (var j = Math.Min(i + 1, least - 1); j > 0; j--)
            {
                exactly[j] = T.Add(T.Multiply(exactly[j], no), T.Multiply(exactly[j - 1], yes));
            }
            exactly[0] = T.Multiply(exactly[0], no);
        }
        foreach (var term in exactly)
        {
            missed = T.Add(missed, term);
        }
        return new(reached, missed, pivotal[^1]);
    }
}
