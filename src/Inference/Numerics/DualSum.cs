namespace Lifebound.Inference.Numerics;

/// <summary>
/// A log-likelihood being added up from <see cref="Dual"/> terms, and the derivatives of those: for each its gradient,
/// and then the lower triangle of its second derivatives by rows. It allocates nothing once it has grown.
/// </summary>
/// <param name="places">The coordinates that the terms depend on, rising.</param>
internal sealed class DualSum(int[] places)
{
    /// <summary>A dual number that held its sum would be copied with a write barrier, at twice the cost.</summary>
    [ThreadStatic]
    private static DualSum? current;

    private readonly int variables = places.Length;
    private readonly int width = places.Length * (places.Length + 3) / 2;

    /// <summary>The derivatives of the sum, and after them those of each number in turn.</summary>
    private Vec[] scratch = [];
    private bool wantsDerivatives;
    private Vec value;

    /// <summary>The scratch space in use. Setting it back to an earlier value frees the numbers made since.</summary>
    public int Mark { get; set; }

    /// <summary>New derivatives, a weighted sum of those of two numbers, of which one may be constant.</summary>
    public static int Blend(int a, in Vec weightOfA, int b, in Vec weightOfB)
    {
        var sum = current!;
        var into = sum.Take(out var start);
        var first = sum.At(a == 0 ? b : a);
        var second = sum.At(b == 0 ? a : b);
        var one = a == 0 ? 0 : weightOfA;
        var other = b == 0 ? 0 : weightOfB;
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = Fma(one, first[i], other * second[i]);
        }

        return start;
    }

    /// <summary>Adds weight·(∇a·∇bᵀ + ∇b·∇aᵀ) to the second derivatives of a number that is new.</summary>
    public static int Bend(int target, in Vec weight, int a, int b)
    {
        if (a != 0 && b != 0)
        {
            var sum = current!;
            var into = sum.At(target);
            var first = sum.At(a);
            var second = sum.At(b);
            for (int i = 0, next = sum.variables; i < sum.variables; i++)
            {
                for (var j = 0; j <= i; j++, next++)
                {
                    into[next] = Fma(weight, Fma(first[i], second[j], second[i] * first[j]), into[next]);
                }
            }
        }

        return target;
    }

    /// <summary>New derivatives for a function of a number times a scale, given the function's own.</summary>
    public static int Chain(int a, in Vec scale, in Vec slope, in Vec curvature)
    {
        var sum = current!;
        var into = sum.Take(out var start);
        var own = sum.At(a);
        for (int i = 0, next = sum.variables; i < sum.variables; i++)
        {
            into[i] = slope * (scale * own[i]);
            var bend = curvature * (scale * own[i]);
            for (var j = 0; j <= i; j++, next++)
            {
                into[next] = Fma(bend, scale * own[j], slope * (scale * own[next]));
            }
        }

        return start;
    }

    /// <summary>New derivatives that are a number's in some lanes, and zero in the rest.</summary>
    public static int Mask(int a, in Vec lanes)
    {
        var into = current!.Take(out var start);
        var own = current.At(a);
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = lanes & own[i];
        }

        return start;
    }

    /// <summary>Starts at zero, as the thread's current sum. Earlier dual numbers no longer hold.</summary>
    public void Begin(bool withDerivatives)
    {
        current = this;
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
        return new(point[coordinate], at);
    }

    /// <summary>Adds so many of a term. A lane with none adds nothing, even where the term is not finite.</summary>
    public void Add(in Vec count, in Dual term)
    {
        var isUsed = Abs(count) > 0;
        value += isUsed & (count * term.Value);
        var derivatives = term.IsConstant ? [] : At(term.At);
        for (var i = 0; i < derivatives.Length; i++)
        {
            scratch[i] += isUsed & (count * derivatives[i]);
        }
    }

    /// <summary>Returns the sum, and adds to a gradient and an information matrix, unless those are empty.</summary>
    public Vec End(Span<Vec> gradient, Span<Vec> information)
    {
        for (int i = 0, next = variables; i < variables && !gradient.IsEmpty; i++)
        {
            gradient[places[i]] += scratch[i];
            for (var j = 0; j <= i; j++)
            {
                information[(places[i] * gradient.Length) + places[j]] -= scratch[next++];
            }
        }

        return value;
    }

    private Span<Vec> At(int start) => scratch.AsSpan(start, width);

    /// <summary>Room for one number's derivatives. Spans that were got before may no longer be the scratch.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    private Span<Vec> Take(out int start)
    {
        start = Mark;
        Mark += width;
        if (Mark > scratch.Length)
        {
            Array.Resize(ref scratch, 4 * Mark);
        }

        return At(start);
    }
}
