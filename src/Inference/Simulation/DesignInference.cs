using Lifebound.Inference.Data;

namespace Lifebound.Inference.Simulation;

/// <summary>Reads a test's plan off its rows, where the caller has not stated one.</summary>
internal static class DesignInference
{
    /// <summary>Successive multiples of this spread most evenly over (0, 1).</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>An interval this narrow, against its own age and the range of all ages, is as good as a time.</summary>
    private const double Narrow = 3e-3;

    /// <param name="grid">The stated resolution, if there is one.</param>
    public static IEnumerable<Cohort> Of(UnitRow[] rows, RecordingGrid? grid)
    {
        rows = grid is null && Array.Exists(rows, IsInterval) ? WithNarrowIntervalsAsTimes(rows) : rows;
        var cells = rows.GroupBy(row => row.Label.Cell).Select(cell => cell.ToArray()).ToArray();
        if (grid is null && EndedAtFailures(rows, cells))
        {
            return cells.Select(Progressive);
        }

        var everyCell = new FollowUp(rows);
        var sharedRounds = RoundsOf(rows);
        var withoutRounds = WithoutRounds(rows);
        return cells.SelectMany(cell =>
        {
            var followUp = cell.Any(row => row.IsSuspended) ? new FollowUp(cell) : everyCell;
            var observe =
                grid is not null ? (cohort, _) => cohort with { Grid = grid }
                : (sharedRounds ?? (cells.Length > 1 ? RoundsOf(cell) : null)) is { } rounds ? InRounds(rounds)
                : withoutRounds;
            return cell.SelectMany(row =>
                    followUp
                        .EndsOf(row)
                        .Select(end =>
                            observe(
                                new Cohort(end.Count)
                                {
                                    Cell = row.Label.Cell,
                                    Entry = row.Label.Entry,
                                    End = end.At,
                                    IsInferred = true,
                                },
                                row)))
                .GroupBy(
                    cohort => cohort with { Units = 0 },
                    (alike, cohorts) => alike with { Units = cohorts.Sum(each => each.Units) });
        });
    }

    /// <summary>
    /// Whether any two intervals are the same or do not overlap, as when all units share their inspections.
    /// </summary>
    public static bool AreRounds(IEnumerable<UnitRow> rows)
    {
        var intervals = rows.Where(IsInterval).Select(row => (row.From, row.To)).Distinct().Order().ToArray();
        return intervals
            .Zip(intervals.Skip(1))
            .All(pair => pair.First.To <= pair.Second.From + (1e-9 * Math.Abs(pair.First.To)));
    }

    private static bool IsInterval(UnitRow row) => !row.IsExact && !row.IsSuspended;

    /// <summary>The time is that of a suspension within the interval, if there is one.</summary>
    private static UnitRow[] WithNarrowIntervalsAsTimes(UnitRow[] rows)
    {
        var range = rows.Max(row => row.LastSeen) - rows.Min(row => row.Middle);
        double[] suspensions = [.. rows.Where(row => row.IsSuspended).Select(row => row.From).Order()];
        return Array.ConvertAll(rows, row =>
        {
            if (!IsInterval(row) || !(row.To - row.From <= Narrow * Math.Min(range, Math.Abs(row.Middle))))
            {
                return row;
            }

            var last = LifeData.CountUpTo(suspensions, row.To) - 1;
            var time = last >= 0 && suspensions[last] >= row.From ? suspensions[last] : row.Middle;
            return row with { From = time, To = time };
        });
    }

    /// <summary>
    /// Whether most failure times are known, and in each cell all units entered together and every suspension falls on
    /// a failure.
    /// </summary>
    private static bool EndedAtFailures(UnitRow[] rows, UnitRow[][] cells) =>
        Array.TrueForAll(rows, row => double.IsNaN(row.Label.Until) && row.Count < int.MaxValue / 2)
        && rows.Where(row => !row.IsSuspended).Sum(row => row.Count) <= 2 * rows.Count(row => row.IsExact)
        && Array.TrueForAll(cells, cell =>
        {
            var failures = cell.Where(row => !row.IsSuspended).ToArray();
            var times = failures.Select(row => row.To).ToHashSet();
            return Array.TrueForAll(cell, row =>
                row.Label.Entry == cell[0].Label.Entry && (!row.IsSuspended || times.Contains(row.From)));
        });

    private static Cohort Progressive(UnitRow[] cell)
    {
        double[] failures =
        [
            .. cell.Where(row => !row.IsSuspended).SelectMany(row => Enumerable.Repeat(row.To, (int)row.Count)).Order(),
        ];
        var removals = new int[failures.Length];
        foreach (var row in cell.Where(row => row.IsSuspended))
        {
            removals[LifeData.CountUpTo(failures, row.From) - 1] += (int)row.Count;
        }

        var isComplete = Array.TrueForAll(removals, removed => removed == 0);
        var cohort = isComplete ? new Cohort(failures.Length) : Cohort.Progressive(removals) with { IsInferred = true };
        return cohort with { Cell = cell[0].Label.Cell, Entry = cell[0].Label.Entry };
    }

