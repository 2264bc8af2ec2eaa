using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Simulation;

/// <summary>Adds one simulated group to a sample. Not for use by two threads.</summary>
internal interface IGroupSimulator
{
    void Run(ref RandomStream random, LifeData into);
}

/// <summary>
/// Runs a schedule on the cumulative-hazard scale, where the wait for the next failure among n units is exponential
/// with rate n. The cost follows the failures, not the units.
/// </summary>
internal sealed class LifeTest(Member truth, Schedule schedule) : IGroupSimulator
{
    private readonly double[] timedHazards = [.. schedule.Timed.Select(row => -truth.LogSurvival(row.At).First)];
    private readonly Censored[] timed = [.. schedule.Timed];
    private readonly int[] removals = [.. schedule.Removals];
    private readonly List<double> times = [];
    private readonly List<(bool Failed, double Withdrawn, double Latest)> events = [];

    public Schedule Schedule => schedule;

    public void Run(ref RandomStream random, LifeData into)
    {
        RunUnclosed(ref random, into);
        into.EndGroup(schedule.IsFailureCensored);
    }

    /// <summary>Leaves the group open, for a caller that goes on to change it.</summary>
    public void RunUnclosed(ref RandomStream random, LifeData into)
    {
        DrawEvents(ref random, into);
        var x = times.AsSpan();
        for (var i = 0; i < x.Length; i += Lanes)
        {
            truth.AtCumulativeHazard(LoadPadded(x, i)).StorePadded(x, i);
        }
        for (var i = 0; i < x.Length; i++)
        {
            // Rounding must not carry a failure past the time that it preceded.
            var time = x[i] > events[i].Latest ? events[i].Latest : x[i];
            if (events[i].Failed)
            {
                into.Failures.Add(time);
            }
            into.Withdraw(time, events[i].Withdrawn);
        }
    }

    private void DrawEvents(ref RandomStream random, LifeData into)
    {
        times.Clear();
        events.Clear();
        Span<double> waits = stackalloc double[Lanes];
        var (running, hazard, failures, stage, isOvertime) = (schedule.Units, 0.0, 0, 0, false);
        for (var draw = 0; running > 0; draw++)
        {
            if (draw % Lanes == 0)
            {
                random.NextExponentials().Store(waits);
            }
            var next = hazard + waits[draw % Lanes] * (1 - schedule.CensoredShare) / running;
            if (stage < timed.Length && next > timedHazards[stage])
            {
                isOvertime = failures < schedule.LeastFailures;
                var count = isOvertime ? 0 : Math.Min(timed[stage].Count, running);
                into.Withdraw(timed[stage].At, count);
                (running, hazard) = (running - count, timedHazards[stage++]);
                continue;
            }

            var failed = schedule.CensoredShare == 0 || random.NextUniform() >= schedule.CensoredShare;
            var withdrawn = 1.0;
            if (failed)
            {
                (failures, running) = (failures + 1, running - 1);
                var isLast = failures >= schedule.MostFailures || (isOvertime && failures >= schedule.LeastFailures);
                withdrawn = isLast ? running : failures <= removals.Length ? removals[failures - 1] : 0;
            }
            (running, hazard) = (running - withdrawn, next);
            times.Add(next);
            events.Add((failed, withdrawn, stage < timed.Length ? timed[stage].At : double.PositiveInfinity));
        }
    }
}
