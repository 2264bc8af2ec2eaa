using System.Text.RegularExpressions;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Tests.Manual;

public sealed partial class WarningTableTests
{
    [Fact]
    public void The_table_has_every_code_once_with_its_meaning_and_advice()
    {
        var codes = typeof(WarningCodes).GetFields().Select(field => (string)field.GetValue(null)!);

        var listed = Row()
            .Matches(ManualPage.Read("docs/warnings.md"))
            .SelectMany(row => row.Groups["code"].Captures.Select(code => code.Value));

        Assert.Equal(codes.Order(), listed.Order());
    }

    [GeneratedRegex(@"^\| (`(?<code>[a-z-]+)`(, )?)+ \| \w[^|]+ \| \w[^|]+ \|$", RegexOptions.Multiline)]
    private static partial Regex Row();
}
