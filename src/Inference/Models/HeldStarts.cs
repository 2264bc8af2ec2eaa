namespace Lifebound.Inference.Models;

/// <summary>Where to start a fit with a quantity held, whose likelihood may have several peaks.</summary>
internal sealed class HeldStarts
{
    /// <summary>A spread that is known this roughly, as a share of itself, can make a peak of its own.</summary>
    private const double RoughSpread = 0.2;

    private readonly Peak peak;

    public HeldStarts(Peak peak)
    {
        this.peak = peak;
        Inner = [.. peak.Point];
        peak.Likelihood.LeavePlateaus(Inner);
    }

    /// <summary>The free fit, moved off any plateau.</summary>
    public Vec[] Inner { get; }

    private Landscape Landscape => peak.Likelihood.Landscape;

    private IEnumerable<int> Coordinates => Enumerable.Range(0, Inner.Length);

    /// <param name="nearest">The known fit whose value is nearest.</param>
    /// <param name="beyond">The nearest on the value's other side, if there is one.</param>
    public IEnumerable<Vec[]> Usual(Vec[] nearest, Vec[]? beyond) =>
        [nearest, .. OffPlateaus(nearest), .. BesideLimits(), .. OffRidges(), .. ThroughEither(beyond), .. AtRivals()];

    /// <summary>The starts that keep to the peak of known fits.</summary>
    public IEnumerable<Vec[]> Near(Vec[] nearest, Vec[]? beyond) =>
        [nearest, .. OffPlateaus(nearest), .. beyond is null ? [] : (Vec[][])[beyond]];

    public IEnumerable<Vec[]> LastResorts() => Scattered().Concat(Coordinates.SelectMany(Jumps));

    /// <summary>Points ever further from the peak, along each of its directions.</summary>
    public IEnumerable<Vec[]> Scattered() =>
        from distance in (double[])[1.5, -1.5, 4, -4, 10, -10]
        from direction in peak.Directions
        select Along(direction, distance / Math.Max(1, direction.Max(Math.Abs)));

    private Vec[][] OffPlateaus(Vec[] point)
    {
        Vec[] moved = [.. point];
        return peak.Likelihood.LeavePlateaus(moved).Any ? [moved] : [];
    }

    /// <summary>Towards a limiting model the surface can have one peak on the plateau and another beside it.</summary>
    private IEnumerable<Vec[]> BesideLimits() =>
        Coordinates.SelectMany(
            i => peak.Likelihood.Coordinates[i].Probes, (i, probe) => Changed(point => point[i] = probe));

    /// <summary>No search leaves a ridge, whether the free fit ran off along it or not.</summary>
    private IEnumerable<Vec[]> OffRidges() =>
        peak.RunsOff || (Landscape.HasRidges && Coordinates.Any(IsRoughSpread))
            ? new[] { 0, -0.5, -1, -1.5, -2.5 }.Select(peak.Likelihood.NaturalPoint)
            : [];

    /// <summary>
    /// A quantity of two parts can be moved through either, and each way has its own peak. Between two known
    /// fits, the best is that of one or the other.
    /// </summary>
    private IEnumerable<Vec[]> ThroughEither(Vec[]? beyond) =>
        !Landscape.HasParts ? []
        : beyond is null ? Coordinates.Where(IsRoughSpread).SelectMany(Jumps)
        : [beyond];

    private IEnumerable<Vec[]> AtRivals() =>
        Landscape.HasSeveralPeaks ? [.. peak.Rivals, Inner, .. Scattered().Take(2 * Inner.Length)] : [];

    private bool IsRoughSpread(int i) => peak.Likelihood.Coordinates[i].IsSpread && peak.ErrorOf(i) > RoughSpread;

    private IEnumerable<Vec[]> Jumps(int i) =>
        peak.Likelihood.Coordinates[i].Jumps.Select(jump => Changed(point => point[i] = jump(point[i])));

    private Vec[] Along(double[] direction, double share) =>
        Changed(point =>
        {
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = peak.Likelihood.Coordinates[i].IsRatio
                    ? point[i] * Exp(Clamp(share * direction[i] / point[i], -5, 5))
                    : point[i] + (share * direction[i]);
            }
        });

    private Vec[] Changed(Action<Vec[]> change)
    {
        Vec[] point = [.. Inner];
        change(point);
        peak.Likelihood.Confine(point);
        return point;
    }
}
