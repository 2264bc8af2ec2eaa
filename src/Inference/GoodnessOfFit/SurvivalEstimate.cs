using Lifebound.Inference.Data;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>
/// The estimated survival falls from <paramref name="Before"/> to <paramref name="After"/> somewhere in (From, To], or
/// at one time where they are equal. From may be −∞; To is +∞ for the units that outlived the test.
/// </summary>
internal readonly record struct SurvivalStep(double From, double To, double Before, double After);

/// <summary>
/// The survival function with no model: Kaplan and Meier's estimate, or Turnbull's where there are intervals. Groups
/// are pooled, and a unit withdrawn at the time of a failure is taken to have outlived it. Not for use by two threads.
/// </summary>
internal sealed class SurvivalEstimate
{
    private readonly List<SurvivalStep> steps = [];
    private readonly List<double> failures = [],
        suspensionTimes = [],
        suspensionCounts = [];

    /// <summary>In time order. The estimate is flat between them.</summary>
    public ReadOnlySpan<SurvivalStep> Steps => steps.AsSpan();

    /// <summary>The exact failure times, in order.</summary>
    public ReadOnlySpan<double> Failures => failures.AsSpan();

    /// <summary>In order, each with its count in <see cref="SuspensionCounts"/>.</summary>
    public ReadOnlySpan<double> SuspensionTimes => suspensionTimes.AsSpan();

    public ReadOnlySpan<double> SuspensionCounts => suspensionCounts.AsSpan();

    public double Units { get; private set; }

    public bool HasIntervals { get; private set; }

    public static SurvivalEstimate Of(LifeData data, CancellationToken cancellation = default)
    {
        var estimate = new SurvivalEstimate();
        estimate.Load(data, cancellation);
        return estimate;
    }

    public void Load(LifeData data, CancellationToken cancellation = default)
    {
        data.Failures.CopyTo(failures.Resize(data.Failures.Count));
        failures.Sort();
        Span<double> times = suspensionTimes.Resize(data.Suspensions.Count),
            counts = suspensionCounts.Resize(times.Length);
        for (var i = 0; i < times.Length; i++)
        {
            (times[i], counts[i]) = data.Suspensions[i];
        }
        times.Sort(counts);
        Units = data.UnitCount;
        HasIntervals = data.Intervals.Count > 0;

        steps.Clear();
        if (HasIntervals)
        {
            steps.AddRange(new Turnbull(data).Solve(cancellation));
        }
        else
        {
            KaplanMeier();
        }
    }

    private void KaplanMeier()
    {
        var running = Units;
        var survival = 1.0;
        var suspension = 0;
        for (int first = 0, end = 0; first < failures.Count; first = end)
        {
            var time = failures[first];
            while (end < failures.Count && failures[end].Equals(time))
            {
                end++;
            }
            while (suspension < suspensionTimes.Count && suspensionTimes[suspension] < time)
            {
                running -= suspensionCounts[suspension++];
            }
            var after = survival * (running - (end - first)) / running;
            steps.Add(new(time, time, survival, after));
            running = running - (end - first);
            survival = after;
        }
        if (survival > 0 && suspensionTimes.Count > 0)
        {
            steps.Add(new(suspensionTimes[^1], double.PositiveInfinity, survival, 0));
        }
    }
}
