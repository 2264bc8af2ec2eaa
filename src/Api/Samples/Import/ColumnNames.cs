using System.Text.RegularExpressions;

namespace Lifebound.Api.Samples.Import;

/// <summary>How sure a column's name makes us of its role.</summary>
internal enum Likeness
{
    None,

    /// <summary>The name is often used for other things; the contents must agree.</summary>
    Weak,

    /// <summary>One word of the name says so.</summary>
    Partial,

    Exact,
}

/// <summary>
/// The names that people give to the columns of life data. Each method takes a name's <see cref="Key"/>.
/// </summary>
internal static partial class ColumnNames
{
    private const int Longest = 200;

    private static readonly HashSet<string> TimeWords = Set(
        "time|times|life|lifetime|lifetimes|age|hours|hrs|cycles|duration|ttf|days|weeks|months|years|minutes|seconds|"
            + "miles|mileage|km|revolutions|runtime|futime|zeit|lebensdauer|laufzeit|stunden|temps|durée|duree|heures|"
            + "tiempo|horas|tempo|tijd|tid|czas|время|時間|时间");

    /// <summary>These mark a time only where no plainer name does.</summary>
    private static readonly HashSet<string> LesserTimeWords = Set(
        "survival|kilocycles|megacycles|kcycles|kilometers|kilometres|distance|odometer|nf|tbf|uptime|actuations");

    private static readonly HashSet<string> AgeWords = Set(
        "at|in|of|on|to|since|total|operation|service|use|usage|test|engine|flight|power|"
            + "elapsed|accumulated|fail|failed|failure|event|removal|install|new");

    private static readonly HashSet<string> Indices = Set(
        "|id|no|nr|index|row|obs|i|serial|sn|s n|unit|item|specimen|sample|part|rank|order|unnamed 0|rownames");

    private static readonly HashSet<string> Units = Set("h|hr|s|sec|min|d|mi|mpa|ksi|n|kn");

    private static readonly HashSet<string> Survivors = Set(
        "censored|right censored|suspended|suspension|suspensions|survived|runout|run out|not failed|running|"
            + "still running|alive|zensiert|censuré|censurado");

    /// <summary>In some programs 1 under these names marks a censored unit, and in others a failure.</summary>
    private static readonly HashSet<string> EitherWay = Set(
        "censor|cens|cen|censoring|censor code|censoring code|censoring indicator|censor indicator|censor flag|"
            + "censoring status|censor status|removed|withdrawn");

    private static readonly HashSet<string> LowerEnds = Set("from|start|tstart|left|lower|begin|low|lo|min|l|lb");
    private static readonly HashSet<string> UpperEnds = Set("to|end|stop|tstop|right|upper|until|high|hi|max|r|u|ub");

    private static readonly Dictionary<Role, HashSet<string>> Exact = new()
    {
        [Role.Time] =
        [
            .. TimeWords,
            .. Set(
                "failure time|failure times|time to failure|times to failure|time to event|hours to failure|"
                    + "cycles to failure|state end time"),
        ],
        [Role.Status] =
        [
            .. Survivors,
            .. EitherWay,
            .. Set(
                "status|event|failed|failure|failures|fail|delta|uncensored|not censored|died|dead|death|f s|f c|"
                    + "f or s|state f or s|ausfall|statut|estado|статус"),
        ],
        [Role.Count] = Set(
            "count|counts|quantity|qty|freq|frequency|number in state|number of units|no of units|unit count|anzahl|"
                + "nombre|cantidad"),
        [Role.From] = Set("from|start|tstart|left|lower|begin|last inspected|last inspection|von"),
        [Role.To] = Set("to|end|stop|tstop|right|upper|state end|bis"),
        [Role.Group] = Set("group|groups|group id|group name|test group|subset|subset id|gruppe|groupe|grupo"),
        [Role.Removals] = Set("removals|removal|withdrawals"),
    };

    private static readonly Dictionary<Role, HashSet<string>> Weak = new()
    {
        [Role.Time] = Set("t|x|value|values|data|strength|stress|load"),
        [Role.Status] = Set("state|type|result|outcome|observed"),
        [Role.Count] = Set("n|number|num|units"),
    };

    /// <summary>The words of a name in lower case, without what stands in brackets, such as a unit.</summary>
    public static string Key(string name)
    {
        name = string.Concat(name.Take(Longest).Select(Numeral.ToAscii));
        var bare = Bracketed().Replace(name, " ");
        var words = Words(bare.Any(char.IsLetter) ? bare : name);
        return string.Join(' ', words is ["is", _, ..] ? words[1..] : words);
    }

