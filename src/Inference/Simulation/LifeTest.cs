using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// Simulates one test of a plain, watched cohort on the cumulative-hazard scale, where the wait for the next failure
/// among n units is exponential with rate n. It is the fast form of <see cref="CohortSimulator"/> for a single sample.
/// </summary>
internal sealed class LifeTest(LifeDistribution truth, Cohort cohort)
{
    private readonly double endHazard = double.IsFinite(cohort.End)
        ? -truth.LogSurvival(cohort.End).First
        : double.PositiveInfinity;
    private readonly int[] removals = [.. cohort.Removals];
    private readonly List<double> times = [];
    private readonly List<(bool Failed, double Suspended, double Latest)> events = [];

    public void Run(ref RandomStream random, LifeData into)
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

            into.Suspend(time, events[i].Suspended);
        }
    }

    private void DrawEvents(ref RandomStream random, LifeData into)
    {
        times.Clear();
        events.Clear();
        Span<double> waits = stackalloc double[Lanes];
        var running = cohort.Units;
        var hazard = 0.0;
        var failures = 0;
        var isOvertime = false;
        for (var draw = 0; running > 0; draw++)
        {
            if (draw % Lanes == 0)
            {
                random.NextExponentials().Store(waits);
            }

            var next = hazard + (waits[draw % Lanes] * (1 - cohort.CensoredShare) / running);
            if (!isOvertime && next > endHazard)
            {
                if (failures >= cohort.LeastFailures)
                {
                    into.Suspend(cohort.End, running);
                    return;
                }

                isOvertime = true;
                hazard = endHazard;
                continue;
            }

            var failed = cohort.CensoredShare == 0 || random.NextUniform() >= cohort.CensoredShare;
            var suspended = 1.0;
            if (failed)
            {
                failures++;
                running--;
                var isLast = failures >= cohort.MostFailures || (isOvertime && failures >= cohort.LeastFailures);
                suspended =
                    isLast ? running
                    : failures <= removals.Length ? removals[failures - 1]
                    : 0;
            }

            running -= suspended;
            hazard = next;
            times.Add(next);
            events.Add((failed, suspended, isOvertime ? double.PositiveInfinity : cohort.End));
        }
    }
}
