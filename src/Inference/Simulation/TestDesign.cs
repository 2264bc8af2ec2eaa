using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// How a sample is observed, so that it can be observed again under any parameters. Threads may share it.
/// </summary>
internal sealed class TestDesign
{
    /// <summary>
    /// A calibration needs the design only roughly, so more distinct ages than this are pooled with their neighbours.
    /// </summary>
    private const int MostAges = 24;

    /// <summary>Where units differ in more than their ends, each such thing has fewer values.</summary>
    private const int FewAges = 4;

    private readonly Lazy<Cohort[]> cohorts;
    private readonly Lazy<Cohort[]> condensed;

    /// <param name="read">Called only when the test is first replayed, since most requests never do.</param>
    public TestDesign(Func<IEnumerable<Cohort>> read)
    {
        cohorts = new(() => [.. read()]);
        condensed = new(Condense);
    }

    /// <summary>In the order of their groups.</summary>
    public Cohort[] Cohorts => cohorts.Value;

    /// <summary>As few cohorts as give much the same outcomes, with no regard for groups.</summary>
    public Cohort[] Condensed => condensed.Value;

    /// <summary>The design with a test for each of the sample's groups, even where they ended together.</summary>
    public TestDesign Apart { get => field ?? this; private init; }

    /// <param name="cells">The index of the conditions of each of the design's cells.</param>
    public static TestDesign Of(Design design, IReadOnlyList<int>? cells = null) =>
        new(() =>
            (design.Cells ?? [design])
                .SelectMany(
                    (cell, index) =>
                        Enumerable.Repeat(
                            Cohort.Of(cell.Plan) with
                            {
                                Cell = cells?[index] ?? 0,
                                Entry = cell.Entry is { } entry && entry != 0 ? entry : double.NegativeInfinity,
                                Grid = cell.Resolution is { } step ? RecordingGrid.Of(step, cell.Rounded) : null,
                            },
                            cell.Groups))
                .Select((cohort, group) => cohort with { Group = group }));

    /// <summary>The plan of each group where it is stated, and otherwise what the rows suggest.</summary>
    public static TestDesign Of(Sample sample, LifeData data)
    {
        IEnumerable<Cohort> OfGroup(SampleGroup group, int index)
        {
            UnitRow[] rows = [.. data.RowsOf(index)];
            var recorded = group.Failures.Concat(
                group.Records.Where(each => each.Failed == true).Select(each => each.Time).OfType<double>());
            var grid = group.Resolution is { } step
                ? RecordingGrid.Of(step, group.Rounded, recorded.FirstOrDefault())
                : null;
            var cohorts = group.Censoring is { } plan
                ? [Cohort.Of(plan, group.Failures.Count) with { Cell = rows[0].Label.Cell, Grid = grid }]
                : DesignInference.Of(rows, grid);
            return cohorts.Select(cohort => cohort with { Group = index });
        }

        var apart = new TestDesign(() => sample.Groups.SelectMany(OfGroup));
        return IsOneTest(sample, data) ? new(() => DesignInference.Of([.. data.Rows], null)) { Apart = apart } : apart;
    }

    /// <summary>
    /// What an analyst of one simulated sample would know. Random losses cannot be stated, so they are read off the
    /// data; and a nested design has as many groups as the sample.
    /// </summary>
    public TestDesign SeenIn(LifeData data)
    {
        if (Array.Exists(Cohorts, cohort => cohort.CensoredShare > 0))
        {
            return new(() =>
                Enumerable
                    .Range(0, data.GroupCount)
                    .SelectMany(group =>
                        DesignInference
                            .Of([.. data.RowsOf(group)], null)
                            .Select(cohort => cohort with { Group = group })));
        }

        return Cohorts is [var only] && data.GroupCount != 1
            ? new(() => Enumerable.Range(0, data.GroupCount).Select(group => only with { Group = group }))
            : this;
    }

    /// <summary>The same test, given up at this age wherever it would have waited for failures.</summary>
    public TestDesign EndedBy(double age) =>
        new(() => Cohorts.Select(cohort => cohort with
        {
            End = double.IsFinite(cohort.End) ? cohort.End : age,
            LeastFailures = 0,
        }));

    /// <summary>False where a replay would have far more failures than were seen, perhaps millions.</summary>
    public bool CanReplay(Func<int, LifePopulation> populationOfCell, Draw truth, LifeData seen) =>
        ModelTraits.IsNear(seen.UnitCount, seen.FailureCount)
        || ModelTraits.IsNear(
            Condensed.Sum(cohort => cohort.ExpectedFailures(populationOfCell(cohort.Cell), truth).First),
            seen.FailureCount);

    /// <summary>
    /// Whether groups with no stated plan all ran to the last failure in any of them. Separate tests would not do that.
    /// </summary>
    private static bool IsOneTest(Sample sample, LifeData data) =>
        data is { GroupCount: > 1, Failures.Count: > 0, Suspensions.Count: > 0, Intervals.Count: 0 }
        && sample.Groups.All(group => group.Censoring is null)
        && data.Failures.Max() is var last
        && data.Suspensions.TrueForAll(suspension => suspension.At == last);

    private static Func<double, int> Bins(IEnumerable<double> ages, int most)
    {
        double[] distinct = [.. ages.Distinct().Order()];
        return age =>
            double.IsFinite(age)
                ? (int)((long)Array.BinarySearch(distinct, age) * Math.Min(most, distinct.Length) / distinct.Length)
                : -1;
    }

    private Cohort[] Condense()
    {
        var unitwise = Array.FindAll(Cohorts, cohort => cohort.IsUnitwise);
        var hasEntries = Array.Exists(unitwise, cohort => cohort.EnteredLate);
        RecordingGrid[] grids =
        [
            .. unitwise.Select(cohort => cohort.Grid).OfType<RecordingGrid>().Distinct().OrderBy(grid => grid.Step),
        ];
        var hasManyGrids = grids.Length > MostAges;
        var gridBin = grids.Index()
            .ToDictionary(each => each.Item, each => hasManyGrids ? each.Index * FewAges / grids.Length : each.Index);
        var most = hasManyGrids ? FewAges : hasEntries && unitwise.Length > MostAges ? 2 * FewAges : MostAges;
        var entryBin = Bins(unitwise.Select(cohort => cohort.Entry), most);
        var endBin = Bins(unitwise.Select(cohort => cohort.End), most);
        var pooled = unitwise
            .GroupBy(cohort =>
                (
                    cohort.Cell,
                    Grid: cohort.Grid is null ? -1 : gridBin[cohort.Grid],
                cohort.CensoredShare,
                    Rounds: RoundsOf(cohort),
                    Entry: entryBin(cohort.Entry),
                    End: endBin(cohort.End)))
            .Select(alike =>
            {
                var first = alike.OrderBy(cohort => cohort.Grid?.Step).ElementAt(hasManyGrids ? alike.Count() / 2 : 0);
                var units = alike.Sum(cohort => cohort.Units);
                double Mean(Func<Cohort, double> age) =>
                    alike.All(cohort => age(cohort) == age(first))
                        ? age(first)
                        : alike.Sum(cohort => cohort.Units * age(cohort)) / units;
                return first with
                {
                    Units = units,
                    Entry = Mean(cohort => cohort.Entry),
                    End = Mean(cohort => cohort.End),
                };
            });
        return [.. Cohorts.Where(cohort => !cohort.IsUnitwise), .. pooled];
    }

    private static (int, double, double) RoundsOf(Cohort cohort) =>
        cohort.Inspections is { } times ? (times.Length, times.Sum(), times.Sum(time => time * time)) : (-1, 0, 0);
}
