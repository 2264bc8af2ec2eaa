using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Analyses;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Curves;

/// <summary>
/// Limits along curves, from the code and the seed that give a request's intervals, at a bounded cost.
/// </summary>
public sealed class CurveLimits
{
    /// <summary>The most draws behind a curve. More would not move a line by its own width.</summary>
    public const int MostDraws = 20_000;

    /// <summary>The most resamples behind a curve.</summary>
    public const int MostResamples = 2000;

    /// <summary>The work that one call may take unless told otherwise: about two seconds of one core.</summary>
    public const double DefaultWork = 2e8;

    /// <summary>A confidence curve's levels are even in the normal score, out to this one on each side.</summary>
    private const double FarthestScore = 2.6;

    private const int LevelSteps = 32;

    /// <summary>A fit that costs as much as this many rows of a Weibull is not profiled at every point.</summary>
    private const double CostlyProfile = 1000;

    /// <summary>A report has some twenty calibrated intervals, which share the work of about one.</summary>
    private const double Effort = 0.05;

    private readonly IntervalRequest request;
    private readonly LifeModel model;

    internal CurveLimits(IntervalRequest request, LifeModel model)
    {
        this.request = request;
        this.model = model;
    }

    /// <summary>The request's first level, which is that of every band.</summary>
    public double Level => request.Options.Levels[0];

    /// <summary>
    /// Whether each edge of a band is a one-sided bound at that level. It is in a one-sided request, since the side
    /// that matters differs between a reliability and a hazard.
    /// </summary>
    public bool HasOneSidedEdges => request.Options.Side != Side.TwoSided && Level > 0.5;

    private double TangleCost => LifeTraits.TangleCost(model.Structure.Source, model.Samples[0].HasIntervals);

    /// <summary>A request's estimate takes it that modes can be calibrated apart, and here it is known.</summary>
    private double CalibrationCost => TangleCost > 1 && model.WorkingPeak == model.Peak ? TangleCost : 1;

    /// <summary>
    /// Both limits of each quantity. Where the method does not apply or would take more than
    /// <paramref name="mostWork"/>, the likelihood ratio stands in, and failing that the transformed Wald method.
    /// </summary>
    /// <returns>Null if no method can be afforded.</returns>
    /// <exception cref="RefusedException">A quantity has faults, or is a prediction.</exception>
    public Band? Of(
        IReadOnlyList<Quantity> quantities, Method method, RunOptions? run = null, double mostWork = DefaultWork) =>
        BandOf(quantities, method, (estimands, options) => Compute(estimands, options, run, mostWork));

    /// <summary>
    /// As <see cref="Of"/>, for the points of one smooth curve in order. The calibrated likelihood then replays at only
    /// two or four of them, and carries its correction to the rest. A costly likelihood ratio is
    /// interpolated too.
    /// </summary>
    /// <returns>Null if no method can be afforded.</returns>
    /// <exception cref="RefusedException">A quantity has faults, or is a prediction.</exception>
    public Band? Along(
        IReadOnlyList<Quantity> points, Method method, RunOptions? run = null, double mostWork = DefaultWork) =>
        BandOf(points, method, (estimands, options) => IsCalibratedCurve(estimands, options.Methods[0])
            ? Interpolate(estimands, options, run, mostWork)
            : Compute(estimands, options, run, mostWork));

    /// <summary>Rising values of a quantity, each with a method's confidence that the quantity exceeds it.</summary>
    /// <returns>No points if the method does not apply, or would take more than <paramref name="mostWork"/>.</returns>
    /// <exception cref="RefusedException">The quantity has faults, or is a prediction.</exception>
    public IReadOnlyList<CurvePoint> ConfidenceCurve(
        Quantity quantity, Method method, RunOptions? run = null, double mostWork = DefaultWork)
    {
        var options = request.Options with { Quantities = [quantity], Methods = [method], Side = Side.Lower };
        var estimands = Bind(options);

        // Each calibrated bound has replays of its own, so few are found, and those between them are interpolated.
        var stride = Resolve(method, estimands[0]) == Method.CalibratedLikelihood ? 8 : 1;
        double LevelAt(int step) => Gaussian.Cdf(FarthestScore * (1 - (2.0 * step / LevelSteps)));
        double[] levels = [.. Enumerable.Range(0, (LevelSteps / stride) + 1).Select(i => LevelAt(i * stride))];
        if (Compute(estimands, options with { Levels = levels }, run, mostWork, isDrawn: true) is not { } bounds)
        {
            return [];
        }

        var range = estimands[0].Range;
        double BoundAt(int step)
        {
            var (before, past) = Math.DivRem(step, stride);
            double Linked(int i) => range.Link(bounds[i].Lower).First;
            return past == 0
                ? bounds[before].Lower
                : range.Unlink(double.Lerp(Linked(before), Linked(before + 1), (double)past / stride));
        }

        var points = Enumerable.Range(0, LevelSteps + 1).Select(step => new CurvePoint(BoundAt(step), LevelAt(step)));
        return [.. points.Where(point => double.IsFinite(point.X))];
    }

    /// <summary>The request with no more simulation than a curve needs.</summary>
    internal static IntervalRequest Bounded(IntervalRequest request)
    {
        var options = request.Options with { Draws = Math.Min(request.Options.Draws, MostDraws) };
        return request with
        {
            Verify = null,
            JointRegion = false,
            Options = options.Resamples > MostResamples ? options with { Resamples = MostResamples } : options,
        };
    }

