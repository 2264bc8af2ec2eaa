using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Tables;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// A distribution for t = ln λ given by its log density, which is tabulated, integrated and inverted. No Markov chain
/// is needed.
/// </summary>
internal abstract class DensitySampler(ShapeGroup group) : TabulatedSampler(group)
{
    /// <summary>Mass this many powers of e below the peak is beyond every draw.</summary>
    private const double Depth = 21,
        Tolerance = 1e-3;
    private const int Parts = Lanes / 2;

    /// <summary>Two Gauss points in each quarter of a cell.</summary>
    private static readonly Vec GaussPoints = Load([
        .. Enumerable.Range(0, Lanes).Select(i => (i / 2 + 0.5 + (i % 2 - 0.5) / Math.Sqrt(3)) / Parts),
    ]);

    private readonly Buffer<double> below = new(),
        above = new(),
        logDensities = new();
    private double peak;
    private double centre;

    /// <summary>Returns false where the density does not integrate.</summary>
    protected bool Tabulate(in Fit fit)
    {
        if (Group.Model.FixedLogShape is { } known)
        {
            SetKnownShape(known);
            return double.IsFinite(Curve.Column(0)[0]);
        }

        (centre, var scale) = Placement(fit, Group.Range);
        peak = double.NegativeInfinity;
        Curve.March(Group.Range, centre, Group.Model.Family.IsRegular ? scale : Math.Min(scale, 0.4), HasEnded);
        if (!double.IsFinite(peak))
        {
            return false;
        }
        Span<bool> cells = stackalloc bool[Curve.MostNodes + Lanes];
        for (var round = 0; round < 40; round++)
        {
            Trim();
            MarkRoughCells(cells);
            if (!Curve.Split(cells))
            {
                break;
            }
        }
        Trim();
        return Curve.Count > 1 && Invert();
    }

    /// <summary>
    /// The error of interpolating the intercept's distribution at eight nodes, in its own standard deviations.
    /// </summary>
    protected abstract Vec InterceptError(int first, ReadOnlySpan<Vec> t);

    private bool HasEnded(in Vec t, in Vec logDensity, int direction)
    {
        peak = Math.Max(peak, logDensity.Greatest());

        // A second peak may lie beyond a deep valley.
        var mayRiseAgain =
            (!Group.Model.Family.IsRegular || !Group.Model.RateIsFree) && Math.Abs(t[Lanes - 1] - centre) < 8;
        return !mayRiseAgain && double.IsFinite(peak) && !(logDensity[Lanes - 1] > peak - Depth);
    }

    private void Trim()
    {
        var values = Curve.Column(0);
        foreach (ref var value in values)
        {
            value = double.IsNaN(value) ? double.NegativeInfinity : value;
            peak = Math.Max(peak, value);
        }
        int first = 0;
        int last = values.Length - 1;
        while (first < last - 1 && values[first + 1] < peak - Depth)
        {
            first++;
        }
        while (last > first + 1 && values[last - 1] < peak - Depth)
        {
            last--;
        }
        Curve.Keep(first, last - first + 1);
    }

    private void MarkRoughCells(Span<bool> cells)
    {
        var count = Curve.Count;
        var values = Curve.Column(0);
        for (var cell = 0; cell < count - 1; cell++)
        {
            var depth = peak - Math.Max(values[cell], values[cell + 1]);
            cells[cell] =
                depth < Depth - 3 && (Math.Abs(values[cell + 1] - values[cell]) > 2.5 + 0.4 * depth || count < 8);
        }
        Span<Vec> t = stackalloc Vec[5];
        Span<Vec> logDensity = stackalloc Vec[5];
        for (var first = 0; first < count; first += Lanes)
        {
            Interpolation.Neighbours(Curve, -1, first, t);
            Interpolation.Neighbours(Curve, 0, first, logDensity);
            var depth = peak - logDensity[2];
            var error = Max(Interpolation.LeaveOneOutError(t, logDensity), InterceptError(first, t));
            Interpolation.MarkBeside((depth < Depth - 3) & (error > Tolerance * Exp(0.5 * depth)), first, count, cells);
        }
    }

    private bool Invert()
    {
        Span<double> nodes = Curve.Nodes,
            values = Curve.Column(0);
        var count = (nodes.Length - 1) * Parts + 1;
        Span<double> lower = below.Take(count),
            upper = above.Take(count),
            logDensity = logDensities.Take(count);
        for (var cell = 0; cell < nodes.Length - 1; cell++)
        {
            var cubic = Interpolation.Across(nodes, values, cell);
            double top = Math.Max(values[cell], values[cell + 1]);
            double ceiling = double.IsFinite(values[cell] + values[cell + 1]) ? top + 0.5 : top - 40;
            Vec LogAt(in Vec s) =>
                Min(cubic.Constant + s * (cubic.Linear + s * (cubic.Square + s * cubic.Cube)), ceiling) - peak;
            Vec mass = Exp(LogAt(GaussPoints)) * ((nodes[cell + 1] - nodes[cell]) / Lanes);
            Vec ends = LogAt(Indices / Parts);
            for (var part = 0; part < Parts; part++)
            {
                upper[cell * Parts + part] = mass[2 * part] + mass[2 * part + 1];
                logDensity[cell * Parts + part] = ends[part];
            }
        }
        lower[0] = 0;
        upper[^1] = 0;
        logDensity[^1] = values[^1] - peak;
        for (var i = 1; i < count; i++)
        {
            lower[i] = lower[i - 1] + upper[i - 1];
        }
        for (var i = count - 2; i >= 0; i--)
        {
            upper[i] += upper[i + 1];
        }

        // A density that still holds up at an end of the range would go on for ever.
        var total = upper[0];
        if (!(total > 0)
            || Math.Max(Math.Exp(values[0] - peak), Math.Exp(values[^1] - peak)) * (nodes[^1] - nodes[0]) > 0.03 * total
        )
        {
            return false;
        }

        // From here the two buffers hold each point's score, and dt/d(score).
        for (var i = 0; i < count; i += Lanes)
        {
            var score = Clamp(Gaussian.Score(LoadPadded(lower, i) / total, LoadPadded(upper, i) / total), -8, 8);
            score.StorePadded(lower, i);
            (total * Exp(Gaussian.LogDensity(score) - LoadPadded(logDensity, i))).StorePadded(upper, i);
        }
        Shapes.Begin(Curve, lower[0]);
        for (var i = 0; i < count - 1; i++)
        {
            var (cell, part) = Math.DivRem(i, Parts);
            var stretch = (lower[i + 1] - lower[i]) / (nodes[cell + 1] - nodes[cell]);
            Shapes.Add(
                Curve,
                cell,
                lower[i + 1],
                Cubic.Rising((double)part / Parts, (part + 1.0) / Parts, upper[i] * stretch, upper[i + 1] * stretch));
        }
        Finish();
        return true;
    }
}
