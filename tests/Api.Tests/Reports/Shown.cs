using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Lifebound.Api.Reports;
using Lifebound.Api.Tests.Support;
using Lifebound.Api.Wire.OpenApi;

namespace Lifebound.Api.Tests.Reports;

/// <summary>Fetches what a job links to, and asserts what must hold of every report, table and plot.</summary>
internal static partial class Shown
{
    public static string Example(string route, string name) =>
        Examples.Of($"/v1/{route}").Single(example => example.Name == name).Text;

    public static Task<JsonNode> RunExampleAsync(this HttpClient client, string route, string name) =>
        client.RunJobAsync($"/v1/{route}", Example(route, name));

    public static async Task<string> FollowAsync(this HttpClient client, JsonNode job, string link)
    {
        var reply = await client.FetchAsync((string)job["links"]![link]!);
        Assert.True(reply.Status == HttpStatusCode.OK, reply.Text);
        var type = link switch { "report" => "text/html", "csv" or "forecastCsv" => "text/csv", _ => "image/svg+xml" };
        Assert.Equal(type, reply.MediaType);
        AssertSound(reply.Text);
        return reply.Text;
    }

    public static void AssertSound(string text)
    {
        Assert.DoesNotContain(ReportComposer.Fault[..30], text);
        Assert.DoesNotMatch(NotANumber(), text);
    }

    public static async Task<XElement> PlotAsync(this HttpClient client, JsonNode job, string link) =>
        XElement.Parse(await client.FollowAsync(job, link));

    public static IEnumerable<string> PlotLinks(this JsonNode job) =>
        job["links"]!.AsObject().Select(link => link.Key)
            .Where(name => name.EndsWith("Plot", StringComparison.Ordinal));

    public static IEnumerable<XElement> Named(this XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>The sentence that a report leads with.</summary>
    public static string Lead(string html) => WebUtility.HtmlDecode(LeadParagraph().Match(html).Groups[1].Value);

    public static List<Dictionary<string, string>> Rows(string csv)
    {
        var lines = csv.Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    [GeneratedRegex("NaN|Infinity|Exception")]
    private static partial Regex NotANumber();

    [GeneratedRegex("""<p class="lead"[^>]*>(.*?)</p>""")]
    private static partial Regex LeadParagraph();
}
