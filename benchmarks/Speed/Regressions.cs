using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;

namespace Lifebound.Benchmarks.Speed;

/// <summary>Accelerated tests, as requests and as the columns that a peer reads.</summary>
internal static class Regressions
{
    private const int UnitsInACell = 10;

    /// <summary>
    /// Class-B insulation in motorettes (Nelson and Hahn 1972): degrees Celsius, the test's end, and the failures.
    /// </summary>
    private static readonly (double Celsius, double End, double[] Failures)[] Cells =
    [
        (150, 8064, []),
        (170, 5448, [1764, 2772, 3444, 3542, 3780, 4860, 5196]),
        (190, 1680, [408, 408, 1344, 1344, 1440]),
        (220, 528, [408, 408, 504, 504, 504]),
    ];

    public static LifetimeRequest Motorettes { get; } =
        new(
            new("weibull") { Terms = [new("celsius", Relation.Arrhenius)] },
            new([
                .. Cells.Select(cell => new SampleGroup
                {
                    Failures = cell.Failures,
                    Censoring = new TypeIPlan(UnitsInACell, cell.End),
                    At = At(cell.Celsius),
                }),
            ]))
        {
            Options = Workloads.Ask(Method.CalibratedLikelihood, Quantity.Quantile(0.1) with { At = At(130) }),
        };

    public static double[][] MotoretteColumns() =>
        [
            [.. Cells.SelectMany(cell => Enumerable.Repeat(cell.Celsius, UnitsInACell))],
            [
                .. Cells.SelectMany(cell =>
                    cell.Failures.Concat(Enumerable.Repeat(cell.End, UnitsInACell - cell.Failures.Length))),
            ],
            [.. Cells.SelectMany(cell => Enumerable.Repeat(cell.End, UnitsInACell))],
        ];

    /// <summary>
    /// Units that each have their own values of five terms, and of which about a third are suspended.
    /// </summary>
    public static LifetimeRequest FiveTerms(int units)
    {
        var random = new Random(1);
        Term[] terms = [.. Enumerable.Range(1, 5).Select(i => new Term($"x{i}", Relation.Linear))];
        UnitRecord Unit()
        {
            var at = terms.ToDictionary(term => term.Variable, _ => (Condition)random.NextDouble());
            var life =
                100
                * Math.Exp(0.3 * at.Values.Sum(each => each.Number!.Value))
                * Math.Sqrt(-Math.Log(1 - random.NextDouble()));
            var end = 550 * random.NextDouble();
            return new()
            {
                Time = Math.Min(life, end),
                Failed = life < end,
                At = at,
            };
        }

        return new(
            new("weibull") { Terms = terms },
            new(new SampleGroup { Records = [.. Enumerable.Range(0, units).Select(_ => Unit())] }))
        {
            Options = Workloads.Ask(Method.Wald, Quantity.Parameter("x1")),
        };
    }

    public static double[][] ColumnsOf(LifetimeRequest request)
    {
        var records = request.Sample.Groups[0].Records;
        return
        [
            [.. records.Select(record => record.Time!.Value)],
            [.. records.Select(record => record.IsFailure ? 1.0 : 0)],
            .. request.Model.Terms!.Select(term =>
                records.Select(record => record.At![term.Variable].Number!.Value).ToArray()),
        ];
    }

    private static Dictionary<string, Condition> At(double celsius) => new() { ["celsius"] = celsius };
}
