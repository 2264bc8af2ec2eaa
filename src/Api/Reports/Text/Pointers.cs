using System.Globalization;
using System.Text.RegularExpressions;

namespace Lifebound.Api.Reports.Text;

/// <summary>Stored warnings point into the request for programs. A reader gets words in their place.</summary>
internal static partial class Pointers
{
    /// <summary>"/quantities/0" becomes "quantity 1". A pointer that only labels a sentence is dropped.</summary>
    public static string InWords(string message) => Pointer().Replace(message, match =>
    {
        if (match.Groups["label"].Success)
        {
            return "";
        }

        var steps = match.Value.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var words = string.Join(' ', steps.Select((step, i) => IsIndex(step)
            ? Digits.Count(int.Parse(step, CultureInfo.InvariantCulture) + 1L)
            : i + 1 < steps.Length && IsIndex(steps[i + 1]) ? Singular(step) : step));
        return match.Index == 0 ? words.Capital() : words;
    });

    private static bool IsIndex(string step) => step.Length < 10 && step.All(char.IsAsciiDigit);

    private static string Singular(string list) => list == "quantities" ? "quantity" : list.TrimEnd('s');

    [GeneratedRegex(
        @"(?<![^\s(])/(quantities|sample|strength|stress|candidates|methods|levels|modes|terms|systems|design|fixed"
        + @"|priors|verify|draws|resamples|replications)\b(/[\w~=-]+)*(?<label>: (?=[A-Z]))?")]
    private static partial Regex Pointer();
}
