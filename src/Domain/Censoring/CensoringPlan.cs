namespace Lifebound.Domain.Censoring;

/// <summary>The rule by which a test withdraws its units and ends.</summary>
public abstract record CensoringPlan
{
    private protected CensoringPlan() { }
}

/// <summary>Every unit runs to failure. A design needs <paramref name="Units"/>.</summary>
public sealed record CompletePlan(int? Units = null) : CensoringPlan;

/// <summary>The test ends at a set time.</summary>
public sealed record TypeIPlan(int Units, double EndTime) : CensoringPlan;

/// <summary>The test ends at a set failure. A design needs <paramref name="StopAfter"/>.</summary>
public sealed record TypeIIPlan(int Units, int? StopAfter = null) : CensoringPlan;

/// <summary>At the j-th failure, <c>Removals[j]</c> working units are withdrawn.</summary>
public sealed record ProgressivePlan(IReadOnlyList<int> Removals) : CensoringPlan;

/// <summary>
/// A progressive plan with m planned failures that ends at max(X_c, min(X_m, T)), for c =
/// <paramref name="MinFailures"/> and T = <paramref name="EndTime"/>. All units still running are withdrawn then.
/// </summary>
public sealed record ProgressiveHybridPlan(IReadOnlyList<int> Removals, int MinFailures, double EndTime)
    : CensoringPlan;

/// <summary>
/// For designs only: each unit has its own independent censoring time, whose hazard is a constant multiple of the
/// failure hazard (the Koziol-Green model), so that a unit is suspended with probability
/// <paramref name="CensoredShare"/>.
/// </summary>
public sealed record RandomPlan(int Units, double CensoredShare) : CensoringPlan;

/// <summary>All units are checked at set times, so failures are known only to the round that found them.</summary>
public sealed record InspectionPlan(int Units, IReadOnlyList<double> Inspections) : CensoringPlan;
