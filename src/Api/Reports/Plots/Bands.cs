using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Plots;

/// <summary>Gives one figure its bands, and then says in a caption what they are.</summary>
internal sealed class Bands(CurveLimits limits, Method method, RunOptions run)
{
    private const string LeftOut = "The band is left out, since it would take too long for this sample.";

    /// <summary>Beyond this share, limits are slow to find, and few digits of them are sound.</summary>
    private const double FarTail = 1e-9;

    private readonly string level = Digits.Percent(limits.Level);

    /// <summary>The bands' name in a legend.</summary>
    public string Name => $"{level} {(limits.HasOneSidedEdges ? "bounds" : "band")}";

    public string Caption { get; private set; } = "";

    /// <summary>A life without end has no line, so among several lives its band must say whose it is.</summary>
    public string NameFor(Trace trace) =>
        trace is { Curve.IsEndless: true, Life.At: not null } ? $"{Name} of {trace.Name}" : Name;

    /// <summary>Names the methods that gave some limits, and says so if one stood in for the wanted one.</summary>
    public static string By(Band band, Method wanted)
    {
        var names = band.Points.Select(point => point.Method.Name()).Distinct().ToList();
        var by = $"by the {Words.List(names)} {(names.Count == 1 ? "method" : "methods")}";
        return band.IsStandIn
            ? $"{by}, which stands in for {wanted.Name()} here and can run narrow where failures are few"
            : by;
    }

    public IReadOnlyList<BandPoint> Along(IReadOnlyList<double> grid, Func<double, Quantity> quantityAt) =>
        grid.Count == 0 ? [] : Placed(grid, limits.Along([.. grid.Select(quantityAt)], method, run));

    /// <summary>The band of a life's reliability, at those of some rising times where it can be seen.</summary>
    public IReadOnlyList<BandPoint> Reliability(Trace trace, IEnumerable<double> grid)
    {
        var curve = trace.Curve!;
        bool IsBeforeThreshold(double time) => !curve.IsEndless && curve.Cdf(time) == 0;
        var times = grid.Where(time => IsVisible(curve, time) || IsBeforeThreshold(time));
        BandPoint[] band = [.. Along([.. times], time => trace.Life!.Apply(Quantity.Reliability(time)))];

        // Before a threshold a limit may not be found, but one for a later time holds there too.
        for (var i = band.Length - 2; i >= 0; i--)
        {
            if (IsBeforeThreshold(band[i].X) && band[i + 1].Lower > band[i].Lower)
            {
                band[i] = band[i] with { Lower = band[i + 1].Lower };
            }
        }

        return band;
    }

    public IReadOnlyList<BandPoint> Hazard(Trace trace, IEnumerable<double> grid) => Along(
        [.. grid.Where(time => IsVisible(trace.Curve!, time))], time => trace.Life!.Apply(Quantity.Hazard(time)));

    /// <summary>For quantities that form no curve. Each is placed at its index.</summary>
    public IReadOnlyList<BandPoint> Each(IReadOnlyList<Quantity> quantities) =>
        Placed([.. quantities.Select((_, i) => (double)i)], limits.Of(quantities, method, run));

    private static bool IsVisible(LifeCurve curve, double time) =>
        curve.IsEndless || Math.Min(curve.Cdf(time), curve.Survival(time)) > FarTail;

    private BandPoint[] Placed(IReadOnlyList<double> grid, Band? band)
    {
        if (band is null)
        {
            Caption = LeftOut;
            return [];
        }

        var by = By(band, method);
        Caption = band.Points.All(point => double.IsNaN(point.Lower) || double.IsNaN(point.Upper))
            ? $"These data give no band {by}."
            : limits.HasOneSidedEdges
                ? $"Each edge of a band is a one-sided {level} bound at each point, {by}."
                : $"A band gives {level} limits at each point, {by}.";
        return [.. grid.Zip(band.Points, (x, point) => new BandPoint(x, point.Lower, point.Upper))];
    }
}
