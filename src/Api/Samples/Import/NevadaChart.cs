using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Reads a warranty returns table: a row for each shipment, and a column for each period, either of the calendar or
/// of age. A return is a failure within one period of age; the rest of a shipment runs at the last period's end.
/// </summary>
internal sealed class NevadaChart
{
    private const int MostShipments = 10_000;

    private static readonly ImportQuestion WhichDay = new("Up to which day are returns known?", null, "asOf", [])
    {
        Input = "date",
    };

    private readonly Layout layout;
    private readonly PeriodScale scale;
    private readonly ImportLog log;
    private readonly CellReader cells;
    private readonly List<Column> returns;
    private readonly List<Row> rows;
    private readonly PeriodScale? labels;
    private readonly int firstPeriod;
    private readonly Dictionary<int, int> shipPeriods = [];
    private readonly bool isByAge;
    private readonly bool isCumulative;
    private readonly int lastPeriod;

    /// <summary>1 where the period of shipment is itself the first of service, and 0 where the next one is.</summary>
    private readonly int shift;

    public NevadaChart(Layout layout, PeriodScale scale, IEnumerable<Row> data, ImportOptions options, ImportLog log)
    {
        this.layout = layout;
        this.scale = scale;
        this.log = log;
        cells = new CellReader(layout, options.Decimal ?? DecimalMark.Point, log);
        returns = layout.All(Role.Returns);
        rows = [.. data.Take(MostShipments + 1)];
        CheckTable();
        firstPeriod = scale.Read(returns[0].Name)!.Value;
        isByAge = scale == PeriodScale.Numbers && firstPeriod <= 1 && !HasEmptyLowerLeft();
        isCumulative = options.Returns == ReturnsStyle.Cumulative;
        labels = ScaleOfLabels();
        NumberShipments();
        lastPeriod = LastPeriod(options.AsOf);
        shift =
            isByAge ? 1 - firstPeriod
            : HasReturnsAtShipment() ? 1
            : 0;
        Unit =
            scale.Unit
            ?? TimeUnits.Of(returns[0].Name.Trim("0123456789".ToCharArray()))
            ?? labels?.Unit
            ?? (firstPeriod > 1900 ? "years" : TimeUnits.Of(layout[Role.Start]?.Name ?? ""));
        log.Warn(
            WarningCodes.AssumedDates,
            "The file was read as a warranty returns table, "
                + $"with the units shipped in column {layout[Role.Shipped]!.Label}. "
                + (
                    isByAge ? "The columns are periods of age. "
                    : shift == 1 ? "The period of shipment counts as the first of service. "
                    : "Service starts in the period after shipment. ")
                + $"Each cell holds {(isCumulative ? "all returns so far" : "the returns of its own period")}, "
                + "and the units not returned are still running.");
        if (options.AsOf is null)
        {
            CheckEnd();
        }
    }

    public string? Unit { get; }

    public CellReader Cells => cells;

    /// <summary>Whether the periods are months with their years, among which a date has a place.</summary>
    private bool TakesDate =>
        (isByAge ? labels : scale) is { Unit: "months" } calendar
        && calendar != PeriodScale.MonthNames
        && scale != PeriodScale.MonthNames;