    public static List<string> Words(string text) =>
        [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    public static Likeness LikenessOf(string key, Role role)
    {
        if (Exact.TryGetValue(role, out var names)
            && (names.Contains(key) || (role is Role.From or Role.To && names.Contains(WithoutTimeWords(key)))))
        {
            return Likeness.Exact;
        }

        var isPartial = role switch
        {
            Role.Time => HasTimeWord(key) && !HasWord(key, "date", "stamp", "status", "probability", "cost"),
            Role.Status => StatusName().IsMatch(key) && !HasTimeWord(key),
            Role.Count => CountName().IsMatch(key) && !HasTimeWord(key) && !HasWord(key, "cycle"),
            Role.Entry => EntryName().IsMatch(key) && !HasWord(key, "right", "date"),
            Role.Until => UntilName().IsMatch(key),
            Role.Mode => ModeName().IsMatch(key),
            _ => false,
        };
        return isPartial ? Likeness.Partial
            : Weak.TryGetValue(role, out var vague) && vague.Contains(key) ? Likeness.Weak
            : Likeness.None;
    }

    /// <summary>Whether a cell looks like the name of a column of life data.</summary>
    public static bool IsKnown(string name)
    {
        var key = Key(name);
        return Exact.Keys.Any(role => LikenessOf(key, role) != Likeness.None)
            || (DateNames.SaysDate(key) && !key.Any(char.IsAsciiDigit) && key.Contains(' '));
    }

    public static bool IsIndex(string key) =>
        Indices.Contains(key) || key.Split(' ') is [_, .., "id" or "no" or "number" or "nr"];

    public static bool IsUnit(string text) =>
        Key(text) is var key && (key.Length == 0 || Units.Contains(key) || TimeWords.Contains(key));

    public static bool IsAboutTruncation(string key) => key.Contains("trunc", StringComparison.Ordinal);

    public static bool IsNote(string key) => NoteName().IsMatch(key);

    /// <summary>Whether the name is of where a unit was made or tested, which is often a small whole number.</summary>
    public static bool IsPlace(string key) => PlaceName().IsMatch(key);

    /// <summary>Whether a name, not a key, is of a unit's property, as "Failure cost" and "Lost (mg)" are.</summary>
    public static bool IsMeasure(string name) => MeasureName().IsMatch(Key(name)) || MeasureUnit().IsMatch(name);

    /// <summary>Whether the name is of what a test finds: a time or a strength.</summary>
    public static bool IsResponse(string key) => IsStrength(key) || LikenessOf(key, Role.Time) > Likeness.Weak;

    public static bool IsStrength(string key) => key is "strength" or "tensile strength" or "breakdown voltage";

    /// <summary>A weight may be a number of units, as statistical programs have it, or a mass.</summary>
    public static bool IsWeight(string key) => WeightName().IsMatch(key);

    /// <summary>As "number of pumps" and "n_failed" do.</summary>
    public static bool CountsSomething(string key) => NumberOf().IsMatch(key) && !HasTimeWord(key);

    /// <summary>Units that were there to fail, whether or not they did.</summary>
    public static bool IsAtRisk(string key) => AtRiskName().IsMatch(key) && !HasTimeWord(key);

    /// <summary>
    /// True for a name such as "failure times" or "number failed", false for "suspensions", else null.
    /// </summary>
    public static bool? IsAboutFailures(string key) =>
        IsIndex(key) || HasWord(key, "code", "indicator", "flag", "status", "mode", "type", "date", "rate") ? null
        : SuspensionsName().IsMatch(key) ? false
        : FailuresName().IsMatch(key) ? true
        : null;

    /// <summary>The name without the word that makes it one end of an interval; null if it has no such word.</summary>
    public static string? StemOfEnd(string key, Role end)
    {
        var words = key.Split(' ').ToList();
        return words.RemoveAll((end == Role.From ? LowerEnds : UpperEnds).Contains) > 0
            ? string.Join(' ', words)
            : null;
    }

    public static bool HasTimeWord(string key) =>
        key.Split(' ').Any(word => TimeWords.Contains(word) || LesserTimeWords.Contains(word));

    public static bool HasPlainTimeWord(string key) => key.Split(' ').Any(TimeWords.Contains);

    /// <summary>Whether the name plainly means a length of life, as "time" and "survival days" do.</summary>
    public static bool IsLife(string key) => LifeName().IsMatch(key);

    /// <summary>Whether the name is of use, as "Pump run time" is, or has no words but those of an age.</summary>
    public static bool IsPlainAge(string key) =>
        HasWord(key, "operating", "run", "running", "meter", "odometer", "mileage", "miles", "km", "cycles")
        || Exact[Role.Time].Contains(key)
        || key.Split(' ').All(word => HasTimeWord(word) || Units.Contains(word) || AgeWords.Contains(word));

    /// <summary>Whether the name is of some other span than a life, as "Repair time" and "Hours per day" are.</summary>
    public static bool IsOtherSpan(string key) =>
        OtherSpanName().IsMatch(key) && !HasWord(key, "at", "age", "mileage", "odometer");

    /// <summary>Why a unit was taken out, where the name does not say that it failed.</summary>
    public static bool IsReason(string key) =>
        HasWord(key, "reason", "why", "grund", "motif", "motivo") && !DateNames.SaysFailure(key);

    public static bool HasWord(string key, params string[] words) => key.Split(' ').Any(words.Contains);

    /// <summary>Whether 1, true or yes under this name marks a failure; null where programs differ.</summary>
    public static bool? FlagMeansFailure(string key) =>
        EitherWay.Contains(key) ? null
        : Survivors.Contains(key) ? false
        : HasWord(key, "censored", "suspended") ? HasWord(key, "not")
        : HasWord(key, "not", "no", "non") || $" {key}".Contains(" cens", StringComparison.Ordinal) ? null
        : true;

    public static HashSet<string> Set(string names) => [.. names.Split('|')];

    private static string WithoutTimeWords(string key) =>
        string.Join(
            ' ',
            key.Split(' ')
                .Where(word =>
                    !TimeWords.Contains(word) && !Units.Contains(word) && word is not ("interval" or "t" or "bound")));

    [GeneratedRegex(@"\([^)]*\)?|\[[^\]]*\]?")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}\p{Mn}]+|\p{Lu}+(?!\p{Ll})|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b(status|censored|suspended|event|failed|cens|censor|censoring)\b")]
    private static partial Regex StatusName();

