namespace Lifebound.Domain.Checks;

/// <summary>Words the refusal of a name that is not known.</summary>
public static class Spelling
{
    private const int LongestEcho = 60;

    /// <summary>As in: "weibul" is not a family. Did you mean "weibull"? Use one of: ...</summary>
    /// <param name="what">With its article: "a family".</param>
    public static string Unknown(string name, string what, IEnumerable<string> known)
    {
        var names = known.ToList();
        var guess = Nearest(name, names) is { } nearest ? $" Did you mean \"{nearest}\"?" : "";
        return $"{Quote(name)} is not {what}.{guess} Use one of: {string.Join(", ", names)}.";
    }

    /// <summary>A caller's text, shortened and in quotes.</summary>
    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    /// <summary>A caller's text, cut to a length that is fit to echo.</summary>
    public static string Shorten(string text) =>
        text.Length <= LongestEcho
            ? text
            : $"{text[..(char.IsHighSurrogate(text[LongestEcho - 1]) ? LongestEcho - 1 : LongestEcho)]}…";

    /// <summary>
    /// The name that was most likely meant, whatever its case and punctuation; null when none is close.
    /// </summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var typed = Letters(Shorten(name));
        var ranked = known
            .Select(each => (Name: each, Letters: Letters(each)))
            .Select(each => (each.Name, each.Letters, Distance: Distance(typed, each.Letters)))
            .OrderBy(each => each.Distance)
            .ToList();
        return ranked.Find(each => each.Distance <= Math.Max(1, Math.Min(typed.Length, each.Letters.Length) / 3)).Name
            ?? ranked.Find(each => Holds(each.Letters, typed) || Holds(typed, each.Letters)).Name;

        static bool Holds(string whole, string part) =>
            part.Length >= 4 && whole.Contains(part, StringComparison.Ordinal);
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Edit distance, where swapping two neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
