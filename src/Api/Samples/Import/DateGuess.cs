using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Finds the dates that give each unit's age or, beside a column of ages, tell which units have failed.
/// </summary>
internal sealed class DateGuess(RoleGuess guess)
{
    // Excel's counts of days for 1980 and for 2040.
    private const int FirstSerial = 29_221;
    private const int LastSerial = 51_136;

    private readonly Layout layout = guess.Layout;
    private readonly ImportOptions options = guess.Options;

    private bool DatesAreTold => options.AsOf is not null || options.Dates is not null || layout.Has(Role.Start);

    public void Take()
    {
        var dates = layout.Unused.FindAll(column =>
            column.HoldsDates || column.HoldsYears || column.IsEmpty || CouldBeSerials(column));

        // A full column of ages is used as it is, unless the caller's options speak of dates.
        var hasBetterAges = layout.HasAges || layout.HasOutcomeColumns || (!DatesAreTold && HasAges(dates));
        if (hasBetterAges && !layout.Has(Role.Start))
        {
            return;
        }

        // Beside an in-service date, a date of entry is when the unit came under observation.
        var filled = dates.FindAll(column => !column.IsEmpty);
        var entry = filled.Find(column => DateNames.SaysEntry(column.Key) && !options.Settles(Role.Entry));
        var start = layout[Role.Start] ?? Named(Role.Start, filled.FindAll(column => column != entry)) ?? entry;
        if (start is null && !filled.Exists(column => column.HoldsDates))
        {
            return;
        }

        var end = layout[Role.End] ?? Named(Role.End, dates.FindAll(column => column != entry));
        var asOf = Named(
            Role.AsOf,
            filled.FindAll(each => each != entry && (options.AsOf is null || !each.IsConstant)));
        var plain = dates.FindAll(column => column.HoldsDates && column != asOf && (column != entry || entry == start));
        if ((start is null || end is null) && PairByOrder(plain, start, end) is var (earlier, later))
        {
            (start, end) = (earlier, later);
            guess.Log.Warn(
                WarningCodes.GuessedColumn,
                $"Columns {start.Label} and {end.Label} were taken for the in-service date and the failure date. "
                    + "If that is wrong, give start= and end=.");
        }

        var givesAges =
            end is not null || asOf is not null || layout.Has(Role.Start) || (DatesAreTold && !HasAges(dates));
        if (start is null || !givesAges)
        {
            return;
        }

        if (!DatesAreTold && !start.HoldsDates && !start.HoldsYears && !DateNames.SaysDate(start.Key))
        {
            throw SerialsOrTimes(start, end);
        }

        layout.AssignIfOpen(Role.Start, start);
        layout.AssignIfOpen(Role.End, end);
        layout.AssignIfOpen(Role.AsOf, asOf);
        layout.AssignIfOpen(Role.Entry, entry == start ? null : entry);
        TakeRetirement(filled);
        layout.EntersByDate = layout[Role.Entry] is { } entered && (entered.HoldsDates || CouldBeSerials(entered));
    }

    private void TakeRetirement(List<Column> dates)
    {
        var retired = dates.Intersect(layout.Unused).FirstOrDefault(column => DateNames.SaysRetirement(column.Key));
        if (retired is not null && layout.Has(Role.End) && !layout.EndMayBeRemoval && !options.Settles(Role.AsOf))
        {
            layout.Assign(Role.AsOf, retired);
            guess.Log.Warn(
                WarningCodes.AssumedStatus,
                $"A unit with no failure date and a date in column {retired.Label} was taken to have left service "
                    + $"in working order then. If that is wrong, give ignore={retired.Number}.");
        }
    }

    private Column? Named(Role role, List<Column> dates) =>
        guess.Best(
            role,
            dates,
            column => DateNames.RoleOf(column.Key) is var named && named.Role == role ? named.Likeness : Likeness.None);

    public static bool CouldBeSerials(Column column) =>
        column.HasNumbers
        && column.Numbers.TrueForAll(number => number is 0 or (>= FirstSerial and <= LastSerial))
        && column.Numbers.Exists(number => number > 0)
        && (DateNames.SaysDate(column.Key) || (TimeUnits.Of(column.Name) is null && !column.Numbers.Contains(0)));

    private bool HasAges(List<Column> dates) =>
        HasIntervals([.. layout.UnusedNumeric.Except(dates)])
        || layout
            .Unused.Except(dates)
            .Any(column =>
                column is { HasNumbers: true, HasBlanks: false }
                && (!column.IsConstant || column.RowCount == 1)
                && ColumnNames.IsResponse(column.Key)
                && column.LikenessTo(Role.Entry) == Likeness.None);

    private static bool HasIntervals(List<Column> numeric) =>
        numeric.Exists(column => column.LikenessTo(Role.From) == Likeness.Exact)
        && numeric.Exists(column => column.LikenessTo(Role.To) == Likeness.Exact);

    /// <summary>
    /// Two columns of dates whose names tell too little: the one that is never later starts the life.
    /// </summary>
    private (Column Start, Column End)? PairByOrder(List<Column> dates, Column? start, Column? end)
    {
        if (dates.Count != 2
            || (start is null && options.Settles(Role.Start))
            || (end is null && options.Settles(Role.End))
            || layout.Unused.Except(dates).Any(each => each.HasNumbers && each.LikenessTo(Role.Time) != Likeness.None))
        {
            return null;
        }

        foreach (var (first, second) in new[] { (dates[0], dates[1]), (dates[1], dates[0]) })
        {
            if ((start ?? first) == first
                && (end ?? second) == second
                && !first.HasBlanks
                && DateNames.RoleOf(second.Key).Role != Role.Start
                && DateNames.RoleOf(first.Key).Role != Role.End
                && Enum.GetValues<DateStyle>().Any(style => IsInOrder(first, second, style)))
            {
                return (first, second);
            }
        }

        return null;
    }

    private bool IsInOrder(Column first, Column second, DateStyle style) =>
        layout.Data.TrueForAll(row =>
            row[second].IsNoDate
            || DateText.Read(row[first].Text).With(style) <= DateText.Read(row[second].Text).With(style));

    private static UnreadableFileException SerialsOrTimes(Column start, Column? end)
    {
        var example = start.Numbers[0];
        var times = end is null
            ? ImportChoice.Of("Ages", Role.Time, start)
            : ImportChoice.Of("Ages at two inspections", Role.From, start).And(Role.To, end);
        var otherwise = string.Join('&', times.Options.Select(option => $"{option.Key}={option.Value}"));
        return ImportLog
            .Refuse(
                "dates",
                $"Column {start.Label} may hold Excel's dates: {example} would be "
                    + $"{DateText.FromSerial(example).Sure:yyyy-MM-dd}. "
                    + "If so, give dates=excel and the day of the data with asOf=; if these are ages, "
                    + $"give {otherwise}.")
            .Asking("Are these numbers dates or ages?", start, ImportChoice.Of("Dates", "dates", "excel"), times);
    }
}
