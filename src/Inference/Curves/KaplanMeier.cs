using Lifebound.Inference.Data;
using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Inference.Curves;

/// <summary>
/// The survival with no model: Kaplan and Meier's estimate, or Turnbull's where there are intervals. A unit counts as
/// at risk only after its entry. However large the sample, each list is thinned to a few hundred points, for a plot.
/// </summary>
public sealed class KaplanMeier
{
    /// <summary>The most steps, plotting positions or suspensions that are kept.</summary>
    public const int MostPoints = 250;

    private const int MostTiedPositions = 50;

    private readonly List<SurvivalStep> steps = [];
    private readonly List<CurvePoint> positions = [];
    private readonly double[] stepEnds;
    private readonly double survivalAtEntry;

    internal KaplanMeier(UnitRow[] rows, double survivalAtEntry, CancellationToken cancellation)
    {
        this.survivalAtEntry = survivalAtEntry;
        HasLateEntry = Array.Exists(rows, row => row.Label.EnteredLate);
        IsTurnbull = !HasLateEntry && Array.Exists(rows, ObservedLife.IsInterval);
        if (IsTurnbull)
        {
            AddTurnbullSteps(rows, cancellation);
        }
        else
        {
            AddProductLimitSteps(Array.ConvertAll(rows, ObservedLife.AtMidpoint));
        }

        stepEnds = [.. steps.Select(step => step.To)];
        IsThinned = Math.Max(steps.Count, positions.Count) > MostPoints;
        Positions = Thin(positions, point => Math.Log(point.Y / (1 - point.Y)));

        double[] suspended = [.. rows.Where(row => row.IsSuspended).Select(row => row.From).Distinct().Order()];
        Suspensions = [.. Thin(suspended, time => time).Select(time => new CurvePoint(time, Survival(time)))];

        var kept = Thin(steps, step => step.After);
        var times = kept.SelectMany(step => new[] { step.From, step.To }).Concat(Suspensions.Select(point => point.X));
        Times = [.. times.Where(double.IsFinite).Order()];

        var start = rows.Select(row => row.Label.Entry).DefaultIfEmpty().Min();
        Staircase = [.. Corners(kept, new(start, survivalAtEntry))];
    }

    /// <summary>Whether it is Turnbull's estimate. With late entry, intervals count at their midpoints.</summary>
    public bool IsTurnbull { get; }

    /// <summary>Whether some units came under observation late.</summary>
    public bool HasLateEntry { get; }

    /// <summary>Whether some failures are left out of the lists.</summary>
    public bool IsThinned { get; }

    /// <summary>
    /// Each failure against its estimated share failed, for a probability plot: Benard's median of Johnson's rank, or
    /// with late entry the mean rank, or with intervals Turnbull's estimate.
    /// </summary>
    public IReadOnlyList<CurvePoint> Positions { get; }

    /// <summary>
    /// The corners of the estimate, from the first entry (or −∞) to the last observation. It crosses an interval on a
    /// slope.
    /// </summary>
    public IReadOnlyList<CurvePoint> Staircase { get; }

    /// <summary>Each time at which working units left, with the estimated survival there.</summary>
    public IReadOnlyList<CurvePoint> Suspensions { get; }

    /// <summary>The times of the steps and suspensions, in order.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The estimate just after a time, from every step. Within an interval, it is that at its start.</summary>
    public double Survival(double time)
    {
        var passed = LifeData.CountUpTo(stepEnds, time);
        return passed == 0 ? survivalAtEntry : steps[passed - 1].After;
    }

    /// <summary>Keeps both ends, and at most one point in each of many even parts of a monotone key.</summary>
    private static IReadOnlyList<T> Thin<T>(IReadOnlyList<T> points, Func<T, double> key)
    {
        if (points.Count <= MostPoints)
        {
            return points;
        }

        var start = key(points[0]);
        var width = (key(points[^1]) - start) / (MostPoints - 2);
        return [.. points.SkipLast(1).DistinctBy(point => Math.Floor((key(point) - start) / width)), points[^1]];
    }

    private IEnumerable<CurvePoint> Corners(IReadOnlyList<SurvivalStep> kept, CurvePoint start)
    {
        yield return start;
        var survival = start.Y;
        foreach (var step in kept)
        {
            yield return new(Math.Max(step.From, start.X), survival);
            survival = step.After;
            yield return new(step.To, survival);
        }

        if (Times.Count > 0)
        {
            yield return new(Times[^1], survival);
        }
    }

    private void AddProductLimitSteps(UnitRow[] rows)
    {
        rows = Array.FindAll(rows, row => row.Label.Entry < row.From);
        Array.Sort(Array.ConvertAll(rows, row => row.From), rows);
        var late = new Queue<UnitRow>(rows.Where(row => row.Label.EnteredLate).OrderBy(row => row.Label.Entry));
        var units = rows.Sum(row => row.Count);
        var atRisk = units - late.Sum(row => row.Count);
        var survival = survivalAtEntry;

        // The product of r/(r + 1) over the failures, with r at risk, is one less Johnson's rank over (units + 1).
        var rankProduct = survivalAtEntry;
        for (var next = 0; next < rows.Length;)
        {
            var time = rows[next].From;
            while (late.TryPeek(out var first) && first.Label.Entry < time)
            {
                atRisk += late.Dequeue().Count;
            }

            var failed = 0.0;
            var gone = 0.0;
            for (; next < rows.Length && rows[next].From.Equals(time); next++)
            {
                failed += rows[next].IsSuspended ? 0 : rows[next].Count;
                gone += rows[next].Count;
            }

            if (failed > 0)
            {
                var shown = Math.Min(failed, MostTiedPositions);
                for (var i = 1; i <= shown; i++)
                {
                    var mean = 1 - rankProduct * (1 - Math.Ceiling(failed * i / shown) / (atRisk + 1));
                    positions.Add(new(time, HasLateEntry ? mean : (mean * (units + 1) - 0.3) / (units + 0.4)));
                }

                rankProduct *= 1 - failed / (atRisk + 1);
                steps.Add(new(time, time, survival, survival * (1 - failed / atRisk)));
                survival = steps[^1].After;
            }

            atRisk -= gone;
        }
    }

    private void AddTurnbullSteps(UnitRow[] rows, CancellationToken cancellation)
    {
        steps.AddRange(new Turnbull(LifeData.Of(rows)).Solve(cancellation).Where(step => double.IsFinite(step.To)));

        // The estimate is known at the end of an interval. At a known time, the middle of its jump is taken.
        foreach (var step in steps)
        {
            var failed = 1 - (step.From == step.To ? (step.Before + step.After) / 2 : step.After);
            if (failed is > 0 and < 1 - 1e-12)
            {
                positions.Add(new(step.To, failed));
            }
        }
    }
}
