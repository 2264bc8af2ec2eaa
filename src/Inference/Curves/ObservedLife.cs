using Lifebound.Inference.Data;
using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Inference.Curves;

/// <summary>What a plot shows of a sample with no model. However large the sample, each list holds a few hundred points.</summary>
internal sealed class ObservedLife
{
    public ObservedLife(LifeData data, CancellationToken cancellation = default)
    {
        var estimate = SurvivalEstimate.Of(data, cancellation);
        SurvivalStep[] steps = [.. estimate.Steps.ToArray().Where(step => double.IsFinite(step.To))];
        (HasIntervals, IsThinned) = (estimate.HasIntervals, Math.Max(steps.Length, estimate.Failures.Length) > PlottingPositions.MostPoints);
        Positions = PlottingPositions.Of(estimate);
        Steps = PlottingPositions.Thin(steps, step => step.After);

        var (ends, suspensions) = (Array.ConvertAll(steps, step => step.To), new List<CurvePoint>());
        foreach (var time in PlottingPositions.Thin([.. estimate.SuspensionTimes.ToArray().Distinct()], time => time))
        {
            var found = Array.BinarySearch(ends, time);
            var passed = found >= 0 ? found : ~found - 1;
            suspensions.Add(new(time, passed < 0 ? 1 : steps[passed].After));
        }
        Suspensions = suspensions;
        Times =
        [
            .. Steps.SelectMany(step => new[] { step.From, step.To }).Concat(suspensions.Select(point => point.X)).Where(double.IsFinite).Order(),
        ];
    }

    public bool HasIntervals { get; }

    /// <summary>Whether some failures are left out of the lists.</summary>
    public bool IsThinned { get; }

    public IReadOnlyList<CurvePoint> Positions { get; }

    /// <summary>The steps of the Kaplan-Meier or Turnbull estimate that end at a finite time.</summary>
    public IReadOnlyList<SurvivalStep> Steps { get; }

    /// <summary>Each time at which working units left the test, with the estimated survival there.</summary>
    public IReadOnlyList<CurvePoint> Suspensions { get; }

    /// <summary>The times of the steps and suspensions, in order.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The corners of the estimate from a start to the last observation. It crosses an interval on a slope.</summary>
    public IEnumerable<CurvePoint> Staircase(double start)
    {
        var survival = 1.0;
        yield return new(start, survival);
        foreach (var step in Steps)
        {
            yield return new(Math.Max(step.From, start), survival);
            yield return new(step.To, survival = step.After);
        }
        if (Times.Count > 0)
        {
            yield return new(Times[^1], survival);
        }
    }
}
