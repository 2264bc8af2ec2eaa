using MathNet.Numerics.RootFinding;

namespace Lifebound.Inference.Numerics;

/// <summary>Roots of rising functions of one variable.</summary>
internal static class Roots
{
    /// <summary>
    /// Walks out from a start in doubling steps until the function changes sign. Returns the nearer end of the range
    /// where it never does. Brent's solver also stops on a small residual, so the function should be of order one.
    /// </summary>
    public static double OfRising(
        Func<double, double> function,
        double start,
        double step,
        double lower,
        double upper,
        double accuracy = 1e-12)
    {
        var from = Math.Clamp(start, lower, upper);
        var direction = function(from) > 0 ? -1 : 1;
        var end = direction < 0 ? lower : upper;

        // Overflow lies further out than the root does.
        double Bounded(double x) =>
            function(x) is var value && double.IsNaN(value) ? direction * 1e30 : Math.Clamp(value, -1e30, 1e30);

        for (; from != end; step *= 2)
        {
            var to = Math.Clamp(from + direction * step, lower, upper);
            if (direction * Bounded(to) >= 0)
            {
                Brent.TryFindRoot(Bounded, Math.Min(from, to), Math.Max(from, to), accuracy, 200, out var root);
                return root;
            }
            from = to;
        }
        return end;
    }
}
