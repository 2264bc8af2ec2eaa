using System.Net;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

/// <summary>What an import says beside the data: warnings, the unit, the preview and the question.</summary>
public sealed class ImportAnswerTests(TestService service) : IClassFixture<TestService>
{
    private HttpClient Client => service.Client;

    [Theory]
    [InlineData("DegreesC", "40", "80", "at=3")]
    [InlineData("Supplier", "Acme", "Borg", "at=3")]
    [InlineData("Lot number", "7", "8", "at=3")]
    [InlineData("Lämpötila", "1.5", "2.5", "at=3")]
    [InlineData("Failure mode", "Seal", "Shaft", "mode=3")]
    [InlineData("Install date", "2024-01-13", "2024-02-14", "start=3")]
    [InlineData("Planned hours", "50", "60", "until=3")]
    public async Task An_unused_column_is_named_with_its_option(string name, string first, string second, string option)
    {
        var file = $"Hours,Status,{name}\n5,F,{first}\n6,F,{second}\n9,S,{second}";

        var reply = await Client.ImportAsync(file);

        Assert.Matches($"^unused-column: .*{name}.*{option}", reply.Warnings());
        Assert.Equal(option.Split('=')[0], (string?)reply.Json["table"]!["columns"]![2]!["suggested"]);
        Assert.True(JsonNode.DeepEquals(reply.Json["warnings"], reply.Json["sample"]!["warnings"]));
        Assert.Empty((await Client.ImportAsync(file, "ignore=3")).Warnings());
    }

    [Fact]
    public async Task Serial_numbers_notes_and_constants_raise_no_warning() =>
        Assert.Empty(
            (
                await Client.ImportAsync("Serial,Tag,Hours,Status,Volts,Notes\n71,P-1,5,F,12,leak\n93,P-2,9,S,12,")
            ).Warnings());

    [Theory]
    [InlineData("Hours,Failure mode\n", "5,Seal\n", "9,Censored\n")]
    [InlineData("Hours,Failure date\n", "5,2024-02-12\n", "9,\n")]
    public async Task A_suspension_is_found_far_down_a_sorted_file(string header, string failure, string suspension)
    {
        var reply = await Client.ImportAsync(header + string.Concat(Enumerable.Repeat(failure, 500)) + suspension);

        Assert.EndsWith("5 9+", reply.Sample());
    }

    [Theory]
    [InlineData("Hours\n5", "hours")]
    [InlineData("Time (h)\n5", "hours")]
    [InlineData("time_hrs\n5", "hours")]
    [InlineData("Thousands of Cycles\n5", "thousands of cycles")]
    [InlineData("Hours x 1000\n5", "thousands of hours")]
    [InlineData("Life (million revolutions)\n5", "million revolutions")]
    [InlineData("Strength Lower (ksi),Strength Upper (ksi)\n5,6", "ksi")]
    [InlineData("time,status\nmin,\n5,F", "minutes")]
    [InlineData("time\n5 days\n6 days", "days")]
    [InlineData("Installed,Failed\n2024-01-13,2024-02-12", "days")]
    [InlineData("Time (corrected)\n5", null)]
    [InlineData("log hours\n5", null)]
    public async Task The_unit_travels_in_the_sample(string file, string? unit) =>
        Assert.Equal(unit, (string?)(await Client.ImportAsync(file)).Json["sample"]!["timeUnit"]);

    [Fact]
    public async Task The_answer_shows_the_table_and_what_the_sample_holds()
    {
        var reply = await Client.ImportAsync(
            "Rig 2\nHours,Cause,Temp (K),Tag\n5,Seal,300,a\n9,Censored,350",
            "at=3&mode=2");

        var table = """
            {"header": 2,
             "columns": [{"number": 1, "name": "Hours", "role": "time", "suggested": null},
                         {"number": 2, "name": "Cause", "role": "mode", "suggested": null},
                         {"number": 3, "name": "Temp (K)", "role": "at", "suggested": null},
                         {"number": 4, "name": "Tag", "role": null, "suggested": "at"}],
             "rows": [{"number": 3, "cells": ["5", "Seal", "300", "a"]},
                      {"number": 4, "cells": ["9", "Censored", "350", ""]}]}
            """;
        var summary = """
            {"failures": 1, "intervals": 0, "suspensions": 1, "modes": ["Seal"],
             "conditions": [{"variable": "Temp (K)", "levels": [300, 350], "temperature": "kelvin"}]}
            """;
        Assert.Equal(JsonNode.Parse(table)!.ToJsonString(), reply.Json["table"]!.ToJsonString());
        Assert.Equal(JsonNode.Parse(summary)!.ToJsonString(), reply.Json["summary"]!.ToJsonString());
    }

    [Fact]
    public async Task A_refusal_shows_the_table_and_asks_its_question()
    {
        var reply = await Client.ImportAsync("Hours,Censor\n5,0\n9,1");

        reply.Faults(HttpStatusCode.UnprocessableEntity);
        var question = """
            {"text": "Which value means that the unit failed?", "column": 2, "option": "failure",
             "choices": [{"label": "\"0\"", "options": {"failure": "0"}},
                         {"label": "\"1\"", "options": {"failure": "1"}}]}
            """;
        Assert.Equal(JsonNode.Parse(question)!.ToJsonString(), reply.Json["question"]!.ToJsonString());
        Assert.Equal("status", (string?)reply.Json["table"]!["columns"]![1]!["role"]);
    }

    [Fact]
    public async Task Any_table_with_any_options_is_read_or_refused_but_never_fails()
    {
        var random = new Random(4);
        string[] names =
        [
            "Hours",
            "Status",
            "Count",
            "From",
            "To",
            "Entry",
            "Mode",
            "Start",
            "End",
            "Failure date",
            "Install date",
            "As of",
            "Failures",
            "Suspensions",
            "Shipped",
            "Month",
            "2024-01",
            "2024-02",
            "2024-03",
            "1",
            "2",
            "Jan",
            "Feb",
            "Weight",
            "Group",
            "Removals",
            "",
        ];
        string[][] contents =
        [
            ["0", "1", "2", "100", ""],
            ["5", "2.5", "40+", "NA", "1,200"],
            ["F", "S", "Left", "Interval", "Seal", ""],
            ["2024-01", "2023-12", "Jan", "3"],
            ["2024-01-13", "01/02/2024", "20240301", "45304", ""],
            [""],
        ];
        string[] roles =
        [
            "time",
            "status",
            "count",
            "from",
            "to",
            "at",
            "mode",
            "entry",
            "until",
            "start",
            "end",
            "asOf",
            "failures",
            "suspensions",
            "shipped",
            "ignore",
            "group",
            "removals",
        ];
        for (var i = 0; i < 2000; i++)
        {
            var columns = random.GetItems(contents, random.Next(1, 6));
            var rows = Enumerable
                .Range(0, random.Next(1, 5))
                .Select(_ => columns.Select(values => values[random.Next(values.Length)]).ToArray())
                .Prepend(random.GetItems(names, columns.Length));
            var file = string.Join('\n', rows.Select(row => string.Join(';', row)));
            var options = random
                .GetItems(roles, random.Next(3))
                .Distinct()
                .Select(role => $"{role}={(role == "asOf" ? "2024-03-31" : random.Next(1, columns.Length + 1))}");
            var query = string.Join('&', options);

            var reply = await Client.ImportAsync(file, query);

            Assert.True(reply.Status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity, $"{query}: {file}");
        }
    }
}
