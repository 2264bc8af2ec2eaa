namespace Lifebound.Inference.Numerics;

/// <summary>
/// A log-likelihood being added up from <see cref="Dual"/> terms, and the scratch space of those. It allocates nothing
/// once that has grown. Not for use by two threads.
/// </summary>
/// <param name="places">The coordinates that the terms depend on, rising.</param>
internal sealed class DualSum(int[] places)
{
    private readonly int width = places.Length * (places.Length + 3) / 2;

    /// <summary>The derivatives of the sum, and after them those of each number in turn.</summary>
    private Vec[] scratch = new Vec[places.Length * (places.Length + 3) * 16];
    private bool wantsDerivatives;
    private Vec value;

    public int Variables => places.Length;

    /// <summary>The scratch space in use. Setting it back to an earlier value frees the numbers made since.</summary>
    public int Mark { get; set; }

    public void Begin(bool withDerivatives)
    {
        wantsDerivatives = withDerivatives;
        value = 0;
        Mark = 0;
        Take(out _).Clear();
    }

    /// <summary>One coordinate of a point, as a variable.</summary>
    public Dual Of(ReadOnlySpan<Vec> point, int coordinate)
    {
        if (!wantsDerivatives)
        {
            return point[coordinate];
        }

        var derivatives = Take(out var at);
        derivatives.Clear();
        derivatives[Array.IndexOf(places, coordinate)] = 1;
        return new(point[coordinate], this, at);
    }

    /// <summary>Adds so many of a term. A lane with none adds nothing, even where the term is not finite.</summary>
    public void Add(in Vec count, in Dual term)
    {
        var isUsed = Abs(count) > 0;
        value += isUsed & (count * term.Value);
        var derivatives = term.Derivatives;
        for (var i = 0; i < derivatives.Length; i++)
        {
            scratch[i] += isUsed & (count * derivatives[i]);
        }
    }

    /// <summary>Returns the sum, and adds to a gradient and an information matrix, unless those are empty.</summary>
    public Vec End(Span<Vec> gradient, Span<Vec> information)
    {
        for (int i = 0, next = Variables; i < Variables && !gradient.IsEmpty; i++)
        {
            gradient[places[i]] += scratch[i];
            for (var j = 0; j <= i; j++)
            {
                information[(places[i] * gradient.Length) + places[j]] -= scratch[next++];
            }
        }

        return value;
    }

    public Span<Vec> At(int start) => scratch.AsSpan(start, width);

    /// <summary>Room for one number's derivatives. Spans that were got before may no longer be the scratch.</summary>
    public Span<Vec> Take(out int start)
    {
        start = Mark;
        Mark += width;
        if (Mark > scratch.Length)
        {
            Array.Resize(ref scratch, 2 * Mark);
        }

        return At(start);
    }
}
