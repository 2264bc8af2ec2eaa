using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Methods;

namespace Lifebound.Inference.Curves;

/// <summary>Pointwise limits at one place of a curve. NaN where the method gives none.</summary>
internal readonly record struct BandPoint(double X, double Lower, double Upper);

/// <summary>A curve's limits, with the method that gave them.</summary>
internal sealed record Band(Method Method, IReadOnlyList<BandPoint> Points);

/// <summary>Limits for plots, from the engine that gave a job's table, with the job's seed, at a bounded cost.</summary>
internal static class PlotLimits
{
    public const int MostDraws = 20_000, MostResamples = 2000;

    /// <summary>With more failures than this in every sample, a plot hardly tells the methods apart, so the cheapest is used.</summary>
    public const int ManyFailures = 500;

    /// <summary>
    /// Both limits of a quantity along a grid, at the request's first level. Where the request is one-sided, each edge is a
    /// one-sided bound at that level, since the side that matters differs between a reliability and a hazard.
    /// </summary>
    public static Band BandOf(IntervalRequest request, Method method, IReadOnlyList<double> grid, Func<double, Quantity> quantityAt,
        RunOptions run)
    {
        var (level, isOneSided) = (request.Options.Levels[0], HasOneSidedEdges(request.Options));
        method = Affordable(request, isOneSided && method == Method.BayesHpd ? Method.Bayes : method);
        var rows = Compute(request, [.. grid.Select(quantityAt)], method, [isOneSided ? 2 * level - 1 : level], Side.TwoSided, run);
        return new(method, [.. grid.Zip(rows, (x, row) => new BandPoint(x, row.Lower.Value, row.Upper.Value))]);
    }

    public static bool HasOneSidedEdges(IntervalOptions options) => options.Side != Side.TwoSided && options.Levels[0] > 0.5;

    /// <summary>A method's law for a quantity: rising values, each with the confidence that the quantity exceeds it.</summary>
    public static IReadOnlyList<CurvePoint> LawOf(IntervalRequest request, Method method, Quantity quantity, RunOptions run)
    {
        double[] levels = [.. Enumerable.Range(-16, 33).Select(step => Gaussian.Cdf(-step * 2.8 / 16))];
        var rows = Compute(request, [quantity], method, levels, Side.Lower, run);
        return [.. rows.Zip(levels, (row, level) => new CurvePoint(row.Lower.Value, level)).Where(point => double.IsFinite(point.X))];
    }

    /// <summary>The method itself, or its stand-in for large samples.</summary>
    public static Method Affordable(IntervalRequest request, Method method)
    {
        var sizes = request.Samples().Select(sample => sample.Groups.Sum(WorkEstimate.FailuresOf))
            .Where(failures => failures > 0);
        return method != Method.Wald && sizes.DefaultIfEmpty().Min() > ManyFailures ? Method.WaldTransformed : method;
    }

    private static RowLimits[] Compute(IntervalRequest request, Quantity[] quantities, Method method, double[] levels, Side side, RunOptions run)
    {
        var options = request.Options with
        {
            Quantities = quantities,
            Methods = [method],
            Levels = levels,
            Side = side,
            Draws = Math.Min(request.Options.Draws, MostDraws),
            Resamples = Math.Min(request.Options.Resamples, MostResamples),
        };
        var problem = Binding.Fit(request with { Options = options }, run.Cancellation);
        var rows = new RowLimits[problem.Specification.RowCount];
        using var engine = new IntervalEngine(new(problem, run, null));
        engine.Reset(new(options.Seed));
        engine.Compute(rows);
        return rows;
    }
}
