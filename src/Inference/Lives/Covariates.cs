using Lifebound.Domain;
using Lifebound.Domain.Models;
using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The terms of one component as columns of numbers. Columns with free coefficients are centred and scaled, so that
/// fits work in any units; those with known coefficients add up to a shift of the location.
/// </summary>
internal sealed class Covariates
{
    public const string Intercept = "intercept";

    /// <summary>A fit costs the square of this for each row, and a replay the cube.</summary>
    public const int MostCoefficients = 30;

    /// <summary>Kelvins per electronvolt: the inverse of Boltzmann's constant.</summary>
    private const double KelvinsPerEv = 11604.518;

    private readonly (Column Column, double Coefficient)[] known;
    private readonly double[] matrix;

    /// <param name="coefficients">Those that are known, by name.</param>
    public Covariates(IReadOnlyList<Term> terms, CellTable cells, IReadOnlyDictionary<string, double> coefficients)
    {
        Columns = [.. terms.SelectMany(term => ColumnsOf(term, terms, cells))];
        Free = [.. Columns.Where(column => !coefficients.ContainsKey(column.Name)).Take(MostCoefficients + 1)];
        known =
        [
            .. Columns
                .Where(column => coefficients.ContainsKey(column.Name))
                .Select(column => (column, coefficients[column.Name])),
            .. terms
                .Where(term => term.Relation == Relation.Eyring)
                .Select(term => (new Column("", new(cells.IndexOf(term.Variable), Relation.Eyring, term.Unit)), -1.0)),
        ];
        Variables = terms.Where(term => term.Of is null).Select(term => cells.IndexOf(term.Variable)).ToHashSet();
        Centres = new double[Free.Length];
        Scales = [.. Free.Select(_ => 1.0)];
        matrix = new double[cells.Count * Stride];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            Fill(cells[cell], matrix.AsSpan(cell * Stride, Stride));
        }

