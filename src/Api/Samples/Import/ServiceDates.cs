using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Turns a unit's dates into its age in days. The order of day and month is settled by the whole file.
/// </summary>
internal sealed class ServiceDates(Layout layout, ImportOptions options, ImportLog log)
{
    private static readonly DateStyle[] Orders = [DateStyle.Dmy, DateStyle.Mdy, DateStyle.Ymd];

    private readonly Column start = layout[Role.Start]!;

    /// <summary>A failure brings this date forward, so it does not say how long a unit was watched.</summary>
    private readonly Column? retirement = layout
        .All(Role.AsOf)
        .Find(column => DateNames.RoleOf(column.Key).Role == Role.End);

    private readonly Column[] columns =
    [
        .. new[] { Role.Start, Role.End, Role.AsOf, Role.Entry }.SelectMany(layout.All),
    ];
    private readonly Dictionary<DateStyle, Tally> tallies = Orders.ToDictionary(order => order, _ => new Tally());
    private (Row Row, Column Column)? ambiguous;
    private DateStyle style;
    private bool hasMonths;
    private bool hasYears;

    public void See(Row row)
    {
        foreach (var column in columns)
        {
            var date = DateOf(row[column]);
            hasMonths |= date.IsMonth;
            hasYears |= IsYear(row[column]);
            if (!date.IsDate || date is { Dmy: not null, Mdy: not null, Ymd: not null, Sure: not null })
            {
                continue;
            }

            if (date.Sure is null && (ambiguous is null || (date.Dmy != date.Mdy && !IsSwappable(ambiguous.Value))))
            {
                ambiguous = (row, column);
            }

            foreach (var (order, tally) in tallies)
            {
                tally.Add(date.With(order));
            }
        }
    }

    public void Settle()
    {
        if (hasMonths)
        {
            log.Warn(
                WarningCodes.AssumedDates,
                "Some dates name only a month. Each was taken for its 15th, so an age may be out by up to a month.");
        }

        if (hasYears)
        {
            log.Warn(
                WarningCodes.AssumedDates,
                "Some dates name only a year. Each was taken for its 1 July, so an age may be out by up to a year.");
        }

        if (options.Dates is { } told and not DateStyle.Excel)
        {
            style = told;
            return;
        }

        // An order that cannot read some dates loses to one that can. A day taken for a year scatters over decades.
        var fewest = tallies.Values.Min(tally => tally.Impossible);
        var orders = Orders.Where(order => tallies[order].Impossible == fewest).ToList();
        if (orders.Count > 1 && tallies[DateStyle.Ymd].Years > tallies[orders[0]].Years)
        {
            orders.Remove(DateStyle.Ymd);
        }

        style = orders[0];
        if (ambiguous is var (row, column) && orders.DistinctBy(DateOf(row[column]).With).Count() > 1)
        {
            throw WhichOrder(row, column, orders);
        }
    }

    /// <param name="outcome">
    /// What the status says, if anything; otherwise a unit with a failure date has failed.
    /// </param>
    /// <returns>Null for a row that is faulty, or that says nothing.</returns>
    public Observation? Read(Row row, Outcome? outcome, int count, CellReader cells)
    {
        if (!TryRead(row, start, cells, out var began)
            || !TryRead(row, layout[Role.End], cells, out var ended)
            || !TryRead(row, layout[Role.AsOf], cells, out var seen)
            || !TryRead(row, retirement, cells, out var retired)
            || !TryRead(row, layout.EntersByDate ? layout[Role.Entry] : null, cells, out var entered))
        {
            return null;
        }

        if (outcome is null && !layout.Has(Role.End) && !layout.Has(Role.Status))
        {
            throw ImportLog.Refuse(
                Role.End,
                "No column tells which units failed. Name the failure dates with end=, or a status with status=.");
        }

        outcome ??= ended is null ? Outcome.Suspension : Outcome.Failure;
        var isRunning = outcome == Outcome.Suspension;
        var last =
            isRunning ? ended ?? retired ?? seen ?? options.AsOf ?? throw AsOfIsMissing(row)
            : layout.Has(Role.End) ? ended
            : seen;
        var column = ended is not null || !isRunning ? layout[Role.End] ?? layout[Role.AsOf] ?? start : start;
        if (FaultOf(began, last, outcome.Value) is { } fault)
        {
            cells.Fault(row, began is null ? start : column, fault);
            return null;
        }

        var age = Math.Max(0, (last!.Value - began!.Value).TotalDays);
        if (isRunning && age == 0)
        {
            log.Skip(row, "units that have not yet run for a day");
            return null;
        }

        var observation =
            isRunning ? new Observation(age, null, count)
            : age == 0 ? OnFirstDay(row, count)
            : new Observation(outcome == Outcome.Left ? null : age, age, count);

        // A unit that was withdrawn would not have been watched past that day.
        var seenEndsWatch = layout.Has(Role.End) && layout[Role.AsOf] != retirement;
        var watched = isRunning ? last : (seenEndsWatch && seen >= last ? seen : options.AsOf);
        var isWatchKnown = options.AsOf is not null || (seenEndsWatch && layout[Role.AsOf] is { HasBlanks: false });
        var until = isWatchKnown ? (watched - began)?.TotalDays : null;
        var entry = entered > began ? (entered - began)?.TotalDays : null;
        if (until is null && entry is null)
        {
            return observation;
        }

        until = until < (observation.To ?? age) ? observation.To ?? age : until;
        return observation with
        {
            Details = new UnitRecord { Entry = entry, Until = until },
        };
    }

