using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Curves;

/// <summary>The limits of one quantity. A limit is infinite where the data set none, and NaN where it fails.</summary>
/// <param name="Method">The method that gave them.</param>
/// <param name="Estimate">The quantity at the fit; NaN where it has none.</param>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
public readonly record struct PointLimits(Method Method, double Estimate, double Lower, double Upper)
{
    /// <summary>Whether a limit varies much with the seed. A request for the quantity has more replays.</summary>
    public bool IsUnsteady { get; init; }
}

/// <summary>Limits that hold for each of several quantities by itself, such as the points of a curve.</summary>
/// <param name="Points">In the order of the quantities.</param>
/// <param name="IsStandIn">Whether the method that was asked for costs too much or does not apply.</param>
public sealed record Band(IReadOnlyList<PointLimits> Points, bool IsStandIn);
