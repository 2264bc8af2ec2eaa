using Lifebound.Api.Reports.Text;
using Lifebound.Inference.Curves;
using MathNet.Numerics.Distributions;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Stresses and strengths on one axis.</summary>
internal static class StrengthPlots
{
    private const int GridPoints = 120;

    /// <summary>The shares whose quantiles stand for a distribution. They are even in the normal score.</summary>
    private static readonly double[] Shares =
        [.. Enumerable.Range(-20, 41).Select(step => Normal.CDF(0, 1, 0.135 * step))];

    /// <summary>
    /// An axis over the bulk of every distribution, and a grid that is fine wherever one of them has its mass.
    /// </summary>
    public static (Scale Scale, double[] Grid) Axis(IEnumerable<LifeCurve> curves)
    {
        double[][] distributions = [.. curves.Select(curve =>
            Shares.Select(curve.Quantile).Where(double.IsFinite).Order().ToArray()).Where(each => each.Length > 0)];
        if (distributions.Length == 0)
        {
            throw new NoPlotException("The distributions lie beyond the range of a number.");
        }
        var (least, greatest) = (distributions.Min(each => each[0]), distributions.Max(each => each[^1]));
        var isSkewed = least >= 0 && greatest > 15 * distributions.Min(each => each[each.Length / 2]);
        var margin = 0.04 * (greatest - least);
        var x = isSkewed ? Scale.Log(Math.Max(least, 1e-300), greatest)
            : Scale.Even(least >= 0 && least < 5 * margin ? 0 : least - margin, greatest + margin);
        double ValueAt(double share) => isSkewed
            ? Math.Exp(double.Lerp(Math.Log(x.Least), Math.Log(x.Greatest), share))
            : double.Lerp(x.Least, x.Greatest, share);

        var even = Enumerable.Range(0, GridPoints + 1).Select(i => ValueAt(Math.Max((double)i / GridPoints, 1e-4)));
        return (x, [.. even.Concat(distributions.SelectMany(each => each)).Where(at => at >= x.Least).Order()]);
    }

    /// <summary>
    /// On a logarithmic axis these are densities of the logarithm, so that areas are still probabilities.
    /// </summary>
    public static Chart Densities(Scale x, double[] grid, Func<double, double> stress,
        IReadOnlyList<(string Name, Func<double, double> Density)> strengths, Phrasing phrasing)
    {
        Func<double, double> OnAxis(Func<double, double> density) => x.IsEven ? density : at => density(at) * at;

        // A density may run to infinity at an end of its support, and then stands far above the rest.
        var top = strengths.Select(each => each.Density).Append(stress)
            .Select(density =>
                grid.Select(OnAxis(density)).Where(double.IsFinite).DefaultIfEmpty().OrderDescending().ToArray())
            .Max(values => Math.Min(values[0], 1.5 * values[Math.Min(15, values.Length - 1)]));
        var yTitle = x.IsEven ? "Density" : "Density of the logarithm";
        var chart = new Chart(
            "Stress against strength", x, phrasing.Heading("Stress or strength"), Scale.Even(0, 1.08 * top), yTitle)
            .Band(grid.Select(at => new BandPoint(at, 0, OnAxis(stress)(at))), Pen.Guide)
            .Curve(grid, OnAxis(stress), Pen.Data, "Stress");
        foreach (var (i, (name, density)) in strengths.Index())
        {
            chart.Curve(grid, OnAxis(density), Pen.Nth(i), name);
        }
        return chart;
    }
}
