using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Gives each column its role: as the caller says, else by its name, else by what it holds.</summary>
internal sealed class RoleGuess(Layout layout, ImportOptions options, ImportLog log)
{
    public Layout Layout => layout;

    public ImportOptions Options => options;

    public ImportLog Log => log;

    public void AssignAll()
    {
        TakeOptions();
        new DateGuess(this).Take();
        var times = new TimeGuess(this);
        var statuses = new StatusGuess(this);
        times.TakeByName();
        statuses.TakeByName();
        TakeCount();
        TakeGroup();
        Take(Role.Removals, _ => true);
        times.TakeByContents();
        statuses.TakeByContents();
        times.CheckStart();
        CheckCombination();
    }

    public void TakeOptions()
    {
        foreach (var (role, name) in options.Columns)
        {
            TakeNamed(role, name);
        }

        foreach (var (role, names) in options.ColumnLists)
        {
            // A name may itself hold a comma.
            var isOneName = layout.Columns.Exists(each => each.Name.Equals(names, StringComparison.OrdinalIgnoreCase));
            var split = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
            foreach (var name in isOneName ? [names] : names.Split(',', split))
            {
                TakeNamed(role, name);
            }
        }
    }

    /// <summary>
    /// Gives the role to the suitable column whose name fits it best, unless the caller has settled it.
    /// </summary>
    public Column? Take(Role role, Func<Column, bool> suits)
    {
        var chosen = Best(role, layout.Unused.Where(suits), column => column.LikenessTo(role));
        if (chosen is not null)
        {
            layout.Assign(role, chosen);
        }

        return chosen;
    }

    public Column? Best(Role role, IEnumerable<Column> candidates, Func<Column, Likeness> likeness)
    {
        if (options.Settles(role) || layout.Has(role))
        {
            return null;
        }

        var best = candidates.GroupBy(likeness).Where(alike => alike.Key != Likeness.None).MaxBy(alike => alike.Key);
        return best?.ToList() is { Count: > 1 } rivals ? throw layout.Ambiguous(role, rivals) : best?.Single();
    }

    public void Guessed(Role role, Column column) =>
        log.Warn(
            WarningCodes.GuessedColumn,
            $"Column {column.Label} was taken for the {role.Meaning()}. If that is wrong, give {role.Option()}=.");

    private void TakeNamed(Role role, string name)
    {
        var named = layout.Find(name);
        if (named is not [var column])
        {
            if (named.Count == 0 && name == "none")
            {
                return;
            }

            throw named.Count > 1 ? layout.Ambiguous(role, named) : layout.NoSuchColumn(role, name);
        }

        var held = layout.RoleOf(column);
        if (held is not null
            && held != role
            && (held, role) is not ((Role.Status, Role.Mode) or (Role.Mode, Role.Status)))
        {
            throw ImportLog.Refuse(role, $"Column {column.Label} is named by two options. Give each its own column.");
        }

        if (held != role)
        {
            layout.Assign(role, column);
        }
    }

    private void TakeCount()
    {
        if (layout.HasOutcomeColumns)
        {
            return;
        }

        // With no status every row is a failure, so a number of failures is the count.
        var chosen =
            Take(Role.Count, CouldBeCount)
            ?? TakeCountAmong(column => !layout.Has(Role.Status) && CountsFailures(column))
            ?? TakeCountAmong(column => layout.Has(Role.Tested) && ColumnNames.IsAboutFailures(column.Key) == true)
            ?? TakeCountAmong(IsCaseWeight);
        if (chosen is null || IsPlainCount(chosen) || CountsFailures(chosen))
        {
            return;
        }

        if (chosen.Key is "number" or "num" && chosen.Cells.Count > 3 && !chosen.HasRepeats)
        {
            throw ImportLog
                .Refuse(
                    Role.Count,
                    $"Column {chosen.Label} could count units or identify them. "
                        + $"Give count={chosen.Number} or count=none.")
                .Asking(
                    "What does this column hold?",
                    chosen,
                    ImportChoice.Of("The number of units in the row", Role.Count, chosen),
                    ImportChoice.Ignoring(chosen));
        }

        Guessed(Role.Count, chosen);
    }

