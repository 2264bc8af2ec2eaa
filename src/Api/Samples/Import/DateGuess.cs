using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Finds the dates that give each unit's age or, beside a column of ages, tell which units have failed.
/// </summary>
internal sealed class DateGuess(RoleGuess guess)
{
    /// <summary>Excel's counts of days for 1980 and for 2040.</summary>
    private const int FirstSerial = 29_221,
        LastSerial = 51_136;

    private readonly Layout layout = guess.Layout;
    private readonly ImportOptions options = guess.Options;

    private bool DatesAreTold => options.AsOf is not null || options.Dates is not null || layout.Has(Role.Start);

    public void Take()
    {
        var dates = layout.Unused.FindAll(column => column.HoldsDates || column.IsEmpty || CouldBeSerials(column));
        if (!layout.Has(Role.Start) && (layout.HasAges || layout.HasOutcomeColumns || HasBetterAges(dates)))
        {
            return;
        }

        var start = layout[Role.Start] ?? Named(Role.Start, dates.FindAll(column => !column.IsEmpty));
        var end = layout[Role.End] ?? Named(Role.End, dates);
        var asOf = Named(Role.AsOf, dates.FindAll(each => !each.IsEmpty && (options.AsOf is null || !each.IsConstant)));
        var plain = dates.FindAll(column => column.HoldsDates && column != asOf);
        if ((start is null || end is null) && PairByOrder(plain, start, end) is var (earlier, later))
        {
            (start, end) = (earlier, later);
            guess.Log.Warn(
                WarningCodes.GuessedColumn,
                $"Columns {start.Label} and {end.Label} were taken for the in-service date and the failure date. "
                    + "If that is wrong, give start= and end=.");
        }

        if (start is null || (end is null && asOf is null && !DatesAreTold))
        {
            return;
        }

        if (!DatesAreTold && !start.HoldsDates && !DateNames.SaysDate(start.Key))
        {
            throw SerialsOrTimes(start, end);
        }

        foreach (var (role, column) in new[] { (Role.Start, start), (Role.End, end), (Role.AsOf, asOf) })
        {
            if (column is not null && !layout.Has(role))
            {
                layout.Assign(role, column);
            }
        }
    }

    private Column? Named(Role role, List<Column> dates) =>
        guess.Best(
            role,
            dates,
            column => DateNames.RoleOf(column.Key) is var named && named.Role == role ? named.Likeness : Likeness.None);

    private static bool CouldBeSerials(Column column) =>
        column.HasNumbers
        && column.Numbers.TrueForAll(number => number is 0 or (>= FirstSerial and <= LastSerial))
        && column.Numbers.Exists(number => number > 0)
        && (DateNames.SaysDate(column.Key) || (TimeUnits.Of(column.Name) is null && !column.Numbers.Contains(0)));

    /// <summary>A full column of ages is used as it is, unless the caller's options speak of dates.</summary>
    private bool HasBetterAges(List<Column> dates) =>
        !DatesAreTold
        && layout
            .Unused.Except(dates)
            .Any(column =>
                column is { HasNumbers: true, HasBlanks: false }
                && (!column.IsConstant || column.RowCount == 1)
                && column.LikenessTo(Role.Time) > Likeness.Weak
                && column.LikenessTo(Role.Entry) == Likeness.None);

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