    /// <summary>Whether the row went into the sample.</summary>
    public bool Read(Row row, RecordDetails details, SampleBuilder sample)
    {
        if (!shipPeriods.TryGetValue(row.Number, out var shipPeriod)
            || Amount(row, layout[Role.Shipped]!) is not { } left)
        {
            return false;
        }

        // In a table by age, the period of a column counts from the shipment.
        var origin = isByAge ? 0 : shipPeriod;
        var lastAge = Math.Min(isByAge ? LastAge(row) : lastPeriod - origin, PeriodOf(returns[^1]) - origin) + shift;
        var observations = new List<Observation>();
        var shipped = left;
        foreach (var column in returns.Where(column => !IsBlank(row[column])))
        {
            var age = PeriodOf(column) - origin + shift;
            var amount = Amount(row, column) ?? 0;
            var count = isCumulative ? amount - (shipped - left) : amount;
            if (count < 0 && age <= lastAge)
            {
                cells.Fault(row, column, "the running total of returns falls. Correct it, or empty the cell");
            }
            else if (count > 0 && (age < 1 || age > lastAge))
            {
                var when = age < 1 ? "before they were shipped" : "after the day given as asOf=";
                cells.Fault(row, column, $"{count} units were returned {when}. Check the row's date");
            }
            else if (count > left)
            {
                cells.Fault(
                    row,
                    column,
                    "more units have been returned than were shipped. Give each period's own returns");
                return false;
            }
            else if (count > 0)
            {
                observations.Add(new Observation(age - 1, age, count));
                left -= count;
            }
        }

        if (left > 0 && lastAge > 0)
        {
            observations.Add(new Observation(lastAge, null, left));
        }

        if (observations.Count == 0)
        {
            log.Skip(row, "shipments with no units, or with no time in service yet");
        }

        foreach (var observation in observations.Select(each => details.AddTo(each, row, cells)).OfType<Observation>())
        {
            sample.Add(row, row[layout[Role.Group]].Text, observation);
        }

        return observations.Count > 0;
    }

    private static bool IsBlank(Cell cell) =>
        cell.IsEmpty || (cell.IsMissing && !cell.IsError) || cell.Text is "x" or "X";

    private static bool IsNothing(Cell cell) => IsBlank(cell) || Numeral.Read(cell).AsCount == 0;

    private void CheckTable()
    {
        if (rows.Count is 0 or > MostShipments)
        {
            throw ImportLog.Refuse(null, $"A warranty returns table must have from 1 to {MostShipments} shipments.");
        }

        var isSummary = (Column column) =>
            ColumnNames.HasWord(column.Key, "total", "totals", "sum", "returns", "returned");
        foreach (var column in layout.Unused.Where(column => column.Index > returns[0].Index && !isSummary(column)))
        {
            if (scale.Read(column.Name) is not null)
            {
                throw ImportLog.Refuse(
                    Role.Ignore,
                    $"Column {column.Label} does not follow on from the period before it. "
                        + $"Give every period a column, in order, or give ignore={column.Number}.");
            }
        }

        foreach (var column in layout.Unused.Where(isSummary))
        {
            layout.Assign(Role.Ignore, column);
        }
    }

    private int PeriodOf(Column column) => firstPeriod + column.Index - returns[0].Index;

    /// <summary>
    /// Later shipments have nothing in the first columns of a calendar, or in the last of a table by age.
    /// </summary>
    private bool HasEmptyLowerLeft() =>
        rows.Count > 1
        && rows.Skip(1).All(row => IsNothing(row[returns[0]]))
        && returns.Skip(1).Any(column => !IsBlank(rows[^1][column]))
        && (IsBlank(rows[^1][returns[0]]) || !IsNothing(rows[^1][returns[^1]]));

    /// <summary>
    /// A calendar's rows are labelled as its columns are. Otherwise, the scale on which most rows run.
    /// </summary>
    private PeriodScale? ScaleOfLabels()
    {
        if (layout[Role.Start] is not { } column)
        {
            return null;
        }

        var texts = rows.ConvertAll(row => row[column].Text);
        var best = PeriodScale
            .All.Where(each => isByAge || each == scale || (each.Unit == scale.Unit && each != PeriodScale.MonthNames))
            .Where(each => texts.Exists(text => each.Read(text) is not null))
            .MaxBy(each =>
                (
                    texts
                        .Zip(texts.Skip(1))
                        .Count(pair => Math.Abs(each.Read(pair.First) - each.Read(pair.Second) ?? 0) == 1),
                    each == scale));
        return scale == PeriodScale.MonthNames && best is null ? scale : best;
    }