        // A known intercept belongs to the origin, which must then stay where it is.
        Standardize(isCentred: !coefficients.ContainsKey(Intercept));
    }

    /// <summary>Every column that has a named coefficient.</summary>
    public Column[] Columns { get; }

    public Column[] Free { get; }

    /// <summary>The variables that the terms use.</summary>
    public IReadOnlySet<int> Variables { get; }

    public double[] Centres { get; }

    public double[] Scales { get; }

    private int Stride => Free.Length + 1;

    /// <summary>A cell's free columns, followed by its shift.</summary>
    public ReadOnlySpan<double> this[int cell] => matrix.AsSpan(cell * Stride, Stride);

    /// <summary>The variables of some terms, with the values that their relations allow.</summary>
    public static Variable[] VariablesOf(IEnumerable<Term> terms) =>
        [
            .. terms
                .Where(term => term.Relation != Relation.Product)
                .Select(term =>
                    term.Relation switch
                    {
                        Relation.Power => new(
                            term.Variable,
                            false,
                            0,
                            "a power relation takes its logarithm, so it must be above 0. Use linear, or correct it."),
                        Relation.Arrhenius or Relation.Eyring => new(
                            term.Variable,
                            false,
                            AbsoluteZero(term.Unit),
                            $"that is at or below absolute zero in {(term.Unit ?? default).Name()}. "
                                + $"Correct it, or give the term its unit."),
                        _ => new Variable(term.Variable, term.Relation == Relation.Category),
                    })
                .GroupBy(variable => variable.Name, (_, alike) => alike.MaxBy(variable => variable.Least)!),
        ];

    /// <summary>The free columns and the shift of any conditions.</summary>
    public double[] RowOf(ReadOnlySpan<double> conditions)
    {
        var row = new double[Stride];
        Fill(conditions, row);
        return row;
    }

    /// <summary>
    /// The first free column that the intercept and the columns before it already account for, if there is one.
    /// </summary>
    public Column? FirstCollinear(bool hasIntercept)
    {
        var start = hasIntercept ? 1 : 0;
        var size = Free.Length + start;
        var products = new double[size * size];
        var x = new double[size];
        for (var at = 0; at < matrix.Length; at += Stride)
        {
            x.AsSpan(0, start).Fill(1);
            matrix.AsSpan(at, Free.Length).CopyTo(x.AsSpan(start));
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    products[(i * size) + j] += x[i] * x[j];
                }
            }

            // Most large designs show their full rank in their first rows.
            if (at == 1000 * Stride && FirstDependent(products, size) < 0)
            {
                return null;
            }
        }

        return FirstDependent(products, size) is >= 0 and var index ? Free[index - start] : null;
    }

    private static int FirstDependent(double[] products, int size)
    {
        var factor = Array.ConvertAll(products, value => (Vec)value);
        Cholesky.Factor(factor, size);
        return Enumerable
            .Range(0, size)
            .FirstOrDefault(j => !(factor[(j * size) + j].First > (1e-11 * products[(j * size) + j]) + 1e-13), -1);
    }

    private static double AbsoluteZero(TemperatureUnit? unit) =>
        unit switch
        {
            TemperatureUnit.Kelvin => 0,
            TemperatureUnit.Fahrenheit => -459.67,
            _ => -273.15,
        };

    private static IEnumerable<Column> ColumnsOf(Term term, IReadOnlyList<Term> terms, CellTable cells)
    {
        if (term.Of is [var first, var second])
        {
            IEnumerable<Column> Of(string variable) =>
                ColumnsOf(terms.First(each => each.Variable == variable), terms, cells);
            var name = term.Variable == $"{first}*{second}" ? null : term.Variable;
            var pairs = Of(first)
                .SelectMany(_ => Of(second), (a, b) => new Column($"{a.Name}*{b.Name}", a.First, b.First));
            return pairs.Take(MostCoefficients + 1).ToArray() is [var only] && name is not null
                ? [only with { Name = name }]
                : pairs.Take(MostCoefficients + 1);
        }

        var index = cells.IndexOf(term.Variable);
        return term.Relation == Relation.Category
            ? cells
                .LevelsOf(index)
                .Select((level, i) => new Column($"{term.Variable}={level}", new(index, Relation.Category, null, i)))
                .Skip(1)
            :
            [
                new(
                    term.Variable,
                    new(index, term.Relation == Relation.Eyring ? Relation.Arrhenius : term.Relation, term.Unit)),
            ];
    }

    private void Fill(ReadOnlySpan<double> conditions, Span<double> row)
    {
        for (var j = 0; j < Free.Length; j++)
        {
            row[j] = (Free[j].At(conditions) - Centres[j]) / Scales[j];
        }

        foreach (var (column, coefficient) in known)
        {
            row[^1] += coefficient * column.At(conditions);
        }
    }

    private void Standardize(bool isCentred)
    {
        double[] least = [.. Free.Select(_ => double.PositiveInfinity)];
        double[] greatest = [.. Free.Select(_ => double.NegativeInfinity)];
        for (var at = 0; at < matrix.Length; at += Stride)
        {
            for (var j = 0; j < Free.Length; j++)
            {
                least[j] = double.MinNative(least[j], matrix[at + j]);
                greatest[j] = double.MaxNative(greatest[j], matrix[at + j]);
            }
        }

        for (var j = 0; j < Free.Length; j++)
        {
            Centres[j] = isCentred && !Free[j].IsCategory ? (least[j] / 2) + (greatest[j] / 2) : 0;
            Scales[j] = Math.Max(greatest[j] - Centres[j], Centres[j] - least[j]) is > 0 and var reach ? reach : 1;
        }

        for (var at = 0; at < matrix.Length; at += Stride)
        {
            for (var j = 0; j < Free.Length; j++)
            {
                matrix[at + j] = (matrix[at + j] - Centres[j]) / Scales[j];
            }
        }
    }

    /// <summary>
    /// One variable through its relation. Eyring's here stands for his own part, the logarithm of the kelvins.
    /// </summary>
    internal readonly record struct Factor(int Variable, Relation Relation, TemperatureUnit? Unit, int Level = 0)
    {
        public double At(ReadOnlySpan<double> conditions) =>
            Relation switch
            {
                Relation.Linear => conditions[Variable],
                Relation.Category => conditions[Variable] == Level ? 1 : 0,
                Relation.Power => Math.Log(conditions[Variable]),
                Relation.Arrhenius => KelvinsPerEv / Kelvins(conditions[Variable]),
                _ => Math.Log(Kelvins(conditions[Variable])),
            };

        private double Kelvins(double degrees) =>
            (degrees - AbsoluteZero(Unit)) / (Unit == TemperatureUnit.Fahrenheit ? 1.8 : 1);
    }

    internal sealed record Column(string Name, Factor First, Factor? Second = null)
    {
        public bool IsCategory => First.Relation == Relation.Category || Second?.Relation == Relation.Category;

        public double At(ReadOnlySpan<double> conditions) => First.At(conditions) * (Second?.At(conditions) ?? 1);
    }
}
