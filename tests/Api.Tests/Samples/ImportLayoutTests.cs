using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

/// <summary>
/// Each file in <c>Layouts</c> holds small tables of one kind. Below a table, "&gt; with" gives its options, and the
/// last line the sample that it gives, the option that it asks for, or some words of its refusal.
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
            default:
                var detail = reply.Faults(HttpStatusCode.UnprocessableEntity)[0].Detail;
                Assert.Contains(outcome["refuses ".Length..], detail);
                break;
        }
    }
}
