using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>What is known of a unit at its time.</summary>
internal enum Outcome
{
    Failure,
    Suspension,

    /// <summary>It had failed by then.</summary>
    Left,

    /// <summary>It failed between two times.</summary>
    Interval,
}

/// <summary>The words and flags that people write for a status.</summary>
internal static partial class StatusWords
{
    private static readonly HashSet<string> Failed = ColumnNames.Set(
        "f|fail|failed|failure|event|dead|died|death|broken|broke|fractured|exact|uncensored|ausfall|ausgefallen|"
            + "exact failure|not censored");

    private static readonly HashSet<string> Working = ColumnNames.Set(
        "s|c|susp|suspend|suspended|suspension|cens|censor|censored|right censored|rc|survived|survivor|alive|running|"
            + "still running|working|ok|runout|run out|withdrawn|removed|pass|passed|intact|not failed|no failure|+|"
            + "zensiert|in service|active|operating|unfailed");

    private static readonly HashSet<string> Set = ColumnNames.Set("1|true|t|yes|y|wahr|ja|vrai|oui|verdadero|sí|si");
    private static readonly HashSet<string> Clear = ColumnNames.Set("0|false|no|n|falsch|nein|faux|non|falso");

    /// <summary>
    /// What a word means in a status column, whatever the column's name; null for a flag or an unknown word.
    /// </summary>
    public static Outcome? OutcomeOf(string key) =>
        key switch
        {
            "left" or "left censored" or "leftcensored" or "l" or "lc" => Outcome.Left,
            "interval" or "interval censored" or "intervalcensored" or "i" or "ic" => Outcome.Interval,
            "right" or "rightcensored" or "r" => Outcome.Suspension,
            _ => Failed.Contains(key) ? Outcome.Failure
            : Working.Contains(key) ? Outcome.Suspension
            : null,
        };

    /// <summary>Whether a flag such as 1 or "no" is set; null for what is no flag.</summary>
    public static bool? FlagOf(string key) =>
        Set.Contains(key) ? true
        : Clear.Contains(key) ? false
        : null;

    public static bool IsWord(string text) => Key(text) is var key && (Failed.Contains(key) || Working.Contains(key));

    public static bool IsStatus(string text) => IsWord(text) || FlagOf(Key(text)) is not null;

    /// <summary>A status that is unlikely to be the name of a group, as C and "active" may be.</summary>
    public static bool IsPlainWord(string text) =>
        IsWord(text) && Key(text) is not ({ Length: 1 } or "rc" or "active" or "operating" or "in service");

    /// <summary>A status that no one would use as the name of a column.</summary>
    public static bool IsCode(string text) => Key(text) is "f" or "s" or "c";

    /// <summary>Right, Left or Interval, which are statuses but also names of columns.</summary>
    public static bool IsSide(string text) => text.Length > 2 && !IsWord(text) && OutcomeOf(Key(text)) is not null;

    public static bool IsLeftOrRight(string text) => Key(text) is "left" or "right";

    public static bool IsBetween(string text) => OutcomeOf(Key(text)) is Outcome.Left or Outcome.Interval;

    /// <summary>Whether a failure mode says that the unit did not fail.</summary>
    public static bool SaysWorking(string text) =>
        text.Length > 1 && (OutcomeOf(Key(text)) == Outcome.Suspension || MentionsWorking(text));

    /// <summary>Whether free text, such as a note, says that the unit did not fail.</summary>
    public static bool MentionsWorking(string text) => WorkingPhrase().IsMatch(Key(text));

    /// <summary>Whether a reason or a note speaks of a removal by choice, as "Scheduled PM" does.</summary>
    public static bool MentionsChoice(string text) => ChoicePhrase().IsMatch(Key(text)) && !MentionsFailure(text);

    /// <summary>Whether a reason or a note speaks of a failure, as "Bearing failure" does.</summary>
    public static bool MentionsFailure(string text) =>
        !MentionsWorking(text) && ColumnNames.Words(text).Exists(word => word.Length > 1 && Failed.Contains(word));

    /// <summary>A code that some write for "no failure" among modes, and others for a mode.</summary>
    public static bool CouldBeNoMode(string text) => Key(text) is "0" or "s" or "c";

    /// <summary>Whatever the case and punctuation, and 1.0 as 1.</summary>
    public static string Key(string text) =>
        text.Length > 100 ? text
        : Numeral.Read(text) is { IsNumber: true, IsSuspended: false } number ? $"{number.With(DecimalMark.Point)}"
        : string.Concat(text.Select(Numeral.ToAscii))
            .Trim()
            .TrimEnd('.')
            .Replace('-', ' ')
            .Replace('_', ' ')
            .ToLowerInvariant();

    [GeneratedRegex(
        @"(?<!(left|interval|not) )\b(censored|suspended|surviv(ed|or|ing)|run ?out|unfailed|"
            + @"still (running|working|operating|alive|ok|good|in)|(not|no|never) fail(ed|ures?)?|"
            + @"end of (test|study)|test (end|ended|stopped|terminated))\b|^(suspension|running|alive)$")]
    private static partial Regex WorkingPhrase();

    [GeneratedRegex(
        @"(?<!\b(un|not|non) )\b(prevent(at)?ive|(?<![0-9] )pm|scheduled|planned|upgraded?|obsolete|no fault|nff)\b")]
    private static partial Regex ChoicePhrase();
}
