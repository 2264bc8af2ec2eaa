namespace Lifebound.Inference.Models;

/// <summary>A function of the coordinates, at one point in each lane.</summary>
internal interface IPointFunction
{
    Vec At(ReadOnlySpan<Vec> point);
}

/// <summary>First and second derivatives by central differences. Not for use by two threads.</summary>
internal sealed class Differences(Coordinate[] coordinates, double step)
{
    private readonly Vec[] moved = new Vec[coordinates.Length];
    private readonly Vec[] steps = new Vec[coordinates.Length];
    private readonly Vec[] above = new Vec[coordinates.Length];
    private readonly Vec[] below = new Vec[coordinates.Length];

    /// <summary>Sets the gradient and the lower triangle of the second derivatives.</summary>
    /// <param name="value">The function at the point.</param>
    /// <param name="isPrecise">Whether the mixed derivatives are worth a second evaluation each.</param>
    public void Take(
        IPointFunction function,
        ReadOnlySpan<Vec> point,
        in Vec value,
        Span<Vec> gradient,
        Span<Vec> curvature,
        bool isPrecise)
    {
        var size = point.Length;
        point.CopyTo(moved);
        for (var i = 0; i < size; i++)
        {
            steps[i] = coordinates[i].IsRatio ? step * point[i] : step;
            moved[i] = point[i] + steps[i];
            above[i] = function.At(moved) - value;
            moved[i] = point[i] - steps[i];
            below[i] = function.At(moved) - value;
            gradient[i] = (above[i] - below[i]) / (2 * steps[i]);
            curvature[(i * size) + i] = (above[i] + below[i]) / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
            {
                moved[i] = point[i] + steps[i];
                moved[j] = point[j] + steps[j];
                var mixed = function.At(moved) - value - above[i] - above[j];
                if (isPrecise)
                {
                    moved[i] = point[i] - steps[i];
                    moved[j] = point[j] - steps[j];
                    mixed = 0.5 * (mixed + (function.At(moved) - value - below[i] - below[j]));
                }

                curvature[(i * size) + j] = mixed / (steps[i] * steps[j]);
                moved[j] = point[j];
            }

            moved[i] = point[i];
        }
    }

    /// <summary>Sets the gradient by forward differences, given second derivatives that are about right.</summary>
    public void TakeGradient(
        IPointFunction function,
        ReadOnlySpan<Vec> point,
        in Vec value,
        Span<Vec> gradient,
        ReadOnlySpan<Vec> curvature)
    {
        point.CopyTo(moved);
        for (var i = 0; i < point.Length; i++)
        {
            var own = coordinates[i].IsRatio ? step * point[i] : step;
            moved[i] = point[i] + own;
            gradient[i] = ((function.At(moved) - value) / own) - (0.5 * own * curvature[(i * point.Length) + i]);
            moved[i] = point[i];
        }
    }
}
