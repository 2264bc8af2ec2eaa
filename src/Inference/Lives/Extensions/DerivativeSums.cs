namespace Lifebound.Inference.Lives;

/// <summary>
/// First and second derivatives of a log-likelihood in a few variables, of which some are coordinates.
/// </summary>
/// <param name="places">Each variable's index among the coordinates, rising; −1 where it is known.</param>
internal sealed class DerivativeSums(int[] places)
{
    private readonly Vec[] second = new Vec[places.Length * places.Length];

    public Vec[] Gradient { get; } = new Vec[places.Length];

    /// <summary>A second derivative, in the lower triangle.</summary>
    public ref Vec this[int row, int column] => ref second[(row * places.Length) + column];

    public void Clear()
    {
        Array.Clear(Gradient);
        Array.Clear(second);
    }

    public void AddOuterProduct(in Vec weight, ReadOnlySpan<Vec> vector)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            var weighted = weight * vector[i];
            for (var j = 0; j <= i; j++)
            {
                this[i, j] = Fma(weighted, vector[j], this[i, j]);
            }
        }
    }

    /// <summary>Adds them to a gradient and an information matrix, unless those are empty.</summary>
    public void AddTo(Span<Vec> gradient, Span<Vec> information)
    {
        for (var i = 0; i < places.Length && !gradient.IsEmpty; i++)
        {
            if (places[i] < 0)
            {
                continue;
            }

            gradient[places[i]] += Gradient[i];
            for (var j = 0; j <= i; j++)
            {
                if (places[j] >= 0)
                {
                    information[(places[i] * gradient.Length) + places[j]] -= this[i, j];
                }
            }
        }
    }
}
