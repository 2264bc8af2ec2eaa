using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

public sealed class ImportWorkbookTests(TestService service) : IClassFixture<TestService>
{
    private static readonly object?[][] Pumps =
    [
        ["Pump test"],
        [],
        [null, "Hours", "Censored"],
        [null, 1.234, false],
        [],
        [null, "950", false],
        [null, 40, true],
    ];

    private HttpClient Client => service.Client;

    [Theory]
    [InlineData("0\"+\"", "", "", "7 5+")]
    [InlineData("\\>0", "", "", "7 5+")]
    [InlineData("0.00E+00", "", "", "7 5")]
    [InlineData("[h]:mm", "", "", "7 120")]
    [InlineData("0", "B1:B2", "&at=2", "7 column 2=85; 5 column 2=85")]
    public async Task A_cell_means_what_the_sheet_shows(string format, string merged, string options, string sample)
    {
        const string Rows = """
            <row r="1"><c r="A1"><v>7</v></c><c r="B1"><v>85</v></c></row><row r="2"><c r="A2" s="1"><v>5</v></c></row>
            """;

        var reply = await Client.ImportAsync(Files.WorkbookOfXml(format, merged, ("Data", Rows)), $"time=1{options}");

        Assert.Equal(sample, reply.Sample());
    }

    [Fact]
    public async Task The_sheet_with_the_data_is_found()
    {
        var reply = await Client.ImportAsync(
            Files.Workbook(
                (
                    "Cover",
                    [
                        ["Report", 2024],
                    ]),
                ("Empty", []),
                ("Pumps", Pumps)));

        Assert.Equal("1.234 950 40+", reply.Sample());
        Assert.Equal("Pumps", (string?)reply.Json["read"]!["sheet"]);
        Assert.Equal(3, (int)reply.Json["read"]!["rows"]!["header"]!);
        Assert.Contains("\"Cover\"", reply.Warnings());
    }

    [Fact]
    public async Task Two_sheets_of_data_need_the_option()
    {
        var book = Files.Workbook(
            ("Pumps", Pumps),
            (
                "Fans",
                [
                    ["time"],
                    [7],
                    [8],
                ]));

        Assert.Equal("/sheet", (await Client.ImportAsync(book)).Faults(HttpStatusCode.UnprocessableEntity)[0].Pointer);
        Assert.Equal("7 8", (await Client.ImportAsync(book, "sheet=fans")).Sample());
        Assert.Equal("7 8", (await Client.ImportAsync(book, "sheet=2")).Sample());
        Assert.Contains(
            "Did you mean \"Fans\"",
            (await Client.ImportAsync(book, "sheet=Fan")).Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
    }

    [Fact]
    public async Task A_cell_with_an_error_does_not_vanish_in_silence()
    {
        var book = Files.WorkbookOfXml(
            ("Data", """<row r="1"><c r="A1"><v>5</v></c></row><row r="2"><c r="A2" t="e"><v>#N/A</v></c></row>"""));

        Assert.Contains("unreadable-cells", (await Client.ImportAsync(book)).Warnings());
    }

    [Fact]
    public async Task A_time_with_an_error_is_refused_as_such()
    {
        var book = Files.WorkbookOfXml(
            (
                "Data",
                """
                <row><c><v>5</v></c><c t="inlineStr"><is><t>F</t></is></c></row>
                <row><c t="e"><v>#DIV/0!</v></c><c t="inlineStr"><is><t>S</t></is></c></row>
                """));

        var faults = (await Client.ImportAsync(book)).Faults(HttpStatusCode.UnprocessableEntity);

        Assert.Matches("Row 2, column 1.*#DIV/0!", faults[0].Detail);
    }

    [Fact]
    public async Task A_workbook_with_only_a_header_is_refused_as_such()
    {
        var reply = await Client.ImportAsync(
            Files.Workbook(
                (
                    "Data",
                    [
                        ["Hours", "Status"],
                    ])));

        Assert.Contains("no rows of data", reply.Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
    }

    [Fact]
    public async Task A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        await using var small = new TestService { Settings = { ["Lifebound:Limits:BodyBytes"] = "10000" } };
        var book = Files.WorkbookOfXml(("Data", string.Concat(Enumerable.Repeat("<row><c><v>5</v></c></row>", 2000))));

        Assert.InRange(book.Length, 0, 10_000);
        Assert.Contains(
            "unpacked",
            (await small.Client.ImportAsync(book)).Faults(HttpStatusCode.RequestEntityTooLarge)[0].Detail);
    }

    [Fact]
    public async Task A_sheet_that_spans_billions_of_cells_is_refused()
    {
        var book = Files.WorkbookOfXml(
            ("Data", """<row r="1"><c r="A1"><v>5</v></c></row><row r="1048576"><c r="XFD1048576"><v>6</v></c></row>""")
        );

        Assert.Contains("spans", (await Client.ImportAsync(book)).Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
    }

    [Fact]
    public async Task A_damaged_workbook_is_read_or_refused_but_never_fails()
    {
        var (book, random) = (Files.Workbook(("Pumps", Pumps)), new Random(3));
        Assert.Contains(
            "damaged",
            (await Client.ImportAsync(book[..(book.Length / 2)])).Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
        for (var i = 0; i < 200; i++)
        {
            var damaged = book.ToArray();
            damaged[random.Next(4, book.Length)] ^= (byte)random.Next(1, 256);

            var reply = await Client.ImportAsync(damaged);

            Assert.True(reply.Status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity, reply.Text);
        }
    }
}
