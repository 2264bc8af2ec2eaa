using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Simulation;

/// <summary>
/// Runs eight tests of a cohort at once, one to a lane, under any population. Only failures and counts are drawn, so
/// units that never fail cost nothing. Not for use by two threads.
/// </summary>
internal sealed class CohortSimulator
{
    /// <summary>Up to this many steps of a grid are counted as rounds, rather than failure by failure.</summary>
    private const int MostRounds = 48;

    private readonly Cohort cohort;
    private readonly Draw truth;
    private readonly LifePopulation[] modes;
    private readonly double[] entryHazards;
    private readonly Vec[] hazards;
    private readonly double endHazard;

    /// <summary>The ends of the rounds, with the cumulative hazard at each.</summary>
    private readonly (double Time, double Hazard)[]? rounds;

    /// <summary>With several modes: the failures that each round has found, by mode.</summary>
    private readonly Vec[] found;

    /// <param name="truth">The same in every lane.</param>
    public CohortSimulator(Cohort cohort, LifePopulation population, Draw truth)
    {
        this.cohort = cohort;
        this.truth = truth;
        modes = (population as SeriesPopulation)?.Modes ?? [population];
        entryHazards = Array.ConvertAll(modes, mode =>
            cohort.EnteredLate ? -mode.LogSurvival(truth, cohort.Entry).First : 0);
        hazards = new Vec[modes.Length];
        endHazard = double.IsFinite(cohort.End)
            ? -population.LogSurvival(truth, cohort.End).First
            : double.PositiveInfinity;
        rounds = RoundsOf(cohort, population.Support)
            ?.Select(time => (time, -population.LogSurvival(truth, time).First))
            .ToArray();
        found = new Vec[(rounds?.Length ?? 0) * modes.Length];
    }

    public void Run(ref RandomStream random, LaneSample into)
    {
        if (cohort.EnteredLate)
        {
            into.Entries.Add(new(cohort.Entry, 0, cohort.Units, cohort.Cell, 0));
        }

        if (rounds is not null && modes.Length == 1)
        {
            CountRounds(ref random, into);
        }
        else
        {
            FollowFailures(ref random, into);
            AddFoundInRounds(into);
        }
    }

    private static IEnumerable<double>? RoundsOf(Cohort cohort, Support support)
    {
        var times = cohort.Inspections;
        var start = Math.Max(cohort.Entry, support.Lower);
        if (cohort is { Grid: { } grid, IsUnitwise: true }
            && (cohort.End - start) / grid.Step < Math.Min(MostRounds, cohort.Units))
        {
            var first = grid.EndOf(start).First;
            times = [.. Enumerable.Range(0, MostRounds + 1).Select(step => first + (step * grid.Step))];
        }

        var margin = 1e-9 * Math.Abs(cohort.End);
        return times?.Where(time => time > start + margin && time < cohort.End - margin).Append(cohort.End);
    }

    private void CountRounds(ref RandomStream random, LaneSample into)
    {
        Vec running = cohort.Units;
        var (from, fromHazard) = (cohort.Entry, entryHazards[0]);
        foreach (var (to, toHazard) in rounds!)
        {
            var before = running;
            Vec hazard = fromHazard;
            for (var fails = running > 0; fails.Any; fails &= running > 0)
            {
                hazard += random.NextExponentials() / running;
                fails &= hazard < toHazard;
                running -= fails & 1;
            }

            if ((running < before).Any)
            {
                into.Intervals.Add(new(from, to, before - running, cohort.Cell, 0));
            }

            from = to;
            fromHazard = toHazard;
        }

        Suspend(into, cohort.End, running);
    }

    /// <summary>
    /// Every lane still on test has had the same number of events, so the units running are one number.
    /// </summary>
    private void FollowFailures(ref RandomStream random, LaneSample into)
    {
        for (var mode = 0; mode < modes.Length; mode++)
        {
            hazards[mode] = entryHazards[mode];
        }

        var running = cohort.Units;
        var onTest = Everywhere;
        Vec survivors = 0;
        for (var failures = 1; running > 0; failures++)
        {
            var mayEnd = failures > cohort.LeastFailures;
            var time = NextFailure(ref random, running, mayEnd ? onTest : default, out var mode);
            var hasEnded = onTest & (mayEnd ? (time > cohort.End) | ~IsFinite(time) : ~IsFinite(time));
            survivors += hasEnded & running;
            onTest &= ~hasEnded;
            if (!onTest.Any)
            {
                break;
            }

            running--;
            var isLost = cohort.CensoredShare > 0 ? onTest & (random.NextUniforms() < cohort.CensoredShare) : default;
            var seenAt = Record(into, time, onTest & ~isLost & 1, mode);
            var isLast =
                failures >= cohort.MostFailures ? onTest
                : failures == cohort.LeastFailures ? onTest & (time > cohort.End)
                : default;
            var removed = failures <= cohort.Removals.Count ? Math.Min(cohort.Removals[failures - 1], running) : 0;
            Suspend(into, seenAt, Select(isLast, running, onTest & removed) + (isLost & 1));
            running -= removed;
            onTest &= ~isLast;
            if (!onTest.Any)
            {
                break;
            }
        }

        Suspend(into, cohort.End, survivors);
    }