    [GeneratedRegex(
        @"\b(count|qty|quantity)\b|^(n|no|num|number|nr|nb) ?(of )?"
            + "(units?|items?|events?|parts|pieces|cases|obs|observations|occurrences|specimens|samples|devices)$")]
    private static partial Regex CountName();

    [GeneratedRegex(@"\b(n|no|num|number|nr|nb) \p{L}|\b(count|qty|quantity|freq|frequency)\b")]
    private static partial Regex NumberOf();

    [GeneratedRegex(
        @"^((no|test) )?(lot|batch|heat|wafer|cavity|position|pos|slot|channel|station|stand|rig|bench|chamber|oven|"
            + "line|site|plant|operator|supplier|vendor)$")]
    private static partial Regex PlaceName();

    [GeneratedRegex(
        @"\b(costs?|price|load|stress|strength|force|pressure|torque|temp|temperature|voltage|repairs|starts|"
            + @"(repair|start) count|test frequency|(previous|prior) failures)\b")]
    private static partial Regex MeasureName();

    [GeneratedRegex(@"[(\[]([mk]?g|[mµ]m|kN|[kM]?Pa|ksi|psi|k?V|[$€£])[)\]]")]
    private static partial Regex MeasureUnit();

    [GeneratedRegex(@"^((case|freq|frequency|obs|observation) )?(weights?|wts?)$")]
    private static partial Regex WeightName();

    [GeneratedRegex(@"\b(risk|inspected|tested|exposed|entering|on test|sample size|population|total|units|n)\b")]
    private static partial Regex AtRiskName();

    [GeneratedRegex(
        @"entry|trunc|\benter(ed)?\b|\benrol|^tl$|eintritt"
            + @"|^(age|time|hours) (at|when) (\w+ )*(start|first|begin)|^(start|starting|initial) age$")]
    private static partial Regex EntryName();

    [GeneratedRegex(@"\buntil\b|\bcensor(ing)? (time|age)|\bplanned\b")]
    private static partial Regex UntilName();

    [GeneratedRegex(
        @"\b(modes?|causes?|mechanism|reason|defect|ausfallart|ursache|causa|modo)\b"
            + @"|\b(fail|failure|fault) (type|code|category|location)|\btype of failure|^failed (part|component)")]
    private static partial Regex ModeName();

    [GeneratedRegex(@"\b(notes?|comments?|remarks?|description|memo|bemerkung(en)?|kommentar|commentaires?)\b")]
    private static partial Regex NoteName();

    [GeneratedRegex(
        @"\b(censor(ed|ing|s)?|cens|susp|suspen(ded|sions?)|surviv(ed|ors?|ing)|run ?outs?|withdrawn|removed|running|"
            + @"unfailed|(not|non) failed|no failure|passed)\b(?<!running(?= (time|hours)))")]
    private static partial Regex SuspensionsName();

    [GeneratedRegex(@"\b(fail(s|ed|ures?)?|deaths?|died|dead|events?|returns)\b")]
    private static partial Regex FailuresName();

    [GeneratedRegex(
        @"^(time|times|duration|ttf|futime)$|\b(survival|life|lifetime|failure|to breakdown|event|follow ?up)\b")]
    private static partial Regex LifeName();

    [GeneratedRegex(@"\b(repair|restore|down|outage|labou?r|lead|warranty|design life|rated|per|daily)\b")]
    private static partial Regex OtherSpanName();
}
