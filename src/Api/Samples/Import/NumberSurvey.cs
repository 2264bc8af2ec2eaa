using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// Looks at every number of a file before any is read, to settle the decimal mark and to see that the units agree.
/// </summary>
internal sealed class NumberSurvey
{
    private Sighting? point;
    private Sighting? comma;
    private Sighting? ambiguous;
    private Sighting? unit;
    private Sighting? otherUnit;
    private Sighting? spaced;
    private bool hasHundreds;

    /// <summary>The unit written after the numbers, if one is.</summary>
    public string? Unit => unit is null ? null : Numeral.Read(unit.Text).Unit;

    /// <summary>For a number that is no age, and so may have a unit of its own.</summary>
    public void SeeMark(Row row, int column, Numeral numeral)
    {
        if (numeral.IsAmbiguous)
        {
            ambiguous ??= new(row, column);
        }
        else if (numeral is { WithPoint: not null, WithComma: null })
        {
            point ??= new(row, column);
        }
        else if (numeral is { WithPoint: null, WithComma: not null })
        {
            comma ??= new(row, column);
        }
    }

    public void See(Row row, int column)
    {
        var numeral = Numeral.Read(row[column]);
        SeeMark(row, column, numeral);
        hasHundreds |= numeral.WithPoint is >= 100 and < 1000 && numeral.WithPoint == numeral.WithComma;
        if (numeral is { IsNumber: true, Unit: null, IsSuspended: false } && row[column].Text.Contains(' '))
        {
            spaced ??= new(row, column);
        }

        if (numeral.Unit is not null)
        {
            unit ??= new(row, column);
            otherUnit ??= Kind(numeral.Unit) == Kind(Numeral.Read(unit.Text).Unit!) ? null : new(row, column);
        }

        static string Kind(string unit) => unit[0] == 'h' ? "h" : unit[..Math.Min(3, unit.Length)];
    }

    public DecimalMark Settle(DecimalMark? told, Separator? separator, Layout layout, ImportLog log)
    {
        if (otherUnit is not null)
        {
            throw ImportLog.Refuse(
                otherUnit.Row.Number,
                $"{otherUnit.Describe(layout)} is in another unit than {Spelling.Quote(unit!.Text)}. "
                    + "Use one unit throughout.");
        }

        if (spaced is not null && separator == Separator.None)
        {
            log.Warn(
                WarningCodes.AssumedThousands,
                $"{spaced.Describe(layout)} was read as one number. If it is several, give separator=space.");
        }

        if (told is { } mark)
        {
            return
                (mark == DecimalMark.Point ? comma : point) is { } other
                && ambiguous is not null
                && (point is null || comma is null)
                ? throw ImportLog.Refuse(
                    other.Row.Number,
                    $"{other.Describe(layout)} cannot have a decimal {mark.Name()}. Correct it, or leave out decimal=.")
                : mark;
        }

        if (point is not null && comma is not null)
        {
            if (ambiguous is not null)
            {
                throw Undecided(layout);
            }

            log.Warn(
                WarningCodes.MixedDecimals,
                $"Both decimal marks are in use, as in {Spelling.Quote(point.Text)} and {Spelling.Quote(comma.Text)}. "
                    + "Each was read as such.");
        }

        return point is not null ? DecimalMark.Point
            : comma is not null ? DecimalMark.Comma
            : ambiguous is null ? DecimalMark.Point
            : ByCustom(ambiguous, separator, layout, log);
    }

    /// <summary>
    /// Every mark has three digits after it. Semicolons go with decimal commas, and other separators with points.
    /// </summary>
    private DecimalMark ByCustom(Sighting cell, Separator? separator, Layout layout, ImportLog log)
    {
        var customary = separator == Separator.Semicolon ? DecimalMark.Comma : DecimalMark.Point;
        var isCustomaryMark = cell.Text.Contains(customary == DecimalMark.Point ? '.' : ',');

        // Beside 950, 1.200 may well be twelve hundred.
        if (separator != Separator.Comma && (!isCustomaryMark || hasHundreds))
        {
            throw Undecided(layout);
        }

        if (separator != Separator.Comma || !isCustomaryMark)
        {
            var other = customary == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;
            log.Warn(
                WarningCodes.AssumedDecimal,
                $"{cell.Describe(layout)} was read as {Numeral.Read(cell.Text).With(customary)}. "
                    + $"If that is wrong, give decimal={other.Name()}.");
        }

        return customary;
    }

    private UnreadableFileException Undecided(Layout layout)
    {
        var numeral = Numeral.Read(ambiguous!.Text);
        return ImportLog
            .Refuse(
                ambiguous.Row.Number,
                $"{ambiguous.Describe(layout)} could be {numeral.WithPoint} or {numeral.WithComma}. "
                    + "Give decimal=point for the first, or decimal=comma for the second.")
            .Asking(
                $"Which number is {Spelling.Quote(ambiguous.Text)}?",
                layout.Columns.ElementAtOrDefault(ambiguous.Column),
                ImportChoice.Of($"{numeral.WithPoint}", "decimal", "point"),
                ImportChoice.Of($"{numeral.WithComma}", "decimal", "comma"));
    }

    private sealed record Sighting(Row Row, int Column)
    {
        public string Text => Row[Column].Text;

        public string Describe(Layout layout) =>
            $"Row {Row.Number}, column {layout.Label(Column)}: {Spelling.Quote(Text)}";
    }
}
