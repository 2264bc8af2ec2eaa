using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Diagnostics;
using Lifebound.Inference.Families;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>
/// What the tests of every candidate need to know of the sample: its estimate, and how well it can be replayed.
/// </summary>
internal sealed class ObservedSample
{
    public ObservedSample(Sample sample, LifeData data, WarningLog warnings, CancellationToken cancellation)
    {
        Data = data;
        Estimate = SurvivalEstimate.Of(Data, cancellation);
        Design = TestDesign.Of(sample, data);
        double[] times = [.. Estimate.Failures.ToArray().Distinct()];
        DistinctTimes =
            times.Length
            + Data.Intervals.SelectMany(row => (double[])[row.From, row.To])
                .Concat(times.Length == 0 ? Data.Suspensions.Select(row => row.At) : [])
                .Where(double.IsFinite)
                .Except(times)
                .Count();

        if (Data.Failures.Count - times.Length is > 0 and var repeats)
        {
            Rounding = Rounding.Of(times);
            var treatment = Rounding is null
                ? "The times lie on no even grid, so simulated samples have no ties, and many ties make the "
                    + "p-values too small"
                : $"Simulated samples are rounded to {Rounding}, as the data seem to be, and the p-values allow "
                    + $"for that";
            warnings.Add(
                WarningCodes.Ties,
                $"Failure times that repeat an earlier one: {repeats} of {Data.Failures.Count}. {treatment}. "
                    + $"Where times are coarse, give them as intervals.");
        }
        if (!Estimate.HasIntervals)
        {
            return;
        }

        warnings.Add(
            WarningCodes.TestOmitted,
            $"The Moran and Gini tests are left out: they need exact failure times, and this sample has intervals.");
        CanBeReplayed = sample
            .Groups.Select((group, index) => group.Resolution is not null || HidesNoInspections(Data.RowsOf(index)))
            .All(can => can);
        if (!CanBeReplayed)
        {
            warnings.Add(
                WarningCodes.NoPValues,
                $"The intervals overlap, so each unit had inspections of its own, and the sample does not say "
                    + $"when. The test cannot be simulated, and there are no p-values. "
                    + $"Give units that shared their inspections as a group.");
        }
    }

    public LifeData Data { get; }

    public SurvivalEstimate Estimate { get; }

    public TestDesign Design { get; }

    public Rounding? Rounding { get; }

    /// <summary>
    /// The times at which the sample says something of the distribution. A model with as many free parameters fits any
    /// such sample.
    /// </summary>
    public int DistinctTimes { get; }

    /// <summary>
    /// False where the intervals hide the inspections that made them. One inspection for each unit hides nothing.
    /// </summary>
    public bool CanBeReplayed { get; } = true;

    public bool IsComplete => Data.Suspensions.Count + Data.Intervals.Count == 0;

    /// <summary>
    /// About how many values one replay draws. Under a poor fit, far more units may fail by a set time than did.
    /// </summary>
    public double ValuesDrawnUnder(LifeDistribution distribution) =>
        Data.FailureCount
        + (Data.IsFailureCensored
                ? 0
                : Data.Suspensions.Sum(row => Math.Max(1, row.Count * distribution.Cdf(row.At, out _).First)));

    private static bool HidesNoInspections(IEnumerable<UnitRow> rows) =>
        DesignInference.AreRounds(rows)
        || rows.All(row => row.IsSuspended || row.FailedByFirstLook);
}
