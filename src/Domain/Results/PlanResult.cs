namespace Lifebound.Domain.Results;

/// <summary>A point of a power curve.</summary>
/// <param name="Reliability">A true reliability.</param>
/// <param name="Power">The chance that a product with that reliability passes.</param>
public sealed record PowerPoint(double Reliability, double Power);

/// <summary>A test that shows the target if no unit fails.</summary>
/// <param name="Units">Units to put on test.</param>
/// <param name="Time">How long each must survive.</param>
/// <param name="Power">The chance that a product with the expected reliability passes.</param>
public sealed record ZeroFailureTest(long Units, double Time, double Power);

/// <summary>A demonstration test.</summary>
/// <param name="Failures">The failures to wait for.</param>
/// <param name="CriticalValue">
/// The product passes if the maximum-likelihood estimate of its reliability exceeds this.
/// </param>
/// <param name="Power">The chance that a product with the expected reliability passes.</param>
/// <param name="AllowsCensoring">
/// Whether more units may be tested and withdrawn at failures. If not, every unit must run to failure.
/// </param>
/// <param name="PowerCurve">The chance of passing against the true reliability, which rises along the list.</param>
/// <param name="ZeroFailureTest">The test with no failures that shows the same target at the same significance.</param>
/// <param name="ZeroFailureOptions">Other such tests, which trade units against time.</param>
/// <param name="Warnings">What to know before running the test.</param>
public sealed record PlanResult(
    int Failures,
    double CriticalValue,
    double Power,
    bool AllowsCensoring,
    IReadOnlyList<PowerPoint> PowerCurve,
    ZeroFailureTest ZeroFailureTest,
    IReadOnlyList<ZeroFailureTest> ZeroFailureOptions,
    IReadOnlyList<Warning> Warnings);
