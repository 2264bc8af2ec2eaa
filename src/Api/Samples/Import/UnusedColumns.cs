using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Names each unused column that is not plainly harmless in a warning, with the option that takes it.
/// </summary>
internal sealed class UnusedColumns(Layout layout, ImportLog log)
{
    private const int MostWarnings = 20;

    public void Warn()
    {
        var telling = layout.Unused.FindAll(column => !column.IsEmpty && !IsHarmless(column));
        if (layout is { StatusNamesModes: true } && !layout.Has(Role.Mode) && HasSeveralModes(layout[Role.Status]!))
        {
            telling.Insert(0, layout[Role.Status]!);
        }

        foreach (var (index, column) in telling.Index())
        {
            var (role, advice) = Suggest(column);
            layout.Suggestions[column] = role;
            if (index < MostWarnings)
            {
                log.Warn(WarningCodes.UnusedColumn, advice);
            }
        }

        if (telling.Count > MostWarnings)
        {
            var rest = telling.Skip(MostWarnings).Select(column => column.NameOrNumber);
            log.Warn(
                WarningCodes.UnusedColumn,
                $"{telling.Count - MostWarnings} more columns were not used: {ImportLog.List(rest)}. "
                    + "Take any that is a stress or a group with at=.");
        }
    }

    private static bool HasSeveralModes(Column column) =>
        column.Values.Count(text => !StatusWords.SaysWorking(text) && text != "0") > 1;

    private bool IsHarmless(Column column)
    {
        if (column.IsConstant || ColumnNames.IsNote(column.Key))
        {
            return true;
        }

        if (ColumnNames.IsAboutTruncation(column.Key) && !column.HasNumbers)
        {
            return layout.Has(Role.Entry);
        }

        // A serial number is never repeated; the number of a lot is.
        var isUnnamedSerial = column.HasNumbers
            ? column.IsSequence && column.LikenessTo(Role.Time) == Likeness.None
            : column.Values.TrueForAll(text => text.Any(char.IsAsciiDigit) && !char.IsAsciiDigit(text[0]));
        return !column.HasRepeats
            && (column.IsIndex
                || (isUnnamedSerial && !column.HoldsDates && column.LikenessTo(Role.Mode) == Likeness.None));
    }

    private (Role Role, string Advice) Suggest(Column column)
    {
        var number = column.Number;
        var unused = $"Column {column.Label} was not used";
        var ignore = $"If it does not matter, give ignore={number}.";
        if (column.LikenessTo(Role.Mode) != Likeness.None || column == layout[Role.Status])
        {
            var pooled = $"The failure modes in column {column.Label} were pooled.";
            return (Role.Mode, $"{pooled} To tell them apart, give mode={number}.");
        }

        if (column.HoldsDates || DateNames.SaysDate(column.Key))
        {
            var role = DateNames.RoleOf(column.Key).Role ?? Role.Start;
            var advice = layout.Has(Role.Start)
                ? $"If it is the {role.Meaning()}, give {role.Option()}={number}."
                : $"{AgesUsed()}To take the ages from dates, give start= and end=, as in {role.Option()}={number}.";
            return (role, $"{unused}. {advice} {ignore}");
        }

        if (column.HasNumbers && column.LikenessTo(Role.Until) != Likeness.None)
        {
            var advice = $"If it is how long each unit would have been watched, give until={number}.";
            return (Role.Until, $"{unused}. {advice} {ignore}");
        }

        var asCondition = $"If it is a stress or a group, give at={number}{OtherUse(column)}.";
        return (Role.At, $"{unused}, so the rows were pooled over it. {asCondition} {ignore}");
    }

    private string AgesUsed() => layout[Role.Time] is { } time ? $"The ages are those of column {time.Label}. " : "";

    private string OtherUse(Column column)
    {
        var number = column.Number;
        if (column.HoldsStatuses && !layout.Has(Role.Status))
        {
            return $"; if it tells which units failed, give status={number}";
        }

        if (!column.HasNumbers)
        {
            return $"; if it is a failure mode, give mode={number}";
        }

        if (column.LikenessTo(Role.Entry) != Likeness.None)
        {
            return $"; if it is the age at entry, give entry={number}";
        }

        if (column.LikenessTo(Role.Time) > Likeness.Weak || column.LikenessTo(Role.From) != Likeness.None)
        {
            return $"; if it is the time, give time={number}; if it is the age at entry, give entry={number}";
        }

        return column.HoldsWholeNumbers && !layout.Has(Role.Count) ? $"; if it counts units, give count={number}" : "";
    }
}
