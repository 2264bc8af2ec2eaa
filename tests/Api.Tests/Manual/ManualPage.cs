using System.Text.RegularExpressions;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Manual;

/// <summary>A fenced block of a page.</summary>
/// <param name="Shown">The <c>text</c> block right after it, which shows what it prints.</param>
internal sealed record Snippet(string Language, string Code, string? Shown);

internal static partial class ManualPage
{
    /// <summary>The path of each page from the repository's root.</summary>
    public static IEnumerable<string> All =>
        Directory
            .EnumerateFiles(Requirements.RepositoryRoot, "*.md")
            .Concat(Directory.EnumerateFiles(PathOf("docs"), "*.md", SearchOption.AllDirectories))
            .Append(PathOf("examples/README.md"))
            .Select(path => Path.GetRelativePath(Requirements.RepositoryRoot, path).Replace('\\', '/'))
            .Order();

    public static string PathOf(string page) => Path.Combine(Requirements.RepositoryRoot, page);

    public static string Read(string page) => File.ReadAllText(PathOf(page)).ReplaceLineEndings("\n");

    public static string Prose(string page) => Fenced().Replace(Read(page), "");

    public static List<Snippet> Snippets(string page, string language) =>
        [
            .. Fenced()
                .Matches(Read(page))
                .Select(match => new Snippet(
                    match.Groups["language"].Value,
                    match.Groups["code"].Value,
                    match.Groups["shown"].Success ? match.Groups["shown"].Value : null))
                .Where(snippet => snippet.Language == language),
        ];

    [GeneratedRegex(
        @"^```(?<language>\w*)\n(?<code>.*?)^```\n(\n```text\n(?<shown>.*?)^```\n)?",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