    /// <summary>
    /// The times of inspections that all units shared; null where some failure is exact or intervals overlap.
    /// </summary>
    private static double[]? RoundsOf(UnitRow[] rows)
    {
        if (rows.Any(row => row.IsExact) || !rows.Any(IsInterval) || !AreRounds(rows))
        {
            return null;
        }

        var intervals = rows.Where(IsInterval).DistinctBy(row => row.To).OrderBy(row => row.To).ToArray();
        var ends = Array.ConvertAll(intervals, row => row.To);
        bool IsInsideAnInterval(double time) =>
            LifeData.CountUpTo(ends, time) is var next && next < ends.Length && intervals[next].From < time;

        // With every failure found at a first look, each unit had just one.
        return Array.TrueForAll(intervals, row => row.FailedByFirstLook)
            ? []
            :
            [
                .. ends.Concat(intervals.Select(row => row.From))
                    .Concat(rows.Where(row => row.IsSuspended && !IsInsideAnInterval(row.From)).Select(row => row.From))
                    .Where(double.IsFinite)
                    .Distinct()
                    .Order(),
            ];
    }

    private static Func<Cohort, UnitRow, Cohort> InRounds(double[] rounds) =>
        (cohort, row) =>
            cohort with
            {
                Inspections = rounds,
                End =
                    rounds.Length == 0 ? row.LastSeen
                    : double.IsFinite(cohort.End) ? cohort.End
                    : rounds[^1],
            };

    /// <summary>
    /// With no shared rounds, a unit with an interval is taken to be checked at that spacing, or just once if it is
    /// open. Suspended units are observed as the failed ones were, in turn.
    /// </summary>
    private static Func<Cohort, UnitRow, Cohort> WithoutRounds(UnitRow[] rows)
    {
        var failed = new Lazy<UnitRow[]>(() => [.. rows.Where(row => !row.IsSuspended)]);
        var isOneShot = new Lazy<bool>(() => failed.Value.Length > 0 && failed.Value.All(row => row.FailedByFirstLook));
        var turn = 0;
        return (cohort, row) =>
        {
            var like =
                !row.IsSuspended || failed.Value.Length == 0
                    ? row
                    : failed.Value[(int)(((0.5 + (turn++ * GoldenRatio)) % 1) * failed.Value.Length)];
            return !IsInterval(like) ? cohort
                : isOneShot.Value ? cohort with { Inspections = [], End = row.LastSeen }
                : double.IsFinite(like.From) ? cohort with { Grid = new(like.To - like.From, like.To) }
                : like.To > 0 ? cohort with { Grid = new(like.To, like.To) }
                : cohort;
        };
    }

    /// <summary>
    /// How long units were watched, by Kaplan and Meier's estimate with the roles of failure and suspension swapped. It
    /// gives a failed unit one of the ends that were still open to it, as in Efron's (1981) conditional bootstrap.
    /// </summary>
    private sealed class FollowUp(UnitRow[] rows)
    {
        /// <summary>A failed row is spread over at most this many ends.</summary>
        private const int MostEnds = 32;

        // A unit that entered late is watched for a time from its entry, and any other to an age.
        private readonly Lazy<(double[] Times, double[] Survival)> fromNew = new(() =>
            Estimate(rows.Where(row => !row.Label.EnteredLate)));
        private readonly Lazy<(double[] Times, double[] Survival)> fromEntry = new(() =>
            Estimate(rows.Where(row => row.Label.EnteredLate)));

        // Units that outran every suspension ran to failure, unless failures are so rare that none would have been
        // waited for.
        private readonly Lazy<double> lastEnd = new(() =>
            rows.Sum(row => row.IsSuspended ? -row.Count : 3 * row.Count) >= 0
                ? double.PositiveInfinity
                : rows.Max(row => row.LastSeen));

        private int turn;

        public IEnumerable<Censored> EndsOf(UnitRow row)
        {
            if (row.IsSuspended || !double.IsNaN(row.Label.Until))
            {
                yield return new(row.IsSuspended ? row.From : row.Label.Until, row.Count);
                yield break;
            }

            var (times, survival) = (row.Label.EnteredLate ? fromEntry : fromNew).Value;
            var passed = LifeData.CountUpTo(times, Math.BitDecrement(Watched(row)));
            var open = passed == 0 ? 1 : survival[passed - 1];
            var parts = Math.Min(row.Count, MostEnds);
            for (var part = 0; part < parts; part++)
            {
                var left = open * ((0.5 + (turn++ * GoldenRatio)) % 1);
                var found = Array.BinarySearch(
                    survival,
                    passed,
                    survival.Length - passed,
                    left,
                    Comparer<double>.Create((a, b) => b.CompareTo(a)));
                var index = found < 0 ? ~found : found;
                var end = index < times.Length ? Start(row) + times[index] : lastEnd.Value;
                yield return new(
                    end,
                    Math.Floor(row.Count * (part + 1) / parts) - Math.Floor(row.Count * part / parts));
            }
        }

        private static double Start(UnitRow row) => row.Label.EnteredLate ? row.Label.Entry : 0;

        /// <summary>The least time for which the row's units are known to have been due to be watched.</summary>
        private static double Watched(UnitRow row) => row.Middle - Start(row);

        private static (double[] Times, double[] Survival) Estimate(IEnumerable<UnitRow> rows)
        {
            var ordered = rows.OrderBy(Watched).ThenBy(row => row.IsSuspended).ToArray();
            var times = new List<double>();
            var survival = new List<double>();
            var running = ordered.Sum(row => row.Count);
            var left = 1.0;
            foreach (var row in ordered)
            {
                if (row.IsSuspended)
                {
                    left *= 1 - (row.Count / running);
                    times.Add(Watched(row));
                    survival.Add(left);
                }

                running -= row.Count;
            }

            return ([.. times], [.. survival]);
        }
    }
}
