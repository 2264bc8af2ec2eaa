using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// Simulates one sample at a time, and allocates nothing once its buffers have grown. Not for use by two threads.
/// </summary>
internal sealed class SampleSimulator
{
    private readonly Step[] steps;

    private SampleSimulator(Step[] steps) => this.steps = steps;

    private delegate void Step(ref RandomStream random, LifeData into);

    /// <param name="truth">The same in every lane.</param>
    public static SampleSimulator Of(TestDesign design, Func<int, LifePopulation> populationOfCell, Draw truth)
    {
        var steps = new List<Step>();
        var lanes = new LaneSample();
        foreach (var group in design.Cohorts.GroupBy(cohort => cohort.Group))
        {
            steps.AddRange(group.Select(cohort => StepOf(cohort, populationOfCell(cohort.Cell), truth, lanes)));
            var isFailureCensored = group.All(cohort => cohort is { IsFailureCensored: true, IsInferred: false });
            steps.Add((ref _, into) => into.EndGroup(isFailureCensored));
        }

        return new([.. steps]);
    }

    public static SampleSimulator Of(TestDesign design, in LifeDistribution truth)
    {
        var population = new FamilyPopulation(new(truth.Family));
        return Of(design, _ => population, LifeSlot.DrawOf(truth));
    }

    /// <summary>Nonparametric resampling, within each group.</summary>
    public static SampleSimulator Resampling(LifeData observed) =>
        new([
            .. Enumerable
                .Range(0, observed.GroupCount)
                .Select(group => (Step)new UnitResampler(observed.Group(group)).Run),
        ]);

    /// <param name="times">How often the whole design is run.</param>
    public void Run(ref RandomStream random, LifeData into, int times = 1)
    {
        into.Clear();
        for (var repeat = 0; repeat < times; repeat++)
        {
            foreach (var step in steps)
            {
                step(ref random, into);
            }
        }
    }

    private static Step StepOf(Cohort cohort, LifePopulation population, Draw truth, LaneSample lanes)
    {
        if (population is FamilyPopulation plain && cohort is { IsWatched: true, EnteredLate: false, Cell: 0 })
        {
            return new LifeTest(plain.DistributionAt(truth), cohort).Run;
        }

        var simulator = new CohortSimulator(cohort, population, truth);
        var label = new Label(cohort.Cell, 0, cohort.Entry, double.NaN);
        return (ref random, into) =>
        {
            lanes.Clear();
            simulator.Run(ref random, lanes);
            CopyFirstLane(lanes.Failures, label, into);
            CopyFirstLane(lanes.Suspensions, label, into);
            CopyFirstLane(lanes.Intervals, label, into);
        };
    }

    private static void CopyFirstLane(List<LaneRow> rows, in Label label, LifeData into)
    {
        foreach (ref readonly var row in rows.AsSpan())
        {
            into.Add(new(row.From.First, row.To.First, row.Count.First, label with { Mode = (int)row.Mode.First }));
        }
    }
}