    private string? FaultOf(DateTime? began, DateTime? last, Outcome outcome) =>
        outcome switch
        {
            _ when began is null => "the in-service date is missing. Fill it in",
            Outcome.Interval =>
                "the status says an interval, which two dates cannot give. Write the ages under from and to",
            _ when last is null => "the status says a failure, but its date is missing. Fill it in",
            _ when hasYears && last.Value.Year >= began.Value.Year && !(last.Value.Year > options.AsOf?.Year) => null,
            _ when last.Value.Date < began.Value.Date =>
                $"the unit went into service on {began:yyyy-MM-dd}, but was last seen before that, "
                    + $"on {last:yyyy-MM-dd}. "
                    + "Correct the dates, or check dates= and asOf=",
            _ when last.Value.Date > options.AsOf?.Date && !hasMonths =>
                $"{last:yyyy-MM-dd} is after asOf, {options.AsOf:yyyy-MM-dd}. "
                    + "Correct it, or give the day up to which failures are known",
            _ => null,
        };

    /// <summary>No lifetime is 0, but the dates show only that this one was short.</summary>
    private Observation OnFirstDay(Row row, int count)
    {
        var days =
            IsYear(row[start]) ? 365
            : DateOf(row[start]).IsMonth ? 30
            : 1;
        log.Warn(
            row,
            WarningCodes.AssumedDates,
            $"A failure on the in-service date was read as a failure by the end of day {days}");
        return new Observation(null, days, count);
    }

    private bool TryRead(Row row, Column? column, CellReader cells, out DateTime? date)
    {
        var cell = row[column];
        date = DateOf(cell).With(style);
        if (date is not null || cell.IsNoDate)
        {
            return true;
        }

        var text = Spelling.Quote(cell.Text);
        cells.Fault(
            row,
            column!,
            cell.IsError ? $"the cell holds the spreadsheet error {text}. Correct its formula"
                : cell.IsDate
                    ? $"{text} has its day and month in another order than the other dates, or than dates= says"
                : $"{text} is not a date. Write it as in 2024-05-02");
        return false;
    }

    private static bool IsYear(Cell cell) => int.TryParse(cell.Text, out var number) && DateText.IsYear(number);

    private static DateText DateOf(Cell cell) =>
        DateText.Read(IsYear(cell) ? $"{cell.Text}-07-01" : cell.Text) is { IsDate: true } date
            ? date
            : DateText.FromSerial(
                Numeral.Read(cell) is var number && number.IsAmbiguous
                    ? Math.Max(number.WithPoint!.Value, number.WithComma!.Value)
                    : number.With(DecimalMark.Point));

    private static bool IsSwappable((Row Row, Column Column) cell) =>
        DateOf(cell.Row[cell.Column]) is var date && date.Dmy != date.Mdy;

    private static UnreadableFileException WhichOrder(Row row, Column column, List<DateStyle> orders)
    {
        var text = Spelling.Quote(row[column].Text);
        var readings = orders.ConvertAll(order =>
            (Day: $"{DateOf(row[column]).With(order):d MMMM yyyy}", Name: Domain.Names.Name(order)));
        var either = string.Join(" or ", readings.Select(each => $"{each.Day} (dates={each.Name})"));
        return ImportLog
            .Refuse(
                "dates",
                $"Row {row.Number}, column {column.Label}: no date of the file shows the order of day and month, so "
                    + $"{text} could be {either}. "
                    + "Give one of these options.")
            .Asking(
                $"Which day is {text}?",
                column,
                readings.ConvertAll(each => ImportChoice.Of(each.Day, "dates", each.Name)));
    }

    private UnreadableFileException AsOfIsMissing(Row row)
    {
        var column = layout[Role.End] ?? start;
        var told = options.Settles(Role.AsOf) && layout[Role.AsOf] is { } seen ? $"{seen.Number}," : "";
        var question = new ImportQuestion("Up to which day are failures known?", column.Number, "asOf", [])
        {
            Input = "date",
        };
        return ImportLog
            .Refuse(
                Role.AsOf,
                $"Row {row.Number}, column {column.Label}: the unit has no failure date, so it is still running, and "
                    + "its age depends on the day up to which failures are known. "
                    + $"Give that date as asOf={told}YYYY-MM-DD.")
            .Asking(question);
    }

    /// <summary>How well one order reads the dates that depend on the order.</summary>
    private sealed class Tally
    {
        private int earliest = int.MaxValue;
        private int latest;

        public int Impossible { get; private set; }

        public int Years => latest - earliest;

        public void Add(DateTime? date)
        {
            Impossible += date is null ? 1 : 0;
            earliest = Math.Min(earliest, date?.Year ?? earliest);
            latest = Math.Max(latest, date?.Year ?? latest);
        }
    }
}