    private Estimand[] Bind(IntervalOptions options)
    {
        Binding.Refuse(RequestChecks.Check(request with { Options = options }));
        var faults = new FaultList();
        var layout = (request as StressStrengthRequest)?.System;
        var estimands = QuantityCatalog.Bind(options.Quantities, model.Structure, layout, faults);
        if (Array.FindIndex(estimands, estimand => estimand is Prediction) is >= 0 and var index)
        {
            faults.Add($"/quantities/{index}", "A prediction is no point of a curve. Ask Analysis.Run for it.");
        }

        Binding.Refuse(faults.ToList());
        return Array.ConvertAll(estimands, model.Bind);
    }

    private Band? BandOf(
        IReadOnlyList<Quantity> quantities, Method method, Func<Estimand[], IntervalOptions, PointLimits[]?> compute)
    {
        var wanted = HasOneSidedEdges && method == Method.BayesHpd ? Method.Bayes : method;
        var options = request.Options with
        {
            Quantities = quantities,
            Levels = [HasOneSidedEdges ? (2 * Level) - 1 : Level],
            Side = Side.TwoSided,
        };
        var estimands = Bind(options);
        foreach (var each in new[] { wanted, Method.LikelihoodRatio, Method.WaldTransformed }.Distinct())
        {
            if (compute(estimands, options with { Methods = [each] }) is { } points)
            {
                return new(points, IsStandIn: each != wanted);
            }
        }

        return null;
    }

    private bool IsCalibratedCurve(Estimand[] estimands, Method method)
    {
        bool AllTake(Method one) => Array.TrueForAll(estimands, estimand => Resolve(method, estimand) == one);
        var hasCostlyProfile = model.Traits.Events * model.Traits.Cost * TangleCost >= CostlyProfile;
        return estimands.Length > 0
            && estimands.Length > 2 * CalibratedCurve.PlacesFor(model, estimands[0]).Length
            && model.Structure.FreeParameters.Any()
            && (AllTake(Method.CalibratedLikelihood) || (hasCostlyProfile && AllTake(Method.LikelihoodRatio)));
    }

    private PointLimits[]? Interpolate(Estimand[] estimands, IntervalOptions options, RunOptions? run, double mostWork)
    {
        var curve = new CalibratedCurve(model, estimands);
        var anchors = Array.ConvertAll(curve.Anchors, point => estimands[point]);
        var edges = WorkOf(estimands.Take(BandEdge.UsualPoints), options, Method.LikelihoodRatio);
        var left = mostWork - (edges * CalibrationCost / TangleCost);
        return Compute(anchors, options, run, left, isDrawn: true) is { } anchored
            ? Cancellable(run, () => curve.Through(anchored, model.Cancellation))
            : null;
    }

    /// <summary>Each estimand's limits at each level, by the options' one method; null if that cannot serve.</summary>
    /// <param name="isDrawn">Whether they only place a line, so that nobody reads their digits.</param>
    private PointLimits[]? Compute(
        Estimand[] estimands, IntervalOptions options, RunOptions? run, double mostWork, bool isDrawn = false)
    {
        var method = options.Methods[0];
        var byMethod = estimands.ToLookup(estimand => Resolve(method, estimand));
        if (byMethod.Contains(null) || byMethod.Sum(each => WorkOf(each, options, each.Key!.Value)) > mostWork)
        {
            return null;
        }

        return Cancellable(run, () =>
        {
            var isRead = !isDrawn && byMethod.Contains(Method.CalibratedLikelihood);
            using var engine = new IntervalEngine(new(model, run ?? new(), isRead ? new() : null)
            {
                Options = options,
                Effort = isRead ? 2 * Effort : Effort,
            });
            engine.Reset(new(options.Seed));
            var levels = options.Levels.Count;
            var rows = new RowLimits[estimands.Length * levels];
            foreach (var (i, estimand) in estimands.Index())
            {
                engine.Compute(estimand, method, rows.AsSpan(i * levels, levels));
            }

            return
            [
                .. rows.Select(row => new PointLimits(row.Method, row.Estimate, row.Lower.Value, row.Upper.Value)
                {
                    IsUnsteady = row.IsUnsteady,
                }),
            ];
        });
    }

    private PointLimits[] Cancellable(RunOptions? run, Func<PointLimits[]> compute)
    {
        model.Cancellation = run?.Cancellation ?? default;
        try
        {
            return compute();
        }
        finally
        {
            model.Cancellation = default;
        }
    }

    /// <summary>The method that would be tried first; null if none applies.</summary>
    private Method? Resolve(Method asked, Estimand estimand) => IntervalEngine
        .Candidates(asked, new(request.Options, model.Traits, estimand))
        .Select(method => (Method?)method)
        .FirstOrDefault();

    /// <summary>The work beyond that of the fit, which has been done.</summary>
    private double WorkOf(IEnumerable<Estimand> estimands, IntervalOptions options, Method method)
    {
        var asked = options with { Quantities = [.. estimands.Select(estimand => estimand.Quantity)] };
        double Total(Method[] methods) =>
            WorkEstimate.Of(request with { Options = asked with { Methods = methods } }, Effort);
        return (Total([method]) - Total([])) * (method == Method.CalibratedLikelihood ? CalibrationCost : 1);
    }
}
