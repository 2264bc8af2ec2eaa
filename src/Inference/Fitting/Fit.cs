using Lifebound.Inference.Families;
using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Fitting;

internal enum FitStatus
{
    /// <summary>The likelihood has no peak.</summary>
    None,
    Interior,

    /// <summary>The best fit is the family's limit as λ → 0.</summary>
    AtLimit,

    /// <summary>The shape is known and nothing failed, so the rate's estimate is zero.</summary>
    NoFailures,
}

/// <summary>
/// One sample's fit in the coordinates of <see cref="BoundModel"/>. The inverse of the observed information is held as
/// its Cholesky factor: t varies with <see cref="ShapeSd"/> and drags the level along; the level also varies alone.
/// </summary>
internal readonly record struct Fit(FitStatus Status, double LogShape, double Level, double Anchor)
{
    /// <summary>This sample's share of the maximized objective.</summary>
    public double Objective { get; init; }

    public double ShapeSd { get; init; }

    public double LevelPerShape { get; init; }

    public double LevelSd { get; init; }

    /// <summary>The least t of the search, which stands for λ = 0 where the family has a limit there.</summary>
    public double LeastLogShape { get; init; }

    public bool IsFinite => Status is FitStatus.Interior or FitStatus.AtLimit;

    public Member MemberOf(BoundModel model) => model.MemberAt(Shape.FromLog(LogShape), Level, Anchor);
}
