using Lifebound.Domain.Checks;

namespace Lifebound.Api.Samples.Import;

/// <summary>Tells which values of a status column mean a failure. Words mean what they say; flags depend on the column's name.</summary>
internal sealed class StatusCoding(Layout layout, int column, string? told)
{
    private const int MostValues = 1000;

    private static readonly HashSet<string> Failed = ColumnNames.Set(
        "f|fail|failed|failure|event|dead|died|death|broken|broke|fractured|exact|uncensored|ausfall|ausgefallen");

    private static readonly HashSet<string> Working = ColumnNames.Set(
        "s|c|susp|suspend|suspended|suspension|cens|censor|censored|right censored|rc|survived|survivor|alive|"
        + "running|still running|working|ok|runout|run out|withdrawn|removed|pass|passed|intact|not failed|no failure|+|zensiert");

    private static readonly HashSet<string> FailedBetween = ColumnNames.Set("i|interval|interval censored|l|left|left censored");
    private static readonly HashSet<string> Set = ColumnNames.Set("1|true|t|yes|y|wahr|ja|vrai|oui|verdadero|sí|si");
    private static readonly HashSet<string> Clear = ColumnNames.Set("0|false|no|n|falsch|nein|faux|non|falso");

    private readonly OrderedDictionary<string, Row> firstRows = [];
    private readonly Dictionary<string, bool> isFailure = [];

    public static bool IsWord(string text) => Failed.Contains(Key(text)) || Working.Contains(Key(text));

    public static bool IsStatus(string text) => IsWord(text) || Set.Contains(Key(text)) || Clear.Contains(Key(text));

    /// <summary>A status that no one would use as the name of a column.</summary>
    public static bool IsCode(string text) => Key(text) is "f" or "s" or "c";

    public Dictionary<string, string> Describe() =>
        isFailure.ToDictionary(each => each.Key, each => each.Value ? "failure" : "suspension");

    public void See(Row row)
    {
        if (firstRows.TryAdd(row[column].Text, row) && firstRows.Count > MostValues)
        {
            throw ImportLog.Refuse(
                "status",
                $"Column {layout.Label(column)} has more than {MostValues} different values, so it is not a status. Give status=.");
        }
    }

    /// <summary>Null for a value that has been reported as unreadable.</summary>
    public bool? IsFailure(Row row) => isFailure.TryGetValue(row[column].Text, out var failed) ? failed : null;

    public void Settle(ImportLog log)
    {
        if (told is not null)
        {
            SettleAsTold(log);
            return;
        }

        var name = ColumnNames.Key(layout.Header?[column].Text ?? "");
        var keys = firstRows.Keys.Select(Key).ToHashSet();
        var flagMeansFailure = ColumnNames.FlagMeansFailure(name);
        foreach (var (text, row) in firstRows)
        {
            var key = Key(text);
            var flag = Set.Contains(key) ? true : Clear.Contains(key) || (key == "f" && keys.Contains("t")) ? false : (bool?)null;
            if (flag is not null && flagMeansFailure is null)
            {
                throw ImportLog.Refuse(
                    row.Number,
                    $"Row {row.Number}, column {layout.Label(column)}: under this name some programs write {Spelling.Quote(text)} "
                    + "for a failure, and others for a suspension. Give the value of a failure, as in failure=1 or failure=0.");
            }

            if (flag is not null || Failed.Contains(key) || Working.Contains(key)
                || (FailedBetween.Contains(key) && layout[Role.To] is not null))
            {
                isFailure[text] = flag is { } isSet ? isSet == flagMeansFailure : !Working.Contains(key);
            }
            else
            {
                var fault = text.Length == 0 ? "the status is empty" : $"{Spelling.Quote(text)} is not a known status";
                log.Fault(row, layout.Label(column), $"{fault}. The column holds {ImportLog.List(firstRows.Keys)}. "
                    + "Give the values that mean a failure with failure=; the rest are then suspensions.");
            }
        }

        if (keys.Overlaps(Set) && ColumnNames.LikenessOf(name, Role.Status) < Likeness.Partial)
        {
            log.Warn(
                "assumed-status",
                $"In column {layout.Label(column)}, 1, true or yes was taken for a failure. If that is wrong, give failure=.");
        }
    }

    private void SettleAsTold(ImportLog log)
    {
        var keys = firstRows.Keys.Select(Key).ToHashSet();
        var failures = keys.Contains(Key(told!)) ? [Key(told!)] : told!.Split(',').Select(Key).ToHashSet();
        if (!keys.Overlaps(failures))
        {
            var detail = $"No row of column {layout.Label(column)} has the status {Spelling.Quote(told!)}; "
                + $"it holds {ImportLog.List(firstRows.Keys)}.";
            if (keys.Count > 1)
            {
                throw ImportLog.Refuse("failure", $"{detail} Give one of these with failure=.");
            }

            log.Warn("assumed-status", $"{detail} Every row was read as a suspension.");
        }

        foreach (var text in firstRows.Keys)
        {
            isFailure[text] = failures.Contains(Key(text));
        }

        if (keys.Except(failures).Count() > 1)
        {
            log.Warn(
                "assumed-status",
                $"Each of {ImportLog.List(isFailure.Where(each => !each.Value).Select(each => each.Key))} was read as a suspension.");
        }
    }

    /// <summary>Whatever the case and punctuation, and 1.0 as 1.</summary>
    private static string Key(string text) =>
        text.Length > 100 ? text
        : Numeral.Read(text) is { IsNumber: true, IsSuspended: false } number ? $"{number.With(DecimalMark.Point)}"
        : text.Trim().TrimEnd('.').Replace('-', ' ').Replace('_', ' ').ToLowerInvariant();
}
