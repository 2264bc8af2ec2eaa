using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>Tells from a name's key what a column of dates records.</summary>
internal static partial class DateNames
{
    public static bool SaysDate(string key) => ColumnNames.HasWord(key, "date", "datum", "fecha", "dt");

    public static bool SaysFailure(string key) => Failed().IsMatch(key);

    public static bool SaysRetirement(string key) => Retired().IsMatch(key);

    public static bool SaysEntry(string key) => Entered().IsMatch(key);

    /// <summary>The role, and how near the event is to it: a unit may wait between its making and its use.</summary>
    public static (Role? Role, Likeness Likeness) RoleOf(string key) =>
        Failed().IsMatch(key) ? (Role.End, Likeness.Exact)
        : Known().IsMatch(key) ? (Role.AsOf, Likeness.Exact)
        : Expires().IsMatch(key) ? (null, Likeness.None)
        : Ended().IsMatch(key) || SaysRetirement(key) ? (Role.End, Likeness.Partial)
        : Installed().IsMatch(key) ? (Role.Start, Likeness.Exact)
        : Sold().IsMatch(key) ? (Role.Start, Likeness.Partial)
        : Made().IsMatch(key) ? (Role.Start, Likeness.Weak)
        : (null, Likeness.None);

    [GeneratedRegex(@"\b(entry|enrol|trunc|first (seen|observ)|(observ|monitor|track)\w* (start|from|since))")]
    private static partial Regex Entered();

    [GeneratedRegex(@"\b(fail|death|died|broke|breakdown|ausfall|défaill|panne|fall[ao])")]
    private static partial Regex Failed();

    [GeneratedRegex(
        @"\b(as ?of|cut ?off|censor|suspen|extract|export|today|current|report|snapshot|stichtag"
            + "|last (seen|inspect|observ|contact|known|check|follow)|observation end|end of (observ|study|follow))")]
    private static partial Regex Known();

    [GeneratedRegex(@"\b(warranty end|end of warranty|expir|due|next|last|planned)")]
    private static partial Regex Expires();

    [GeneratedRegex(@"\b(end|stop|to\b|event|remov|return|repair|claim|replac|exit|out\b)")]
    private static partial Regex Ended();

    [GeneratedRegex(@"\b(retire|scrap|decommission|dispos|withdraw)")]
    private static partial Regex Retired();

    [GeneratedRegex(@"\b(install|commission|in ?service|service|start|begin|from|deploy|activ|in\b|inbetrieb|einbau)")]
    private static partial Regex Installed();

    [GeneratedRegex(@"\b(ship|sale|sold|purchas|deliver|regist)")]
    private static partial Regex Sold();

    [GeneratedRegex(@"\b(manufactur|mfg|buil[dt]|produc|made|birth)")]
    private static partial Regex Made();
}
