using Lifebound.Domain.Results;
using Lifebound.Inference.Intervals;

namespace Lifebound.Inference.Verdicts;

/// <summary>What results show, at the thresholds that reports and warnings use.</summary>
public static class Verdict
{
    /// <summary>A p-value this small speaks against a model or an assumption.</summary>
    public const double Significance = 0.05;

    /// <summary>
    /// The standard errors below its level at which a study's coverage counts as short. Chance marks one row in 700.
    /// </summary>
    public const double CoverageMargin = 3;

    /// <summary>The AICc by which one model must lead before the data tell it from another.</summary>
    private const double CloseDelta = 2;

    /// <summary>Whether a test speaks against what it tests.</summary>
    public static bool Rejects(double? pValue) => pValue <= Significance;

    /// <summary>Whether the data do not tell a model from the best of its ranking.</summary>
    public static bool IsClose(RankedFit fit) => fit.Delta < CloseDelta;

    /// <summary>Whether a row shows, at its level, that its quantity passes <c>exceeds</c>.</summary>
    public static bool Exceeds(IntervalRow row) => row.PValue <= 1 - row.Level;

    /// <summary>The least by which a study of this size shows a coverage to be below its level.</summary>
    public static double Shortfall(StudyRow row, int replications) =>
        CoverageMargin * Math.Sqrt(row.Level * (1 - row.Level) / Math.Max(replications - row.Unusable, 1));

    /// <summary>Whether a study shows that a method misses more often than it states.</summary>
    public static bool FallsShort(StudyRow row, int replications) =>
        row.Coverage < row.Level - Shortfall(row, replications);

    /// <summary>Whether <c>verify</c> shows that a row's limits miss more often than they state.</summary>
    public static bool FallsShort(IntervalRow row) =>
        row.SimulatedCoverage + (RowWarnings.CoverageMargin * row.SimulatedCoverageError) < row.Level;

    /// <summary>Whether two known systems are equally reliable, but for the error of their integrals.</summary>
    public static bool AreAlike(SystemReliability first, SystemReliability second) =>
        !(Math.Abs(LogOdds(first) - LogOdds(second)) > 1e-8);

    private static double LogOdds(SystemReliability system) =>
        Math.Log(system.Reliability) - Math.Log(system.FailureProbability);
}
