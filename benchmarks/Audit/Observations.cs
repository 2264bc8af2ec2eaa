using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Tests drawn at random, for a population with these quantiles.</summary>
/// <param name="failures">About how many failures a test should give.</param>
internal sealed class Observations(Dice dice, Func<double, double> quantile, int failures)
{
    private const int MostUnits = 100_000;

    /// <summary>
    /// The share of the units that fail: mostly that of a life test, and now and then that of a fleet.
    /// </summary>
    public double Share { get; init; } =
        Math.Max(
            dice.Chance(0.25) ? dice.LogUniform(1e-4, 0.05) : dice.Uniform(0.1, 0.9),
            (double)failures / MostUnits);

    private int Units => Math.Max(4, (int)Math.Ceiling(failures / Share));

    private double End => quantile(Share);

    public Observation Any() =>
        dice.OneOf<Func<Observation>>(
            Complete,
            AtAFailure,
            Progressive,
            Hybrid,
            Timed,
            Timed,
            RandomLosses,
            Staggered,
            Readouts,
            Readouts,
            OneShot,
            SomeIntervals,
            Rounded)();

    /// <summary>A test whose failure times are all seen.</summary>
    public Observation Watched() => dice.OneOf<Func<Observation>>(Complete, Complete, AtAFailure, Progressive, Timed)();

    /// <summary>A test that leaves units running at a set time.</summary>
    public Observation Unfinished() => dice.OneOf<Func<Observation>>(Timed, Staggered, Staggered, Readouts)();

    public Observation Complete()
    {
        var units = Math.Max(failures, 4);
        var groups = GroupsFor(units / 2);
        return new($"{groups} × {units / groups} complete", new(new CompletePlan(units / groups), groups));
    }

    public Observation Timed()
    {
        var groups = GroupsFor(Units / 2);
        var design = new Design(new TypeIPlan(Units / groups, End), groups);
        return StatedOrNot(new($"{groups} × {Units / groups} timed, {failures} fail", design));
    }

