using System.Text.RegularExpressions;

namespace Lifebound.Api.Tests.Manual;

public sealed partial class LinkTests
{
    [Fact]
    public void Every_link_within_the_manual_leads_to_a_file_and_a_heading()
    {
        var broken = ManualPage
            .All.SelectMany(page =>
                Link()
                    .Matches(ManualPage.Prose(page))
                    .Where(link => !Leads(page, link.Groups["file"].Value, link.Groups["anchor"].Value))
                    .Select(link => $"{page}: {link.Value}"))
            .ToList();

        Assert.True(broken.Count == 0, $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    private static bool Leads(string page, string file, string anchor)
    {
        var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(ManualPage.PathOf(target))
            && (anchor.Length == 0 || Heading().Matches(ManualPage.Prose(target)).Select(AnchorOf).Contains(anchor));
    }

    private static string AnchorOf(Match heading) =>
        Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
