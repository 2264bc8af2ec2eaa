using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Simulation;

/// <summary>How a sample's groups were observed, so that they can be observed again under any model.</summary>
internal sealed class SamplePlan
{
    private readonly Func<Member, IGroupSimulator>[] groups;
    private readonly int repeats;

    private SamplePlan(IEnumerable<Func<Member, IGroupSimulator>> groups, int repeats) => (this.groups, this.repeats) = ([.. groups], repeats);

    public static SamplePlan Of(Design design)
    {
        var schedule = Schedule.Of(design.Plan);
        return new([truth => new LifeTest(truth, schedule)], design.Groups);
    }

    /// <summary>Groups are read only when first simulated, since most requests never are.</summary>
    public static SamplePlan Of(Sample sample) => new(sample.Groups.Select(Replay), 1);

    /// <param name="groupCount">How many groups a design runs, where that is not its own number.</param>
    public SampleSimulator At(in Member truth, int? groupCount = null)
    {
        var member = truth;
        return new([.. groups.Select(group => group(member))], groupCount / groups.Length ?? repeats);
    }

    private static Func<Member, IGroupSimulator> Replay(SampleGroup group)
    {
        var observed = new Lazy<LifeData>(() => LifeData.From(new Sample(group)));
        var schedule = new Lazy<Schedule>(() => Schedule.Of(group));
        return truth => group.Intervals.Count == 0 || observed.Value.Intervals.Count == 0 ? new LifeTest(truth, schedule.Value)
            : SharedInspections.Describes(observed.Value) ? new SharedInspections(truth, group, observed.Value)
            : new OwnInspections(truth, observed.Value);
    }
}

/// <summary>Simulates whole samples, and allocates nothing once its buffers have grown. Not for use by two threads.</summary>
internal sealed class SampleSimulator(IGroupSimulator[] groups, int repeats)
{
    /// <summary>The schedule, where the sample is one test with no inspections.</summary>
    public Schedule? OnlySchedule => groups is [LifeTest test] && repeats == 1 ? test.Schedule : null;

    /// <summary>Nonparametric resampling, within each group.</summary>
    public static SampleSimulator Resampling(LifeData observed) =>
        new([.. Enumerable.Range(0, observed.GroupCount).Select(group => new UnitResampler(observed.Group(group)))], 1);

    /// <param name="times">How many groups a design runs, where that is not its own number.</param>
    public void Run(ref RandomStream random, LifeData into, int? times = null)
    {
        into.Clear();
        for (var repeat = 0; repeat < (times ?? repeats); repeat++)
        {
            foreach (var group in groups)
            {
                group.Run(ref random, into);
            }
        }
    }
}
