namespace Lifebound.Inference.Models;

/// <summary>Where to start a fit with a quantity held, whose likelihood may have several peaks.</summary>
internal sealed class HeldStarts
{
    /// <summary>A spread that is known this roughly, as a share of itself, can make a peak of its own.</summary>
    private const double RoughSpread = 0.2;

    private readonly GeneralFit peak;

    public HeldStarts(GeneralFit peak)
    {
        this.peak = peak;
        Inner = [.. peak.Point];
        peak.Likelihood.LeavePlateaus(Inner);
    }

    /// <summary>The free fit, moved off any plateau.</summary>
    public Vec[] Inner { get; }

    private ComponentFrame[] Frames => peak.Likelihood.Frames;

    /// <param name="nearest">The known fit whose value is nearest.</param>
    /// <param name="beyond">The nearest on the value's other side, if there is one.</param>
    public IEnumerable<Vec[]> Usual(Vec[] nearest, Vec[]? beyond) =>
        [nearest, .. OffPlateaus(nearest), .. BesideLimits(), .. OffRidges(), .. ThroughEither(beyond), .. AtRivals()];

    public IEnumerable<Vec[]> LastResorts() => Scattered().Concat(Frames.SelectMany(Widened));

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

    /// <summary>Towards a family's limit the surface can have one peak on the plateau and another beside it.</summary>
    private IEnumerable<Vec[]> BesideLimits() =>
        from frame in Frames
        where frame is { ShapeIndex: >= 0, Component.Family.Limit: not null }
        from shift in (double[])[-9, -6, -4, 0, 1.5, .. frame.Component.Family.IsRegular ? [] : (double[])[3, 5, 8]]
        select Changed(point => point[frame.ShapeIndex] = frame.Range.Start + shift);

    /// <summary>
    /// No search leaves a ridge: that of a level with no failures, or of a late entry before which most units died.
    /// </summary>
    private IEnumerable<Vec[]> OffRidges() =>
        Array.Exists(peak.Directions, GeneralFit.IsEndless)
        || (peak.Data[0].HasLateEntry && Array.Exists(Frames, HasRoughSpread))
            ? new[] { 0, -0.5, -1, -1.5, -2.5 }.Select(peak.NaturalPoint)
            : [];

    /// <summary>
    /// A quantity of two populations can be moved through either, and each way has its own peak. Between two known
    /// fits, the best is that of one or the other.
    /// </summary>
    private IEnumerable<Vec[]> ThroughEither(Vec[]? beyond) =>
        Frames.Length == 1 ? []
        : beyond is null ? Frames.Where(HasRoughSpread).SelectMany(Widened)
        : [beyond];

    private IEnumerable<Vec[]> AtRivals() =>
        peak.Likelihood.Structure.Extension is not null
        || Array.Exists(Frames, each => !each.Component.Family.IsRegular)
            ? [.. peak.Rivals, Inner, .. Scattered().Take(2 * Inner.Length)]
            : [];

    private bool HasRoughSpread(ComponentFrame frame) =>
        frame.ShapeIndex >= 0 && peak.ErrorOf(frame.ShapeIndex) > RoughSpread;

    /// <summary>The peak with one component spread ever wider, or moved where its spread is known.</summary>
    private IEnumerable<Vec[]> Widened(ComponentFrame frame) =>
        from factor in (double[])(frame.ShapeIndex < 0 ? [10, -10, 100, -100] : [4, 30, 500])
        select Changed(point => frame.Widen(point, factor));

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
