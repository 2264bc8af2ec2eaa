using System.Globalization;
using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// A number as people write it, read with each decimal mark. A reading is null where that mark cannot be the one in
/// use.
/// </summary>
/// <param name="IsSuspended">Whether a + or * follows it or a &gt; comes before it.</param>
/// <param name="Unit">The unit of time or load after it, in lower case.</param>
internal readonly partial record struct Numeral(
    double? WithPoint,
    double? WithComma,
    bool IsSuspended = false,
    string? Unit = null)
{
    private const int Longest = 100;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>As 1,234 is.</summary>
    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The reading that is a number of units, which needs no decimal mark: 1.200 is 1200.</summary>
    public int? AsCount =>
        Math.Max(WithPoint ?? -1, WithComma ?? -1) is >= 0 and <= int.MaxValue and var count
        && double.IsInteger(count)
        && !IsSuspended
            ? (int)count
            : null;

    public static Numeral Read(Cell cell) =>
        cell.Value is { } value
            ? new(value, value, cell.Text.EndsWith('+'), cell.IsDuration ? "h" : null)
            : Read(cell.Text);

    public static Numeral Read(string text)
    {
        if (text.Length is 0 or > Longest)
        {
            return default;
        }

        // Nearly every cell is plain, and needs none of the patterns.
        if (Parse(text) is { } plain)
        {
            var withComma = text is [_, .., '.', _, _, _] ? Read(text, CommaForm(), ',') : null;
            return new(plain, text.Contains('.') ? withComma : plain);
        }

        if (Decorated().Match(string.Concat(text.Select(ToAscii))) is not { Success: true } match)
        {
            return default;
        }

        var (digits, unit) = (match.Groups["digits"].Value.TrimEnd(), match.Groups["unit"]);
        return new(Read(digits, PointForm(), '.'), Read(digits, CommaForm(), ','))
        {
            IsSuspended = match.Groups["open"].Success,
            Unit = unit.Success ? unit.Value.ToLowerInvariant() : null,
        };
    }

    /// <summary>A cell that can be read in only one way is read in that way, whatever the file's mark.</summary>
    public double? With(DecimalMark mark) =>
        mark == DecimalMark.Point ? WithPoint ?? WithComma : WithComma ?? WithPoint;

    private static double? Read(string digits, Regex form, char mark) =>
        form.IsMatch(digits)
            ? Parse(
                string.Concat(digits.Where(c => c == mark || c is not ('.' or ',' or ' ' or '\''))).Replace(',', '.'))
            : null;

    private static double? Parse(string text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    public static char ToAscii(char c) =>
        c switch
        {
            '−' or '–' or '‑' => '-',
            '’' => '\'',
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };

    // A leading apostrophe or =" is how a spreadsheet keeps a number as text.
    [GeneratedRegex(
        """
            ^(?:'|=")?(?<open>>\ ?)?
            (?<digits>[+-]?[0-9.,][0-9.,'\ ]*(?:e[+-]?[0-9]+)?)
            \ ?(?<unit>h|hr|hrs|hours?|min|mins|minutes?|sec|seconds?|days?|weeks?
                |months?|years?|cycles?|km|mi|miles?|mpa|ksi|kn)?
            \ ?(?<open>[+*])?"?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Decorated();

    // Digits come plain, in threes, or in the Indian way (12,34,567).
    [GeneratedRegex(
        @"^[+-]?(?:[0-9]*|[1-9][0-9]{0,2}([,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})"
            + @"(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?$")]
    private static partial Regex PointForm();

    [GeneratedRegex(@"^[+-]?(?:[0-9]*|[1-9][0-9]{0,2}([.' ])[0-9]{3}(?:\1[0-9]{3})*)(?:,[0-9]+)?(?:[eE][+-]?[0-9]+)?$")]
    private static partial Regex CommaForm();
}
