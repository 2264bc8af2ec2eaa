using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Reads what a record holds beside its age: conditions, a mode, an age at entry and an end of watch.
/// </summary>
internal sealed class RecordDetails(Layout layout, ImportLog log)
{
    private const int MostSharedConditions = 10_000;

    private readonly List<ConditionColumn> conditions = ConditionColumn.Of(layout.All(Role.At));
    private readonly OrderedDictionary<string, string> modes = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Dictionary<string, Condition>> shared = [];

    /// <summary>Hours on test that stop at a failure do not say how long that unit would have been watched.</summary>
    private readonly bool untilEndsAtFailure =
        layout[Role.Time] is { HasBlanks: true } time
        && layout.Data.TrueForAll(row =>
            row[time].IsOpenEnd || row[layout[Role.Until]] is var cell && (cell.IsOpenEnd || cell == row[time]));

    public IReadOnlyList<string>? Modes => layout.Has(Role.Mode) ? [.. modes.Values] : null;

    public IReadOnlyList<ConditionSummary>? Conditions =>
        conditions.Count > 0 ? conditions.ConvertAll(column => column.Describe()) : null;

    public void See(Row row, NumberSurvey numbers)
    {
        foreach (var condition in conditions)
        {
            condition.See(row, numbers);
        }
    }

    public void Settle() => conditions.ForEach(condition => condition.Settle(log));

    /// <returns>Null for an observation that is faulty, or that says nothing.</returns>
    public Observation? AddTo(Observation observation, Row row, CellReader cells)
    {
        var entry = layout.EntersByDate ? observation.Details?.Entry : Age(row, Role.Entry, cells);
        entry = entry == 0 ? null : entry;
        var until = (untilEndsAtFailure ? null : Age(row, Role.Until, cells)) ?? observation.Details?.Until;
        if (entry is null && until is null && conditions.Count == 0 && !layout.Has(Role.Mode))
        {
            return observation;
        }

        var last = observation.To ?? observation.From;
        var first = observation is { From: null or 0, IsExact: false, IsSuspension: false } ? last : observation.From;
        if (entry == last && observation.IsSuspension)
        {
            log.Skip(row, "units that were last seen at their age at entry, and so say nothing");
            return null;
        }

        if (entry > first || entry == last)
        {
            cells.Fault(
                row,
                layout[Role.Entry]!,
                $"the age at entry, {entry}, is not before the unit's time of {first}. "
                    + "Count both from the same start, or give entry=none if the column is something else");
            return null;
        }

        if (until < last)
        {
            cells.Fault(
                row,
                layout[Role.Until]!,
                $"the unit was watched until {until}, which is before its time of {last}. "
                    + "Correct it, or leave out until=");
            return null;
        }

        var mode = observation.IsSuspension ? null : ModeOf(row);
        return observation with
        {
            Details = new UnitRecord
            {
                At = ConditionsOf(row, cells),
                Mode = mode,
                Entry = entry,
                Until = until,
            },
        };
    }

    private double? Age(Row row, Role role, CellReader cells) =>
        layout[role] is { } column && !row[column].IsOpenEnd ? cells.Number(row, column.Index) : null;

    /// <summary>A mode keeps the spelling with which it first appears.</summary>
    private string? ModeOf(Row row)
    {
        var cell = row[layout[Role.Mode]];
        if (cell.IsEmpty || cell.IsMissing)
        {
            return null;
        }

        var key = StatusWords.Key(cell.Text);
        modes.TryAdd(key, cell.Text);
        return modes[key];
    }

    /// <summary>Rows at the same conditions share one dictionary, since a large file has few of them.</summary>
    private Dictionary<string, Condition>? ConditionsOf(Row row, CellReader cells)
    {
        if (conditions.Count == 0)
        {
            return null;
        }

        var key = string.Join('\0', conditions.Select(condition => row[condition.Column].Text));
        if (shared.TryGetValue(key, out var known))
        {
            return known;
        }

        var at = new Dictionary<string, Condition>();
        foreach (var condition in conditions)
        {
            if (condition.Read(row, cells) is { } value)
            {
                at[condition.Variable] = value;
            }
        }

        return at.Count == conditions.Count && shared.Count < MostSharedConditions ? shared[key] = at : at;
    }
}
