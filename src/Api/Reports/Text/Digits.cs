using System.Globalization;

namespace Lifebound.Api.Reports.Text;

/// <summary>Numbers as people read them. The JSON result and the CSV table keep every digit.</summary>
internal static class Digits
{
    public const string None = "–";

    private const int Usual = 4, Most = 15;

    /// <summary>Rounded to significant digits, with trailing zeros kept.</summary>
    public static string Of(double? value, int digits = Usual) => Format(value, digits, trim: false);

    /// <summary>A value that the caller gave, or a round one: every digit, and no more.</summary>
    public static string Given(double value) => Format(value, Most, trim: true);

    public static string Short(double value, int digits) => Format(value, digits, trim: true);

    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    public static string Fixed(double? value, int decimals) =>
        value is not { } number || !double.IsFinite(number) ? None
        : Math.Abs(number) >= 1e9 ? Of(number, 7)
        : (Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>Near one, the digits that matter are those of the complement.</summary>
    public static string Probability(double? value, int digits = Usual) => value switch
    {
        1 => "1",
        > 0.9 and < 1 => Of(value, Math.Max(digits, 1 - (int)Math.Floor(Math.Log10(1 - value.Value)))),
        _ => Of(value, digits),
    };

    /// <summary>A level or a probability that the caller gave.</summary>
    public static string Percent(double share) => $"{Short(100 * share, Most - 1)}%";

    /// <summary>A measured share.</summary>
    public static string Share(double? share) => share is null ? None : $"{Fixed(100 * share, 1)}%";

    public static string PValue(double? value) => value is < 1e-4 ? "< 0.0001" : Of(value, value < 0.1 ? 2 : 3);

    /// <summary>As in "p = 0.03".</summary>
    public static string PEquals(double value) => value < 1e-4 ? $"p {PValue(value)}" : $"p = {PValue(value)}";

    /// <summary>A number of failures, or an expected one, which need not be whole.</summary>
    public static string Failures(double? value) => value switch
    {
        >= 100 and < 1e15 => Count((long)Math.Round(value.Value)),
        { } small => Short(small, 3),
        null => None,
    };

    /// <summary>The significant digits that tell these values apart.</summary>
    public static int Needed(params IEnumerable<double?> values)
    {
        double[] finite = [.. values.OfType<double>().Where(double.IsFinite).DefaultIfEmpty()];
        var ratio = finite.Max(Math.Abs) / (finite.Max() - finite.Min());
        return double.IsFinite(ratio) ? Math.Clamp((int)Math.Log10(ratio) + 3, Usual, Most) : Usual;
    }

    private static string Format(double? value, int digits, bool trim)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return None;
        }
        if (number == 0)
        {
            return "0";
        }
        digits = Math.Clamp(digits, 1, Most + 1);
        var rounded = Math.Abs(number).ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
        var parts = rounded.Split('E');
        var (exponent, sign) = (int.Parse(parts[1], CultureInfo.InvariantCulture), number < 0 ? "−" : "");
        string Trimmed(string text) => trim && text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text;

        if (exponent < -4 || exponent >= Math.Max(7, Trimmed(parts[0]).Length))
        {
            var power = string.Concat(
                exponent.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
            return Trimmed(parts[0]) == "1" ? $"{sign}10{power}" : $"{sign}{Trimmed(parts[0])}×10{power}";
        }
        var layout = $"{(exponent >= 4 ? 'N' : 'F')}{Math.Max(digits - 1 - exponent, 0)}";
        return sign + Trimmed(decimal.Parse(rounded, NumberStyles.Float, CultureInfo.InvariantCulture)
            .ToString(layout, CultureInfo.InvariantCulture));
    }
}
