using System.Globalization;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs;

/// <summary>The <c>Prefer</c> header (RFC 7240).</summary>
internal static class Prefer
{
    public const string Header = "Prefer";

    /// <summary>
    /// The seconds of the first <c>wait</c>, capped. It is 0 if there is none, or if it is unreadable.
    /// </summary>
    public static double WaitSeconds(HttpRequest request, Limits limits)
    {
        var first = request.Headers[Header].ToString()
            .Split([',', ';'])
            .Select(preference => preference.Split('=', StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts[0].Equals("wait", StringComparison.OrdinalIgnoreCase));
        var text = first is [_, var value] ? value.Trim('"') : "";
        var isNumber =
            double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds);
        return isNumber && seconds > 0 ? Math.Min(seconds, limits.WaitSeconds) : 0;
    }
}