    /// <summary>
    /// Hazards have no memory, so each mode draws afresh from the last failure, and the first to strike counts.
    /// </summary>
    /// <param name="mayEnd">
    /// Where some lane is set: the lanes that matter, all of which stop at the end of the test.
    /// </param>
    private Vec NextFailure(ref RandomStream random, double running, in Vec mayEnd, out Vec cause)
    {
        var rate = (1 - cohort.CensoredShare) / running;
        cause = 0;
        if (modes.Length == 1)
        {
            hazards[0] = Fma(random.NextExponentials(), rate, hazards[0]);
            var isWithin = hazards[0] <= endHazard;
            if (mayEnd.Any && !(mayEnd & isWithin).Any)
            {
                return double.PositiveInfinity;
            }

            var reached = modes[0].AtCumulativeHazard(truth, hazards[0]);
            return Select(isWithin, Min(reached, cohort.End), reached);
        }

        Vec time = double.PositiveInfinity;
        for (var mode = 0; mode < modes.Length; mode++)
        {
            var own = modes[mode].AtCumulativeHazard(truth, Fma(random.NextExponentials(), rate, hazards[mode]));
            cause = Select(own < time, mode, cause);
            time = Min(time, own);
        }

        for (var mode = 0; mode < modes.Length; mode++)
        {
            hazards[mode] = -modes[mode].LogSurvival(truth, time);
        }

        return time;
    }

    /// <summary>Adds a failure as it would be recorded, and returns the time that stands for it.</summary>
    private Vec Record(LaneSample into, in Vec time, in Vec count, in Vec mode)
    {
        if (cohort.IsWatched)
        {
            into.Failures.Add(new(time, time, count, cohort.Cell, mode));
            return time;
        }

        if (rounds is not null)
        {
            var isLeft = count > 0;
            for (var round = 0; round < rounds.Length; round++)
            {
                var isHere = isLeft & (time <= rounds[round].Time);
                isLeft &= ~isHere;
                for (var cause = 0; cause < modes.Length; cause++)
                {
                    found[(round * modes.Length) + cause] += isHere & AreEqual(mode, cause) & count;
                }
            }

            return time;
        }

        var grid = cohort.Grid!;
        var end = grid.EndOf(time);
        var from = Max(end - grid.Step, cohort.Entry);
        var to = cohort.IsUnitwise ? Min(end, cohort.End) : end;
        into.Intervals.Add(new(from, to, count, cohort.Cell, mode));
        return 0.5 * (from + to);
    }

    private void AddFoundInRounds(LaneSample into)
    {
        for (var i = 0; i < found.Length; i++)
        {
            var (round, mode) = Math.DivRem(i, modes.Length);
            if ((found[i] > 0).Any)
            {
                var from = round == 0 ? cohort.Entry : rounds![round - 1].Time;
                into.Intervals.Add(new(from, rounds![round].Time, found[i], cohort.Cell, mode));
            }
        }

        Array.Clear(found);
    }

    private void Suspend(LaneSample into, in Vec time, in Vec count)
    {
        if ((count > 0).Any)
        {
            into.Suspensions.Add(new(time, double.PositiveInfinity, count, cohort.Cell, 0));
        }
    }
}

/// <summary>Runs eight whole tests at once. Not for use by two threads.</summary>
internal sealed class LaneSimulator(Cohort[] cohorts, Func<int, LifePopulation> populationOfCell, Draw truth)
{
    private readonly CohortSimulator[] simulators = Array.ConvertAll(cohorts, cohort => new CohortSimulator(
        cohort,
        populationOfCell(cohort.Cell),
        truth));

    /// <summary>
    /// Each cohort has its own stream, so a small change in the truth makes only a small change in the sample.
    /// </summary>
    public void Run(in RandomStream random, LaneSample into)
    {
        into.Clear();
        for (var i = 0; i < simulators.Length; i++)
        {
            var stream = random.Fork(i);
            simulators[i].Run(ref stream, into);
        }
    }
}
