namespace Lifebound.Inference.Likelihoods;

/// <summary>
/// The derivatives of a held quantity, by differences, so that its formula needs only <see cref="Vec"/>. They steer
/// the search along the surface, whose height comes from the likelihood. Not for use by two threads.
/// </summary>
internal sealed class Differences(Func<ReadOnlySpan<Vec>, Vec> function, Coordinate[] coordinates)
{
    private const double Step = 2e-3;

    private readonly Vec[] moved = new Vec[coordinates.Length];
    private readonly Vec[] steps = new Vec[coordinates.Length];
    private readonly Vec[] above = new Vec[coordinates.Length];

    /// <summary>Sets the gradient and the lower triangle of the second derivatives.</summary>
    public void Take(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> curvature)
    {
        var size = point.Length;
        var value = Begin(point);
        for (var i = 0; i < size; i++)
        {
            moved[i] = point[i] - steps[i];
            var below = function(moved) - value;
            moved[i] = point[i] + steps[i];
            above[i] = function(moved) - value;
            gradient[i] = (above[i] - below) / (2 * steps[i]);
            curvature[(i * size) + i] = (above[i] + below) / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
            {
                moved[j] = point[j] + steps[j];
                curvature[(i * size) + j] = (function(moved) - value - above[i] - above[j]) / (steps[i] * steps[j]);
                moved[j] = point[j];
            }

            moved[i] = point[i];
        }
    }

    /// <summary>Sets the gradient by forward differences, given second derivatives that are about right.</summary>
    public void TakeGradient(ReadOnlySpan<Vec> point, Span<Vec> gradient, ReadOnlySpan<Vec> curvature)
    {
        var value = Begin(point);
        for (var i = 0; i < point.Length; i++)
        {
            moved[i] = point[i] + steps[i];
            gradient[i] = ((function(moved) - value) / steps[i]) - (0.5 * steps[i] * curvature[(i * point.Length) + i]);
            moved[i] = point[i];
        }
    }

    private Vec Begin(ReadOnlySpan<Vec> point)
    {
        point.CopyTo(moved);
        for (var i = 0; i < point.Length; i++)
        {
            steps[i] = coordinates[i].IsRatio ? Step * point[i] : Step;
        }

        return function(point);
    }
}
