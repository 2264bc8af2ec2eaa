using System.Globalization;
using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// A date as people write it, read in each order of day, month and year; a reading is null where that order is
/// impossible. <c>DateTime.Parse</c> would not do, since it picks one order and fills in missing parts in silence.
/// </summary>
/// <param name="IsMonth">Whether it names only a month, whose 15th then stands for it.</param>
internal readonly partial record struct DateText(DateTime? Dmy, DateTime? Mdy, DateTime? Ymd, bool IsMonth = false)
{
    /// <summary>The stems of the months' names in English, German, French, Spanish, Italian and Dutch.</summary>
    private static readonly string[][] Months =
    [
        ["jan", "jän", "ene", "gen"],
        ["feb", "fév", "fev"],
        ["mar", "mär", "mrz", "maa", "mrt"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "aoû", "aou", "ago"],
        ["sep", "set"],
        ["oct", "okt", "ott"],
        ["nov"],
        ["dec", "déc", "dez", "dic"],
    ];

    public bool IsDate => (Dmy ?? Mdy ?? Ymd) is not null;

    /// <summary>The date, if it can be read in only one way.</summary>
    public DateTime? Sure
    {
        get
        {
            var any = Dmy ?? Mdy ?? Ymd;
            return (Mdy ?? any) == any && (Ymd ?? any) == any ? any : null;
        }
    }

    public DateTime? With(DateStyle style) =>
        style switch
        {
            DateStyle.Dmy => Dmy,
            DateStyle.Mdy => Mdy,
            DateStyle.Ymd => Ymd,
            _ => Sure,
        };

    public static DateText Read(string text)
    {
        if (text.Length is < 5 or > 50 || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        if (DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            return Only(day.Year >= 1800 && day.Year < 2200 ? day : null);
        }

        if (Clock().Match(text) is not { Success: true } clock)
        {
            return ReadDay(text);
        }

        var date = ReadDay(text[..clock.Index]);
        var time = TimeOfDay(clock);
        return new(date.Dmy + time, date.Mdy + time, date.Ymd + time, date.IsMonth);
    }

    /// <summary>The date that Excel shows for a count of days, if that lies between 1927 and 2099.</summary>
    public static DateText FromSerial(double? days) =>
        Only(days is >= 10_000 and < 73_051 ? DateTime.FromOADate(days.Value) : null);

    public static bool IsYear(double number) => number is >= 1900 and <= 2100 && double.IsInteger(number);

    /// <summary>The number, from 1, of the month that a word names; null if it names none.</summary>
    public static int? MonthOf(string word)
    {
        var index = Array.FindIndex(
            Months,
            stems => stems.Any(stem => word.StartsWith(stem, StringComparison.OrdinalIgnoreCase)));
        return index >= 0 && word.Length <= 10 && word.TrimEnd('.').All(char.IsLetter) ? index + 1 : null;
    }

    private static DateText ReadDay(string text)
    {
        var bare = Filler().Replace(text, " ").Trim(' ', '\'', '.', ',');
        if (!Shape().IsMatch(bare))
        {
            return default;
        }

        var parts = Part().Matches(bare).Select(part => part.Value).ToList();
        var numbers = parts.FindAll(part => char.IsAsciiDigit(part[0]));
        if (parts.Except(numbers).ToList() is [_, ..] words)
        {
            return words is [var word] && MonthOf(word) is { } month ? WithMonthName($"{month}", numbers) : default;
        }

        return numbers switch
        {
            [{ Length: 8 } digits] when digits.All(char.IsAsciiDigit) && digits == bare => Only(
                Day(digits[..4], digits[4..6], digits[6..])),
            [{ Length: 4 } year, var month, var day] => Only(Day(year, month, day)),
            [var a, var b, var c] => new(Day(c, b, a), Day(c, a, b), Day(a, b, c)),
            _ when Numeral.Read(bare).IsNumber => default,
            [{ Length: 4 } year, var month] => Month(year, month),
            [var month, { Length: 4 } year] => Month(year, month),
            _ => default,
        };
    }

    private static DateText WithMonthName(string month, List<string> numbers) =>
        numbers switch
        {
            [var year] => Month(year, month),
            [{ Length: 4 } year, var day] => Only(Day(year, month, day)),
            [var day, var year] => Only(Day(year, month, day)),
            _ => default,
        };

    private static DateText Only(DateTime? date) => new(date, date, date);

    private static DateText Month(string year, string month) => Only(Day(year, month, "15")) with { IsMonth = true };

    private static DateTime? Day(string yearDigits, string monthDigits, string dayDigits)
    {
        if (yearDigits.Length is not (2 or 4) || monthDigits.Length > 2 || dayDigits.Length > 2)
        {
            return null;
        }

        var (year, month, day) = (Whole(yearDigits), Whole(monthDigits), Whole(dayDigits));
        if (yearDigits.Length == 2)
        {
            year += year < 50 ? 2000 : 1900;
        }

        var exists =
            year is >= 1800 and < 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    /// <summary>In universal time, where the text gives an offset.</summary>
    private static TimeSpan? TimeOfDay(Match clock)
    {
        int Field(string name) => clock.Groups[name].Success ? Whole(clock.Groups[name].Value) : 0;

        var hour = clock.Groups["half"].Value switch
        {
            "a" or "A" => Field("hour") % 12,
            "p" or "P" => (Field("hour") % 12) + 12,
            _ => Field("hour"),
        };
        var offset = new TimeSpan(Field("zoneHour"), Field("zoneMinute"), 0);
        var time = new TimeSpan(hour, Field("minute"), Field("second"));
        return hour > 24 ? null : time + (clock.Groups["sign"].Value == "-" ? offset : -offset);
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
            [\sT](?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,][0-9]+)?)?
            \s*(?:(?<half>[ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?
            (?:(?<sign>[+-])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Clock();

    // A weekday, the ending of "2nd", and the words between the parts.
    [GeneratedRegex(
        @"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b|(?<=[0-9])(?:st|nd|rd|th|er)\b"
            + @"|\b(?:of|de)\b|[年月日]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(@"^[\p{L}0-9\s./,'-]+$")]
    private static partial Regex Shape();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Part();
}
