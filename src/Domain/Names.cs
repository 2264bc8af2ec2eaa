using System.Text.Json;

namespace Lifebound.Domain;

/// <summary>The names by which requests, results and messages know enumerated values.</summary>
public static class Names
{
    /// <summary>The value in kebab case, as in <c>likelihood-ratio</c>.</summary>
    public static string Name<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
