using System.Text.Json;

namespace Lifebound.Domain;

/// <summary>The names by which callers know enumerated values.</summary>
internal static class Names
{
    public static string Name<T>(this T value) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
