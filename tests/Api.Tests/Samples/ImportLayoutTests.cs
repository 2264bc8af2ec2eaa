using System.Globalization;
using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

/// <summary>
/// Each file in <c>Layouts</c> holds small tables of one kind. Below a table, "&gt; with" gives its options, and the
/// last line the sample that it gives, the option that it asks for, or some words of a warning or a refusal.
/// "offers 2" is followed by the sample that the question's second choice leads to.
/// </summary>
public sealed class ImportLayoutTests(TestService service) : IClassFixture<TestService>
{
    private static readonly string Folder = Path.Combine(Files.Folder, "Layouts");

    public static TheoryData<string, string, string> Cases =>
        [
            .. Directory
                .EnumerateFiles(Folder)
                .Order()
                .SelectMany(file => File.ReadAllText(file).Trim().Split("\n\n"))
                .Select(block => block.Split("\n> "))
                .Select(parts => (parts[0], parts.Length > 2 ? parts[1]["with ".Length..] : "", parts[^1])),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_table_is_read_as_it_was_meant_or_stops_with_the_cause(
        string table,
        string query,
        string outcome)
    {
        var reply = await service.Client.ImportAsync(table, query);

        switch (outcome.Split(' ', 2))
        {
            case ["gives", var sample]:
                Assert.Equal(sample, reply.Sample());
                break;
            case ["asks", var option]:
                Assert.Contains($"{option}=", reply.Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
                Assert.Equal(option, (string?)reply.Json["question"]?["option"]);
                break;
            case ["warns", var words]:
                Assert.Contains(words, reply.Warnings());
                break;
            case ["offers", var offer]:
                var (place, expected) = (int.Parse(offer[..1], CultureInfo.InvariantCulture), offer[2..]);
                var options = reply.Json["question"]!["choices"]![place - 1]!["options"]!.AsObject();
                var added = options.Select(each => $"{each.Key}={Uri.EscapeDataString((string)each.Value!)}");
                var others = query.Split('&').Where(each => !options.ContainsKey(each.Split('=')[0]));
                var answered = await service.Client.ImportAsync(table, string.Join('&', others.Concat(added)));
                Assert.Equal(expected, answered.Sample());
                break;
            default:
                var detail = reply.Faults(HttpStatusCode.UnprocessableEntity)[0].Detail;
                Assert.Contains(outcome["refuses ".Length..], detail);
                break;
        }
    }
}
