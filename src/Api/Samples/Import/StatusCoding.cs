using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Tells what each value of a status column means. Words mean what they say; flags depend on its name.
/// </summary>
/// <param name="told">The values that the caller says are failures.</param>
internal sealed class StatusCoding(Layout layout, Column column, string? told, ImportLog log)
{
    private const int MostValues = 1000;
    private const int MostChoices = 8;
    private const int MostListed = 50;
    private const string WhichFailed = "Which value means that the unit failed?";

    private readonly OrderedDictionary<string, Row> firstRows = [];
    private readonly Dictionary<string, Outcome> outcomes = [];

    /// <summary>Whether the column tells failures at known times from those between inspections.</summary>
    public bool HasIntervals { get; private set; }

    /// <summary>
    /// The likeliest ways to give <c>failure=</c>: the values that say "failed", all but those that say "working" (with
    /// or without blanks), and else each in turn.
    /// </summary>
    /// <param name="values">With an empty text for a blank.</param>
    public static ImportQuestion Question(Column column, List<string> values)
    {
        var failed = values.FindAll(text => IsFailed(text) || StatusWords.MentionsFailure(text));
        var rest = values.FindAll(text => IsFailed(text) || !IsWorking(text));
        List<List<string>> sets = [rest, rest.FindAll(text => text.Length > 0 && rest.Count < values.Count), failed];
        sets.RemoveAll(set => set.Count == 0 || set.Count == values.Count);
        var choices = (sets.Count > 0 ? sets : rest.Take(MostChoices).Select(text => new List<string> { text }))
            .Select(set => ImportChoice.Of(Quoted(set), "failure", string.Join(',', set)))
            .DistinctBy(choice => choice.Options["failure"]);
        return new ImportQuestion(WhichFailed, column.Number, "failure", [.. choices])
        {
            Values = values.Count is > 2 and <= MostListed ? values : null,
        };

        static bool IsFailed(string text) => StatusWords.OutcomeOf(StatusWords.Key(text)) == Outcome.Failure;

        static bool IsWorking(string text) =>
            StatusWords.SaysWorking(text) || StatusWords.IsCode(text) || StatusWords.MentionsChoice(text);
    }

    public Dictionary<string, string> Describe() =>
        outcomes.ToDictionary(each => each.Key, each => each.Value == Outcome.Suspension ? "suspension" : "failure");

    public void See(Row row)
    {
        if (firstRows.TryAdd(row[column].Text, row) && firstRows.Count > MostValues)
        {
            throw ImportLog.Refuse(
                Role.Status,
                $"Column {column.Label} has more than {MostValues} different values, so it is not a status. "
                    + "Give status=.");
        }
    }

    /// <summary>Null for a value that says nothing, or that has been reported as unreadable.</summary>
    public Outcome? OutcomeOf(Row row) =>
        row[column].IsOpenEnd && layout[Role.End] is { } end && row[end].IsNoDate ? null
        : outcomes.TryGetValue(row[column].Text, out var outcome) ? outcome
        : null;

    public void Settle()
    {
        if (told is not null)
        {
            SettleAsTold(told);
        }
        else if (layout.StatusNamesModes)
        {
            SettleModes();
        }
        else
        {
            SettleByWords();
        }

        HasIntervals = outcomes.ContainsValue(Outcome.Interval);
    }

