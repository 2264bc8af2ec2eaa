using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>A way to read labels such as "Jan 2026" or "Q3 2025" as a running number of periods.</summary>
/// <param name="Unit">What one period is; null for bare numbers.</param>
/// <param name="Read">The number of the period that a label names; null if it names none.</param>
internal sealed partial record PeriodScale(string? Unit, Func<string, int?> Read)
{
    /// <summary>"1", "Month 2", "3 MIS" or "2024".</summary>
    public static PeriodScale Numbers { get; } =
        new(
            null,
            text =>
                Numbered().Match(text) is { Success: true } match && int.TryParse(match.Groups[1].Value, out var number)
                    ? number
                    : null);

    /// <summary>Months with no year, which repeat after twelve.</summary>
    public static PeriodScale MonthNames { get; } = new("months", DateText.MonthOf);

    /// <summary>Those that read a date come in each order of day and month; only the right one gives a run.</summary>
    public static IReadOnlyList<PeriodScale> All { get; } =
    [
        .. Enum.GetValues<DateStyle>().Select(style => new PeriodScale("months", text => Month(DateOf(text, style)))),
        new("months", text => Month(DateText.Read($"{text}01").Sure)),
        .. Enum.GetValues<DateStyle>().Select(style => new PeriodScale("weeks", text => Week(DateOf(text, style)))),
        new("quarters", Quarter),
        MonthNames,
        Numbers,
    ];

    public bool Follows(int? earlier, int? later) =>
        later is not null && earlier is not null && (this == MonthNames ? (earlier % 12) + 1 : earlier + 1) == later;

    private static DateTime? DateOf(string text, DateStyle style) =>
        style == DateStyle.Excel
            ? DateText.FromSerial(Numeral.Read(text).AsCount).Sure
            : DateText.Read(text).With(style);

    private static int? Month(DateTime? date) => (date?.Year * 12) + date?.Month;

    private static int? Week(DateTime? date) => date is { } day ? DateOnly.FromDateTime(day).DayNumber / 7 : null;

    private static int? Quarter(string text) =>
        QuarterLabel().Match(text) is { Success: true } match
        && int.TryParse(match.Groups["year"].Value, out var year)
        && int.TryParse(match.Groups["quarter"].Value, out var quarter)
            ? (4 * (year < 100 ? year + 2000 : year)) + quarter
            : null;

    [GeneratedRegex(
        @"^(?:(?:m|mo|mis|month|monat|w|wk|week|q|quarter|y|year|fy|period|age)[ ._]?)?([0-9]{1,4})"
            + @"(?: ?(?:m|mo|mis|months?|weeks?|quarters?|years?))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();

    [GeneratedRegex(
        "^(?:Q(?<quarter>[1-4])[ /'-]*(?<year>[0-9]{2}|[0-9]{4})|(?<year>[0-9]{4})[ /-]*Q(?<quarter>[1-4]))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex QuarterLabel();
}
