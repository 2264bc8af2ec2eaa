using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;
using Conditions = System.Collections.Generic.IReadOnlyDictionary<string, Lifebound.Domain.Samples.Condition>;

namespace Lifebound.Inference.Data;

/// <summary>A variable of the conditions that some term uses.</summary>
/// <param name="Least">A number must lie above this.</param>
/// <param name="Rule">Why it must, and the way out.</param>
internal sealed record Variable(string Name, bool IsCategory, double Least = double.NegativeInfinity, string Rule = "");

/// <summary>
/// The distinct conditions of a sample or a design, each a row of numbers. A category is its level's index.
/// </summary>
internal sealed class CellTable
{
    /// <summary>
    /// Past this many, conditions are taken to differ from unit to unit, and equal ones are no longer sought.
    /// </summary>
    private const int MostMatched = 4096;

    private readonly List<double> values = [];
    private readonly Dictionary<long, int> byHash = [];
    private readonly OrderedDictionary<string, int>[] levels;
    private readonly double[] scratch;

    public CellTable(Variable[] variables)
    {
        Variables = variables;
        levels = [.. variables.Select(_ => new OrderedDictionary<string, int>())];
        scratch = new double[variables.Length];
    }

    public Variable[] Variables { get; }

    /// <summary>With no variables there is one cell.</summary>
    public int Count => Variables.Length == 0 ? 1 : values.Count / Variables.Length;

    public ReadOnlySpan<double> this[int cell] => values.AsSpan().Slice(cell * Variables.Length, Variables.Length);

    public int IndexOf(string variable) => Array.FindIndex(Variables, each => each.Name == variable);

    /// <summary>In order of first appearance.</summary>
    public IReadOnlyList<string> LevelsOf(int variable) => levels[variable].Keys;

    /// <summary>Makes room for this many more cells.</summary>
    public void Expect(int cells) => values.EnsureCapacity(values.Count + (cells * Variables.Length));

    /// <summary>The cell with these conditions, which is added if it is new; null where they have a fault.</summary>
    /// <param name="shared">Conditions that hold wherever <paramref name="own"/> has none.</param>
    public int? Add(Conditions? own, Conditions? shared, out (string Variable, string Detail) fault)
    {
        if (!TryRead(own, shared, scratch, addsLevels: true, out fault))
        {
            return null;
        }

        var count = Count;
        if (Variables.Length == 0)
        {
            return 0;
        }

        if (count < MostMatched)
        {
            var hash = scratch.Aggregate(0L, (sum, value) =>
                long.RotateLeft(sum * 0x2545F4914F6CDD1D, 29) + BitConverter.DoubleToInt64Bits(value + 0.0));
            if (!byHash.TryAdd(hash, count) && this[byHash[hash]].SequenceEqual(scratch))
            {
                return byHash[hash];
            }
        }

        values.AddRange(scratch);
        return count;
    }

    /// <summary>
    /// The row of conditions that need not be among the cells; null where they have a fault, which is listed.
    /// </summary>
    /// <param name="needed">The variables that must be given; the others read as zero.</param>
    public double[]? Read(Conditions? conditions, IReadOnlySet<int> needed, string path, FaultList faults)
    {
        var row = new double[Variables.Length];
        var before = faults.Count;
        foreach (var name in (conditions?.Keys ?? []).Where(name => IndexOf(name) < 0))
        {
            faults.Add(
                FaultList.Member(path, name),
                Spelling.Unknown(name, "a variable of the terms", Variables.Select(each => each.Name)));
        }

        foreach (var variable in needed.Where(_ => faults.Count == before))
        {
            if (Read(variable, conditions, null, addsLevels: false, out row[variable]) is { } detail)
            {
                faults.Add(conditions is null ? path : FaultList.Member(path, Variables[variable].Name), detail);
            }
        }

        return faults.Count == before ? row : null;
    }

    private bool TryRead(
        Conditions? own,
        Conditions? shared,
        Span<double> row,
        bool addsLevels,
        out (string, string) fault)
    {
        fault = default;
        if (own is Dictionary<string, Condition> plain && TryReadInOrder(plain, row))
        {
            return true;
        }

        for (var i = 0; i < row.Length; i++)
        {
            if (Read(i, own, shared, addsLevels, out row[i]) is { } detail)
            {
                fault = (Variables[i].Name, detail);
                return false;
            }
        }

        return true;
    }

    /// <summary>Records mostly list sound numbers in the order of the terms, and then need no look-ups.</summary>
    private bool TryReadInOrder(Dictionary<string, Condition> own, Span<double> row)
    {
        var next = 0;
        foreach (var (name, condition) in own)
        {
            if (next < row.Length
                && Variables[next] is { IsCategory: false } variable
                && variable.Name == name
                && condition.Number is { } value
                && value > variable.Least
                && double.IsFinite(value))
            {
                row[next++] = value;
            }
        }

        return next == row.Length;
    }

    /// <summary>Returns what is wrong, if anything.</summary>
    private string? Read(int index, Conditions? own, Conditions? shared, bool addsLevels, out double value)
    {
        var variable = Variables[index];
        Condition condition = default;
        value = 0;
        if (own?.TryGetValue(variable.Name, out condition) != true
            && shared?.TryGetValue(variable.Name, out condition) != true)
        {
            return $"The model has a term in {Spelling.Quote(variable.Name)}, but no value of it is given here. "
                + $"Add it under at.";
        }

        if (variable.IsCategory)
        {
            var level = condition.ToString();
            if (addsLevels)
            {
                levels[index].TryAdd(level, levels[index].Count);
            }

            value = levels[index].GetValueOrDefault(level, -1);
            return value < 0
                ? Spelling.Unknown(level, $"a level of {variable.Name} in the data", levels[index].Keys)
                : null;
        }

        value = condition.Number ?? double.NaN;
        return !double.IsFinite(value)
                ? $"{variable.Name} is {Spelling.Quote(condition.ToString())}, but its term needs a number. "
                    + $"Give one without quotes or units, or use the relation category."
            : value <= variable.Least ? $"{variable.Name} is {value}, but {variable.Rule}"
            : null;
    }
}