    private void SettleByWords()
    {
        var keys = firstRows.Keys.Select(StatusWords.Key).ToHashSet();
        var flagMeansFailure = ColumnNames.FlagMeansFailure(column.Key);
        if (ColumnNames.IsAboutFailures(column.Key) is { } aboutFailures
            && column.HoldsWholeNumbers
            && firstRows.Values.FirstOrDefault(IsPastOne) is { } tally)
        {
            throw MayCount(tally, aboutFailures);
        }

        foreach (var (text, row) in firstRows)
        {
            var key = StatusWords.Key(text);
            var flag = key == "f" && keys.Contains("t") ? false : StatusWords.FlagOf(key);
            if (flag is not null && flagMeansFailure is null)
            {
                throw ImportLog
                    .Refuse(
                        row.Number,
                        $"Row {row.Number}, column {column.Label}: under this name some programs write "
                            + $"{Spelling.Quote(text)} for a failure, and others for a suspension. "
                            + "Give the value of a failure, as in failure=1 or failure=0.")
                    .Asking(Question());
            }

            var outcome =
                flag is null ? StatusWords.OutcomeOf(key)
                : flag == flagMeansFailure ? Outcome.Failure
                : Outcome.Suspension;
            if (outcome is not null)
            {
                outcomes[text] = outcome.Value;
            }
            else if (text.Length > 0 || !layout.Has(Role.End))
            {
                Unknown(text, row);
            }
        }

        if (keys.Any(key => StatusWords.FlagOf(key) == true) && column.LikenessTo(Role.Status) < Likeness.Partial)
        {
            Assumed("1, true or yes was taken for a failure");
        }

        if (!layout.HasEnds && (keys.Contains("r") || keys.Contains("l")))
        {
            Assumed("R was taken for a unit still working at its time, and L for one that had failed by then");
        }
    }

    private bool IsPastOne(Row row) => Numeral.Read(row[column]).AsCount > 1;

    private void Unknown(string text, Row row)
    {
        var fault = text.Length == 0 ? "the status is empty" : $"{Spelling.Quote(text)} is not a known status";
        log.Question ??= Question();
        log.Fault(
            row,
            column.Label,
            $"{fault}. The column holds {ImportLog.List(firstRows.Keys)}. "
                + "Give the values that mean a failure with failure=; the rest are then suspensions.");
    }

    private void SettleModes()
    {
        if (firstRows.Keys.FirstOrDefault(IsRemovalByChoice) is { } reason)
        {
            throw StatusGuess.MayBeStatus(layout, column, firstRows[reason]);
        }

        var keys = firstRows.Keys.Select(StatusWords.Key).ToHashSet();
        var saysWorking = firstRows.Keys.Any(StatusWords.SaysWorking);
        var unclear = firstRows.Keys.FirstOrDefault(text =>
            StatusWords.Key(text) switch
            {
                "s" or "c" => !saysWorking,
                "right" => keys.Contains("left"),
                _ => false,
            });
        if (unclear is not null)
        {
            var others = string.Join(',', firstRows.Keys.Where(text => text != unclear));
            throw ImportLog
                .Refuse(
                    firstRows[unclear].Number,
                    $"Row {firstRows[unclear].Number}, column {column.Label}: {Spelling.Quote(unclear)} may be a "
                        + "failure mode, or mark a unit that did not fail. "
                        + "Give the values that are failures with failure=, or status=none if all are.")
                .Asking(
                    $"What does {Spelling.Quote(unclear)} mean?",
                    column,
                    ImportChoice.Of("The unit did not fail", "failure", others),
                    ImportChoice.Of("It is a failure mode", "status", "none"));
        }

        foreach (var text in firstRows.Keys)
        {
            var isBlank = Cell.Of(text) is { IsEmpty: true } or { IsMissing: true };
            if (isBlank && (layout.HasEnds || layout.Has(Role.End)))
            {
                continue;
            }

            var isWorking =
                StatusWords.SaysWorking(text) || (!saysWorking && (isBlank || StatusWords.Key(text) == "0"));
            outcomes[text] = isWorking ? Outcome.Suspension : Between(text) ?? Outcome.Failure;
        }

        var blanks = outcomes.Any(each => each.Value == Outcome.Failure && Cell.Of(each.Key).IsOpenEnd)
            ? ", as was a row with no mode"
            : "";
        Assumed($"{Quoted(Suspensions())} was taken for a suspension, and every other mode for a failure{blanks}");
    }

