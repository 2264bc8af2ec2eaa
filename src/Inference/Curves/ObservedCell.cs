using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;

namespace Lifebound.Inference.Curves;

/// <summary>The units of a sample that share their values of a model's variables.</summary>
public sealed class ObservedCell
{
    private readonly CellTable table;

    internal ObservedCell(CellTable table, int index, IEnumerable<UnitRow> rows)
    {
        this.table = table;
        Index = index;
        Rows = rows;
    }

    /// <summary>Those values, in the order of the terms. The level of a category is given as its name.</summary>
    public IReadOnlyDictionary<string, Condition> At =>
        field ??= table.Variables.Index().ToDictionary(each => each.Item.Name, each => ValueOf(each.Index));

    /// <summary>What was seen of the units.</summary>
    public ObservedLife Units => field ??= new(Rows);

    internal int Index { get; }

    internal IEnumerable<UnitRow> Rows { get; }

    private Condition ValueOf(int variable) => table.Variables[variable].IsCategory
        ? new Condition(table.LevelsOf(variable)[(int)table[Index][variable]])
        : new Condition(table[Index][variable]);
}
