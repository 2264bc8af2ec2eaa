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

/// <summary>The names that people give to the columns of life data.</summary>
internal static partial class ColumnNames
{
    private const int Longest = 200;

    private static readonly HashSet<string> TimeWords = Set(
        "time|times|life|lifetime|lifetimes|age|hours|hrs|cycles|duration|ttf|days|weeks|months|years|minutes|seconds|miles|mileage|km|"
        + "revolutions|runtime|futime|zeit|lebensdauer|laufzeit|stunden|temps|durée|duree|heures|tiempo|horas|"
        + "tempo|tijd|tid|czas|время|時間|时间");

    private static readonly HashSet<string> Indices =
        Set("|id|no|nr|index|row|obs|i|serial|sn|unit|item|specimen|sample|part|rank|order|unnamed 0");

    private static readonly HashSet<string> Units = Set("h|hr|s|sec|min|d|mi|mpa|ksi|n|kn");

    private static readonly HashSet<string> Survivors = Set(
        "censored|right censored|suspended|suspension|suspensions|survived|runout|run out|not failed|running|"
        + "still running|alive|zensiert|censuré|censurado");

    /// <summary>In some programs 1 under these names marks a censored unit, and in others a failure.</summary>
    private static readonly HashSet<string> EitherWay = Set(
        "censor|cens|cen|censoring|censor code|censoring code|censoring indicator|censor indicator|censor flag|"
        + "censoring status|censor status|removed|withdrawn");

    private static readonly Dictionary<Role, HashSet<string>> Exact = new()
    {
        [Role.Time] =
        [
            .. TimeWords,
            .. Set("failure time|failure times|time to failure|times to failure|time to event|hours to failure|cycles to failure"),
        ],
        [Role.Status] =
        [
            .. Survivors,
            .. EitherWay,
            .. Set(
                "status|event|failed|failure|failures|fail|delta|uncensored|not censored|died|dead|f s|f c|f or s|"
                + "state f or s|ausfall|statut|estado|статус"),
        ],
        [Role.Count] = Set(
            "count|counts|quantity|qty|freq|frequency|number in state|number of units|no of units|unit count|anzahl|nombre|cantidad"),
        [Role.From] = Set("from|start|left|lower|begin|last inspected|last inspection|von"),
        [Role.To] = Set("to|end|stop|right|upper|state end|bis"),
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
        name = name[..Math.Min(name.Length, Longest)];
        var bare = Bracketed().Replace(name, " ");
        var words = Word().Matches(bare.Any(char.IsLetter) ? bare : name).Select(word => word.Value.ToLowerInvariant()).ToList();
        return string.Join(' ', words is ["is", _, ..] ? words[1..] : words);
    }

    public static Likeness LikenessOf(string key, Role role)
    {
        var words = key.Split(' ');
        var rest = string.Join(
            ' ', words.Where(word => !TimeWords.Contains(word) && !Units.Contains(word) && word is not ("interval" or "t" or "bound")));
        if (Exact[role].Contains(key) || (role is Role.From or Role.To && Exact[role].Contains(rest)))
        {
            return Likeness.Exact;
        }

        var isPartial = role switch
        {
            Role.Time => words.Any(TimeWords.Contains) && !words.Any(word => word is "date" or "stamp" or "status"),
            Role.Status =>
                words.Any(word => word is "status" or "censored" or "suspended" or "event" or "failed") && !words.Any(TimeWords.Contains),
            Role.Count =>
                words.Any(word => word is "count" or "qty" or "quantity") && !words.Any(word => word is "cycle" || TimeWords.Contains(word)),
            _ => false,
        };
        return isPartial ? Likeness.Partial : Weak.TryGetValue(role, out var names) && names.Contains(key) ? Likeness.Weak : Likeness.None;
    }

    public static bool IsKnown(string name) =>
        Key(name) is var key && Enum.GetValues<Role>().Any(role => LikenessOf(key, role) != Likeness.None);

    public static bool IsIndex(string key) => Indices.Contains(key) || key.Split(' ') is [_, .., "id" or "no" or "number" or "nr"];

    public static bool IsUnit(string text) => Key(text) is var key && (key.Length == 0 || Units.Contains(key) || TimeWords.Contains(key));

    /// <summary>Whether 1, true or yes in a status column of this name marks a failure; null where programs differ.</summary>
    public static bool? FlagMeansFailure(string key)
    {
        var words = key.Split(' ');
        return EitherWay.Contains(key) ? null
            : Survivors.Contains(key) ? false
            : words.Any(word => word is "censored" or "suspended") ? words.Contains("not")
            : words.Any(word => word is "not" or "no" or "non" || word.StartsWith("cens", StringComparison.Ordinal)) ? null
            : true;
    }

    public static HashSet<string> Set(string names) => [.. names.Split('|')];

    [GeneratedRegex(@"\([^)]*\)?|\[[^\]]*\]?")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}\p{Mn}]+|\p{Lu}+(?!\p{Ll})|[0-9]+")]
    private static partial Regex Word();
}
