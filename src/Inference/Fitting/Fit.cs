using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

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
/// One sample's fit in the coordinates of <see cref="BoundModel"/>. <see cref="ShapeSd"/>,
/// <see cref="InterceptPerShape"/> and <see cref="InterceptSd"/> are the Cholesky factor of the covariance of (ln
/// shape, intercept).
/// </summary>
internal readonly record struct Fit(FitStatus Status, double LogShape, double Intercept, double Anchor)
{
    /// <summary>This sample's share of the maximized objective.</summary>
    public double Objective { get; init; }

    public double ShapeSd { get; init; }

    public double InterceptPerShape { get; init; }

    public double InterceptSd { get; init; }

    /// <summary>The least t of the search, which stands for λ = 0 where the family has a limit there.</summary>
    public double LeastLogShape { get; init; }

    public bool IsFinite => Status is FitStatus.Interior or FitStatus.AtLimit;

    public LifeDistribution DistributionOf(BoundModel model) =>
        model.DistributionAt(Shape.FromLog(LogShape), Intercept, Anchor);
}