    private void NumberShipments()
    {
        int? previous = null;
        foreach (var (position, row) in rows.Index())
        {
            var label = row[layout[Role.Start]].Text;
            var period = labels is null ? firstPeriod - 1 + position : labels.Read(label);
            if (period is null)
            {
                cells.Fault(
                    row,
                    layout[Role.Start]!,
                    $"{Spelling.Quote(label)} is not a period like those of the other rows");
                continue;
            }

            if (scale == PeriodScale.MonthNames || labels == PeriodScale.MonthNames)
            {
                // With no year, the first shipment is the latest that is not after the first returns.
                var from = previous ?? firstPeriod - 11;
                period = from + ((((period - from) % 12) + 12) % 12);
            }

            shipPeriods[row.Number] = period.Value;
            previous = period;
        }

        log.ThrowIfFaulty();
    }

    private bool HasReturnsAtShipment()
    {
        var own = rows.SelectMany(row => CellsWhere(row, period => period == shipPeriods[row.Number])).ToList();
        var before = rows.SelectMany(row => CellsWhere(row, period => period < shipPeriods[row.Number])).ToList();

        // A 0 there is a count only if the first shipment has such a cell too, and the cells before are left empty.
        var areCounts =
            shipPeriods.Values.Min() >= firstPeriod && !own.TrueForAll(IsBlank) && before.TrueForAll(IsBlank);
        return areCounts || !own.TrueForAll(IsNothing);
    }

    private IEnumerable<Cell> CellsWhere(Row row, Predicate<int> isWanted) =>
        returns.Where(column => isWanted(PeriodOf(column))).Select(column => row[column]);

    /// <summary>The last period of the calendar whose returns are known.</summary>
    private int LastPeriod(DateTime? asOf)
    {
        if (asOf is { } day && TakesDate)
        {
            // The first of a month ends the month before.
            return PeriodScale.All[0].Read($"{day.AddDays(-1):yyyy-MM-dd}") ?? 0;
        }

        if (asOf is not null)
        {
            throw ImportLog.Refuse(Role.AsOf, "asOf= needs a table whose months have their years. Leave it out.");
        }

        if (isByAge
            && rows.Count > 1
            && returns.Skip(1).All(column => !IsBlank(rows[^1][column]) && IsNothing(rows[^1][column])))
        {
            throw ImportLog
                .Refuse(
                    Role.AsOf,
                    $"Row {rows[^1].Number} has 0 returns at ages that its units may not have reached. "
                        + "Give the day up to which returns are known as asOf=YYYY-MM-DD, "
                        + "or empty the cells still to come.")
                .Asking(WhichDay);
        }

        return rows.Max(row => LastFilled(row) + (isByAge ? shipPeriods[row.Number] : 0)) ?? firstPeriod;
    }

    /// <summary>Empty columns at the end are periods still to come, or periods with no returns.</summary>
    private void CheckEnd()
    {
        var lastHeaded = PeriodOf(returns[^1]) + (isByAge ? shipPeriods.Values.Min() : 0);
        if (lastHeaded <= lastPeriod || (isByAge && labels is null))
        {
            return;
        }

        var end = TakesDate ? $"{(lastPeriod - 1) / 12}-{((lastPeriod - 1) % 12) + 1:00}, " : "";
        var advice = TakesDate
            ? "give the day up to which returns are known as asOf=YYYY-MM-DD"
            : "write 0 in their cells";
        var detail =
            $"The returns seem to end with {end}the last period that has a filled cell, though the columns go on. "
            + $"If later periods had no returns, {advice}.";
        if (TakesDate && shipPeriods.Values.Max() > lastPeriod)
        {
            throw ImportLog.Refuse(Role.AsOf, detail).Asking(WhichDay);
        }

        log.Warn(WarningCodes.AssumedDates, detail);
    }

    private int? LastFilled(Row row) =>
        returns.FindLast(column => !IsBlank(row[column])) is { } last ? PeriodOf(last) : null;

    /// <summary>With dated shipments, an empty cell that an equally old one has passed is a 0.</summary>
    private int LastAge(Row row) => labels is null ? LastFilled(row) ?? -shift : lastPeriod - shipPeriods[row.Number];

    private int? Amount(Row row, Column column) =>
        Numeral.Read(row[column]).AsCount ?? cells.Whole(row, column, "number of units");
}
