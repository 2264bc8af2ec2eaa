using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>
/// Finds the peaks of an extended model from many starts, since its likelihood can have several, and spikes beside
/// them. Not for use by two threads.
/// </summary>
/// <param name="isRough">Whether it searches replays, which need less care than the observed data.</param>
internal sealed class ExtensionSearch(LifeLikelihood likelihood, bool isRough = false)
{
    private const double Tolerance = 1e-5;

    private readonly LaneOptimizer optimizer = new(likelihood) { IsRough = isRough };
    private readonly LifeExtension extension = likelihood.Structure.Extension!;

    /// <summary>Whether an improper peak is one of a component that has shrunk onto a few failures.</summary>
    private bool HasSpikes => extension.Narrowest is not null;

    /// <summary>
    /// The distinct peaks of one sample, proper ones first and then the highest first, each in every lane.
    /// </summary>
    public List<Vec[]> Peaks(LifeData data)
    {
        likelihood.Load(LaneSample.Repeated(data));
        var found = new List<(bool IsProper, double Merit, Vec[] Point)>();
        for (var first = 0; first < extension.Starts; first += Lanes)
        {
            var merits = Climb(Indices + first, data.FailureCount, data.UnitCount, out var isProper);
            for (var lane = 0; lane < Lanes; lane++)
            {
                if (double.IsFinite(merits[lane]) && (!HasSpikes || isProper[lane] != 0))
                {
                    var point = Array.ConvertAll(optimizer.Point, each => (Vec)each[lane]);
                    found.Add((isProper[lane] != 0, merits[lane], point));
                }
            }
        }

        var peaks = found.OrderByDescending(peak => peak.IsProper)
            .ThenByDescending(peak => peak.Merit)
            .DistinctBy(peak => Math.Round(peak.Merit, 2));
        return [.. peaks.Select(peak => extension.Ordered(likelihood, peak.Point))];
    }

    /// <summary>
    /// The highest proper peak of each lane's own sample that a few starts find; −∞ where they find none.
    /// </summary>
    /// <param name="starts">Where there are spikes: how many of the starts of <see cref="Peaks"/> to try.</param>
    public Vec Highest(LaneSample samples, double failures, double units, int starts)
    {
        likelihood.Load(samples);
        Vec best = double.NegativeInfinity;
        Vec proper = double.NegativeInfinity;
        Vec any = double.NegativeInfinity;

        // Steps of 13 visit every start, and each kind of start early.
        var spread = Enumerable.Range(0, starts).Select(i => (4 + (13 * i)) % extension.Starts);
        foreach (var start in HasSpikes ? spread : [2, 5])
        {
            var merit = Climb(start, failures, units, out var isProper);
            var isBetter = isProper & (merit > best);
            best = Select(isBetter, merit, best);
            proper = Select(isBetter, optimizer.Value, proper);
            any = Max(any, optimizer.Value);
        }

        return HasSpikes ? proper : Select(IsFinite(proper), proper, any);
    }

    /// <summary>Returns the height of each lane's peak, less the extension's penalty.</summary>
    /// <param name="start">The number of each lane's start.</param>
    private Vec Climb(in Vec start, double failures, double units, out Vec isProper)
    {
        var point = optimizer.Point;
        likelihood.Start(point, 0);
        var round = Floor(start / Lanes);
        var place = (start - (Lanes * round) + 0.5) / Lanes;
        var logit = extension.Start(likelihood.Frames, point, place, round, failures / units);
        if (likelihood.ExtraIndex >= 0)
        {
            point[likelihood.ExtraIndex] = logit;
        }

        likelihood.Confine(point);
        optimizer.Start();
        optimizer.Climb(isRough ? 100 * Tolerance : Tolerance);
        isProper = optimizer.Converged & extension.IsProper(likelihood, point, units);
        for (var i = 0; i < point.Length; i++)
        {
            isProper &= likelihood.Coordinates[i].MustPeak ? ~optimizer.IsAtBound(i) : Everywhere;
        }

        return optimizer.Value - extension.Penalty(likelihood, point);
    }
}
