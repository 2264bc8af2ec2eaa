using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Checks a column that was taken for the ages against the in-service and end dates beside it.</summary>
internal static class AgesBesideDates
{
    /// <summary>Of the calendar's time. Even a standby generator runs for more.</summary>
    private const double LeastShare = 0.002;

    public static void Check(Layout layout, ImportOptions options, ImportLog log)
    {
        if (layout[Role.Time] is not { } time
            || ColumnNames.IsStrength(time.Key)
            || options.Settles(Role.Time)
            || Dates(layout, Role.Start) is not { } start
            || (layout[Role.End] ?? Dates(layout, Role.End)) is not { } end)
        {
            return;
        }

        var pairs = Enum.GetValues<DateStyle>()
            .Select(style => Pairs(layout, time, start, end, style))
            .MaxBy(each => (each.Count, Concordance(each)))!;
        var unit = TimeUnits.InDays(TimeUnits.Of(time.Name));
        var share = pairs.Count == 0 ? null : pairs.Sum(pair => pair.Age) * unit / pairs.Sum(pair => pair.Days);
        var disagrees = share > 1.5 || Concordance(pairs) < 2.0 / 3;
        var dates = $"the dates in columns {start.Label} and {end.Label}";
        var advice = $"To take the ages from the dates, give start={start.Number}";

        // Units are used at different rates, so a plain name or a likely share of the hours outweighs the order.
        var isOfUse = ColumnNames.IsPlainAge(time.Key) || (unit < 1 && share is > 0.1 and <= 1);
        var isDoubtful = share < LeastShare || (disagrees && !isOfUse);
        var isNamedAsLife = ColumnNames.IsLife(time.Key) && time.Key is not ("time" or "times" or "duration");
        if (ColumnNames.IsOtherSpan(time.Key) || (isDoubtful && !isNamedAsLife))
        {
            throw ImportLog
                .Refuse(
                    Role.Start,
                    $"Column {time.Label} does not seem to be the time between {dates}. "
                        + $"{advice}&ignore={time.Number}; to take them from this column, give time={time.Number}.")
                .Asking(
                    "Are the units' ages in this column, or given by the dates?",
                    time,
                    ImportChoice.Of("By the dates", Role.Start, start).And(Role.Ignore, time),
                    ImportChoice.Of("In this column", Role.Time, time));
        }

        if (disagrees || isDoubtful)
        {
            log.Warn(
                WarningCodes.GuessedColumn,
                $"Column {time.Label} was taken for the ages, but does not agree with {dates}. {advice}.");
        }
    }

    private static Column? Dates(Layout layout, Role role) =>
        layout
            .Unused.Where(column => column.HoldsDates && DateNames.RoleOf(column.Key).Role == role)
            .MaxBy(column => DateNames.RoleOf(column.Key).Likeness);

    private static List<(double Age, double Days)> Pairs(
        Layout layout,
        Column time,
        Column start,
        Column end,
        DateStyle style) =>
        [
            .. from row in layout.EndedRows
            let age = Numeral.Read(row[time]).With(DecimalMark.Point)
            let span = DateText.Read(row[end].Text).With(style) - DateText.Read(row[start].Text).With(style)
            where age is not null && span > TimeSpan.Zero && !row[end].IsNoDate
            select (age.Value, span.Value.TotalDays),
        ];

    /// <summary>The share of pairs of units that the ages put in the same order as the dates; a tie is half.</summary>
    private static double Concordance(List<(double Age, double Days)> units) =>
        units
            .SelectMany(unit => units.Where(older => older.Days > unit.Days).Select(older => older.Age - unit.Age))
            .Select(gap => (1 + Math.Sign(gap)) / 2.0)
            .DefaultIfEmpty(1)
            .Average();
}