    /// <summary>
    /// Cohorts that went into service at different times, as one list of failures and one of suspensions.
    /// </summary>
    public Observation Staggered()
    {
        var count = Math.Min(dice.Size(2, 60), Units);
        Design[] cohorts =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Design(
                    new TypeIPlan(Units / count, quantile(Math.Min(2 * Share * (i + 1) / (count + 1), 0.98))))),
        ];
        return StatedOrNot(
            new($"{count} staggered cohorts of {Units / count}, {failures} fail", Design.OfCells(cohorts)));
    }

    /// <summary>Units that came under observation at various ages.</summary>
    public Observation LateEntry()
    {
        var count = Math.Min(dice.Size(2, 20), Units);
        var cohorts = Enumerable
            .Range(0, count)
            .Select(i =>
            {
                var before = i == 0 && dice.Chance(0.5) ? 0 : Math.Min(2 * Share, 0.7) * dice.Uniform(0.01, 1);
                var plan = new TypeIPlan(Units / count, quantile(before + ((1 - before) * Share)));
                return new Design(plan) { Entry = before == 0 || quantile(before) <= 0 ? null : quantile(before) };
            });
        var observation = new Observation(
            $"{count} late cohorts of {Units / count}, {failures} fail",
            Design.OfCells([.. cohorts]));
        return dice.Chance(0.5)
            ? observation
            : observation with
            {
                Title = $"{observation.Title}, no until",
                Write = (sample, _) => Writing.Unplanned(sample),
            };
    }

    public Observation Readouts()
    {
        var count = dice.Size(2, 12);
        var first = quantile(Share * dice.Uniform(0.5, 1) / count);
        double[] times = [.. Enumerable.Range(0, count).Select(i => first + ((End - first) * i / (count - 1)))];
        return StatedOrNot(
            new($"{Units} units at {count} readouts, {failures} fail", new(new InspectionPlan(Units, times))));
    }

    /// <summary>Units that are each inspected on a schedule of their own, as in the field.</summary>
    public Observation Visits()
    {
        var count = Math.Min(dice.Size(10, 300), Units);
        var looks = dice.Size(3, 12);
        var start = quantile(Share / 1000);

        Design Schedule(int _)
        {
            var last = quantile(Math.Min(Share * dice.Uniform(0.7, 1.3), 0.98));
            var times = Enumerable.Range(1, dice.Size(2, 2 * looks)).ToArray();
            return new(new InspectionPlan(
                Units / count, [.. times.Select(look => double.Lerp(start, last, (double)look / times.Length))]));
        }

        return new(
            $"{count} schedules of {Units / count}, {failures} fail",
            Design.OfCells([.. Enumerable.Range(0, count).Select(Schedule)]))
        {
            Write = (sample, _) => Writing.Unplanned(sample),
        };
    }

    /// <summary>Each unit is looked at once, at one of a few ages.</summary>
    public Observation OneShot() => OneShot(dice.Size(2, 8));

    public Observation OneShot(int ages)
    {
        var units = Math.Max(Units / ages, 2);
        var looks = Enumerable.Range(1, ages).Select(i => quantile(Math.Min(2 * Share * i / (ages + 1), 0.95)));
        var design = Design.OfCells([.. looks.Select(age => new Design(new InspectionPlan(units, [age])))]);
        return StatedOrNot(new($"{ages} × {units} one-shot, {failures} fail", design));
    }

    private Observation AtAFailure()
    {
        var groups = GroupsFor(failures / 2);
        var units = Math.Max(Units / groups, (failures / groups) + 1);
        var design = new Design(new TypeIIPlan(units, failures / groups), groups);
        return StatedOrNot(new($"{groups} × {failures / groups} of {units}, type-II", design));
    }

    private Observation Progressive() =>
        new($"{failures} of {Units}, progressive", new(new ProgressivePlan(Removals())));

    private Observation Hybrid()
    {
        var least = (int)(failures * dice.Uniform(0, 0.8));
        var plan = new ProgressiveHybridPlan(Removals(), least, quantile(Math.Min(1.5 * Share, 0.9)));
        return new($"{least} to {failures} of {Units}, hybrid", new(plan));
    }

    private Observation RandomLosses()
    {
        var lost = dice.Uniform(0.1, 0.8);
        var units = Math.Max(4, (int)(failures / (1 - lost)));
        return new($"{units} units, {lost:P0} lost at random", new(new RandomPlan(units, lost)));
    }

    private Observation SomeIntervals()
    {
        var width = StepOfAbout(dice.LogUniform(0.001, 0.5));
        var end = End;
        return new(
            $"{Units} timed, {failures} fail, a fifth to intervals of {width:G2}",
            new(new TypeIPlan(Units, end)))
        {
            Write = (sample, random) =>
                Writing.Blurred(Writing.Unplanned(sample), end, width, quantile(1e-300), random),
        };
    }

    public Observation Rounded()
    {
        var step = StepOfAbout(dice.LogUniform(0.02, 0.4));
        var rounded = dice.OneOf(Enum.GetValues<Rounded>());
        var design = new Design(new TypeIPlan(Units, End)) { Resolution = step, Rounded = rounded };
        return new($"{Units} timed, {failures} fail, rounded {rounded} to {step:G2}", design);
    }

    /// <summary>A share of the stretch in which the failures fall.</summary>
    private double StepOfAbout(double share) => share * (End - quantile(Share / 20));

    private int GroupsFor(int most) => dice.Chance(0.6) ? 1 : dice.Size(1, Math.Clamp(most, 1, 200));

    private int[] Removals()
    {
        var weights = Enumerable.Range(0, failures).Select(_ => dice.Chance(0.4) ? dice.Uniform(0, 1) : 0).ToArray();
        weights[dice.Chance(0.7) ? failures - 1 : 0] += 1;
        return Array.ConvertAll(weights, weight => (int)((Units - failures) * weight / weights.Sum()));
    }

    private Observation StatedOrNot(Observation observation) =>
        dice.Chance(0.5)
            ? observation
            : observation with
            {
                Title = $"{observation.Title}, plan not stated",
                Write = (sample, _) => Writing.Unplanned(sample),
            };
}