    private Column? TakeCountAmong(Func<Column, bool> suits)
    {
        var chosen = Best(Role.Count, layout.Unused.Where(suits), _ => Likeness.Weak);
        if (chosen is not null)
        {
            layout.Assign(Role.Count, chosen);
        }

        return chosen;
    }

    private bool CouldBeCount(Column column) =>
        column.LikenessTo(Role.Count) > Likeness.Weak
            ? !IsCyclingRate(column) && !(column.IsMeasure && column.Key.EndsWith(" count", StringComparison.Ordinal))
            : layout.HasAges && column.HasNumbers && !column.IsSequence;

    /// <summary>"Order qty" may count something else, and a "Frequency" that is never small may be a rate.</summary>
    private static bool IsPlainCount(Column column) =>
        column.LikenessTo(Role.Count) == Likeness.Exact
            ? column.Key is not ("freq" or "frequency") || column.Numbers.Exists(number => number < 10)
            : column.LikenessTo(Role.Count) == Likeness.Partial
                && !ColumnNames.HasWord(column.Key, "count", "qty", "quantity");

    private static bool IsCyclingRate(Column column) =>
        ColumnNames.Words(column.Name).Exists(word => word is "hz" or "rpm");

    private static bool CountsFailures(Column column) =>
        column.HoldsWholeNumbers
        && ColumnNames.CountsSomething(column.Key)
        && ColumnNames.IsAboutFailures(column.Key) == true;

    /// <summary>A mass has a unit or a fraction, or is never 1.</summary>
    private static bool IsCaseWeight(Column column) =>
        ColumnNames.IsWeight(column.Key)
        && !column.Name.AsSpan().ContainsAny("([")
        && column.HoldsWholeNumbers
        && column.Numbers.Contains(1);

    private void TakeGroup()
    {
        if (Take(Role.Group, _ => true) is { Values.Count: > 1 } group)
        {
            layout.Suggestions[group] = Role.At;
            log.Warn(
                WarningCodes.GuessedColumn,
                $"Column {group.Label} was taken for separate tests of one population, which are pooled. "
                    + $"To compare them, give at={group.Number}.");
        }
    }

    /// <summary>Refuses options that would leave one another's columns unread.</summary>
    private void CheckCombination()
    {
        List<Role> ofOneOutcome = [Role.Status, Role.Removals, Role.Start, Role.End];
        if (options.Settles(Role.Count))
        {
            ofOneOutcome.Add(Role.Count);
        }

        Role[] ofTimes = [Role.Time, Role.From, Role.To, Role.Removals];
        RefuseBeside(Role.Failures, ofOneOutcome);
        RefuseBeside(Role.Suspensions, ofOneOutcome);
        RefuseBeside(Role.Start, ofTimes);
        RefuseBeside(Role.Tested, [Role.Status, Role.End, Role.Removals, Role.From, Role.To, Role.Suspensions]);
        if (layout.Has(Role.Tested) && !(layout.Has(Role.Time) && layout.Has(Role.Count)))
        {
            throw ImportLog.Refuse(
                Role.Count,
                "The units checked need a column of times and one of the numbers that had failed. "
                    + "Name them with time= and count=.");
        }

        if (layout.Has(Role.AsOf) && !layout.Has(Role.Start))
        {
            throw ImportLog.Refuse(Role.Start, "asOf= needs in-service dates. Name their column with start=.");
        }

        if (options.AsOf is not null && !layout.Has(Role.Start))
        {
            log.Warn(WarningCodes.AssumedDates, "asOf= was not used, since the ages were not taken from dates.");
        }
    }

    private void RefuseBeside(Role role, IEnumerable<Role> others)
    {
        foreach (var other in others.Where(other => layout.Has(role) && layout.Has(other)))
        {
            var hint = role == Role.Failures ? " The status value that means a failure goes in failure=." : "";
            throw ImportLog.Refuse(
                role,
                $"{role.Option()}= does not go with {other.Option()}=. Give one of them as none.{hint}");
        }
    }
}
