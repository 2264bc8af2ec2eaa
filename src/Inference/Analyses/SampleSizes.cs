using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.Analyses;

/// <summary>What can be told of a sample or a design from its lists alone, for an estimate of work.</summary>
internal static class SampleSizes
{
    /// <summary>With no terms, a replay pools its suspensions into about so many rows.</summary>
    private const int PooledRows = 24;

    /// <summary>With terms, into about so many.</summary>
    private const int PooledCells = 250;

    /// <summary>In a longer sample, rows are taken to differ.</summary>
    private const int MostCompared = 5000;

    public static double RowsOf(SampleGroup group) =>
        group.Failures.Count
        + group.Suspensions.Count
        + group.Intervals.Count
        + group.Records.Sum(each =>
            each is { Time: not null, Failed: true } && group.Resolution is null ? each.Count : 1.0);

    public static double FailuresOf(SampleGroup group) =>
        group.Failures.Count
        + group.Intervals.Sum(each => (double)each.Count)
        + group.Records.Sum(each => each.IsFailure ? each.Count : 0.0);

    /// <summary>Failures within one interval share a row, and so do suspensions at one age and conditions.</summary>
    public static double ReplayedRowsOf(Sample sample, bool hasTerms)
    {
        var groups = sample.Groups;
        var rows = groups.Sum(RowsOf);
        if (rows > MostCompared)
        {
            return groups.Sum(FailuresOf) + (hasTerms ? 3 * PooledCells : PooledRows);
        }

        static int Cell(IReadOnlyDictionary<string, Condition>? at) =>
            at?.Values.Aggregate(0, (hash, value) => (31 * hash) + value.Number.GetHashCode()) ?? 0;

        var steps = groups.Sum(group => group.Intervals.Count
            + (group.Resolution is null ? group.Failures.Count : group.Failures.Distinct().Count()));
        var records = groups.SelectMany(group => group.Records, (group, row) => (Row: row, group.Resolution)).ToList();
        var exact = records.Sum(each => each is { Resolution: null, Row.Failed: true } ? (double)each.Row.Count : 0);
        var within = records
            .Where(each => each.Row.IsFailure && (each.Resolution is not null || each.Row.Failed is not true))
            .DistinctBy(each => (each.Row.Time, each.Row.From, each.Row.To, each.Row.Mode, Cell(each.Row.At)))
            .Count();
        var ends = records.Where(each => !each.Row.IsFailure)
            .DistinctBy(each => (each.Row.Time, each.Row.Entry, Cell(each.Row.At)))
            .Count() + groups.Sum(group => group.Suspensions.DistinctBy(each => each.Time).Count() + 1);

        // A cohort's lanes have as many rows as the one with the most failures, which adds about two for each.
        var rowsOfEnds = 3 * Math.Min(ends, hasTerms ? PooledCells : PooledRows);
        return Math.Max(steps + exact + within, 0.4 * groups.Sum(FailuresOf)) + rowsOfEnds;
    }

    /// <summary>Whether units entered late, or few of them failed.</summary>
    public static bool SeesLittle(Sample sample, double failures) =>
        sample.Groups.Any(group => group.Records.Any(row => row.Entry > 0))
        || sample.Groups.Sum(group => group.Censoring switch
        {
            TypeIPlan plan => plan.Units,
            TypeIIPlan plan => plan.Units,
            InspectionPlan plan => plan.Units,
            _ => group.Suspensions.Sum(row => (double)row.Count) + group.Records.Sum(row => (double)row.Count),
        }) > 4 * failures;

    public static DataTraits TraitsOf(Sample sample)
    {
        var groups = sample.Groups;
        var hasIntervals = groups.Any(group =>
            group is { Intervals.Count: > 0 } or { Resolution: not null } || group.Records.Any(row => row.To != null));
        var plans = groups.Select(group =>
            group is { Suspensions.Count: 0, Records.Count: 0 } ? group.Censoring ?? new CompletePlan(null) : null);
        return TraitsOf(groups.Sum(FailuresOf), groups.Sum(RowsOf), hasIntervals, [.. plans]);
    }

    public static DataTraits TraitsOf(Design design)
    {
        var cells = design.Cells ?? [design];
        var hasIntervals = cells.Any(cell => cell.Plan is InspectionPlan || cell.Resolution is not null);
        var plans = cells.Select(cell => cell.Entry is null ? cell.Plan : null);
        return TraitsOf(design.MostRecords, design.MostRecords, hasIntervals, [.. plans]);
    }

    /// <param name="plans">That of each test; null where it is not stated.</param>
    private static DataTraits TraitsOf(double failures, double rows, bool hasIntervals, CensoringPlan?[] plans)
    {
        var endsAtFailures = !hasIntervals && plans.All(plan => plan is CompletePlan or TypeIIPlan or ProgressivePlan);
        var isCensored = !plans.All(plan => plan is CompletePlan);
        return new(failures, rows, hasIntervals, isCensored, failures > 1, endsAtFailures, !endsAtFailures)
        {
            Groups = plans.Length,
        };
    }
}