    /// <summary>Beside a plain "Failure", the other reasons are not modes of failure.</summary>
    private bool IsRemovalByChoice(string text) =>
        !StatusWords.SaysWorking(text)
        && (StatusWords.MentionsChoice(text)
            || (!Cell.Of(text).IsOpenEnd
                && !StatusWords.MentionsFailure(text)
                && ColumnNames.HasWord(column.Key, "reason")
                && column.Values.Exists(other => StatusWords.Key(other) is "failure" or "failed")));

    private void SettleAsTold(string told)
    {
        var keys = firstRows.Keys.Select(StatusWords.Key).ToHashSet();
        var whole = StatusWords.Key(told);
        var failures = keys.Contains(whole) ? [whole] : told.Split(',').Select(StatusWords.Key).ToHashSet();
        // A value may itself hold a comma.
        var withCommas = firstRows.Keys.Where(text => text.Contains(',') && $",{told},".Contains($",{text},"));
        failures.UnionWith(withCommas.Select(StatusWords.Key));
        if (!keys.Overlaps(failures))
        {
            var detail =
                $"No row of column {column.Label} has the status {Spelling.Quote(told)}; "
                + $"it holds {ImportLog.List(firstRows.Keys)}.";
            if (keys.Count > 1)
            {
                throw ImportLog.Refuse("failure", $"{detail} Give one of these with failure=.").Asking(Question());
            }

            log.Warn(WarningCodes.AssumedStatus, $"{detail} Every row was read as a suspension.");
        }

        foreach (var text in firstRows.Keys)
        {
            var isListed = failures.Contains(StatusWords.Key(text));
            outcomes[text] = Between(text) ?? (isListed ? Outcome.Failure : Outcome.Suspension);
        }

        if (Suspensions().Select(StatusWords.Key).Distinct().Count() > 1)
        {
            log.Warn(WarningCodes.AssumedStatus, $"Each of {Quoted(Suspensions())} was read as a suspension.");
        }
    }

    /// <summary>
    /// Left and Interval keep their meaning whatever the caller lists, since neither is an exact time.
    /// </summary>
    private Outcome? Between(string text)
    {
        var isPlace = layout.StatusNamesModes && StatusWords.IsLeftOrRight(text);
        var isLetter =
            text.Length <= 2 && !firstRows.Keys.All(each => StatusWords.OutcomeOf(StatusWords.Key(each)) is not null);
        return StatusWords.IsBetween(text) && !isPlace && !isLetter
            ? StatusWords.OutcomeOf(StatusWords.Key(text))
            : null;
    }

    private IEnumerable<string> Suspensions() =>
        outcomes.Where(each => each.Value == Outcome.Suspension).Select(each => each.Key);

    private void Assumed(string reading) =>
        log.Warn(WarningCodes.AssumedStatus, $"In column {column.Label}, {reading}. If that is wrong, give failure=.");

    private static string Quoted(IEnumerable<string> texts) => ImportLog.List(texts).Replace("\"\"", "an empty cell");

    private ImportQuestion Question() => Question(column, [.. firstRows.Keys.OrderBy(text => text.Length == 0)]);

    private UnreadableFileException MayCount(Row row, bool countsFailures)
    {
        var (role, meaning) = countsFailures
            ? (Role.Count, "the number of failures at each time")
            : (Role.Removals, "the number of units withdrawn at each failure");
        var codes = Question()
            .Choices.Select(choice => choice with { Label = $"A status; a failure is {choice.Label}" });
        return ImportLog
            .Refuse(
                row.Number,
                $"Row {row.Number}, column {column.Label}: {Spelling.Quote(row[column].Text)} is not a known status. "
                    + $"If the column holds {meaning}, give {role.Option()}={column.Number}. "
                    + "If it holds codes, give those that mean a failure with failure=.")
            .Asking(
                "What does this column hold?",
                column,
                [ImportChoice.Of($"It holds {meaning}", role, column), .. codes]);
    }
}
