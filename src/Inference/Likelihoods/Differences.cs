namespace Lifebound.Inference.Likelihoods;

/// <summary>
/// The derivatives of a held quantity, by differences, so that its formula needs only <see cref="Vec"/>. They steer
/// the search along the surface, whose height comes from the likelihood. Not for use by two threads.
/// </summary>
/// <param name="sharesLanes">Whether the function is the same in every lane.</param>
internal sealed class Differences(Func<ReadOnlySpan<Vec>, Vec> function, Coordinate[] coordinates, bool sharesLanes)
{
    private const double Step = 2e-3;

    private readonly Vec[] moved = new Vec[coordinates.Length];
    private readonly Vec[] steps = new Vec[coordinates.Length];

    /// <summary>The point itself, a step up each coordinate, a step down each, and a step up each pair.</summary>
    private readonly (int First, int Second, double Way)[] stencil =
    [
        (-1, -1, 0),
        .. coordinates.Select((_, i) => (i, -1, 1.0)),
        .. coordinates.Select((_, i) => (i, -1, -1.0)),
        .. Enumerable.Range(0, coordinates.Length).SelectMany(i => Enumerable.Range(0, i), (i, j) => (i, j, 1.0)),
    ];

    private Vec[] Values => field ??= new Vec[stencil.Length];

    /// <summary>Sets the gradient and the lower triangle of the second derivatives.</summary>
    public void Take(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> curvature)
    {
        var size = point.Length;
        var rises = Rises(point, stencil.Length);
        var pair = 2 * size;
        for (var i = 0; i < size; i++)
        {
            gradient[i] = (rises[i] - rises[size + i]) / (2 * steps[i]);
            curvature[(i * size) + i] = (rises[i] + rises[size + i]) / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
            {
                curvature[(i * size) + j] = (rises[pair++] - rises[i] - rises[j]) / (steps[i] * steps[j]);
            }
        }
    }

    /// <summary>Sets the gradient by forward differences, given second derivatives that are about right.</summary>
    public void TakeGradient(ReadOnlySpan<Vec> point, Span<Vec> gradient, ReadOnlySpan<Vec> curvature)
    {
        var rises = Rises(point, 1 + point.Length);
        for (var i = 0; i < point.Length; i++)
        {
            gradient[i] = (rises[i] / steps[i]) - (0.5 * steps[i] * curvature[(i * point.Length) + i]);
        }
    }

    /// <summary>
    /// The function at the first places of the stencil, less that at the point. Where all lanes are one point, as in a
    /// fit of the observed data, each lane takes a place of its own.
    /// </summary>
    private Span<Vec> Rises(ReadOnlySpan<Vec> point, int places)
    {
        var isOnePoint = sharesLanes;
        for (var i = 0; i < point.Length; i++)
        {
            steps[i] = coordinates[i].IsRatio ? Step * point[i] : Step;
            isOnePoint &= AreEqual(point[i], point[i].First).All;
        }

        var values = Values.AsSpan(0, places);
        var atOnce = isOnePoint ? Lanes : 1;
        for (var first = 0; first < places; first += atOnce)
        {
            var count = Math.Min(atOnce, places - first);
            point.CopyTo(moved);
            for (var k = 0; k < count; k++)
            {
                var (i, j, way) = stencil[first + k];
                var move = isOnePoint ? AreEqual(Indices, k) & way : way;
                Move(i, move);
                Move(j, move);
            }

            var found = function(moved);
            for (var k = 0; k < count; k++)
            {
                values[first + k] = isOnePoint ? found[k] : found;
            }
        }

        foreach (ref var value in values[1..])
        {
            value -= values[0];
        }

        return values[1..];
    }

    private void Move(int coordinate, in Vec way)
    {
        if (coordinate >= 0)
        {
            moved[coordinate] += way * steps[coordinate];
        }
    }
}
